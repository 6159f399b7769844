// The one list of the folders in src/. ESLint's layers, the reference, the build,
// and `exports` and `typesVersions` in package.json (by `npm run manifest`) all follow from it.
const values = ["core", "icrc16", "icrc3", "ledger"];
const clients = [...values, "governance", "icrc120", "icrc127", "icrc7", "mcp", "icrc137", "icp"];

/** A folder may import only what is listed for it. */
export const folders = {
  core: { mayImport: [] },
  cli: { mayImport: [] },
  canister: { mayImport: ["core", "icrc16"] },
  discovery: { mayImport: ["core"] },
  networks: { mayImport: ["core"] },
  explain: { mayImport: [...values, "icrc120"] },
  governance: { mayImport: values, isSubpath: true },
  icp: { mayImport: values, isSubpath: true },
  idl: { mayImport: ["core"], isSubpath: true },
  icrc3: { mayImport: ["core"], isSubpath: true },
  icrc7: { mayImport: values, isSubpath: true },
  icrc16: { mayImport: ["core"], isSubpath: true },
  icrc120: { mayImport: values, isSubpath: true },
  icrc127: { mayImport: values, isSubpath: true },
  icrc137: { mayImport: [...values, "governance", "icrc120", "explain"], isSubpath: true },
  ledger: { mayImport: ["core", "icrc3"], isSubpath: true },
  mcp: { mayImport: values, isSubpath: true },
  node: { mayImport: [...clients, "networks"], isSubpath: true },
  proposals: { mayImport: [...values, "governance", "explain", "icp"], isSubpath: true },
  staking: { mayImport: [...values, "governance", "icp"], isSubpath: true },
  testing: { mayImport: clients, isSubpath: true },
};

/** `name` is a subpath's file in dist/, and `specifier` is what users import. */
export const subpaths = [
  { name: "index", path: "" },
  ...Object.entries(folders).flatMap(([name, { isSubpath }]) =>
    isSubpath ? [{ name, path: `/${name}` }] : [],
  ),
].map((subpath) => ({ ...subpath, specifier: `ic-governance-kit${subpath.path}` }));

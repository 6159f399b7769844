// The one list of the folders in src/. ESLint's layers, the size budgets, the reference, the build,
// and `exports` and `typesVersions` in package.json (by `npm run manifest`) all follow from it.
const values = ["core", "icrc16", "icrc3", "ledger"];
const clients = [...values, "governance", "icrc120", "icrc127", "icrc7", "mcp", "icrc137", "icp"];

/**
 * A folder may import only what is listed for it. One with a budget is a subpath; the budget is in
 * kB (1,000 bytes), minified and gzipped, for all its exports without their dependencies.
 * `missedAtKb` marks a budget that is not met: the check says so, and fails on any further growth.
 */
export const folders = {
  core: { mayImport: [] },
  cli: { mayImport: [] },
  canister: { mayImport: ["core", "icrc16"] },
  discovery: { mayImport: ["core"] },
  networks: { mayImport: ["core"] },
  explain: { mayImport: [...values, "icrc120"] },
  governance: { mayImport: values, budgetKb: 32, missedAtKb: 33.5 },
  icp: { mayImport: values, budgetKb: 35 },
  idl: { mayImport: ["core"], budgetKb: 9 },
  icrc3: { mayImport: ["core"], budgetKb: 28 },
  icrc7: { mayImport: values, budgetKb: 29, missedAtKb: 29.2 },
  icrc16: { mayImport: ["core"], budgetKb: 4 },
  icrc120: { mayImport: values, budgetKb: 26 },
  icrc127: { mayImport: values, budgetKb: 31 },
  icrc137: {
    mayImport: [...values, "governance", "icrc120", "explain"],
    budgetKb: 54,
    missedAtKb: 58.2,
  },
  ledger: { mayImport: ["core", "icrc3"], budgetKb: 25 },
  mcp: { mayImport: values, budgetKb: 26 },
  node: { mayImport: [...clients, "networks"], budgetKb: 7 },
  proposals: { mayImport: [...values, "governance", "explain", "icp"], budgetKb: 80 },
  staking: { mayImport: [...values, "governance", "icp"], budgetKb: 50 },
  testing: { mayImport: clients, budgetKb: 48, missedAtKb: 55.6 },
};

/** `name` is a subpath's file in dist/, and `specifier` is what users import. */
export const subpaths = [
  { name: "index", path: "", budgetKb: 26, missedAtKb: 28.3 },
  ...Object.entries(folders).flatMap(([name, { budgetKb, missedAtKb }]) =>
    budgetKb ? [{ name, path: `/${name}`, budgetKb, missedAtKb }] : [],
  ),
].map((subpath) => ({ ...subpath, specifier: `ic-governance-kit${subpath.path}` }));

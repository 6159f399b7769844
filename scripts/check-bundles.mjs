// Bundles each subpath of dist/ for the browser as a dapp would, and checks its size and contents.
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { subpaths } from "./layout.mjs";
import { fail } from "./shared.mjs";

// NnsGovernance and HttpAgent with all their dependencies. It must stay under the peer's 90.1.
const NNS_CLIENT = { budgetKb: 85, missedAtKb: 86.3 };
// The same with the agent of @icp-sdk/core 6, which bench/ installs under this name.
const CORE = "icp-sdk-core-6";
const ON_CORE = { budgetKb: 122, missedAtKb: 124.1 };
const ON_CORE_ALIASED = { budgetKb: 93, missedAtKb: 95 };
const ALIASES = Object.fromEntries(
  ["agent", "candid", "principal"].map((name) => [`@dfinity/${name}`, `${CORE}/${name}`]),
);
// Even one function of @dfinity/utils leaves some 0.2 kB of that package's top level in a bundle.
const MAY_USE_UTILS = ["proposals", "staking"];
const COMPILES = "new WebAssembly.Instance";

async function bundle(contents, options) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: resolve(".") },
    bundle: true,
    minify: true,
    format: "esm",
    platform: "browser",
    // The `paths` of tsconfig.json would lead to the source.
    tsconfigRaw: {},
    write: false,
    logLevel: "error",
    ...options,
  });
  return outputFiles[0].text;
}

function checkSize(name, code, { budgetKb, missedAtKb }) {
  const size = gzipSync(code).length / 1000;
  const isMet = size <= budgetKb;
  const figures = `${size.toFixed(1).padStart(6)} kB of ${budgetKb}`;
  console.log(`${name.padEnd(32)}${figures}${isMet ? "" : "  MISSED"}`);
  if (!(size <= (missedAtKb ?? budgetKb))) fail(`${name} has grown past its budget.`);
  if (isMet && missedAtKb) fail(`${name} meets its budget again. Remove its missedAtKb.`);
}

for (const { name, specifier, ...budget } of subpaths) {
  const source = `export * from "${specifier}";`;
  const own = await bundle(source, { external: ["@dfinity/*", "@noble/*", "yaml", "node:*"] });
  checkSize(specifier, own, budget);
  // The marker has to be found where it belongs, or its absence elsewhere proves nothing.
  if (own.includes("Invalid request expiry: it is not") !== (name === "testing")) {
    fail(`${specifier}: simulator code belongs in /testing, and only there.`);
  }
  // Only the top level of @dfinity/utils has this name.
  if (own.includes("FractionalTooManyDecimals") && !MAY_USE_UTILS.includes(name)) {
    fail(`${specifier} holds code of @dfinity/utils, which costs more than it saves.`);
  }
  if (name === "node") continue;
  // With no polyfill on offer, a `node:` import fails this build.
  const whole = await bundle(source, {
    define: { Buffer: "NODE_ONLY_GLOBAL", process: "NODE_ONLY_GLOBAL" },
  });
  // @bufbuild/protobuf looks for a setting in `process`, and first whether there is one.
  const unguarded = whole.replace(
    /typeof NODE_ONLY_GLOBAL!="object"\|\|.{0,80}BUF_BIGINT_DISABLE/,
    "",
  );
  if (unguarded.includes("NODE_ONLY_GLOBAL")) fail(`${specifier} reaches Buffer or process.`);
  if (/\beval\(|\bnew Function\(/.test(whole)) fail(`${specifier} evaluates code.`);
  if (whole.includes(COMPILES)) fail(`${specifier} brings the WebAssembly hasher to a browser.`);
}
const onNode = await bundle(`export * from "ic-governance-kit/icrc3";`, { platform: "node" });
if (!onNode.includes(COMPILES)) fail("A bundle for Node lacks the WebAssembly hasher.");

const nnsClient = await bundle(`
  export { NnsGovernance } from "ic-governance-kit/governance";
  export { HttpAgent } from "@dfinity/agent";
`);
checkSize("NnsGovernance with HttpAgent", nnsClient, NNS_CLIENT);

const onCore = `
  export { NnsGovernance } from "ic-governance-kit/governance";
  export { HttpAgent } from "${CORE}/agent";
`;
const inBench = { absWorkingDir: resolve("bench"), nodePaths: [resolve("bench/node_modules")] };
checkSize("  on @icp-sdk/core 6", await bundle(onCore, inBench), ON_CORE);
checkSize(
  "  on it, with aliases",
  await bundle(onCore, { ...inBench, alias: ALIASES }),
  ON_CORE_ALIASED,
);

// A package without `exports`, as @dfinity/utils 3 is, gives a bundle for Node its CommonJS file, and
// that brings the agent's. The second source has to be caught, or the first passing proves nothing.
const everything = subpaths.map(
  ({ name, specifier }) => `export * as ${name} from "${specifier}";`,
);
async function countAgents(lines, platform) {
  const code = await bundle(lines.join("\n"), { platform, minify: false, external: ["node:*"] });
  return new Set(code.match(/(?<=^\/\/ ).*(@dfinity\/agent|@icp-sdk\/core)\/lib\/\w+/gm)).size;
}
for (const platform of ["browser", "node"]) {
  const count = await countAgents(everything, platform);
  if (count !== 1) fail(`A bundle of every subpath for ${platform} holds ${count} agents.`);
}
if ((await countAgents([...everything, `export * from "@dfinity/utils";`], "node")) !== 2) {
  fail("The check for a second agent no longer finds that of @dfinity/utils.");
}

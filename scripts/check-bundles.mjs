// Bundles each subpath of dist/ for the browser as a dapp would, and checks its contents.
import { subpaths } from "./layout.mjs";
import { bundle, fail } from "./shared.mjs";

// Even one function of @dfinity/utils leaves some 0.2 kB of that package's top level in a bundle.
const MAY_USE_UTILS = ["proposals", "staking"];
const COMPILES = "new WebAssembly.Instance";

for (const { name, specifier } of subpaths) {
  const source = `export * from "${specifier}";`;
  const own = await bundle(source, { external: ["@dfinity/*", "@noble/*", "yaml", "node:*"] });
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

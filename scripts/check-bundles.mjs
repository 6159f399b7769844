// Bundles each subpath of dist/ for the browser as a dapp would, and checks its size and contents.
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { subpaths } from "./layout.mjs";
import { fail } from "./shared.mjs";

// NnsGovernance and HttpAgent with all their dependencies. It must stay under the peer's 89.7.
const NNS_CLIENT_BUDGET = 85;

async function bundle(contents, options) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: "." },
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

function checkSize(name, code, budget) {
  const size = gzipSync(code).length / 1000;
  console.log(`${name.padEnd(32)}${size.toFixed(1).padStart(6)} kB of ${budget}`);
  if (!(size <= budget)) fail(`${name} is over its budget.`);
}

for (const { name, specifier, budgetKb } of subpaths) {
  const source = `export * from "${specifier}";`;
  const own = await bundle(source, { external: ["@dfinity/*", "@noble/*", "yaml", "node:*"] });
  checkSize(specifier, own, budgetKb);
  // The marker has to be found where it belongs, or its absence elsewhere proves nothing.
  if (own.includes("Invalid request expiry: it is not") !== (name === "testing")) {
    fail(`${specifier}: simulator code belongs in /testing, and only there.`);
  }
  if (name === "node") continue;
  // With no polyfill on offer, a `node:` import fails this build.
  const whole = await bundle(source, {
    define: { Buffer: "NODE_ONLY_GLOBAL", process: "NODE_ONLY_GLOBAL" },
  });
  if (whole.includes("NODE_ONLY_GLOBAL")) fail(`${specifier} reaches Buffer or process.`);
  if (/\beval\(|\bnew Function\(/.test(whole)) fail(`${specifier} evaluates code.`);
}

const nnsClient = await bundle(`
  export { NnsGovernance } from "ic-governance-kit/governance";
  export { HttpAgent } from "@dfinity/agent";
`);
checkSize("NnsGovernance with HttpAgent", nnsClient, NNS_CLIENT_BUDGET);

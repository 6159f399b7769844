// Bundles each subpath of dist/ for the browser as a dapp would, and checks its size and contents.
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { subpaths } from "./layout.mjs";
import { fail } from "./shared.mjs";

// NnsGovernance and HttpAgent with all their dependencies. It must stay under the peer's 89.7.
const NNS_CLIENT = { budgetKb: 85, missedAtKb: 85.4 };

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
checkSize("NnsGovernance with HttpAgent", nnsClient, NNS_CLIENT);

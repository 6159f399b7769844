import { readFileSync, rmSync } from "node:fs";
import { defineConfig, type Options } from "tsup";

const manifest = JSON.parse(readFileSync("package.json", "utf8")) as { exports: object };
const subpaths = Object.keys(manifest.exports)
  .filter((path) => path !== "." && path !== "./package.json")
  .map((path) => path.slice(2));

const shared: Options = {
  entry: {
    index: "src/index.ts",
    ...Object.fromEntries(subpaths.map((name) => [name, `src/${name}/index.ts`])),
  },
  target: "es2022",
  platform: "neutral",
  external: [/^node:/],
  removeNodeProtocol: false,
  // Subpaths share one copy of the core, in both formats.
  splitting: true,
  // Drops the bare imports of chunks, about which bundlers warn in a package without side effects.
  treeshake: { moduleSideEffects: false },
};

// The two builds run at once, so neither may clean up after the other has begun.
rmSync("dist", { recursive: true, force: true });

// scripts/cjs-types.mjs derives the CJS declarations from the ESM ones.
export default defineConfig([
  { ...shared, format: "esm", dts: true },
  { ...shared, format: "cjs" },
]);

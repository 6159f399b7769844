import { readFileSync } from "node:fs";
import { defineConfig } from "tsup";

const manifest = JSON.parse(readFileSync("package.json", "utf8")) as { exports: object };
const subpaths = Object.keys(manifest.exports)
  .filter((path) => path !== "." && path !== "./package.json")
  .map((path) => path.slice(2));

export default defineConfig({
  entry: {
    index: "src/index.ts",
    ...Object.fromEntries(subpaths.map((name) => [name, `src/${name}/index.ts`])),
  },
  format: ["esm", "cjs"],
  target: "es2022",
  platform: "neutral",
  external: [/^node:/],
  removeNodeProtocol: false,
  // Subpaths share one copy of the core, in both formats.
  splitting: true,
  // Drops the bare imports of chunks, about which bundlers warn in a package without side effects.
  treeshake: { moduleSideEffects: false },
  dts: true,
  clean: true,
});

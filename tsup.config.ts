import { rmSync } from "node:fs";
import { basename, resolve } from "node:path";
import { defineConfig, type Options } from "tsup";
import { subpaths } from "./scripts/layout.mjs";

const entriesIn = (root: string, file: string): Record<string, string> =>
  Object.fromEntries(subpaths.map(({ name, path }) => [name, `${root}${path}/${file}`]));

// `browser` in package.json swaps the first of these for the second, so both keep their names.
const hashers = {
  "hash-blocks": "src/icrc3/hash-blocks.ts",
  "hash-each": "src/icrc3/hash-each.ts",
};
const importingHasherAs = (path: string): NonNullable<Options["esbuildPlugins"]> => [
  {
    name: "swappable hasher",
    setup: (build) =>
      build.onResolve({ filter: /\/hash-blocks\.js$/ }, () => ({ path, external: true })),
  },
];

// An interface that /idl shared with a client would be a chunk of its own. In a page's bundle it would
// then lie too far from the code that repeats its field names for gzip to notice them.
const copyingInterfaces: NonNullable<Options["esbuildPlugins"]>[number] = {
  name: "own interfaces for /idl",
  setup: (build) =>
    build.onResolve({ filter: /\/generated\// }, ({ path, resolveDir }) =>
      basename(resolveDir) === "idl"
        ? { path: resolve(resolveDir, path.replace(/js$/, "ts")), suffix: "?idl" }
        : undefined,
    ),
};

const shared: Options = {
  entry: { ...entriesIn("src", "index.ts"), ...hashers },
  target: "es2022",
  platform: "neutral",
  external: [/^node:/],
  // Node, and bundlers that target it, would take this package's CommonJS file, which requires a
  // second copy of the agent. So the few functions that are used are built in from its ESM file.
  noExternal: ["@dfinity/utils"],
  esbuildOptions: (options) => void (options.mainFields = ["module", "main"]),
  removeNodeProtocol: false,
  // Subpaths share one copy of the core, in both formats.
  splitting: true,
  // Drops the bare imports of chunks, about which bundlers warn in a package without side effects.
  treeshake: { moduleSideEffects: false },
};

// The builds run at once, so none may clean up after another has begun.
rmSync("dist", { recursive: true, force: true });

// Declarations are bundled from what tsc emitted: from the source, tsup compiles it once a subpath.
// scripts/cjs-types.mjs then derives the CJS ones.
export default defineConfig([
  {
    ...shared,
    format: "esm",
    esbuildPlugins: [copyingInterfaces, ...importingHasherAs("./hash-blocks.js")],
    dts: { entry: entriesIn(".types", "index.d.ts") },
  },
  { ...shared, format: "cjs", esbuildPlugins: importingHasherAs("./hash-blocks.cjs") },
  // The command imports the package by name, as any user does, and so holds no copy of it.
  {
    entry: ["src/cli/bin.ts"],
    outDir: "dist/cli",
    format: "esm",
    target: "es2022",
    platform: "node",
    external: [/^ic-governance-kit/],
    removeNodeProtocol: false,
  },
]);

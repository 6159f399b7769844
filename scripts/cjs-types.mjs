// Makes dist/*.d.cts from dist/*.d.ts. The @dfinity packages can be required, but declare their types
// as ESM only, which a CJS declaration may import under `node16` only by saying so.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";

for (const file of readdirSync("dist").filter((name) => name.endsWith(".d.ts"))) {
  const declarations = readFileSync(`dist/${file}`, "utf8")
    .replace(/('\.\/[\w.-]+)\.js'/g, "$1.cjs'")
    .replace(/^import '@dfinity\/.*\n/gm, "")
    .replace(
      /^import (.+ from '@dfinity\/.+');$/gm,
      `import type $1 with { "resolution-mode": "import" };`,
    );
  writeFileSync(`dist/${file.replace(/ts$/, "cts")}`, declarations);
}

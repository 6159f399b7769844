// Writes the subpaths of layout.mjs into package.json.
import { readdirSync } from "node:fs";
import { folders, subpaths } from "./layout.mjs";
import { fail, manifest, writeOrCheck } from "./shared.mjs";

for (const name of readdirSync("src")) {
  if (!(name in folders || ["generated", "index.ts"].includes(name))) {
    fail(`src/${name} is not in scripts/layout.mjs, so no rule says what it may import.`);
  }
}

const [exports, types] = [{}, {}];
for (const { name, path } of subpaths) {
  const file = `./dist/${name}`;
  exports[`.${path}`] = {
    import: { types: `${file}.d.ts`, default: `${file}.js` },
    require: { types: `${file}.d.cts`, default: `${file}.cjs` },
  };
  if (path) types[name] = [`${file}.d.cts`];
}
exports["./package.json"] = "./package.json";
const json = JSON.stringify({ ...manifest, exports, typesVersions: { "*": types } }, null, 2);
writeOrCheck("package.json", `${json}\n`, "npm run manifest");

// Makes src/generated/ from candid/.
//   npm run generate               all files; removes what has no .did any more
//   npm run generate -- icrc3      only the named ones
//   npm run generate -- --check    writes nothing, and fails on any difference
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { generate } from "@icp-sdk/bindgen/core";

const OUT = "src/generated";
const check = process.argv.includes("--check");
const named = process.argv.slice(2).filter((arg) => !arg.startsWith("--"));
const all = readdirSync("candid")
  .filter((file) => file.endsWith(".did"))
  .map((file) => basename(file, ".did"));

async function bindingsFor(name) {
  const outDir = mkdtempSync(join(tmpdir(), "bindings-"));
  try {
    await generate({
      didFile: `candid/${name}.did`,
      outDir,
      output: {
        force: true,
        actor: { disabled: true },
        declarations: { typescript: true, flat: true },
      },
    });
    const code = readFileSync(join(outDir, `${name}.did.ts`), "utf8");
    const body = code
      .slice(code.indexOf("import "))
      .replaceAll("'@icp-sdk/core/", "'@dfinity/")
      // `reserved`, in types that /idl makes public.
      .replace(/(?<=[:,[<] ?)any\b/g, "unknown")
      .replace("import { IDL }", "import type { IDL }");
    return `// Generated from candid/${name}.did by \`npm run generate\`. Do not edit.\n\n${body.trimEnd()}\n`;
  } finally {
    rmSync(outDir, { recursive: true });
  }
}

const differing = [];
for (const name of named.length > 0 ? named : all) {
  const path = `${OUT}/${name}.ts`;
  const code = await bindingsFor(name);
  if (existsSync(path) && readFileSync(path, "utf8") === code) continue;
  differing.push(path);
  if (!check) writeFileSync(path, code);
}
if (named.length === 0) {
  // scripts/generate-parameters.mjs makes that folder.
  const kept = [...all, "parameters"];
  for (const file of readdirSync(OUT).filter((file) => !kept.includes(basename(file, ".ts")))) {
    differing.push(`${OUT}/${file}`);
    if (!check) rmSync(`${OUT}/${file}`);
  }
}
if (check && differing.length > 0) {
  console.error(`Out of date; run \`npm run generate\`:\n  ${differing.join("\n  ")}`);
  process.exit(1);
}

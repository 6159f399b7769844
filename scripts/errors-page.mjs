// Makes docs/errors.md from the comments in src/core/errors/, so that each remedy is written once.
import { readdirSync, readFileSync } from "node:fs";
import { format } from "prettier";
import ts from "typescript";
import { fail, writeOrCheck } from "./shared.mjs";

const INTRODUCTION = `# Errors

<!-- Made from src/core/errors/ by \`npm run errors-page\`. -->

Everything that the SDK throws is a \`KitError\`. Its \`code\` is permanent and its \`details\` are typed by
the code. It also has \`canisterId\`, \`method\`, \`cause\` and \`toJSON()\`. The message is one printable
line, and its wording may change. Text in \`details\` is as the canister sent it. Later releases may
add codes, and reasons in \`details\`, so give a \`switch\` over them a \`default\`.

\`\`\`ts
import { HttpAgent } from "@dfinity/agent";
import { isKitError } from "ic-governance-kit";
import { NnsGovernance } from "ic-governance-kit/governance";

const nns = NnsGovernance.create({ agent: await HttpAgent.create() });
try {
  await nns.getNeuron({ neuronId: "twenty-seven" });
} catch (error) {
  if (!isKitError(error, "INVALID_ARGUMENT")) throw error;
  console.log(error.details.argument); // neuronId
}
\`\`\`

Use \`isKitError\` rather than \`instanceof\`, which fails between ESM and CJS and between package copies.
Each code below has its cause, and then its remedy.
`;

const FOLDER = "src/core/errors";
const interfaces = new Map(
  readdirSync(FOLDER)
    .map((file) => ts.createSourceFile(file, readFileSync(`${FOLDER}/${file}`, "utf8"), 99, true))
    .flatMap((source) => source.statements.filter(ts.isInterfaceDeclaration))
    .map((declaration) => [declaration.name.text, declaration]),
);

function commentOf(node) {
  const comment = ts.getTextOfJSDocComment(node.jsDoc?.at(-1)?.comment) ?? "";
  if (!comment) fail(`${node.name.getText()} has no comment.`);
  return comment.replace(/\s+/g, " ").replace(/\{@link (.+?)\}/g, "`$1`");
}

const sections = interfaces.get("KitErrorDetails").heritageClauses[0].types.map((base) => {
  const group = interfaces.get(base.getText());
  const items = group.members.map((code) => `- **\`${code.name.getText()}\`**: ${commentOf(code)}`);
  return `## ${commentOf(group)}\n\n${items.join("\n")}\n`;
});

const page = await format([INTRODUCTION, ...sections].join("\n"), {
  parser: "markdown",
  printWidth: 110,
  proseWrap: "always",
  embeddedLanguageFormatting: "off",
});
writeOrCheck("docs/errors.md", page, "npm run errors-page");

// Makes docs/errors.md from the comments in src/core/errors/, so that each remedy is written once.
import { readdirSync, readFileSync } from "node:fs";
import { format } from "prettier";
import ts from "typescript";
import { fail, writeOrCheck } from "./shared.mjs";

const INTRODUCTION = `# Errors

<!-- Made from src/core/errors/ by \`npm run errors-page\`. -->

Everything that the SDK throws is a \`KitError\`. Its \`code\` is permanent and its \`details\` are typed by
the code. It also has \`canisterId\`, \`method\`, \`cause\` and \`toJSON()\`. The message is one printable
line, and its wording may change. Text in \`details\` is as the canister sent it.

\`\`\`ts
import { isKitError } from "ic-governance-kit";

try {
  await nns.vote({ neuronId: 1001n, proposalId: 7n, vote: "yes" });
} catch (error) {
  if (!isKitError(error, "OUTCOME_UNKNOWN")) throw error;
  console.log("The vote may have been cast. Request:", error.details.requestId);
}
\`\`\`

Use \`isKitError\` rather than \`instanceof\`, which fails between ESM and CJS and between package copies.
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
  return comment
    .replace(/\s+/g, " ")
    .replace(/\{@link (.+?)\}/g, "`$1`")
    .replaceAll("|", "\\|");
}

const sections = interfaces.get("KitErrorDetails").heritageClauses[0].types.map((base) => {
  const group = interfaces.get(base.getText());
  const rows = group.members.map((code) => `| \`${code.name.getText()}\` | ${commentOf(code)} |`);
  return `## ${commentOf(group)}\n\n| Code | Cause and remedy |\n| - | - |\n${rows.join("\n")}\n`;
});

const page = await format([INTRODUCTION, ...sections].join("\n"), {
  parser: "markdown",
  printWidth: 100,
});
writeOrCheck("docs/errors.md", page, "npm run errors-page");

// Checks the manual, or the pages given as arguments: each sample compiles as a reader would paste
// it, each link works from the installed package, and no line is too long to read.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve } from "node:path";
import ts from "typescript";
import { listPages, readPage } from "./pages.mjs";
import { publicCalls } from "./public-calls.mjs";
import { fail, manifest } from "./shared.mjs";

const MAX_LINE = 160;
const LANGUAGES = ["ts", "tsx", "sh", "json", "text"];
const REFERENCE = "docs/api/index.html";

/** Asks npm, about a copy without scripts, since some versions build even with --ignore-scripts. */
function listShippedFiles() {
  const copy = mkdtempSync(join(tmpdir(), "shipped-"));
  try {
    for (const path of ["README.md", "LICENSE", ".gitignore", ...manifest.files]) {
      // Another check may be rebuilding dist/.
      if (path === "dist" || !existsSync(path)) continue;
      cpSync(path, join(copy, path), { recursive: true });
    }
    mkdirSync(join(copy, dirname(REFERENCE)), { recursive: true });
    writeFileSync(join(copy, REFERENCE), "");
    writeFileSync(join(copy, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
    const report = execFileSync("npm", ["pack", "--dry-run", "--json", "--offline"], { cwd: copy });
    return new Set(Object.values(JSON.parse(report))[0].files.map(({ path }) => path));
  } finally {
    rmSync(copy, { recursive: true });
  }
}

function checkText({ path, lines, blocks }) {
  for (const [index, { length }] of lines.entries()) {
    if (length <= MAX_LINE) continue;
    fail(`${path}:${index + 1}: over ${MAX_LINE} characters. Wrap it, or make the table a list.`);
  }
  for (const { language, line } of blocks) {
    if (!LANGUAGES.includes(language)) fail(`${path}:${line}: mark it ${LANGUAGES.join(", ")}.`);
  }
}

function checkLinks({ path, links }, shipped) {
  for (const { file, anchor, line } of links) {
    const target = relative(".", file ? resolve(dirname(path), file) : path).replaceAll("\\", "/");
    if (!existsSync(target)) fail(`${path}:${line}: no such file: ${file}`);
    else if (file && !shipped.has(target)) fail(`${path}:${line}: not in the package: ${file}`);
    else if (anchor && !readPage(target).anchors.includes(anchor)) {
      fail(`${path}:${line}: no such heading: ${file}#${anchor}`);
    }
  }
}

function compile(sources) {
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, resolve("."));
  options.jsx = ts.JsxEmit.ReactJSX;
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => sources.get(resolve(path)) ?? ts.sys.readFile(path);
  return ts.createProgram([...sources.keys()], options, host);
}

/** The keys that the SDK would warn of in a call. The compiler does not see them in a variable or a spread. */
function ignoredKeysIn(call, checker) {
  const isIn = (folder, node) => node?.getSourceFile().fileName.startsWith(resolve(folder));
  const signature = checker.getResolvedSignature(call);
  if (!isIn("src", signature?.declaration) || isIn("src/testing", signature.declaration)) return [];
  const name = (call.expression.name ?? call.expression).getText();
  const namesakes = publicCalls.filter((one) => one.name === name);
  const argument = call.arguments[namesakes[0]?.position];
  const given = argument ? checker.getTypeAtLocation(argument).getProperties() : [];
  // The fields of our own results may be spread in.
  const written = given.filter(({ declarations }) => !isIn("src", declarations?.[0]));
  return written
    .map(({ name }) => name)
    .filter((key) => !namesakes.some(({ takes }) => takes.includes(key)));
}

function checkSamples(samples) {
  // Each is a module in this folder, wherever its page is, so that it finds the same packages.
  const files = samples.map(({ language }, index) => resolve(`sample-${index}.${language}`));
  const program = compile(
    new Map(files.map((file, i) => [file, `${samples[i].pasted}export {};`])),
  );
  const problems = new Set();
  for (const [index, { path }] of samples.entries()) {
    const source = program.getSourceFile(files[index]);
    const report = (position, message) =>
      problems.add(
        `${path}:${source.getLineAndCharacterOfPosition(position).line + 1}: ${message}`,
      );
    for (const { start = 0, messageText } of ts.getPreEmitDiagnostics(program, source)) {
      report(start, ts.flattenDiagnosticMessageText(messageText, "\n"));
    }
    const visit = (node) => {
      if (node.kind === ts.SyntaxKind.DeclareKeyword) {
        report(node.getStart(source), "`declare` gives the reader no value. Make a real one.");
      }
      for (const key of ts.isCallExpression(node)
        ? ignoredKeysIn(node, program.getTypeChecker())
        : []) {
        report(node.getStart(source), `this call would warn that it ignores "${key}".`);
      }
      ts.forEachChild(node, visit);
    };
    visit(source);
  }
  problems.forEach((problem) => fail(problem));
}

const pages = (process.argv.length > 2 ? process.argv.slice(2) : listPages()).map(readPage);
const shipped = listShippedFiles();
if (shipped.has(REFERENCE)) fail("package.json: `files` must leave out docs/api.");
for (const page of pages) {
  checkText(page);
  checkLinks(page, shipped);
}
const samples = pages.flatMap(({ path, samples }) => samples.map((one) => ({ ...one, path })));
checkSamples(samples);
if (!process.exitCode) console.log(`${samples.length} samples in ${pages.length} pages pass.`);

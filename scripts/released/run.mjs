// Compiles and tests an unpacked release. Each difference is a `file` with a `test` or an `error`.
import { spawnSync } from "node:child_process";
import { copyFileSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative } from "node:path";
import { startVitest } from "vitest/node";
import { manifest } from "../shared.mjs";

const TSC = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const KNOWN_SIGNATURES = "test/support/known-signatures.ts";

function errorsOf(tree, script) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [script], {
    cwd: tree,
    encoding: "utf8",
  });
  if (status === 0) return [];
  // An error starts with its file, and goes on in indented lines.
  const errors = `${stdout}${stderr}`.trim().split(/\n+(?=\S)/);
  return errors.map((error) => ({ file: /^.*?\.(md|tsx?)/.exec(error)?.[0] ?? script, error }));
}

/** The release's own checker compiles its samples, since each release has its way to assemble them. */
export const compile = (tree) => [
  ...errorsOf(tree, "scripts/check-samples.mjs"),
  ...errorsOf(tree, TSC),
];

/** As in vitest.config.ts, files share their workers unless they would disturb each other. */
function projectsOf(tree, paths) {
  const [mocking, isolated, shared] = [[], [], []];
  for (const path of paths) {
    const text = readFileSync(join(tree, path), "utf8");
    if (text.includes("vi.mock(")) mocking.push(path);
    else if (/\bvi\.(?!fn|waitFor)|ic-governance-kit\/staking/.test(text)) isolated.push(path);
    else shared.push(path);
  }
  const common = {
    // The release's set-up keeps its tests on loopback, and today's shortcut spares their pairings.
    setupFiles: ["test/support/setup.ts", KNOWN_SIGNATURES],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    execArgv: ["--max-old-space-size=512"],
  };
  return [
    { name: "shared", include: shared, isolate: false },
    { name: "isolated", include: isolated },
    // A mock reaches only the modules that Vitest loads itself.
    { name: "mocking", include: mocking, server: { deps: { inline: [manifest.name] } } },
  ].map((project) => ({ test: { ...common, ...project } }));
}

export async function runTests(tree, paths) {
  const counts = { passed: 0, failed: 0, skipped: 0, pending: 0 };
  if (paths.length === 0) return { counts, differences: [] };
  copyFileSync(KNOWN_SIGNATURES, join(tree, KNOWN_SIGNATURES));
  const [cwd, { exitCode }] = [process.cwd(), process];
  // Tests read files by paths from their repository's root.
  process.chdir(tree);
  const { state } = await startVitest("test", [], {
    config: false,
    watch: false,
    reporters: [{}],
    maxWorkers: "100%",
    projects: projectsOf(tree, paths),
  });
  process.chdir(cwd);
  // Vitest sets it for any failed test, and some of those are expected.
  process.exitCode = exitCode;

  const differences = state
    .getUnhandledErrors()
    .map((error) => ({ file: "Vitest", error: error.stack ?? error.message }));
  for (const module of state.getTestModules()) {
    const file = relative(tree, module.moduleId).replaceAll("\\", "/");
    for (const suite of [module, ...module.children.allSuites()]) {
      differences.push(...suite.errors().map(({ message }) => ({ file, error: message })));
    }
    for (const test of module.children.allTests()) {
      const { state, errors } = test.result();
      counts[state]++;
      if (state === "failed")
        differences.push({ file, test: test.fullName, why: errors[0].message });
    }
  }
  return { counts, differences };
}

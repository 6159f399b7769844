// Runs the tests of each release, and compiles its samples and examples, against the build in dist/.
// Arguments narrow the tests to the files whose paths contain one of them.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { writeExhaustiveUses } from "./released/closed-unions.mjs";
import { compile, runTests } from "./released/run.mjs";
import { selectTests } from "./released/select.mjs";
import * as trees from "./released/tree.mjs";
import { releases } from "./releases.mjs";
import { fail } from "./shared.mjs";

const filters = process.argv.slice(2);
const isWanted = (path) => filters.length === 0 || filters.some((part) => path.includes(part));

function compare(commit, expected, found) {
  const listed = expected.flatMap(({ file, tests = [], errors = [] }) => [
    ...(isWanted(file) ? tests : []).map((test) => ({ file, test })),
    ...errors.map((error) => ({ file, error })),
  ]);
  const explains = (entry, { file, test, error }) =>
    entry.file === file && (entry.test ? entry.test === test : error?.includes(entry.error));
  for (const difference of found) {
    if (listed.some((entry) => explains(entry, difference))) continue;
    const { file, test, why, error } = difference;
    fail(`${commit} ${file}: ${error ?? `${JSON.stringify(test)} fails.\n    ${why}`}`);
  }
  for (const entry of listed) {
    if (found.some((difference) => explains(entry, difference))) continue;
    const what = JSON.stringify(entry.test ?? entry.error);
    fail(`${commit} ${entry.file}: ${what} is listed as a difference, but did not occur.`);
  }
}

/** Gives the number of tests that ran. */
async function check({ commit: id, expected, hasOpenUnions }, project) {
  const commit = id.slice(0, 7);
  const tree = join(project, commit);
  trees.unpack(id, tree);
  const subpaths = trees.readSubpaths(tree);
  const files = selectTests(tree, subpaths);
  const unions = hasOpenUnions ? 0 : writeExhaustiveUses(tree, subpaths);
  trees.redirectSubpaths(subpaths);
  trees.redirectCommand(tree);

  const paths = files
    .filter(({ path, leftOut }) => !leftOut && isWanted(path))
    .map(({ path }) => path);
  const errors = compile(tree);
  const { counts, differences } = await runTests(tree, paths);
  console.log(
    `${commit}: ${counts.passed} tests pass and ${counts.failed} differ, in ${paths.length} files. ` +
      `Samples, examples, exports and ${unions} closed unions give ${errors.length} compile errors.\n` +
      `  Left out: ${counts.skipped} tests in those files, which use internals or third-party data.`,
  );
  for (const reason of new Set(files.flatMap(({ leftOut }) => leftOut ?? []))) {
    const { length } = files.filter(({ leftOut }) => leftOut === reason);
    console.log(`  Left out: ${length} files that ${reason}.`);
  }
  compare(commit, expected, [...errors, ...differences]);
  return counts.passed + counts.failed;
}

for (const { commit, expected } of releases) {
  if (!trees.hasCommit(commit)) {
    fail(`Git has no commit ${commit}. If this clone is shallow, run \`git fetch --unshallow\`.`);
  }
  for (const { file, reason } of expected) {
    if (!reason) fail(`${commit} ${file}: say why this difference is no break.`);
  }
}
if (releases.length === 0) fail("scripts/releases.mjs lists no release.");
if (process.exitCode) process.exit();

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "released-")));
try {
  const project = join(scratch, "project");
  trees.installBuild(project);
  const ran = [];
  for (const release of releases) ran.push(await check(release, project));
  // A narrowed run may well select files that only one release has.
  if (!(filters.length > 0 ? ran.some(Boolean) : ran.every(Boolean)))
    fail("A release ran no test.");
} finally {
  rmSync(scratch, { recursive: true });
}
console.log(
  process.exitCode
    ? "Mend each break. A difference that is none goes into scripts/releases.mjs, with its reason."
    : "Every difference is listed in scripts/releases.mjs.",
);

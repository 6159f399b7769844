// Measures what a browser page pays for each of eight tasks, on top of its agent. It installs the
// packed package in an empty project, since npm lays out dependencies there differently from our lock
// file.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { bundle, fail, manifest } from "./shared.mjs";

const nns = "NnsGovernance.create({ agent })";
// Each has its budget in kB of 1,000 bytes, what it imports from which subpath, and what it does.
const TASKS = {
  "Read a neuron": [43.2, { governance: "NnsGovernance" }, `return ${nns}.getNeuron(input);`],
  "Interpret ballots": [
    3.5,
    { governance: "interpretRecentBallots" },
    "return interpretRecentBallots(input.visibility, input.ballots);",
  ],
  "Compute a veto hash": [14.4, { icrc137: "computeVetoHash" }, "return computeVetoHash(input);"],
  "Build a veto": [
    62.2,
    { icrc137: "buildVetoProposal, VetoCanister" },
    "return buildVetoProposal({ ...input.veto, veto: VetoCanister.create({ agent, canisterId: input.id }) });",
  ],
  "List proposals and vote": [
    43.3,
    { governance: "NnsGovernance" },
    `const nns = ${nns}; for await (const { id } of nns.proposals(input.filter)) await nns.vote({ ...input.vote, proposalId: id });`,
  ],
  "Explain a proposal": [
    76.1,
    { governance: "NnsGovernance", proposals: "explainProposal" },
    `return explainProposal({ ...input, governance: ${nns} });`,
  ],
  "Transfer tokens": [
    37.8,
    { ledger: "TokenLedger" },
    "return TokenLedger.create({ agent, canisterId: input.id }).transfer(input.transfer);",
  ],
  "Verify a log": [
    42,
    { icrc3: "BlockLog" },
    "return BlockLog.create({ agent, canisterId: input.id }).verify();",
  ],
};
// bench/ installs @icp-sdk/core 6 under this name.
const CORE = "icp-sdk-core-6";
const ALIASES = Object.fromEntries(
  ["agent", "candid", "principal"].map((name) => [`@dfinity/${name}`, `${CORE}/${name}`]),
);

const scratch = mkdtempSync(join(tmpdir(), "sizes-"));
const npm = (cwd, ...args) => execFileSync("npm", [...args, "--silent"], { cwd });

function install(name, ...packages) {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), "{}");
  npm(project, "install", "--prefer-offline", "--no-audit", "--no-fund", ...packages);
  return project;
}

async function sizeOf(project, lines, alias) {
  const nodePaths = [resolve("bench/node_modules")];
  return (
    gzipSync(await bundle(lines.join("\n"), { absWorkingDir: project, nodePaths, alias })).length /
    1000
  );
}

const agentOf = (source) => `export { HttpAgent } from "${source}";`;
const row = (name, ...cells) =>
  console.log(
    name.padEnd(26) + cells.map((cell) => (cell.toFixed?.(1) ?? cell).padStart(10)).join(""),
  );

async function checkTasks(project) {
  const stacks = [["@dfinity/agent"], [`${CORE}/agent`], [`${CORE}/agent`, ALIASES]];
  const sizesOf = (lines) =>
    Promise.all(stacks.map(([agent, alias]) => sizeOf(project, [agentOf(agent), ...lines], alias)));
  const alone = await sizesOf([]);
  row("kB", "budget", "agent 3", "core 6", "aliased");
  row("The agent alone", "", ...alone);
  for (const [name, [budgetKb, imports, body]] of Object.entries(TASKS)) {
    const lines = Object.entries(imports).map(
      ([subpath, names]) => `import { ${names} } from "${manifest.name}/${subpath}";`,
    );
    const sizes = await sizesOf([...lines, `export async function run(agent, input) { ${body} }`]);
    const added = sizes.map((size, index) => size - alone[index]);
    row(name, budgetKb, ...added);
    if (!(added[0] <= budgetKb))
      fail(`"${name}" has grown past its budget. Put the new ability into a function of its own.`);
  }
}

/** The order of a page's imports moves a bundle by up to 0.7 kB, so both orders are compared. */
async function checkAgainstPeer(project, peerProject) {
  const ours = [
    agentOf("@dfinity/agent"),
    `export { NnsGovernance } from "${manifest.name}/governance";`,
  ];
  const peers = [
    agentOf("@icp-sdk/core/agent"),
    'export { NnsGovernanceCanister } from "@icp-sdk/canisters/nns";',
  ];
  for (const first of ["agent", "client"]) {
    const [size, peerSize] = [await sizeOf(project, ours), await sizeOf(peerProject, peers)];
    console.log(
      `The NNS client with its agent, ${first} first: ${size} kB, and the peer's ${peerSize}.`,
    );
    if (!(size < peerSize))
      fail("The NNS client is no longer lighter than that of @icp-sdk/canisters.");
    for (const lines of [ours, peers]) lines.reverse();
  }
}

try {
  npm(".", "pack", "--ignore-scripts", "--pack-destination", scratch);
  const tarball = join(scratch, `${manifest.name}-${manifest.version}.tgz`);
  const project = install("ours", tarball, "@dfinity/agent");
  await checkTasks(project);
  await checkAgainstPeer(project, install("peer", "@icp-sdk/canisters@~3.6", "@icp-sdk/core@5"));
} finally {
  rmSync(scratch, { recursive: true });
}

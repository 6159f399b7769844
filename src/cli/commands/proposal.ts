import { isKitError } from "ic-governance-kit";
import { explainVetoMotion, type VetoMotionExplanation } from "ic-governance-kit/icrc137";
import {
  explainProposal,
  verifyInstalledModule,
  verifyProposal,
  type ProposalExplanation,
  type VerifyProposalParameters,
} from "ic-governance-kit/proposals";
import { FORMATS, readArgumentsFile, type ArgumentsFile } from "../arguments-file.js";
import { typedAs, type CliCommand, type Run } from "../command.js";
import { EXIT, Failure, usageError } from "../failure.js";
import { readBytes } from "../files.js";
import { choiceOf, NETWORK_FLAGS } from "../flags.js";
import { connect, governanceOf } from "../network.js";
import { explanationLines, quoted, quotedBlock, table, time, tokens } from "../words.js";

/** The flag for each parameter of `verifyProposal`. Any of them asks for a verdict. */
const EXPECTED = {
  module: "module",
  moduleHash: "module-hash",
  args: "args",
  targetId: "target",
  mode: "mode",
  payload: "payload",
  functionId: "function",
  method: "method",
  canisterType: "canister-type",
} as const;

const VERDICTS = {
  matches: { word: "matches", exitCode: 0 },
  differs: { word: "DIFFERS", exitCode: EXIT.differs },
  cannotTell: { word: "CANNOT TELL", exitCode: EXIT.cannotTell },
};

const VETO_HEADINGS = {
  onFile: "Veto on file",
  copy: "ONLY A COPY",
  notFiled: "NOT ON FILE",
  notVeto: "NOT A VETO",
  cannotTell: "CANNOT TELL",
};

type Subject = Pick<VerifyProposalParameters, "governance" | "proposalId" | "signal">;

interface Expectation {
  parameters: Omit<VerifyProposalParameters, keyof Subject>;
  files: ArgumentsFile[];
}

async function readExpectation(run: Run): Promise<Expectation | undefined> {
  const { flags } = run;
  const format = choiceOf(flags, "args-format", FORMATS);
  if (format && !flags.args && !flags.payload) {
    throw usageError("--args-format is about a file. Give --args or --payload too.");
  }
  const given = Object.entries(EXPECTED).filter(([, flag]) => flag in flags);
  if (given.length === 0) return undefined;
  typedAs(run, Object.fromEntries(given.map(([name, flag]) => [name, `--${flag}`])));
  const read = async (path: string | undefined): Promise<ArgumentsFile | undefined> =>
    path === undefined ? undefined : readArgumentsFile(path, format);
  const [args, payload] = [await read(flags.args), await read(flags.payload)];
  const parameters = {
    // The library checks each of these.
    ...Object.fromEntries(given.map(([name, flag]) => [name, flags[flag]])),
    module: flags.module === undefined ? undefined : await readBytes(flags.module),
    args: args?.bytes,
    payload: payload?.bytes,
  };
  return { parameters, files: [args, payload].filter((file) => file !== undefined) };
}

function linesOf(explanation: ProposalExplanation): string[] {
  const { proposal, isUncertified } = explanation;
  const { tally, deadlineAt, failureReason, summary, url } = proposal;
  return [
    ...table({
      Proposal: proposal.id,
      Title: quoted(proposal.title),
      Link: url ? quoted(url) : undefined,
      Proposer: proposal.proposer,
      Topic: proposal.topic,
      Status: proposal.status,
      Failure: failureReason && quoted(failureReason),
      Created: time(proposal.createdAt),
      Deadline: deadlineAt && time(deadlineAt),
      Votes:
        tally && `${tokens(tally.yes)} yes and ${tokens(tally.no)} no, of ${tokens(tally.total)}`,
    }),
    // The proposer's words come first, so that no length of them pushes the facts off the screen.
    ...(summary ? ["", "What the proposer says:", ...quotedBlock(summary)] : []),
    "",
    "What it does:",
    ...explanationLines(explanation),
    ...(isUncertified
      ? ["  WARNING: It is too large for a certified read, so this is one node's word."]
      : []),
  ];
}

/**
 * A copy of a motion has the same words as the original, so only the veto canister can tell which is
 * on file.
 */
function vetoLines(veto: VetoMotionExplanation | undefined): string[] {
  if (!veto) return [];
  const { kind, message, command, explanation } = veto;
  const heading = ["", `${VETO_HEADINGS[kind]}: ${message}`];
  if (!command || !explanation) return heading;
  return [...heading, "", `What command ${command.id} does:`, ...explanationLines(explanation)];
}

function inFlags(message: string): string {
  return message.replace(/`(\w+)`/g, (whole, name: string) =>
    Object.hasOwn(EXPECTED, name) ? `--${EXPECTED[name as keyof typeof EXPECTED]}` : whole,
  );
}

function notFound({ governance }: Subject, { operands }: Run): Failure {
  const remedy = "It may have been purged. Check the id, --network and --sns.";
  return new Failure(
    `${governance.canisterId} has no proposal ${operands[0]}. ${remedy}`,
    EXIT.notFound,
  );
}

async function explain(
  run: Run,
  subject: Subject,
  certified: boolean | undefined,
): Promise<ProposalExplanation> {
  const explanation = await explainProposal({ ...subject, certified });
  if (!explanation) throw notFound(subject, run);
  return explanation;
}

async function verify(
  run: Run,
  subject: Subject,
  expected: Expectation | undefined,
): Promise<number> {
  const verified = expected && (await verifyProposal({ ...subject, ...expected.parameters }));
  const explanation = verified?.explanation ?? (await explain(run, subject, true));
  const installed = run.flags.installed && (await verifyInstalledModule(subject));
  const checks = [
    ...(verified?.checks ?? []),
    ...(installed ? [{ subject: "installed", ...installed }] : []),
  ];
  const kinds = [verified?.kind, installed?.kind];
  const kind =
    (["differs", "cannotTell"] as const).find((worst) => kinds.includes(worst)) ?? "matches";
  const files = (expected?.files ?? []).map(({ bytes, ...file }) => ({
    ...file,
    length: bytes.length,
  }));
  await run.output.result({ kind, checks, explanation, files }, [
    ...linesOf(explanation),
    "",
    ...files.map(
      ({ path, format, length, sha256 }) =>
        `Read ${path} as ${format}: ${length} bytes, of SHA-256 ${sha256}.`,
    ),
    "Checks:",
    ...checks.map(
      (check) => `  ${VERDICTS[check.kind].word.padEnd(11)}  ${inFlags(check.message)}`,
    ),
    `Verdict: ${VERDICTS[kind].word}`,
  ]);
  return VERDICTS[kind].exitCode;
}

export const proposal: CliCommand = {
  summary: "Say what a proposal does, and verify it against what you built",
  operands: "ID",
  flags: [...Object.values(EXPECTED), "args-format", "installed", ...NETWORK_FLAGS, "certified"],
  details: `A verification is certified, and matches only if all that the proposal will run was compared:
for an upgrade, give --target, --module and any --args. It exits with 0 if the proposal
matches, 3 if it differs, and 4 if that cannot be told.`,
  examples: [
    "proposal 138000",
    "proposal 138000 --target CANISTER_ID --module canister.wasm.gz --args upgrade.hex",
    "proposal 42 --sns GOVERNANCE_ID --installed --json",
  ],
  async run(run) {
    const { operands, flags, output, signal } = run;
    typedAs(run, { proposalId: "ID" });
    const expected = await readExpectation(run);
    const { agent } = await connect(run);
    const governance = await governanceOf(run, agent);
    const subject = { governance, proposalId: operands[0] ?? "", signal };
    output.progress("Reading the proposal…");
    if (!expected && !flags.installed) {
      const explanation = await explain(run, subject, flags.certified);
      // A voter acts on this answer, so it is certified whatever the flags say.
      const veto =
        explanation.content.kind === "motion"
          ? await explainVetoMotion({ ...subject, agent, certified: true })
          : undefined;
      const lines = [...linesOf(explanation), ...vetoLines(veto)];
      return output.result({ ...explanation, ...(veto && { veto }) }, lines);
    }
    return verify(run, subject, expected).catch((error: unknown) => {
      throw isKitError(error, "PROPOSAL_NOT_FOUND") ? notFound(subject, run) : error;
    });
  },
};

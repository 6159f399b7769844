import { createRequire } from "node:module";
import type { CliCommand, Run } from "./command.js";
import { audit } from "./commands/audit.js";
import { commands } from "./commands/commands.js";
import { demo } from "./commands/demo.js";
import { neuron } from "./commands/neuron.js";
import { proposal } from "./commands/proposal.js";
import { proposals } from "./commands/proposals.js";
import { verifyLog } from "./commands/verify-log.js";
import { veto } from "./commands/veto.js";
import { watch } from "./commands/watch.js";
import { Failure, interruptedCode, toFailure, usageError } from "./failure.js";
import { checkFlags, splitArguments } from "./flags.js";
import { helpOf, NAME, overview, usageOf } from "./help.js";
import { Output, type Stream } from "./output.js";

const COMMANDS: Record<string, CliCommand> = {
  demo,
  neuron,
  proposals,
  proposal,
  audit,
  commands,
  veto,
  watch,
  "verify-log": verifyLog,
};

/** What a run has of its process. */
export interface Surroundings extends Pick<Run, "env" | "signal"> {
  stdout: Stream;
  stderr: Stream;
}

function readVersion(): string {
  return (createRequire(import.meta.url)(`${NAME}/package.json`) as { version: string }).version;
}

function checkOperands(name: string, command: CliCommand, given: string[]): void {
  const expected = command.operands.split(" ").filter(Boolean);
  const needed = expected.filter((operand) => !operand.startsWith("["));
  const most = command.operands.includes("...") ? Infinity : expected.length;
  const missing = needed[given.length];
  if (missing === undefined && given.length <= most) return;
  const problem = missing
    ? `${missing.replace("...", "")} is missing`
    : "There are too many arguments";
  throw usageError(
    `${problem}. Write ${NAME} ${usageOf(name, command)}; see ${NAME} ${name} --help.`,
  );
}

async function dispatch(
  { words, given }: ReturnType<typeof splitArguments>,
  run: Run,
): Promise<number | void> {
  const has = (flag: string): boolean => given.some(({ name }) => name === flag);
  const wantsHelp = has("help") || words[0] === "help";
  // `npm run watchdog` is `watch`, and its word for `veto` is `file`.
  const isFiling = words[0] === "watch" && words[1] === "file";
  const [name, ...operands] = isFiling
    ? ["veto", ...words.slice(2)]
    : words.slice(words[0] === "help" ? 1 : 0);
  if (has("version")) return run.output.lines([readVersion()]);
  if (name === undefined && (wantsHelp || given.length === 0)) {
    return run.output.lines(overview(COMMANDS));
  }
  const command = name !== undefined && Object.hasOwn(COMMANDS, name) && COMMANDS[name];
  if (!command) {
    const problem = name === undefined ? "No command is given" : "That is not a command";
    throw usageError(`${problem}. Use ${Object.keys(COMMANDS).join(", ")}; see ${NAME} --help.`);
  }
  if (wantsHelp) return run.output.lines(helpOf(name, command));
  // The watchdog has always taken the flags of a filing while it watches.
  const known = [...command.flags, "help" as const];
  const used = given.filter(
    (flag) => command !== watch || !["reason", "motion", "new-motion", "yes"].includes(flag.name),
  );
  const flags = checkFlags(used, known, `${NAME} ${name} --help`);
  checkOperands(name, command, operands);
  return command.run({ ...run, operands, flags });
}

/** Runs the command that `args` name, and gives its exit code. It never throws. */
export async function main(args: string[], surroundings: Surroundings): Promise<number> {
  const { env, signal, stdout, stderr } = surroundings;
  const parts = splitArguments(args);
  const isJson = parts.given.some(({ name }) => name === "json");
  const output = new Output(stdout, stderr, isJson, env.TERM);
  const run: Run = { operands: [], flags: {}, env, output, signal, origins: {} };
  try {
    return (await dispatch(parts, run)) ?? 0;
  } catch (error) {
    if (signal.aborted && !(error instanceof Failure)) return interruptedCode(signal);
    const { message, exitCode } = toFailure(error, run.origins);
    await output.warn(message);
    return exitCode;
  } finally {
    output.endProgress();
  }
}

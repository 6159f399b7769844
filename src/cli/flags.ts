import { parseArgs } from "node:util";
import { usageError } from "./failure.js";

/** Each flag's value as the help names it, or "" if it takes none, and what it does. */
export const FLAGS = {
  network: ["NAME", "ic, local, or a network or environment of the project"],
  host: ["URL", "Send requests here, in place of the network's own host"],
  identity: ["FILE", "Sign with this PEM key"],
  sns: ["ID", "Use this SNS, named by any of its canisters"],
  certified: ["", "Read through consensus, so that no single node can lie"],
  json: ["", "Print JSON and nothing else"],
  status: ["NAME", "List only those with this status"],
  limit: ["N", "List at most so many (default 20)"],
  before: ["ID", "List only those older than this proposal"],
  module: ["FILE", "The module that you built, gzipped if the proposed one is"],
  "module-hash": ["HEX", "Its SHA-256, in place of --module"],
  args: ["FILE", "The module's encoded argument, as bytes or as hex text"],
  target: ["ID", "The canister that should get the module, or be called"],
  mode: ["NAME", "upgrade (the default), install or reinstall"],
  payload: ["FILE", "The encoded payload of an NNS function or a generic function"],
  function: ["N", "The number of the function that should run"],
  method: ["NAME", "The method that should be called"],
  "canister-type": ["NAME", "The canister of every SNS that a module is published for"],
  "args-format": ["NAME", "binary or hex, for an --args or --payload file that is not Candid"],
  installed: ["", "Check that the target now runs the proposal's module"],
  checkpoint: ["FILE", "Keep progress here, and in a later run check only what is new"],
  start: ["N", "Check only the blocks from this id"],
  end: ["N", "Check only the blocks before this id"],
  config: ["FILE", "The watchdog's configuration"],
  webhook: ["URL", "Post alerts here (better: IC_GOVERNANCE_KIT_WEBHOOK_URL)"],
  heartbeat: ["URL", "Request this after each good poll (better: IC_GOVERNANCE_KIT_HEARTBEAT_URL)"],
  "all-events": ["", "With --json, also print audits, changes of control and outages"],
  "write-config": ["FILE", "Write a configuration with which watch follows this canister"],
  veto: ["ID", "Put this veto canister into that file too, such as an orchestrator's admin"],
  stops: ["", "List the emergency stops in force, in place of the commands"],
  neuron: ["ID", "The neuron that makes the motion, and pays if it is rejected"],
  "max-fee": ["N", "The highest veto fee, in the token's smallest unit and without ledger fees"],
  "fee-ledger": ["ID", "The ledger of that fee's token (default: ICP)"],
  "state-dir": ["DIR", "Keep the filing's progress here, in place of the configuration's stateDir"],
  reason: ["TEXT", "Why to veto; by default, what the policy has against the command"],
  motion: ["ID", "File with this open motion, in place of making one"],
  "new-motion": ["", "Pay for a new motion although another exists"],
  yes: ["", "Pay and file; without it, only show the costs and the motion"],
  help: ["", "Show this help"],
  version: ["", "Show the version"],
} as const;

export type FlagName = keyof typeof FLAGS;
export type Flags = { [Name in FlagName]?: (typeof FLAGS)[Name][0] extends "" ? true : string };

export const NETWORK_FLAGS = ["network", "host", "identity", "sns", "json"] as const;

// `npm run watchdog` has always let a later one of these replace an earlier one.
const REPLACEABLE = ["config", "reason", "motion"];

interface GivenFlag {
  name: string;
  rawName: string;
  value?: string | undefined;
  inlineValue?: boolean | undefined;
}

/** Nothing is refused yet, since which flags are known depends on the command. */
export function splitArguments(args: string[]): { words: string[]; given: GivenFlag[] } {
  const types = Object.entries(FLAGS).map(
    ([name, [value]]) => [name, { type: value ? "string" : "boolean" }] as const,
  );
  const options = { ...Object.fromEntries(types), help: { type: "boolean", short: "h" } } as const;
  const { positionals, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  return { words: positionals, given: tokens.filter((token) => token.kind === "option") };
}

/** No message repeats a value, which may be a webhook's URL. */
export function checkFlags(given: GivenFlag[], known: readonly FlagName[], help: string): Flags {
  const flags: Record<string, string | true> = {};
  for (const { name, rawName, value, inlineValue } of given) {
    if (!known.includes(name as FlagName)) {
      const others = known.map((other) => `--${other}`).join(", ");
      throw usageError(`Unknown flag ${rawName}. Use ${others}; see ${help}.`);
    }
    const [expected] = FLAGS[name as FlagName];
    if (!expected && value !== undefined) {
      throw usageError(`${rawName} takes no value. Give it alone, or leave it out.`);
    }
    if (expected && (!value || (!inlineValue && /^-./.test(value)))) {
      const dashed = value ? `, or ${rawName}=${expected} if that starts with a dash` : "";
      throw usageError(`${rawName} needs a value. Write ${rawName} ${expected}${dashed}.`);
    }
    if (expected && (flags[name] ?? value) !== value && !REPLACEABLE.includes(name)) {
      throw usageError(`${rawName} is given twice, with different values. Keep one.`);
    }
    flags[name] = value ?? true;
  }
  return flags;
}

export function choiceOf<const Choice extends string>(
  flags: Flags,
  name: FlagName,
  choices: readonly Choice[],
): Choice | undefined {
  const value = flags[name] as Choice | undefined;
  if (value === undefined || choices.includes(value)) return value;
  throw usageError(`--${name} must be one of ${choices.join(", ")}.`);
}

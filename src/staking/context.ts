// What every operation starts from.
import { bytesToHex } from "@noble/hashes/utils";
import type { Connection, ReadOptions } from "../core/connection.js";
import { invalidArgument, KitError } from "../core/errors/kit-error.js";
import { toBoolean, toNat64, type BytesInput, type NatInput } from "../core/input.js";
import { NS_PER_SECOND } from "../core/time.js";
import { clockOffsetMs } from "../core/transport/clock.js";
import { checkCallOptions } from "../core/transport/options.js";
import { openGovernance, type Governance, type NeuronIdOf } from "../governance/either.js";
import { toNeuronId } from "../governance/sns/service.js";
import { Amounts, type AmountInput } from "../ledger/amount.js";
import { onOwnClock } from "./clock.js";
import type { StakingParameters } from "./types.js";

export interface Context<Client extends Governance = Governance, DryRun extends boolean = boolean> {
  kind: "nns" | "sns";
  client: Client;
  /** Held to the principal that the agent had at the start, and on governance's own clock. */
  connection: Connection;
  /** Those that name a token, which `findWorkingLedger` checks. */
  amounts: Amounts;
  dryRun: DryRun;
  /** For every read and update. All that a payment rests on is certified. */
  options: ReadOptions;
}

export function openContext<Client extends Governance, DryRun extends boolean>(
  parameters: StakingParameters<Client, DryRun>,
): Context<Client, DryRun> {
  const { signal } = checkCallOptions(parameters);
  const client = parameters.governance;
  const { kind, connection } = openGovernance(client);
  const dryRun = toBoolean(parameters.dryRun ?? false, "dryRun") as DryRun;
  const options = { signal, certified: true };
  const held = onOwnClock(connection.forCaller());
  return { kind, client, connection: held, amounts: new Amounts(), dryRun, options };
}

/** `openContext` for what only one of the two has. `lacks` is what the other has not. */
export function openOnly<Client extends Governance, DryRun extends boolean>(
  kind: Context["kind"],
  lacks: string,
  parameters: StakingParameters<Client, DryRun>,
): Context<Client, DryRun> {
  const context = openContext(parameters);
  if (context.kind === kind) return context;
  throw invalidArgument("governance", `is ${kind === "nns" ? "an SNS" : "the NNS"}, ${lacks}.`);
}

/** Inside this folder a neuron's id is text: decimal on the NNS, and hex on an SNS. */
export function toId({ kind }: Context, id: NatInput | BytesInput, argument = "neuronId"): string {
  return kind === "nns"
    ? `${toNat64(id as NatInput, argument)}`
    : bytesToHex(toNeuronId(id as BytesInput, argument));
}

export function fromId<Client extends Governance>(
  { kind }: Context<Client>,
  id: string,
): NeuronIdOf<Client> {
  return (kind === "nns" ? BigInt(id) : id) as NeuronIdOf<Client>;
}

export function toE8s({ amounts }: Context, value: AmountInput): bigint {
  const amount = toNat64(amounts.take(value, "amountE8s"), "amountE8s");
  if (amount === 0n) throw invalidArgument("amountE8s", "must be more than 0.");
  return amount;
}

/**
 * The network's time, and never the device's, on which `nowNs` falls back. A fast clock would lock a
 * neuron for too long, and would call a request expired that can still arrive.
 */
export async function nowSeconds({ connection, options }: Context): Promise<bigint> {
  const nowNs = await connection.nowNs(options);
  const { reader, canisterId } = connection;
  if (reader.agent.canisterTimeNs || clockOffsetMs(reader) !== undefined) {
    return nowNs / NS_PER_SECOND;
  }
  const problem = "The network's time could not be read, and this device's may be wrong.";
  const [code, remedy] = reader.isWallet
    ? (["READ_AGENT_NEEDED", "Give the client an anonymous HttpAgent as `readAgent`."] as const)
    : (["CLOCK_SKEW", "Try again."] as const);
  throw new KitError(code, `${problem} ${remedy}`, { details: {}, canisterId });
}

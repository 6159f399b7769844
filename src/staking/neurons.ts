// Neurons of either canister, as the clients of /governance read them.
import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import { toOpt } from "../core/input.js";
import { toFullNeuron, toNeuron } from "../governance/nns/neuron.js";
import type { FullNnsNeuron, NnsNeuron } from "../governance/nns/neuron.js";
import { readByIds } from "../governance/nns/neuron-pages.js";
import { listInFull, readFullNeuron } from "../governance/nns/read-neurons.js";
import { nnsError } from "../governance/nns/service.js";
import { concludedError } from "../governance/refusal.js";
import { readNeuron as readSnsNeuron, type SnsNeuron } from "../governance/sns/neuron.js";
import { snsService } from "../governance/sns/service.js";
import { addSeconds, dateFromSeconds } from "../governance/wire.js";
import type { Account } from "../ledger/account.js";
import { nnsStaking } from "./commands.js";
import { nowSeconds, type Context } from "./context.js";

export type FullNeuron = FullNnsNeuron | SnsNeuron;
export type Neuron = NnsNeuron | FullNeuron;
export type Summary = Pick<Neuron, "stakeE8s" | "dissolveDelaySeconds" | "createdAt">;

function found<Found>({ connection }: Context, id: string, neuron: Found | undefined): Found {
  if (neuron) return neuron;
  const context = { canisterId: connection.canisterId, method: "manage_neuron" };
  throw concludedError("NEURON_NOT_FOUND", `There is no neuron ${id}.`, context);
}

/** As much of a neuron as can be read without a wallet's prompt. */
export async function readNeuron(context: Context, id: string): Promise<Neuron> {
  if (context.kind === "sns") return readInFull(context, id);
  const parameters = { ...context.options, neuronIds: [id] };
  const { entries } = await readByIds(context.connection, listInFull(), parameters, true);
  const { info, full } = found(context, id, entries[0]);
  // Without a full neuron beside it, the reply has no ballots and no membership for this caller.
  const hidden = { ...info, recent_ballots: [], joined_community_fund_timestamp_seconds: [] as [] };
  return full ? toFullNeuron(BigInt(id), info, full) : toNeuron(BigInt(id), info, hidden);
}

/** For a private NNS neuron this is a prompt. */
export async function readInFull(context: Context, neuronId: string): Promise<FullNeuron> {
  const parameters = { ...context.options, neuronId };
  if (context.kind === "nns") {
    return found(context, neuronId, await readFullNeuron(context.connection, parameters));
  }
  // An SNS neuron's state is worked out from the time.
  const [neuron] = await Promise.all([
    readSnsNeuron(context.connection, parameters),
    nowSeconds(context),
  ]);
  return found(context, neuronId, neuron);
}

/** The neuron whose stake lies in this subaccount. Anyone may ask. */
export async function readNeuronAt(
  { kind, connection, options }: Context,
  subaccount: string,
): Promise<Summary | undefined> {
  if (kind === "sns") return readSnsNeuron(connection, { ...options, neuronId: subaccount });
  const method = nnsStaking("get_neuron_info_by_id_or_subaccount");
  const reply = await connection.read(method, [{ Subaccount: hexToBytes(subaccount) }], options);
  if ("Ok" in reply) {
    const { stake_e8s: stakeE8s, dissolve_delay_seconds: dissolveDelaySeconds } = reply.Ok;
    const createdAt = dateFromSeconds(reply.Ok.created_timestamp_seconds);
    return { stakeE8s, dissolveDelaySeconds, createdAt };
  }
  const error = nnsError(connection, method.name, reply);
  if (error.code === "NEURON_NOT_FOUND") return undefined;
  throw error;
}

/** The id of the neuron in this subaccount. NNS builds of 2024 do not list by subaccount, and give none. */
export async function readIdAt(
  { kind, connection, options }: Context,
  subaccount: string,
): Promise<string | undefined> {
  if (kind === "sns") return subaccount;
  const query = {
    neuron_ids: new BigUint64Array(),
    include_neurons_readable_by_caller: false,
    neuron_subaccounts: toOpt([{ subaccount: hexToBytes(subaccount) }]),
  };
  const page = await connection.read(nnsStaking("list_neurons"), [query], options);
  return page.neuron_infos[0]?.[0].toString();
}

/** A new SNS neuron counts as dissolved too. Only the wire tells it from one whose delay ran out. */
export async function hasBegunDissolving(
  { connection, options }: Context,
  neuron: Neuron,
): Promise<boolean> {
  if (!("access" in neuron) || neuron.state !== "dissolved")
    return neuron.state !== "notDissolving";
  if (neuron.ageSeconds) return false;
  const request = { neuron_id: toOpt({ id: hexToBytes(neuron.id) }) };
  const [result] = (await connection.read(snsService("get_neuron"), [request], options)).result;
  const [state] = result && "Neuron" in result ? result.Neuron.dissolve_state : [];
  return !state || "WhenDissolvedTimestampSeconds" in state;
}

export function subaccountOf(neuron: FullNeuron): string {
  return "access" in neuron ? neuron.id : bytesToHex(neuron.subaccount);
}

export function accountAt({ connection }: Context, subaccount: string): Account {
  return { owner: connection.canisterId, subaccount: hexToBytes(subaccount) };
}

/** What governance believes the neuron's account to hold. */
export function recordedStakeOf({ stakeE8s, feesE8s }: FullNeuron): bigint {
  return stakeE8s + feesE8s;
}

export function readAt({ retrievedAt }: Neuron): Date {
  return retrievedAt as Date;
}

export function secondsOf(date: Date): bigint {
  return BigInt(Math.floor(date.getTime() / 1000));
}

export function lockOf(neuron: Neuron): { dissolveDelaySeconds: bigint; dueAt: Date | undefined } {
  const { state, dissolveDelaySeconds } = neuron;
  const dueAt =
    state === "dissolving" ? addSeconds(readAt(neuron), dissolveDelaySeconds) : undefined;
  return { dissolveDelaySeconds, dueAt };
}

import type { Connection, ReadOptions } from "../../core/connection.js";
import { toBoolean, toNat64, type NatInput } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import { throwIfAborted } from "../../core/wait.js";
import type * as Wire from "../../generated/nns-governance.js";
import * as keysOf from "../../generated/parameters/governance.js";
import type { GetNeuronParameters } from "../council.js";
import { concludedError } from "../refusal.js";
import {
  toFullNeuron,
  toKnownNeuron,
  toNeuron,
  type FullNnsNeuron,
  type KnownNeuron,
  type NnsNeuron,
} from "./neuron.js";
import {
  pageNeurons,
  readByIds,
  readNames,
  type ListMethod,
  type Selection,
} from "./neuron-pages.js";
import { nnsError, nnsService } from "./service.js";
import { ANONYMOUS } from "../../core/principal.js";

/** Parameters of {@link NnsGovernance.getNeurons} and {@link NnsGovernance.getFullNeurons}. */
export interface GetNeuronsParameters extends ReadOptions {
  /** Any number of ids. One that is repeated counts once. */
  neuronIds: readonly NatInput[];
  /** Neurons a call, at most 500. By default, and at most, as many as the canister allows. */
  pageSize?: number | undefined;
}

/** What {@link NnsGovernance.getNeurons} gives. Both lists are in the order asked. */
export interface GetNeuronsResult<Neuron = NnsNeuron> {
  /** The neurons that were read. */
  neurons: Neuron[];
  /** The ids that no neuron has. */
  missingIds: bigint[];
}

/** What {@link NnsGovernance.getFullNeurons} gives. */
export interface GetFullNeuronsResult extends GetNeuronsResult<FullNnsNeuron> {
  /** The neurons that exist, but that the caller may not read in full. */
  withheldIds: bigint[];
}

/** Parameters of {@link NnsGovernance.ownNeurons}. */
export interface OwnNeuronsParameters extends ReadOptions {
  /** Also lists neurons with no stake and no maturity, not even on its way out. Default false. */
  includeEmpty?: boolean | undefined;
  /** Neurons a call, at most 500. By default, and at most, as many as the canister allows. */
  pageSize?: number | undefined;
}

export async function readNeuron(
  connection: Connection,
  parameters: GetNeuronParameters,
): Promise<NnsNeuron | undefined> {
  const id = toNat64(parameters.neuronId, "neuronId");
  const info = await connection.read(nnsService("get_neuron_info"), [id], parameters);
  if (!("Ok" in info)) {
    const error = nnsError(connection, "get_neuron_info", info);
    if (error.code === "NEURON_NOT_FOUND") return undefined;
    throw error;
  }
  const neuron = toNeuron(id, info.Ok, info.Ok);
  // Through a `readAgent` of another principal it stays redacted, rather than cost a prompt.
  if (neuron.recentBallots.kind !== "redacted" || !(await connection.readsAsCaller()))
    return neuron;
  if ((await connection.caller()) === ANONYMOUS) return neuron;
  // The reply does not say whether it was redacted, and an owner's idle neuron looks the same.
  const full = await connection.read(nnsService("get_full_neuron"), [id], parameters);
  if ("Ok" in full) return toNeuron(id, info.Ok, full.Ok);
  const error = nnsError(connection, "get_full_neuron", full);
  if (error.code === "NEURON_NOT_AUTHORIZED") return neuron;
  throw error;
}

export async function readKnownNeurons(
  connection: Connection,
  options: ReadOptions,
): Promise<KnownNeuron[]> {
  const names = await readNames(connection, options);
  return [...names].flatMap(([id, data]) => toKnownNeuron(id, data) ?? []);
}

export async function* listOwnNeurons(
  connection: Connection,
  parameters: OwnNeuronsParameters,
): AsyncGenerator<FullNnsNeuron, void> {
  checkParameters(parameters, keysOf.ownNeurons, connection);
  const includeEmpty = toBoolean(parameters.includeEmpty ?? false, "includeEmpty");
  const selection: Selection = {
    neuron_ids: new BigUint64Array(),
    include_neurons_readable_by_caller: true,
    include_empty_neurons_readable_by_caller: includeEmpty ? [true] : [],
    include_public_neurons_in_full_neurons: [],
  };
  for await (const entries of pageNeurons(connection, listInFull(true), [selection], parameters)) {
    for (const { id, info, full, isFrom2024 } of entries.sort((a, b) => Number(a.id - b.id))) {
      if (!full) throw connection.unexpectedReply("list_neurons", `withholds neuron ${id}.`);
      throwIfAborted(parameters.signal);
      const neuron = toFullNeuron(id, info, full);
      const holds = neuron.stakeE8s + neuron.maturityE8s + neuron.stakedMaturityE8s;
      const isEmpty = !holds && !neuron.maturityDisbursements?.length;
      // Those builds list empty ones unless told not to, which a Ledger device would refuse.
      if (includeEmpty || !isFrom2024 || !isEmpty) yield neuron;
    }
  }
}

export function listInFull(needsCaller = false): ListMethod<Wire.OpenInfo> {
  return { ...nnsService("list_neurons_in_full", "list_neurons"), needsCaller };
}

export async function readNeurons(
  connection: Connection,
  parameters: GetNeuronsParameters,
): Promise<GetNeuronsResult> {
  const method = nnsService("list_neurons");
  const { entries, missingIds } = await readByIds(connection, method, parameters, false);
  const neurons = entries.map(({ id, info, full }) => toNeuron(id, info, full ?? info));
  return { neurons, missingIds };
}

export async function readFullNeurons(
  connection: Connection,
  parameters: GetNeuronsParameters,
): Promise<GetFullNeuronsResult> {
  const { entries, missingIds } = await readByIds(connection, listInFull(), parameters, true);
  // Only what is not public is worth a prompt.
  const neuronIds = entries.filter(({ full }) => !full).map(({ id }) => id);
  const own = (await connection.readsAsCaller())
    ? []
    : (await readByIds(connection, listInFull(true), { ...parameters, neuronIds }, false)).entries;
  // Without a `readAgent`, the first listing depended on the caller too.
  await connection.checkCaller();
  const ownById = new Map(own.map((entry) => [entry.id, entry]));
  const result: GetFullNeuronsResult = { neurons: [], missingIds, withheldIds: [] };
  for (const entry of entries) {
    const { id, info, full } = ownById.get(entry.id) ?? entry;
    if (full) result.neurons.push(toFullNeuron(id, info, full));
    else result.withheldIds.push(id);
  }
  return result;
}

/** `get_full_neuron` refuses strangers even for a public neuron, so this lists instead. */
export async function readFullNeuron(
  connection: Connection,
  parameters: GetNeuronParameters,
): Promise<FullNnsNeuron | undefined> {
  const { signal, certified } = parameters;
  const id = toNat64(parameters.neuronId, "neuronId");
  const result = await readFullNeurons(connection, { neuronIds: [id], signal, certified });
  if (result.withheldIds.length === 0) return result.neurons[0];
  const context = { canisterId: connection.canisterId, method: "list_neurons" };
  throw concludedError("NEURON_NOT_AUTHORIZED", `Neuron ${id} is not public.`, context);
}

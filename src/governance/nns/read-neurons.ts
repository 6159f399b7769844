import type { Connection, ReadOptions } from "../../core/connection.js";
import { isKitError } from "../../core/errors/kit-error.js";
import {
  checkObject,
  toArray,
  toBoolean,
  toCount,
  toNat64,
  toOpt,
  type NatInput,
} from "../../core/input.js";
import { throwIfAborted } from "../../core/wait.js";
import type * as Wire from "../../generated/nns-governance.js";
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
import { nnsError, nnsService } from "./service.js";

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
  /** Also lists neurons with no stake and no maturity. Default false. */
  includeEmpty?: boolean | undefined;
  /** Neurons a call, at most 500. By default, and at most, as many as the canister allows. */
  pageSize?: number | undefined;
}

interface Entry {
  neuron: NnsNeuron;
  full: Wire.FullNeuron | undefined;
}

type Selection = Omit<Wire.NeuronQuery, "page_number" | "page_size">;

const MAX_PAGE_SIZE = 500;
// An empty page is no end, so only this stops a canister that claims endless pages.
const MAX_PAGES = 10_000n;
const ANONYMOUS = "2vxsx-fae";

export async function readNeuron(
  connection: Connection,
  parameters: GetNeuronParameters,
): Promise<NnsNeuron | undefined> {
  checkObject(parameters);
  const id = toNat64(parameters.neuronId, "neuronId");
  const info = await connection.read(nnsService("get_neuron_info"), [id], parameters);
  if (!("Ok" in info)) {
    const error = nnsError(connection, "get_neuron_info", info);
    if (error.code === "NEURON_NOT_FOUND") return undefined;
    throw error;
  }
  const neuron = toNeuron(id, info.Ok);
  if (neuron.recentBallots.kind !== "redacted" || (await connection.caller()) === ANONYMOUS) {
    return neuron;
  }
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
  const reply = await connection.read(nnsService("list_known_neurons"), [], options);
  return reply.known_neurons.flatMap(
    ({ id: [id], known_neuron_data }) => (id && toKnownNeuron(id.id, known_neuron_data)) ?? [],
  );
}

async function* pagesOf(
  connection: Connection,
  selection: Selection,
  options: ReadOptions & { pageSize?: number | undefined },
): AsyncGenerator<Wire.NeuronPage, void> {
  let size = options.pageSize;
  // The canister cuts pages before it looks ids up, so a short or empty page is not the end.
  for (let number = 0n, total = 1n; number < total;) {
    let page: Wire.NeuronPage;
    try {
      const query = { ...selection, page_number: toOpt(number), page_size: toOpt(size, BigInt) };
      page = await connection.read(nnsService("list_neurons"), [query], options);
    } catch (error) {
      if (!isKitError(error, "REPLY_TOO_LARGE") || size === 1) throw error;
      // The canister may have lowered the size unseen, so the new pages are counted from the start.
      size = (size ?? MAX_PAGE_SIZE) >> 1;
      number = 0n;
      continue;
    }
    // Builds of 2024 have no paging: they give no total, and everything at once.
    total = page.total_pages_available[0] ?? 0n;
    if (total > MAX_PAGES) throw connection.unexpectedReply("list_neurons", `has ${total} pages.`);
    number++;
    yield page;
  }
}

async function* listNeurons(
  connection: Connection,
  selections: Selection[],
  options: ReadOptions & { pageSize?: number | undefined },
): AsyncGenerator<Entry[], void> {
  if (options.pageSize !== undefined) toCount(options.pageSize, "pageSize", 1, MAX_PAGE_SIZE);
  const seen = new Set<bigint>();
  let known: KnownNeuron[] | undefined;
  for (const selection of selections) {
    for await (const page of pagesOf(connection, selection, options)) {
      const fullById = new Map(page.full_neurons.map((full) => [full.id[0]?.id, full]));
      const entries: Entry[] = [];
      for (const [id, info] of page.neuron_infos) {
        if (seen.has(id)) continue;
        seen.add(id);
        const full = fullById.get(id);
        const neuron = toNeuron(id, info, full);
        // Builds of 2026, which also put an id in each info, leave names out of this reply.
        if (info.id.length > 0 && neuron.visibility === "public" && !neuron.known) {
          known ??= await readKnownNeurons(connection, options);
          neuron.known = known.find((candidate) => candidate.id === id);
        }
        entries.push({ neuron, full });
      }
      yield entries;
    }
  }
}

export async function* listOwnNeurons(
  connection: Connection,
  parameters: OwnNeuronsParameters,
): AsyncGenerator<FullNnsNeuron, void> {
  checkObject(parameters);
  const includeEmpty = toBoolean(parameters.includeEmpty ?? false, "includeEmpty");
  const selection: Selection = {
    neuron_ids: new BigUint64Array(),
    include_neurons_readable_by_caller: true,
    include_empty_neurons_readable_by_caller: [includeEmpty],
    include_public_neurons_in_full_neurons: [],
  };
  for await (const entries of listNeurons(connection, [selection], parameters)) {
    for (const { neuron, full } of entries.sort((a, b) => Number(a.neuron.id - b.neuron.id))) {
      if (!full) throw connection.unexpectedReply("list_neurons", `withholds neuron ${neuron.id}.`);
      throwIfAborted(parameters.signal);
      yield toFullNeuron(neuron, full);
    }
  }
}

async function readEntries(
  connection: Connection,
  parameters: GetNeuronsParameters,
  publicInFull: boolean,
): Promise<GetNeuronsResult<Entry>> {
  checkObject(parameters);
  const given = toArray(parameters.neuronIds, "neuronIds");
  const ids = [...new Set(given.map((id, i) => toNat64(id, `neuronIds[${i}]`)))];
  // Each page's request repeats all its ids, so a long list is asked for in parts.
  const selections: Selection[] = [];
  for (let start = 0; start < ids.length; start += MAX_PAGE_SIZE) {
    selections.push({
      neuron_ids: BigUint64Array.from(ids.slice(start, start + MAX_PAGE_SIZE)),
      include_neurons_readable_by_caller: false,
      include_empty_neurons_readable_by_caller: [],
      include_public_neurons_in_full_neurons: publicInFull ? [true] : [],
    });
  }
  const byId = new Map<bigint, Entry>();
  for await (const entries of listNeurons(connection, selections, parameters)) {
    for (const entry of entries) byId.set(entry.neuron.id, entry);
  }
  return {
    neurons: ids.flatMap((id) => byId.get(id) ?? []),
    missingIds: ids.filter((id) => !byId.has(id)),
  };
}

export async function readNeurons(
  connection: Connection,
  parameters: GetNeuronsParameters,
): Promise<GetNeuronsResult> {
  const { neurons, missingIds } = await readEntries(connection, parameters, false);
  return { neurons: neurons.map(({ neuron }) => neuron), missingIds };
}

export async function readFullNeurons(
  connection: Connection,
  parameters: GetNeuronsParameters,
): Promise<GetFullNeuronsResult> {
  const { neurons, missingIds } = await readEntries(connection, parameters, true);
  return {
    neurons: neurons.flatMap(({ neuron, full }) => (full ? toFullNeuron(neuron, full) : [])),
    missingIds,
    withheldIds: neurons.flatMap(({ neuron, full }) => (full ? [] : neuron.id)),
  };
}

/** `get_full_neuron` refuses strangers even for a public neuron, so this lists instead. */
export async function readFullNeuron(
  connection: Connection,
  parameters: GetNeuronParameters,
): Promise<FullNnsNeuron | undefined> {
  checkObject(parameters);
  const { signal, certified } = parameters;
  const id = toNat64(parameters.neuronId, "neuronId");
  const result = await readFullNeurons(connection, { neuronIds: [id], signal, certified });
  if (result.withheldIds.length === 0) return result.neurons[0];
  const context = { canisterId: connection.canisterId, method: "list_neurons" };
  throw concludedError("NEURON_NOT_AUTHORIZED", `Neuron ${id} is not public.`, context);
}

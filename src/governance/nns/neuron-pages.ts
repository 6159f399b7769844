// The paging of `list_neurons`.
import type { Connection, ReadOptions } from "../../core/connection.js";
import { checkEach, toCount, toNat64, toOpt, type NatInput } from "../../core/input.js";
import { PageSizer } from "../../core/paging.js";
import type { Method } from "../../core/service.js";
import type * as Wire from "../../generated/nns-governance.js";
import { toVisibility } from "./redaction.js";
import { nnsService } from "./service.js";

export type Selection = Omit<Wire.NeuronQuery, "page_number" | "page_size">;
type Page<Info> = Omit<Wire.NeuronPage, "neuron_infos"> & { neuron_infos: [bigint, Info][] };
export type ListMethod<Info> = Method<[Wire.NeuronQuery], Page<Info>>;
type PageOptions = ReadOptions & { pageSize?: number | undefined };
type Names = Map<bigint, [] | [Wire.KnownData]>;

interface Entry<Info> {
  id: bigint;
  info: Info;
  full: Wire.FullNeuron | undefined;
  isFrom2024: boolean;
}

const MAX_PAGE_SIZE = 500;
// An empty page is no end, so only this stops a canister that claims endless pages.
const MAX_PAGES = 10_000n;

export async function readNames(connection: Connection, options: ReadOptions): Promise<Names> {
  const reply = await connection.read(nnsService("list_known_neurons"), [], options);
  const names: Names = new Map();
  for (const { id, known_neuron_data } of reply.known_neurons) {
    if (id[0]) names.set(id[0].id, known_neuron_data);
  }
  return names;
}

async function* pagesOf<Info>(
  connection: Connection,
  method: ListMethod<Info>,
  selection: Selection,
  options: PageOptions,
): AsyncGenerator<Page<Info>, void> {
  let size = options.pageSize;
  // The canister cuts pages before it looks ids up, so a short or empty page is not the end.
  for (let number = 0n, total = 1n; number < total;) {
    // Pages go by number, and the canister may have lowered their size unseen. So another size
    // starts the list again, and each page has a new sizer, which never gets to grow.
    const largest = size ?? MAX_PAGE_SIZE;
    const page = await new PageSizer(largest).read((smaller) => {
      if (smaller < largest) [size, number] = [smaller, 0n];
      // A Ledger device refuses a request with any optional field set, and 0 is the default.
      const query = {
        ...selection,
        page_number: toOpt(number || undefined),
        page_size: toOpt(size, BigInt),
      };
      return connection.read(method, [query], options);
    });
    // Builds of 2024 have no paging: they give no total, and everything at once.
    total = page.total_pages_available[0] ?? 0n;
    if (total > MAX_PAGES) throw connection.unexpectedReply(method.name, `has ${total} pages.`);
    number++;
    yield page;
  }
}

/** Yields the entries of one page at a time, each neuron once. */
export async function* pageNeurons<Info extends Wire.OpenInfo>(
  connection: Connection,
  method: ListMethod<Info>,
  selections: Selection[],
  options: PageOptions,
): AsyncGenerator<Entry<Info>[], void> {
  if (options.pageSize !== undefined) toCount(options.pageSize, "pageSize", 1, MAX_PAGE_SIZE);
  const seen = new Set<bigint>();
  let names: Names | undefined;
  for (const selection of selections) {
    for await (const page of pagesOf(connection, method, selection, options)) {
      const fullById = new Map(page.full_neurons.map((full) => [full.id[0]?.id, full]));
      const isFrom2024 = page.total_pages_available.length === 0;
      const entries: Entry<Info>[] = [];
      for (const [id, info] of page.neuron_infos) {
        if (seen.has(id)) continue;
        seen.add(id);
        // Builds of 2026, which also put an id in each info, leave names out of this reply.
        const lacksName = info.id.length > 0 && info.known_neuron_data.length === 0;
        if (lacksName && toVisibility(info.visibility) === "public") {
          names ??= await readNames(connection, options);
          info.known_neuron_data = names.get(id) ?? [];
        }
        entries.push({ id, info, full: fullById.get(id), isFrom2024 });
      }
      yield entries;
    }
  }
}

/** Both lists are in the order asked. */
export async function readByIds<Info extends Wire.OpenInfo>(
  connection: Connection,
  method: ListMethod<Info>,
  parameters: PageOptions & { neuronIds: readonly NatInput[] },
  publicInFull: boolean,
): Promise<{ entries: Entry<Info>[]; missingIds: bigint[] }> {
  const ids = [...new Set(checkEach(parameters.neuronIds, "neuronIds", toNat64))];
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
  const byId = new Map<bigint, Entry<Info>>();
  for await (const entries of pageNeurons(connection, method, selections, parameters)) {
    for (const entry of entries) byId.set(entry.id, entry);
  }
  return {
    entries: ids.map((id) => byId.get(id)).filter((entry) => entry !== undefined),
    missingIds: ids.filter((id) => !byId.has(id)),
  };
}

import type { Principal } from "@dfinity/principal";
import type { Connection, ReadOptions } from "../core/connection.js";
import { isKitError } from "../core/errors/kit-error.js";
import { toOpt } from "../core/input.js";
import { listIncomplete } from "../core/paging.js";
import { checkParameters } from "../core/parameters.js";
import type { ArchiveSpan } from "../generated/block-log.js";
import * as keysOf from "../generated/parameters/icrc3.js";
import { icrc3 } from "./service.js";
import type { Archive } from "./types.js";

const METHOD = "icrc3_get_archives";
// Every known log lists all its archives on the first page.
const MAX_PAGES = 100;

export async function* listArchives(
  connection: Connection,
  options: ReadOptions,
): AsyncGenerator<Archive, void, undefined> {
  checkParameters(options, keysOf.archives, connection);
  const { canisterId } = connection;
  // icrc3-mo lists the log itself first, with the blocks that it has not archived.
  const seen = new Set([canisterId]);
  let from: Principal | undefined;
  for (let pages = 0; pages < MAX_PAGES; pages++) {
    const { spans, isLast } = await readPage(connection, from, options);
    const seenBefore = seen.size;
    for (const { canister_id, start, end } of spans) {
      const id = canister_id.toText();
      if (seen.has(id)) continue;
      seen.add(id);
      yield { canisterId: id, start, end: end + 1n };
    }
    if (isLast || seen.size === seenBefore) return;
    from = spans.at(-1)?.canister_id;
  }
  const problem = `still lists new archives after ${MAX_PAGES} pages. Do not rely on the list.`;
  throw listIncomplete(connection, METHOD, problem, seen.size - 1);
}

async function readPage(
  connection: Connection,
  from: Principal | undefined,
  options: ReadOptions,
): Promise<{ spans: ArchiveSpan[]; isLast: boolean }> {
  try {
    const spans = await connection.read(icrc3(METHOD), [{ from: toOpt(from) }], options);
    return { spans, isLast: false };
  } catch (error) {
    if (from || !isKitError(error, "CANISTER_TRAPPED")) throw error;
    // ORIGYN's core_nft traps on the standard argument. It takes `null`, and has no paging.
    const spans = await connection.read(icrc3("get_archives_origyn", METHOD), [null], options);
    return { spans, isLast: true };
  }
}

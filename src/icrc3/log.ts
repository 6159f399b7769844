// The methods that `BlockLog` and `IcpBlockLog` share, beside `verifyLog` and `watchBlocks`.
import type { CallOptions, Connection } from "../core/connection.js";
import { invalidArgument } from "../core/errors/kit-error.js";
import { toBoolean, toChoice, toNat } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import { throwIfAborted } from "../core/wait.js";
import * as keysOf from "../generated/parameters/icrc3.js";
import type { LogFormat, Served, Tied } from "./format.js";
import { unverifiedPages, verifiedPages, type Wanted } from "./read-blocks.js";
import { Run } from "./run.js";
import type { DatedAnchor, Tips } from "./tip.js";
import type { BlockReadOptions, BlocksParameters, GetBlockParameters, Tip } from "./types.js";

export interface Log<Content> {
  connection: Connection;
  format: LogFormat<Content>;
  tips: Tips;
}

export async function getTip(log: Log<unknown>, options: CallOptions): Promise<Tip> {
  const run = new Run(log, options);
  const tip = await log.tips.locate(run);
  await log.tips.proveLength(run, tip);
  return toTip(tip);
}

export async function getBlock<Content>(
  log: Log<Content>,
  parameters: GetBlockParameters,
): Promise<Served<Content> | Tied<Content> | undefined> {
  const id = toNat(parameters.id, "id");
  const { verify, anchor, certified, pageSize, onProgress, signal } = parameters;
  const blocks = streamBlocks(log, {
    verify,
    anchor,
    certified,
    pageSize,
    onProgress,
    signal,
    start: id,
    end: id + 1n,
    order: "descending",
  });
  for await (const block of blocks) return block;
  return undefined;
}

export async function* streamBlocks<Content>(
  log: Log<Content>,
  parameters: BlocksParameters,
): AsyncGenerator<Served<Content> | Tied<Content>, void, undefined> {
  checkParameters(parameters, keysOf.blocks, log.connection);
  const run = new Run(log, parameters);
  const wanted = toWanted(parameters);
  const pages = toBoolean(parameters.verify ?? true, "verify")
    ? verifiedPages(run, log.tips, wanted)
    : unverifiedPages(run, wanted);
  for await (const blocks of pages) {
    for (const block of blocks) {
      throwIfAborted(run.signal);
      yield block;
    }
  }
}

export function toTip({ length, hash, certifiedAtNs }: DatedAnchor): Tip {
  return { length: BigInt(length), tipHash: length > 0 ? hash : undefined, certifiedAtNs };
}

export function isNearest({ anchor }: Pick<BlockReadOptions, "anchor">): boolean {
  return toChoice(anchor ?? "tip", "anchor", ["tip", "nearest"]) === "nearest";
}

function toWanted(parameters: BlocksParameters): Wanted {
  const start = toNat(parameters.start ?? 0n, "start");
  const end = parameters.end === undefined ? undefined : toNat(parameters.end, "end");
  if (end !== undefined && end < start) {
    const problem = `is ${end}, below \`start\` (${start}). In either order, \`start\` is the lower id.`;
    throw invalidArgument("end", problem);
  }
  const order = toChoice(parameters.order ?? "ascending", "order", ["ascending", "descending"]);
  return {
    // An id too large for a number to hold exactly is past the end of any log.
    start: Number(start),
    end: Number(end ?? Infinity),
    isAscending: order === "ascending",
    isNearest: isNearest(parameters),
  };
}

// What the walk needs to know of a kind of log. ICRC-3 is one kind, and the ICP ledger's another.
import type { Principal } from "@dfinity/principal";
import type { CallOptions, Connection, ReadOptions } from "../core/connection.js";
import type { Method, ReplyDecoder } from "../core/service.js";
import { excerpt } from "../core/text.js";
import type { Archive } from "./types.js";

/** Block ids from `start` up to, but not including, `end`. Ids are safe integers throughout. */
export interface Span {
  start: number;
  end: number;
}

export interface Served<Content> {
  id: bigint;
  hash: Uint8Array;
  block: Content;
  verified: false;
}

export interface Tied<Content> extends Omit<Served<Content>, "verified"> {
  verified: true;
  overlongInts?: true;
}

/** What the network certified about the end of a log. */
export interface CertifiedTip {
  /** The last block's hash; empty for an empty log. */
  hash: Uint8Array;
  /** What the last block's index may be, smallest first; none for an empty log. */
  readings: number[];
  /** False if there are several readings, or the one is only a node's word. */
  isProven: boolean;
  certifiedAtNs: bigint;
}

export interface Range {
  start: bigint;
  length: bigint;
}

/** A canister that is asked for blocks. */
export interface Holder {
  connection: Connection;
  method: string;
  isArchive?: boolean;
}

/** A reply in the shape of `icrc3_get_blocks`, with its size. */
export interface Reply<Content> {
  log_length: bigint;
  blocks: { id: bigint; block: Content }[];
  archived_blocks: { args: Range[]; callback: [Principal, string] }[];
  bytes: number;
}

/** One way of asking a log and its archives for blocks. */
export interface Source<Content> {
  method: string;
  archiveMethod: string;
  ask(holder: Holder, range: Range, options: ReadOptions): Promise<Reply<Content>>;
}

export interface LogFormat<Content> {
  source: Source<Content>;
  /** A source of larger pages that a log may lack, and whose blocks count only once verified. */
  wideSource?: Source<Content>;
  tipMethod: string;
  readTip(connection: Connection, options: CallOptions): Promise<CertifiedTip>;
  readLength(connection: Connection, options: ReadOptions): Promise<bigint>;
  listArchives(connection: Connection, options: ReadOptions): AsyncIterable<Archive>;
  /** The hash of each block of a reply, or `undefined` for one that the format lacks. */
  hashAll(blocks: Content[]): (Uint8Array | undefined)[];
  /** The hash that a faulty library gives a block. */
  overlongHash?(block: Content): Uint8Array;
  /** The hash that a block names as its parent's, empty if none, or else what is wrong with it. */
  parentOf(block: Content): Uint8Array | string;
}

export async function readSized<Args extends unknown[], Decoded>(
  connection: Connection,
  method: Method<Args, Decoded>,
  args: NoInfer<Args>,
  options: ReadOptions,
  decoder?: ReplyDecoder,
): Promise<Decoded & { bytes: number }> {
  const reply = await connection.readBytes(method, args, options);
  return { ...method.decode(reply, connection.canisterId, decoder), bytes: reply.length };
}

/** For the methods from before ICRC-3, whose blocks carry no id. */
export function numbered<Content>(
  firstId: bigint,
  blocks: Content[],
  referrals: (Range & { callback: [Principal, string] })[] = [],
): Pick<Reply<Content>, "blocks" | "archived_blocks"> {
  return {
    blocks: blocks.map((block) => ({ id: firstId++, block })),
    archived_blocks: referrals.map((range) => ({ args: [range], callback: range.callback })),
  };
}

export function checkLength(connection: Connection, method: string, length: bigint): bigint {
  if (length <= Number.MAX_SAFE_INTEGER) return length;
  const problem = `claims ${excerpt(`${length}`, 30)} blocks, more than any log can hold.`;
  throw connection.unexpectedReply(method, problem);
}

import { sha256 } from "@noble/hashes/sha2";
import { certifiedData } from "../core/certified-data.js";
import type { CallOptions, Connection, ReadOptions } from "../core/connection.js";
import { defineService } from "../core/service.js";
import { idlFactory, type _SERVICE, type LedgerPage } from "../generated/icp-log.js";
import {
  checkLength,
  numbered,
  readSized,
  type CertifiedTip,
  type LogFormat,
  type Source,
} from "../icrc3/format.js";
import { emptyTip, missingCertificate, tipError } from "../icrc3/tip-error.js";
import type { Archive } from "../icrc3/types.js";
import { parentOf } from "./log-event.js";

// Only the encoded form can be hashed: `query_blocks` fills in a missing `created_at_time`.
const QUERY = "query_encoded_blocks";
const ARCHIVE_QUERY = "get_encoded_blocks";

const service = /* @__PURE__ */ defineService<_SERVICE>("the ICP ledger's log", idlFactory);

const source: Source<Uint8Array> = {
  method: QUERY,
  archiveMethod: ARCHIVE_QUERY,
  async ask({ connection, method, isArchive }, range, options) {
    if (isArchive) {
      const reply = await readSized(connection, service(ARCHIVE_QUERY, method), [range], options);
      // It answers `Err` for a block below its first.
      const page = numbered(range.start, "Ok" in reply ? reply.Ok : []);
      return { ...page, log_length: 0n, bytes: reply.bytes };
    }
    const reply = await readSized(connection, service(QUERY), [range], options);
    const page = numbered(reply.first_block_index, reply.blocks, reply.archived_blocks);
    return { ...page, log_length: reply.chain_length, bytes: reply.bytes };
  },
};

export const ICP_LOG: LogFormat<Uint8Array> = {
  source,
  tipMethod: QUERY,
  readTip,
  readLength,
  listArchives,
  hashAll: (blocks) => blocks.map((block) => sha256(block)),
  parentOf,
};

function readFirst(
  connection: Connection,
  length: bigint,
  options: ReadOptions,
): Promise<LedgerPage> {
  return connection.read(service(QUERY), [{ start: 0n, length }], options);
}

async function readLength(connection: Connection, options: ReadOptions): Promise<bigint> {
  const { chain_length } = await readFirst(connection, 0n, options);
  return checkLength(connection, QUERY, chain_length);
}

/** The ledger certifies the hash of its last block and nothing else, so the length is unproven. */
async function readTip(connection: Connection, options: CallOptions): Promise<CertifiedTip> {
  const { chain_length, certificate } = await readFirst(connection, 0n, options);
  if (!certificate[0]) throw missingCertificate(connection, QUERY);
  const { data, certifiedAtNs } = await certifiedData(connection, certificate[0], options);
  if (data.length !== 32) {
    throw tipError(connection, QUERY, "TIP_MALFORMED", "what it certified is no block hash");
  }
  if (data.every((byte) => byte === 0)) return emptyTip(certifiedAtNs);
  const length = Number(checkLength(connection, QUERY, chain_length));
  if (length === 0) {
    throw tipError(connection, QUERY, "TIP_BLOCK_MISMATCH", "it has a tip, but reports no blocks");
  }
  const hash = new Uint8Array(data);
  return { hash, readings: [length - 1], isProven: false, certifiedAtNs };
}

/** The ledger's `archives` gives no ranges. Its referrals for all archived blocks do. */
async function* listArchives(
  connection: Connection,
  options: ReadOptions,
): AsyncGenerator<Archive, void, undefined> {
  const { first_block_index: archived } = await readFirst(connection, 0n, options);
  if (archived === 0n) return;
  const { archived_blocks } = await readFirst(connection, archived, options);
  for (const { start, length, callback } of archived_blocks) {
    yield { canisterId: callback[0].toText(), start, end: start + length };
  }
}

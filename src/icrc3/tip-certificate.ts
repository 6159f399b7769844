import { equalBytes, readLeb128Leaf } from "../core/bytes.js";
import { leafAt, parseHashTree, rootHashOf, type HashTree } from "../core/certificate/hash-tree.js";
import { certifiedData } from "../core/certified-data.js";
import { KitError } from "../core/errors/kit-error.js";
import { readAgentNeeded } from "../core/transport/agent-errors.js";
import { readLength, waitToCatchUp } from "./page-reader.js";
import type { Run } from "./run.js";
import { GET_TIP, icrc3 } from "./service.js";

/** What the network certified about the end of a log. */
export interface CertifiedTip {
  /** The last block's hash; empty for an empty log. */
  hash: Uint8Array;
  /** What the last block's index may be, smallest first; none for an empty log. */
  readings: number[];
  certifiedAtNs: bigint;
}

type TipErrorCode =
  "CERTIFICATE_MISSING" | "TIP_MALFORMED" | "TIP_TREE_MISMATCH" | "TIP_BLOCK_MISMATCH";

export function tipError(run: Run, code: TipErrorCode, problem: string, cause?: unknown): KitError {
  const { canisterId } = run.connection;
  return new KitError(
    code,
    `The log of ${canisterId} cannot be verified: ${problem}. If another host says the same, it can only be read with \`verify: false\`.`,
    { details: {}, canisterId, method: GET_TIP, cause },
  );
}

export async function readCertifiedTip(run: Run): Promise<CertifiedTip> {
  const { connection, signal } = run;
  for (let waits = 0; ; waits++) {
    const tip = await readOnce(run);
    // A canister that never certifies anything would otherwise pass for an empty log.
    if (tip.readings.length > 0 || (await readLength(connection, { signal })) === 0n) return tip;
    if (!(await waitToCatchUp(run.settings, waits, signal))) {
      throw tipError(
        run,
        "TIP_BLOCK_MISMATCH",
        "it has blocks, but its tip is that of an empty log",
      );
    }
  }
}

async function readOnce(run: Run): Promise<CertifiedTip> {
  const { connection, signal } = run;
  // Always a query: in an update a canister has no access to its certificate.
  const [reply] = await connection.read(icrc3(GET_TIP), [], { signal });
  if (!reply) return confirmEmpty(run);
  const { data, certifiedAtNs } = await certifiedData(connection, reply.certificate, { signal });
  let tree: HashTree;
  try {
    tree = parseHashTree(reply.hash_tree);
  } catch (cause) {
    // ORIGYN's core_nft sends 32 raw bytes.
    throw tipError(run, "TIP_MALFORMED", "the `hash_tree` of its tip is not a hash tree", cause);
  }
  const isEmpty = tree[0] === 0;
  // icrc3-mo certifies nothing until its first block.
  if (!equalBytes(rootHashOf(tree), data) && !(isEmpty && data.length === 0)) {
    throw tipError(run, "TIP_TREE_MISMATCH", "its tip's hash tree is not what it certified");
  }
  if (isEmpty) return emptyTip(certifiedAtNs);

  // Older builds of DFINITY's ledger use the second label.
  const hash = leafAt(tree, ["last_block_hash"]) ?? leafAt(tree, ["tip_hash"]);
  if (hash?.length !== 32) throw tipError(run, "TIP_MALFORMED", "its tip has no block hash");
  const index = leafAt(tree, ["last_block_index"]);
  const readings = index ? readingsOf(index) : [];
  if (readings.length === 0) {
    throw tipError(run, "TIP_MALFORMED", "its tip has no block index that a log could reach");
  }
  return { hash: new Uint8Array(hash), readings, certifiedAtNs };
}

/** The standard lets a log give no tip. One node's word that it is empty is not enough. */
async function confirmEmpty(run: Run): Promise<CertifiedTip> {
  const { connection, signal } = run;
  for (const certified of [false, true]) {
    if ((await readLength(connection, { signal, certified })) > 0n) {
      const cause = tipError(run, "CERTIFICATE_MISSING", "it gives no tip certificate");
      const { canisterId, isWallet } = connection.reader;
      throw isWallet ? readAgentNeeded({ canisterId, method: GET_TIP, cause }) : cause;
    }
  }
  return emptyTip(await connection.nowNs({ signal }));
}

function emptyTip(certifiedAtNs: bigint): CertifiedTip {
  return { hash: new Uint8Array(), readings: [], certifiedAtNs };
}

/**
 * The standard says LEB128. Older builds of DFINITY's ledger and of the cycles ledger write eight
 * bytes big-endian, and icrc3-mo before 0.4 as few big-endian bytes as will do. Nothing certified
 * says which it is, and every LEB128 from 128 on is also a larger big-endian number.
 */
function readingsOf(leaf: Uint8Array): number[] {
  const readings = new Set<number>();
  const leb128 = readLeb128Leaf(leaf);
  if (leb128 !== undefined) readings.add(Number(leb128));
  if (leaf.length <= 8) readings.add(leaf.reduce((sum, byte) => sum * 256 + byte, 0));
  return [...readings].filter((index) => index < Number.MAX_SAFE_INTEGER);
}

import { Cbor } from "@dfinity/agent";
import { Principal } from "@dfinity/principal";
import { compareBytes } from "../../core/bytes.js";
import { rootHashOf } from "../../core/certificate/hash-tree.js";
import { invalidArgument } from "../../core/errors/kit-error.js";
import {
  checkObject,
  NAT64_MAX,
  toArray,
  toChoice,
  toCount,
  toNat,
  type NatInput,
  type PrincipalInput,
} from "../../core/input.js";
import {
  idlFactory,
  type _SERVICE,
  type ArchiveSpan,
  type Page,
  type Range,
} from "../../generated/icrc3.js";
import { hashValue, hashWithOverlongInts } from "../../icrc3/hash.js";
import type { Block, Value, ValueMap } from "../../icrc3/value.js";
import type { CanisterHost } from "../replica/canister-host.js";
import type { LocalReplica } from "../replica/local-replica.js";
import { buildTree } from "../replica/tree.js";
import { habitsOf, type BlockLogImplementation, type Habits } from "./implementations.js";

const SELF_DESCRIBING_TAG_BYTES = 3;
const NO_CAP = 2 ** 31 - 1;

/** When a simulated log moves blocks to archive canisters. */
export interface SimulatedArchiveConfig {
  /** Blocks are moved once the log itself holds this many. */
  threshold: number;
  /** How many of the oldest are moved then. Default: half of `threshold`. */
  blocksPerMove?: number | undefined;
  /** How many blocks one archive holds before the next is spawned. Default: no limit. */
  capacity?: number | undefined;
  /** The most blocks that an archive gives for one range. Default: the log's `maxPageSize`. */
  maxPageSize?: number | undefined;
}

/** Parameters of {@link SimulatedBlockLog.create}. */
export interface SimulatedBlockLogConfig {
  /** The replica to install it on. */
  replica: LocalReplica;
  /** Its id. With that of another simulated canister, that canister gains a log. */
  canisterId?: PrincipalInput | undefined;
  /** What `icrc3_supported_block_types` lists. Default: nothing. */
  blockTypes?: readonly string[] | undefined;
  /** Whose habits it has. Default `dfinity`. */
  implementation?: BlockLogImplementation | undefined;
  /** The most blocks that one reply covers. Default: as the implementation. */
  maxPageSize?: number | undefined;
  /** Turns archiving on. */
  archive?: SimulatedArchiveConfig | undefined;
}

/** `end` is exclusive. */
interface Span {
  start: number;
  end: number;
}

/**
 * An ICRC-3 log with a real hash chain, a certified tip and archive canisters.
 *
 * @example
 * ```ts
 * const simulated = SimulatedBlockLog.create({ replica, archive: { threshold: 100 } });
 * simulated.append([["btype", { Text: "1mint" }]]);
 * await BlockLog.create({ agent, canisterId: simulated.canisterId }).verify();
 * ```
 */
export class SimulatedBlockLog {
  /** The canister's id. */
  readonly canisterId: string;
  readonly #replica: LocalReplica;
  readonly #host: CanisterHost;
  readonly #habits: Habits;
  readonly #maxPageSize: number;
  readonly #archiving: Record<keyof SimulatedArchiveConfig, number>;
  readonly #blocks: Block[] = [];
  readonly #archives: (Span & { canister: Principal })[] = [];

  private constructor(config: SimulatedBlockLogConfig) {
    checkObject(config);
    const { replica, canisterId, archive = { threshold: NO_CAP } } = config;
    checkObject(replica, "replica");
    checkObject(archive, "archive");
    const choices = ["dfinity", "dfinityLegacy", "motoko", "motokoLegacy"] as const;
    this.#habits = habitsOf(
      toChoice(config.implementation ?? "dfinity", "implementation", choices),
    );
    const cap = config.maxPageSize ?? (this.#habits.isMotoko ? NO_CAP : 100);
    this.#maxPageSize = toCount(cap, "maxPageSize");
    const threshold = toCount(archive.threshold, "archive.threshold");
    const { blocksPerMove = Math.ceil(threshold / 2) } = archive;
    this.#archiving = {
      threshold,
      blocksPerMove: toCount(blocksPerMove, "archive.blocksPerMove", 1, threshold),
      capacity: toCount(archive.capacity ?? NO_CAP, "archive.capacity"),
      maxPageSize: toCount(archive.maxPageSize ?? cap, "archive.maxPageSize"),
    };
    const url = "https://github.com/dfinity/ICRC";
    const blockTypes = toArray(config.blockTypes ?? [], "blockTypes");

    this.#replica = replica;
    this.#host = replica.install({ canisterId });
    this.canisterId = this.#host.canisterId;
    this.#host.expose<_SERVICE>(idlFactory, {
      icrc3_get_blocks: ([ranges]) => this.#page(ranges),
      icrc3_get_archives: ([{ from }]) => this.#listArchives(from[0]),
      // Only a query has access to the data certificate.
      icrc3_get_tip_certificate: (_, call) => (call.kind === "query" ? [this.#tip()] : []),
      icrc3_supported_block_types: () => blockTypes.map((block_type) => ({ block_type, url })),
    });
  }

  /** Installs an empty log. */
  static create(config: SimulatedBlockLogConfig): SimulatedBlockLog {
    return new SimulatedBlockLog(config);
  }

  /** Every block, archived or not, oldest first. */
  get blocks(): readonly Block[] {
    return this.#blocks;
  }

  /** Adds a block of these entries, with `phash` put first, and gives its index. */
  append(entries: ValueMap): bigint {
    const parent = this.#blocks.at(-1);
    const link: ValueMap = parent ? [["phash", { Blob: parent.hash }]] : [];
    const block = { Map: [...link, ...toArray(entries, "entries")] };
    const hash = this.#habits.isMotoko ? hashWithOverlongInts(block) : hashValue(block);
    const id = BigInt(this.#blocks.length);
    this.#blocks.push({ id, hash, block });
    if (this.#blocks.length - this.#firstLive >= this.#archiving.threshold) this.#archiveOldest();
    return id;
  }

  /** Serves `block` in place of the one at `id`, and leaves the chain and the tip as they are. */
  tamper(parameters: { id: NatInput; block: Value }): void {
    checkObject(parameters);
    const index = Number(toNat(parameters.id, "id"));
    const original = this.#blocks[index];
    if (!original) throw invalidArgument("id", `is ${index}, and the log has no such block.`);
    this.#blocks[index] = { ...original, block: parameters.block };
  }

  get #firstLive(): number {
    return this.#archives.at(-1)?.end ?? 0;
  }

  #archiveOldest(): void {
    const { blocksPerMove, capacity } = this.#archiving;
    const end = this.#firstLive + blocksPerMove;
    while (this.#firstLive < end) {
      const last = this.#archives.at(-1);
      const archive = last && last.end - last.start < capacity ? last : this.#spawnArchive();
      archive.end = Math.min(end, archive.start + capacity);
    }
  }

  #spawnArchive(): Span {
    const host = this.#replica.install();
    const start = this.#firstLive;
    const archive = { canister: Principal.fromText(host.canisterId), start, end: start };
    this.#archives.push(archive);
    host.expose<_SERVICE>(idlFactory, {
      icrc3_get_blocks: ([ranges]) => this.#archivePage(archive, ranges),
      icrc3_get_tip_certificate: () => [],
    });
    return archive;
  }

  #toSpan({ start, length }: Range): Span {
    if (!this.#habits.isMotoko && (start > NAT64_MAX || length > NAT64_MAX)) {
      throw new Error("a range does not fit in 64 bits");
    }
    return { start: Number(start), end: Number(start + length) };
  }

  #page(ranges: Range[]): Page {
    const { length } = this.#blocks;
    let room = this.#maxPageSize;
    let blocks: Block[] = [];
    const referred = new Map<Principal, Range[]>();
    for (const { start, end: askedEnd } of ranges.map((range) => this.#toSpan(range))) {
      const end = Math.min(askedEnd, length, start + room);
      room -= Math.max(end - start, 0);
      for (const { canister, ...span } of this.#archives) {
        const [from, to] = [Math.max(start, span.start), Math.min(end, span.end)];
        if (from >= to) continue;
        const range = { start: BigInt(from), length: BigInt(to - from) };
        referred.set(canister, [...(referred.get(canister) ?? []), range]);
      }
      const liveEnd = end > this.#firstLive ? end + this.#habits.extraBlocks : end;
      blocks = blocks.concat(this.#blocks.slice(Math.max(start, this.#firstLive), liveEnd));
    }
    return {
      log_length: BigInt(length),
      blocks,
      archived_blocks: [...referred].map(([canister, args]) => ({
        args,
        callback: [canister, "icrc3_get_blocks"],
      })),
    };
  }

  #archivePage(archive: Span, ranges: Range[]): Page {
    const { isMotoko } = this.#habits;
    const blocks = ranges.flatMap((range) => {
      const { start, end } = this.#toSpan(range);
      if (start < archive.start || (isMotoko && end > archive.end)) {
        throw new Error(`this archive holds only blocks ${archive.start} to ${archive.end - 1}`);
      }
      const cap = start + this.#archiving.maxPageSize;
      return this.#blocks.slice(start, Math.min(end, archive.end, cap));
    });
    const held = isMotoko ? 0 : archive.end - archive.start;
    return { log_length: BigInt(held), blocks, archived_blocks: [] };
  }

  #listArchives(from: Principal | undefined): ArchiveSpan[] {
    const { isMotoko } = this.#habits;
    const itself = {
      canister: Principal.fromText(this.canisterId),
      start: this.#firstLive,
      end: Math.max(this.#blocks.length, 1),
    };
    const all = isMotoko ? [itself, ...this.#archives] : this.#archives;
    const compareToFrom = ({ canister }: { canister: Principal }): number =>
      from ? compareBytes(canister.toUint8Array(), from.toUint8Array()) : 1;
    const listed = isMotoko
      ? all.slice(all.findIndex((archive) => compareToFrom(archive) === 0) + 1)
      : all.filter((archive) => compareToFrom(archive) > 0);
    return listed.map(({ canister, start, end }) => ({
      canister_id: canister,
      start: BigInt(start),
      end: BigInt(end - 1),
    }));
  }

  #tip(): { certificate: Uint8Array; hash_tree: Uint8Array } {
    const habits = this.#habits;
    const last = this.#blocks.at(-1);
    const tree = last
      ? buildTree([
          [habits.hashLabel, last.hash],
          ["last_block_index", habits.encodeIndex(Number(last.id))],
        ])
      : buildTree([]);
    const data = habits.isMotoko && !last ? new Uint8Array() : rootHashOf(tree);
    const hash_tree = Cbor.encode(tree).slice(habits.isMotoko ? 0 : SELF_DESCRIBING_TAG_BYTES);
    return { certificate: this.#host.certify(data), hash_tree };
  }
}

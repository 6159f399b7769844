import {
  Connection,
  type CallOptions,
  type ClientConfig,
  type ReadOptions,
} from "../core/connection.js";
import { invalidArgument } from "../core/errors/kit-error.js";
import { toBoolean, toChoice, toNat } from "../core/input.js";
import { checkParameters } from "../core/names.js";
import { toSettings, type TransportSettings } from "../core/transport/options.js";
import { throwIfAborted } from "../core/wait.js";
import { listArchives } from "./archives.js";
import { genesis } from "./chain.js";
import { openCheckpoint, toCheckpoint } from "./checkpoint.js";
import { readLength } from "./page-reader.js";
import { unverifiedPages, verifiedPages, type Wanted } from "./read-blocks.js";
import { Run } from "./run.js";
import { icrc3 } from "./service.js";
import { Tips, type DatedAnchor } from "./tip.js";
import type {
  Archive,
  BlockEvent,
  BlockReadOptions,
  BlocksParameters,
  GetBlockParameters,
  LogVerification,
  SupportedBlockType,
  Tip,
  UnverifiedBlock,
  VerifiedBlock,
  VerifyLogParameters,
  WatchBlocksParameters,
} from "./types.js";
import { watchBlocks } from "./watch.js";

const READ_NAMES = { onProgress: "" };
const RANGE_NAMES = {
  onProgress: "",
  verify: "=true",
  start: "from startIndex =0",
  end: "to length",
  order: "reverse descending =false",
};

/**
 * The ICRC-3 block log of any canister, with its archives.
 *
 * @example
 * ```ts
 * const log = BlockLog.create({ agent, canisterId: "mxzaz-hqaaa-aaaar-qaada-cai" });
 * const latest = await collect(log.blocks({ order: "descending" }), { limit: 10 });
 * ```
 */
export class BlockLog {
  /** The id of the canister that keeps the log. */
  readonly canisterId: string;
  readonly #connection: Connection;
  readonly #settings: TransportSettings;
  readonly #tips = new Tips();

  private constructor(config: ClientConfig) {
    this.#connection = new Connection(config);
    this.#settings = toSettings(config.transport);
    this.canisterId = this.#connection.canisterId;
  }

  /** Makes a client. Nothing is sent. */
  static create(config: ClientConfig): BlockLog {
    return new BlockLog(config);
  }

  /**
   * The number of blocks, as `icrc3_get_blocks` reports it. `getTip` gives a proven one.
   *
   * @example
   * ```ts
   * const length = await log.getLength();
   * ```
   */
  getLength(options: ReadOptions = {}): Promise<bigint> {
    return readLength(this.#connection, options);
  }

  /**
   * The log's length and last hash, proven by `icrc3_get_tip_certificate`.
   *
   * @example
   * ```ts
   * const { length, tipHash } = await log.getTip();
   * ```
   */
  async getTip(options: CallOptions = {}): Promise<Tip> {
    const run = this.#run(options);
    const tip = await this.#tips.locate(run);
    await this.#tips.proveLength(run, tip);
    return toTip(tip);
  }

  /**
   * The block types that the log declares, from `icrc3_supported_block_types`.
   *
   * @example
   * ```ts
   * const btypes = (await log.getSupportedBlockTypes()).map(({ btype }) => btype);
   * ```
   */
  async getSupportedBlockTypes(options: ReadOptions = {}): Promise<SupportedBlockType[]> {
    const types = await this.#connection.read(icrc3("icrc3_supported_block_types"), [], options);
    return types.map(({ block_type, url }) => ({ btype: block_type, url }));
  }

  /**
   * The log's archive canisters, from `icrc3_get_archives`. Reading blocks does not need them.
   *
   * @example
   * ```ts
   * for await (const { canisterId, start, end } of log.archives()) console.log(canisterId);
   * ```
   */
  archives(options: ReadOptions = {}): AsyncGenerator<Archive, void, undefined> {
    return listArchives(this.#connection, options);
  }

  /**
   * One block by `icrc3_get_blocks`, or `undefined` past the end. Verifying it reads every later
   * block; for an old block of a long log, `{ verify: false, certified: true }` is far quicker.
   *
   * @example
   * ```ts
   * const found = await log.getBlock({ id: blockIndex });
   * ```
   */
  getBlock(
    parameters: GetBlockParameters & { verify?: true | undefined },
  ): Promise<VerifiedBlock | undefined>;
  /** One block as it is served, or `undefined` past the end. */
  getBlock(
    parameters: GetBlockParameters & { verify: false },
  ): Promise<UnverifiedBlock | undefined>;
  /** One block, verified or not as `verify` says, or `undefined` past the end. */
  getBlock(parameters: GetBlockParameters): Promise<VerifiedBlock | UnverifiedBlock | undefined>;
  async getBlock(
    parameters: GetBlockParameters,
  ): Promise<VerifiedBlock | UnverifiedBlock | undefined> {
    checkParameters(parameters, { ...READ_NAMES, verify: "=true" });
    const id = toNat(parameters.id, "id");
    const { verify, certified, pageSize, onProgress, signal } = parameters;
    const range = { start: id, end: id + 1n, order: "descending" } as const;
    for await (const block of this.blocks({
      verify,
      certified,
      pageSize,
      onProgress,
      signal,
      ...range,
    }))
      return block;
    return undefined;
  }

  /**
   * Streams blocks by `icrc3_get_blocks`, through the archives. No block is given before it is tied
   * to the certified tip, so in ascending order the first comes once all later ones have been read.
   *
   * @example
   * ```ts
   * for await (const { id, block } of log.blocks({ start: 1000n })) console.log(id, block);
   * ```
   */
  blocks(
    parameters?: BlocksParameters & { verify?: true | undefined },
  ): AsyncGenerator<VerifiedBlock, void, undefined>;
  /** Streams blocks as they are served. */
  blocks(
    parameters: BlocksParameters & { verify: false },
  ): AsyncGenerator<UnverifiedBlock, void, undefined>;
  /** Streams blocks, verified or not as `verify` says. */
  blocks(
    parameters?: BlocksParameters,
  ): AsyncGenerator<VerifiedBlock | UnverifiedBlock, void, undefined>;
  async *blocks(
    parameters: BlocksParameters = {},
  ): AsyncGenerator<VerifiedBlock | UnverifiedBlock, void, undefined> {
    // `from` and `to` may be accounts, and a `length` beside `tipHash` is the whole log's.
    checkParameters(parameters, RANGE_NAMES, (key, value) =>
      key === "length"
        ? !("tipHash" in parameters)
        : !["from", "to"].includes(key) || /^\d+$/.test(String(value)),
    );
    const run = this.#run(parameters);
    const wanted = toWanted(parameters);
    const pages = toBoolean(parameters.verify ?? true, "verify")
      ? verifiedPages(run, this.#tips, await this.#tips.locate(run), wanted)
      : unverifiedPages(run, wanted);
    for await (const blocks of pages) {
      for (const block of blocks) {
        throwIfAborted(run.signal);
        yield block;
      }
    }
  }

  /**
   * Checks every block, or those after a checkpoint, against `icrc3_get_tip_certificate`. It throws
   * unless all is well.
   *
   * @example
   * ```ts
   * const { length, checkpoint } = await log.verify();
   * await log.verify({ checkpoint }); // later: reads only what is new
   * ```
   */
  async verify(parameters: VerifyLogParameters = {}): Promise<LogVerification> {
    checkParameters(parameters, { ...READ_NAMES, checkpoint: "cursor" });
    const run = this.#run(parameters);
    const saved = openCheckpoint(this.canisterId, parameters.checkpoint, "checkpoint");
    const from = saved ?? { ...genesis(), certifiedAtNs: 0n };
    const tip = await this.#tips.locate(run, from);
    const checkedBlocks = Math.max(tip.length - from.length, 0);
    let overlongIntBlocks = 0;
    run.expect(checkedBlocks);
    await this.#tips.walkToCheckpoint(run, tip, from, ({ blocks }) => {
      for (const block of blocks) if (block.overlongInts) overlongIntBlocks++;
    });
    const checkpoint = toCheckpoint(this.canisterId, tip);
    return { ...toTip(tip), checkedBlocks, overlongIntBlocks, checkpoint };
  }

  /**
   * Gives verified blocks as they come, oldest first and each once, by polling
   * `icrc3_get_tip_certificate`. It rides out outages, and ends by throwing `ABORTED`.
   *
   * @example
   * ```ts
   * for await (const { block, cursor } of log.watch({ start: 0n, signal })) save(block, cursor);
   * ```
   */
  watch(parameters: WatchBlocksParameters = {}): AsyncGenerator<BlockEvent, never, undefined> {
    return watchBlocks(() => this.#run(parameters), this.#tips, parameters);
  }

  #run(options: BlockReadOptions): Run {
    return new Run(this.#connection, this.#settings, options);
  }
}

function toTip({ length, hash, certifiedAtNs }: DatedAnchor): Tip {
  return { length: BigInt(length), tipHash: length > 0 ? hash : undefined, certifiedAtNs };
}

function toWanted(parameters: BlocksParameters): Wanted {
  const start = toNat(parameters.start ?? 0n, "start");
  const end = parameters.end === undefined ? undefined : toNat(parameters.end, "end");
  if (end !== undefined && end < start) {
    const problem = `is ${end}, below \`start\` (${start}). In either order, \`start\` is the lower id.`;
    throw invalidArgument("end", problem);
  }
  const order = toChoice(parameters.order ?? "ascending", "order", ["ascending", "descending"]);
  // An id too large for a number to hold exactly is past the end of any log.
  return { start: Number(start), end: Number(end ?? Infinity), isAscending: order === "ascending" };
}

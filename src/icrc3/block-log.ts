import {
  Connection,
  type CallOptions,
  type ClientConfig,
  type ReadOptions,
} from "../core/connection.js";
import { isKitError, KitError } from "../core/errors/kit-error.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/icrc3.js";
import { listArchives } from "./archives.js";
import { ICRC3 } from "./icrc3-format.js";
import { getBlock, getTip, streamBlocks, type Log } from "./log.js";
import { icrc3 } from "./service.js";
import { readLength } from "./sources.js";
import { Tips } from "./tip.js";
import type {
  Archive,
  BlockEvent,
  BlocksParameters,
  GetBlockParameters,
  LogVerification,
  ResumableVerifyParameters,
  SupportedBlockType,
  Tip,
  UnverifiedBlock,
  VerifiedBlock,
  VerifyLogParameters,
  WatchBlocksParameters,
} from "./types.js";
import type { Value } from "./value.js";
import { verifyLog } from "./verify.js";
import { watchBlocks } from "./watch.js";

/** The ICP ledger is the best-known log that is not ICRC-3. A local one may have any id. */
class LogConnection extends Connection {
  override readBytes: Connection["readBytes"] = (...call) =>
    super.readBytes(...call).catch((error: unknown) => {
      if (!isKitError(error, "STANDARD_NOT_SUPPORTED")) throw error;
      const advice =
        "For the ICP ledger, use `IcpBlockLog` from ic-governance-kit/icp. Otherwise check";
      throw new KitError(error.code, error.message.replace("Check", advice), error);
    });
}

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
  readonly #log: Log<Value>;

  private constructor(config: ClientConfig) {
    this.#log = { connection: new LogConnection(config), format: ICRC3, tips: new Tips() };
    this.canisterId = this.#log.connection.canisterId;
  }

  /** Makes a client. Nothing is sent. */
  static create(config: ClientConfig): BlockLog {
    checkParameters(config, keysOf.createBlockLog);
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
  async getLength(options: ReadOptions = {}): Promise<bigint> {
    checkParameters(options, keysOf.getLength, this.#log.connection);
    return readLength(this.#log.connection, options);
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
    checkParameters(options, keysOf.getTip, this.#log.connection);
    return getTip(this.#log, options);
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
    checkParameters(options, keysOf.getSupportedBlockTypes, this.#log.connection);
    const types = await this.#log.connection.read(
      icrc3("icrc3_supported_block_types"),
      [],
      options,
    );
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
    return listArchives(this.#log.connection, options);
  }

  /**
   * One block by `icrc3_get_blocks`, or `undefined` past the end. Verifying it reads every later
   * block; for an old block of a long log, `anchor: "nearest"` takes a few requests instead.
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
    checkParameters(parameters, keysOf.getBlock, this.#log.connection);
    return getBlock(this.#log, parameters);
  }

  /**
   * Streams blocks by `icrc3_get_blocks`, or the larger `get_blocks` of DFINITY's ledger, through the
   * archives. No block is given before it is tied to the certified tip, so in ascending order the
   * first comes once all later ones have been read. With `anchor: "nearest"` it comes at once.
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
  blocks(
    parameters: BlocksParameters = {},
  ): AsyncGenerator<VerifiedBlock | UnverifiedBlock, void, undefined> {
    return streamBlocks(this.#log, parameters);
  }

  /**
   * Checks every block, or those after a checkpoint, against `icrc3_get_tip_certificate`. It throws
   * unless all is well. `onProgress` gets a record that resumes it as `progress`.
   *
   * @example
   * ```ts
   * const { length, checkpoint } = await log.verify();
   * await log.verify({ checkpoint }); // later: reads only what is new
   * ```
   */
  verify(parameters?: ResumableVerifyParameters): Promise<LogVerification>;
  /** The same without `progress`, which is the form that `Parameters<>` gives. */
  verify(parameters?: VerifyLogParameters): Promise<LogVerification>;
  async verify(parameters: ResumableVerifyParameters = {}): Promise<LogVerification> {
    checkParameters(parameters, keysOf.verify, this.#log.connection);
    return verifyLog(this.#log, parameters);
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
    return watchBlocks(this.#log, parameters);
  }
}

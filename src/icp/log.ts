import { Connection, type CallOptions, type ReadOptions } from "../core/connection.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/icp.js";
import { getBlock, getTip, streamBlocks, type Log } from "../icrc3/log.js";
import { Tips } from "../icrc3/tip.js";
import type {
  Archive,
  BlocksParameters,
  GetBlockParameters,
  LogVerification,
  ResumableVerifyParameters,
  Tip,
  WatchBlocksParameters,
} from "../icrc3/types.js";
import { verifyLog } from "../icrc3/verify.js";
import { watchBlocks } from "../icrc3/watch.js";
import { ICP_LEDGER_CANISTER_ID } from "../ledger/icp-ledger-id.js";
import { eventOf, type IcpLedgerEvent } from "./log-event.js";
import { ICP_LOG } from "./log-format.js";
import type {
  IcpBlockEvent,
  IcpBlockLogConfig,
  UnverifiedIcpBlock,
  VerifiedIcpBlock,
} from "./log-types.js";

/**
 * The ICP ledger's log, with its archives. It is not ICRC-3, and is read, verified and watched as a
 * `BlockLog` is.
 *
 * @example
 * ```ts
 * const icpLog = IcpBlockLog.create({ agent });
 * const latest = await collect(icpLog.blocks({ order: "descending" }), { limit: 10 });
 * ```
 */
export class IcpBlockLog {
  /** The ledger's id. */
  readonly canisterId: string;
  readonly #log: Log<Uint8Array>;

  private constructor(config: IcpBlockLogConfig) {
    const canisterId = config.canisterId ?? ICP_LEDGER_CANISTER_ID;
    const connection = new Connection({ ...config, canisterId });
    this.#log = { connection, format: ICP_LOG, tips: new Tips() };
    this.canisterId = connection.canisterId;
  }

  /** Makes a client. Nothing is sent. */
  static create(config: IcpBlockLogConfig): IcpBlockLog {
    checkParameters(config, keysOf.createIcpBlockLog);
    return new IcpBlockLog(config);
  }

  /**
   * The number of blocks, as `query_encoded_blocks` reports it. `getTip` gives a proven one.
   *
   * @example
   * ```ts
   * const length = await IcpBlockLog.create({ agent }).getLength();
   * ```
   */
  async getLength(options: ReadOptions = {}): Promise<bigint> {
    checkParameters(options, keysOf.getLength, this.#log.connection);
    return ICP_LOG.readLength(this.#log.connection, options);
  }

  /**
   * The log's last hash, which the ledger certifies, and its length, which a certified read proves.
   *
   * @example
   * ```ts
   * const { length, tipHash } = await IcpBlockLog.create({ agent }).getTip();
   * ```
   */
  async getTip(options: CallOptions = {}): Promise<Tip> {
    checkParameters(options, keysOf.getTip, this.#log.connection);
    return getTip(this.#log, options);
  }

  /**
   * The ledger's archive canisters, oldest first. Reading blocks does not need them.
   *
   * @example
   * ```ts
   * const archives = await collect(IcpBlockLog.create({ agent }).archives());
   * ```
   */
  async *archives(options: ReadOptions = {}): AsyncGenerator<Archive, void, undefined> {
    checkParameters(options, keysOf.archives, this.#log.connection);
    yield* ICP_LOG.listArchives(this.#log.connection, options);
  }

  /**
   * One block, or `undefined` past the end. Verifying it reads every later block; for an old block,
   * `anchor: "nearest"` takes a few requests instead.
   *
   * @example
   * ```ts
   * const found = await IcpBlockLog.create({ agent }).getBlock({ id: 5n, anchor: "nearest" });
   * ```
   */
  getBlock(
    parameters: GetBlockParameters & { verify?: true | undefined },
  ): Promise<VerifiedIcpBlock | undefined>;
  /** One block as it is served, or `undefined` past the end. */
  getBlock(
    parameters: GetBlockParameters & { verify: false },
  ): Promise<UnverifiedIcpBlock | undefined>;
  /** One block, verified or not as `verify` says, or `undefined` past the end. */
  getBlock(
    parameters: GetBlockParameters,
  ): Promise<VerifiedIcpBlock | UnverifiedIcpBlock | undefined>;
  async getBlock(
    parameters: GetBlockParameters,
  ): Promise<VerifiedIcpBlock | UnverifiedIcpBlock | undefined> {
    checkParameters(parameters, keysOf.getBlock, this.#log.connection);
    const found = await getBlock(this.#log, parameters);
    return found && withEvent(found);
  }

  /**
   * Streams blocks by `query_encoded_blocks`, through the archives. No block is given before it is
   * tied to the certified tip, so in ascending order the first comes once all later ones have been
   * read. With `anchor: "nearest"` it comes at once.
   *
   * @example
   * ```ts
   * const icpLog = IcpBlockLog.create({ agent });
   * for await (const { id, event } of icpLog.blocks({ anchor: "nearest" })) console.log(id, event);
   * ```
   */
  blocks(
    parameters?: BlocksParameters & { verify?: true | undefined },
  ): AsyncGenerator<VerifiedIcpBlock, void, undefined>;
  /** Streams blocks as they are served. */
  blocks(
    parameters: BlocksParameters & { verify: false },
  ): AsyncGenerator<UnverifiedIcpBlock, void, undefined>;
  /** Streams blocks, verified or not as `verify` says. */
  blocks(
    parameters?: BlocksParameters,
  ): AsyncGenerator<VerifiedIcpBlock | UnverifiedIcpBlock, void, undefined>;
  async *blocks(
    parameters: BlocksParameters = {},
  ): AsyncGenerator<VerifiedIcpBlock | UnverifiedIcpBlock, void, undefined> {
    for await (const block of streamBlocks(this.#log, parameters)) yield withEvent(block);
  }

  /**
   * Checks every block, or those after a checkpoint, against the certified tip. It throws unless all
   * is well. `onProgress` gets a record that resumes it as `progress`.
   *
   * @example
   * ```ts
   * const icpLog = IcpBlockLog.create({ agent });
   * const { length, checkpoint } = await icpLog.verify();
   * await icpLog.verify({ checkpoint }); // later: reads only what is new
   * ```
   */
  async verify(parameters: ResumableVerifyParameters = {}): Promise<LogVerification> {
    checkParameters(parameters, keysOf.verify, this.#log.connection);
    return verifyLog(this.#log, parameters);
  }

  /**
   * Gives verified blocks as they come, oldest first and each once. It rides out outages, and ends by
   * throwing `ABORTED`.
   *
   * @example
   * ```ts
   * for await (const { event } of IcpBlockLog.create({ agent }).watch({ signal })) console.log(event);
   * ```
   */
  async *watch(
    parameters: WatchBlocksParameters = {},
  ): AsyncGenerator<IcpBlockEvent, never, undefined> {
    const blocks = watchBlocks(this.#log, parameters);
    try {
      for (;;) yield withEvent((await blocks.next()).value);
    } finally {
      await blocks.return(undefined as never);
    }
  }
}

function withEvent<Block extends { block: Uint8Array }>(
  block: Block,
): Block & { event: IcpLedgerEvent } {
  return Object.assign(block, { event: eventOf(block.block) });
}

import { toJson } from "../../core/json.js";
import { NS_PER_MS, NS_PER_SECOND } from "../../core/time.js";
import type { LooseApproval, Outcome, Refusal } from "../../generated/icrc7.js";
import type { Value, ValueMap } from "../../icrc3/value.js";
import type { NftLimits } from "../../icrc7/types.js";
import { accountKey, accountToValue, sameAccount, type Account } from "../../ledger/account.js";
import type { SimulatedBlockLog } from "../icrc3/block-log.js";
import type { CanisterHost } from "../replica/canister-host.js";

/**
 * Whose habits a simulated collection has.
 *
 * - `standard`: ICRC-7 and ICRC-37 as written.
 * - `motoko`: icrc_nft.mo 0.5.
 * - `origyn`: ORIGYN's core_nft.
 * - `draft`: ORIGYN's older Motoko NFT, as far as it can be read.
 */
export type NftImplementation = "standard" | "motoko" | "origyn" | "draft";

/** The limits of a simulated collection. */
export type SimulatedNftLimits = Partial<Omit<NftLimits, "atomicBatchTransfers">>;

type Limits = { [Name in keyof SimulatedNftLimits]-?: NonNullable<SimulatedNftLimits[Name]> };

export interface Token {
  owner: Account;
  metadata: ValueMap;
  /** By spender, oldest first. */
  approvals: Map<string, LooseApproval>;
}

/** What goes into a block. */
export interface Entry {
  tid?: bigint | undefined;
  from?: Account;
  to?: Account;
  spender?: Account | undefined;
  exp?: bigint | undefined;
  meta?: ValueMap;
  memo?: Uint8Array | undefined;
  ts?: bigint | undefined;
}

const ORIGYN_BLOCKS_A_WINDOW = 5;

function defaultLimits(implementation: NftImplementation): Limits {
  const count = implementation === "motoko" ? 10_000 : 100;
  const usual = {
    maxQueryBatchSize: count,
    maxUpdateBatchSize: count,
    defaultPageSize: count,
    maxPageSize: count,
    maxMemoBytes: implementation === "motoko" ? 384 : 32,
    maxApprovals: count,
    maxRevocations: count,
    txWindowNs: 86_400n * NS_PER_SECOND,
    permittedDriftNs: 120n * NS_PER_SECOND,
  };
  if (implementation === "draft") return { ...usual, maxUpdateBatchSize: 1 };
  if (implementation !== "origyn") return usual;
  const times = { txWindowNs: 10n * NS_PER_SECOND, permittedDriftNs: 50n * NS_PER_MS };
  return { ...usual, ...times, maxMemoBytes: 1_000_000, maxApprovals: 10, maxRevocations: 10 };
}

export function refuse(refusal: Refusal): Outcome {
  return { Err: refusal };
}

export function generic(message: string): Outcome {
  return refuse({ GenericError: { error_code: 0n, message } });
}

export function batchError(message: string): Outcome {
  return refuse({ GenericBatchError: { error_code: 0n, message } });
}

export class CollectionState {
  /** In order of minting. */
  readonly tokens = new Map<bigint, Token>();
  readonly isMotoko: boolean;
  readonly isOrigyn: boolean;
  readonly limits: Limits;
  /** What the getters admit to. */
  readonly declared: SimulatedNftLimits;
  readonly #collectionApprovals = new Map<string, Map<string, LooseApproval>>();
  readonly #logged = new Map<string, bigint>();
  /** When the blocks that count towards core_nft's throttle were logged. */
  #recentNs: bigint[] = [];

  constructor(
    readonly host: CanisterHost,
    readonly log: SimulatedBlockLog,
    readonly implementation: NftImplementation,
    configured: SimulatedNftLimits,
  ) {
    this.isMotoko = implementation === "motoko";
    this.isOrigyn = implementation === "origyn";
    this.limits = { ...defaultLimits(implementation), ...configured };
    this.declared = this.isOrigyn ? { ...configured, permittedDriftNs: undefined } : this.limits;
  }

  tokenIds(owner?: Account): bigint[] {
    const ids = [...this.tokens]
      .filter(([, token]) => !owner || sameAccount(token.owner, owner))
      .map(([id]) => id);
    return this.isMotoko ? ids : ids.sort((a, b) => Number(a - b));
  }

  /** By spender, oldest first. */
  collectionApprovals(owner: Account): Map<string, LooseApproval> {
    const approvals =
      this.#collectionApprovals.get(accountKey(owner)) ?? new Map<string, LooseApproval>();
    this.#collectionApprovals.set(accountKey(owner), approvals);
    return approvals;
  }

  /** icrc37-mo files a collection approval under its spender alone, so every holder's counts. */
  collectionApprovalsOver(owner: Account): Map<string, LooseApproval>[] {
    return this.isMotoko
      ? [...this.#collectionApprovals.values()]
      : [this.collectionApprovals(owner)];
  }

  isApprovedByAnyone(spender: Account): boolean {
    return [...this.#collectionApprovals.values()].some((given) => given.has(accountKey(spender)));
  }

  isActive(approval: LooseApproval | undefined): boolean {
    return approval !== undefined && (approval.expires_at[0] ?? Infinity) > this.host.timeNs;
  }

  maySpend(spender: Account, token: Token): boolean {
    return [token.approvals, ...this.collectionApprovalsOver(token.owner)].some((approvals) =>
      this.isActive(approvals.get(accountKey(spender))),
    );
  }

  /** The refusal, if any, that an item's memo or time earns. */
  checkStamp({ memo, ts }: Entry): Outcome | undefined {
    const { maxMemoBytes, txWindowNs, permittedDriftNs } = this.limits;
    const now = this.host.timeNs;
    if (memo && memo.length > maxMemoBytes) {
      return (this.isMotoko ? batchError : generic)("the memo is too long");
    }
    if (ts === undefined) return undefined;
    if (ts > now + permittedDriftNs) return refuse({ CreatedInFuture: { ledger_time: now } });
    return ts < now - txWindowNs - permittedDriftNs ? refuse({ TooOld: null }) : undefined;
  }

  /** Without a configured window, core_nft has forgotten one call's blocks by the next. */
  beginCall(): void {
    const { txWindowNs = 0n } = this.declared;
    this.#recentNs = this.#recentNs.filter(
      (atNs) => txWindowNs > 0n && atNs + txWindowNs > this.host.timeNs,
    );
  }

  /** core_nft's refusal of a sixth block in its window. */
  checkThrottle(): Outcome | undefined {
    const isFull = this.isOrigyn && this.#recentNs.length >= ORIGYN_BLOCKS_A_WINDOW;
    return isFull ? generic("Transaction throttled") : undefined;
  }

  /** The block of an identical earlier item. core_nft looks only once a window is configured. */
  duplicateOf(btype: string, entry: Entry): bigint | undefined {
    if (entry.ts === undefined || this.declared.txWindowNs === undefined) return undefined;
    return this.#logged.get(keyOf(btype, entry));
  }

  /** Logs a block in the standard's layout, and gives the ledger's number for it. */
  record(btype: string, entry: Entry): bigint {
    const index = this.log.append([
      ["btype", { Text: btype }],
      ["ts", { Nat: this.host.timeNs }],
      ["tx", { Map: fieldsOf(entry) }],
    ]);
    if (entry.ts !== undefined) this.#logged.set(keyOf(btype, entry), index);
    if (this.isOrigyn) this.#recentNs.push(this.host.timeNs);
    return this.isOrigyn ? index + 1n : index;
  }
}

function fieldsOf(entry: Entry): ValueMap {
  const toValue = (field: NonNullable<Entry[keyof Entry]>): Value => {
    if (typeof field === "bigint") return { Nat: field };
    if (field instanceof Uint8Array) return { Blob: field };
    if (Array.isArray(field)) return { Map: [["icrc7:token_metadata", { Map: field }]] };
    return accountToValue(field);
  };
  return (Object.entries(entry) as [string, Entry[keyof Entry]][]).flatMap(
    ([key, field]): ValueMap => (field === undefined ? [] : [[key, toValue(field)]]),
  );
}

function keyOf(btype: string, entry: Entry): string {
  return toJson([btype, entry]);
}

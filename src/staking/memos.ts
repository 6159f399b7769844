// A stake's memo is its `createdAt`, or else the lowest unused one, which can be found again by counting.
import { Principal } from "@dfinity/principal";
import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex, concatBytes, hexToBytes, randomBytes, utf8ToBytes } from "@noble/hashes/utils";
import type { Connection } from "../core/connection.js";
import type { Context } from "./context.js";
import { readBalanceAt } from "./ledger.js";
import { readNeuronAt, type Summary } from "./neurons.js";
import { recentJobsOf } from "./recent-jobs.js";

const MAX_BATCH = 16;
// Stakes that ran together take memos in a row, and an outage may leave only a later one paid.
const LOOK_AHEAD = 8;

// The subaccounts that running stakes of this process have chosen, and perhaps not yet paid.
const held = /* @__PURE__ */ new Set<string>();

export interface Slot {
  memo: bigint;
  subaccount: string;
  neuron: Summary | undefined;
  balanceE8s: bigint;
}

function holdKey({ connection }: Context, subaccount: string): string {
  return `${connection.canisterId} ${subaccount}`;
}

function isUnclaimed({ balanceE8s, neuron }: Slot): boolean {
  return balanceE8s > 0n && !neuron?.stakeE8s;
}

function byQuery(context: Context): Context {
  return { ...context, options: { signal: context.options.signal } };
}

export function memoBytes(memo: bigint): Uint8Array {
  return hexToBytes(memo.toString(16).padStart(16, "0"));
}

export function stakeSubaccount(
  controller: string,
  memo: bigint,
  purpose = "neuron-stake",
): string {
  const domain = utf8ToBytes(`\x0c${purpose}`);
  const principal = Principal.fromText(controller).toUint8Array();
  return bytesToHex(sha256(concatBytes(domain, principal, memoBytes(memo))));
}

/**
 * The memo of a neuron that a spawn or a split makes. It is far from the low memos that stakes count
 * through. With a `createdAt` it is a hash of that time, the operation and the parent, because one
 * `createdAt` may serve jobs on many neurons, and each child needs a memo of its own.
 */
export function childMemo(
  operation: string,
  parentId: string,
  createdAtNs: bigint | undefined,
): bigint {
  const bytes =
    createdAtNs === undefined
      ? randomBytes(8)
      : sha256(utf8ToBytes(`${operation} ${parentId} ${createdAtNs}`));
  return (1n << 62n) | (BigInt(`0x${bytesToHex(bytes.subarray(0, 8))}`) >> 2n);
}

export async function readSlot(
  context: Context,
  ledger: Connection,
  controller: string,
  memo: bigint,
): Promise<Slot> {
  const subaccount = stakeSubaccount(controller, memo);
  const [neuron, balanceE8s] = await Promise.all([
    readNeuronAt(context, subaccount),
    readBalanceAt(context, ledger, subaccount),
  ]);
  return { memo, subaccount, neuron, balanceE8s };
}

export function memosFrom(first: bigint, length: number): bigint[] {
  return Array.from({ length }, (_, index) => first + BigInt(index));
}

/** Queries will do to pass over a memo: a wrong answer costs no more than that memo. */
async function* memosWithoutStake(
  context: Context,
  ledger: Connection,
  controller: string,
): AsyncGenerator<bigint> {
  const quick = byQuery(context);
  // The NNS dapp's rescue of a stake skips memo 0, and on an SNS it counts from there.
  let next = context.kind === "nns" ? 1n : 0n;
  for (let size = 1; ; next += BigInt(size), size = Math.min(2 * size, MAX_BATCH)) {
    const memos = memosFrom(next, size);
    const areCandidates = await Promise.all(
      memos.map(async (memo) => {
        const subaccount = stakeSubaccount(controller, memo);
        const neuron = await readNeuronAt(quick, subaccount);
        // A claim that could not reach the ledger leaves a neuron with no stake beside its payment.
        return (
          !neuron || (!neuron.stakeE8s && (await readBalanceAt(quick, ledger, subaccount)) > 0n)
        );
      }),
    );
    yield* memos.filter((_, index) => areCandidates[index]);
  }
}

/** One stake's hold on its memo, which keeps a stake that starts meanwhile from choosing it too. */
export class MemoHold {
  #key: string | undefined;

  constructor(private readonly context: Context) {}

  /** False if another stake has it. */
  take(subaccount: string): boolean {
    const key = holdKey(this.context, subaccount);
    if (key === this.#key) return true;
    if (held.has(key)) return false;
    this.release();
    if (!this.context.dryRun) held.add((this.#key = key));
    return true;
  }

  release(): void {
    if (this.#key) held.delete(this.#key);
    this.#key = undefined;
  }

  /** An emptied neuron uses its memo for good: new money would revive it, with its old lock. */
  async choose(ledger: Connection, controller: string): Promise<Slot & { unclaimed: Slot[] }> {
    const { context } = this;
    const unclaimed: Slot[] = [];
    const memos = memosWithoutStake(context, ledger, controller);
    for (;;) {
      const memo = (await memos.next()).value as bigint;
      const subaccount = stakeSubaccount(controller, memo);
      if (!this.take(subaccount)) continue;
      const slot = await readSlot(context, ledger, controller, memo);
      if (isUnclaimed(slot)) unclaimed.push(slot);
      const mayYetBePaid = recentJobsOf(context).some(
        ({ progress }) => progress.notes.subaccount === subaccount,
      );
      if (slot.neuron || slot.balanceE8s > 0n || mayYetBePaid) continue;
      unclaimed.push(...(await this.#unclaimedAfter(memo, ledger, controller)));
      return { ...slot, unclaimed };
    }
  }

  async #unclaimedAfter(first: bigint, ledger: Connection, controller: string): Promise<Slot[]> {
    const { context } = this;
    // Without a `readAgent`, each of these reads would be a prompt.
    if (ledger.reader.isWallet) return [];
    const quick = byQuery(context);
    const slots = await Promise.all(
      memosFrom(first + 1n, LOOK_AHEAD).map(async (memo) => {
        const subaccount = stakeSubaccount(controller, memo);
        if (held.has(holdKey(context, subaccount))) return [];
        if ((await readBalanceAt(quick, ledger, subaccount)) === 0n) return [];
        const slot = await readSlot(context, ledger, controller, memo);
        return isUnclaimed(slot) ? [slot] : [];
      }),
    );
    return slots.flat();
  }
}

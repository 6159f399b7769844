import { isOverworked } from "./candid/limits.js";
import { isKitError, KitError } from "./errors/kit-error.js";

/** For the network, or for our decoder. */
export function isTooLarge(error: unknown): boolean {
  return isKitError(error, "REPLY_TOO_LARGE") || isOverworked(error);
}

/**
 * The size of one list's pages. It halves when a page is too large, and doubles again after good
 * ones, so that a few huge entries do not slow the rest. Each growth that fails doubles the wait
 * for the next, so that a list of large entries wastes few calls.
 */
export class PageSizer {
  size: number;
  #goodPages = 0;
  #patience = 1;
  #isOnTrial = false;
  readonly #largest: number;
  readonly #callsForLess: typeof isTooLarge;

  constructor(largest: number, callsForLess = isTooLarge) {
    this.#callsForLess = callsForLess;
    this.size = this.#largest = largest;
  }

  /** Reads one page, of at most `left` entries. It throws if even one entry is too many. */
  async read<Page>(fetch: (size: number) => Promise<Page>, left = Infinity): Promise<Page> {
    for (;;) {
      const size = Math.min(this.size, left);
      try {
        const page = await fetch(size);
        if (size === this.size) this.#grow();
        return page;
      } catch (error) {
        if (size === 1 || !this.#callsForLess(error)) throw error;
        if (this.#isOnTrial) this.#patience *= 2;
        [this.size, this.#goodPages, this.#isOnTrial] = [Math.min(this.size, size >> 1), 0, false];
      }
    }
  }

  #grow(): void {
    if (this.#isOnTrial) this.#patience = 1;
    this.#isOnTrial = ++this.#goodPages >= this.#patience && this.size < this.#largest;
    if (this.#isOnTrial) this.size = Math.min(2 * this.size, this.#largest);
  }
}

/** `problem` continues a sentence that begins with the method and its canister. */
export function listIncomplete(
  { canisterId }: { canisterId: string },
  method: string,
  problem: string,
  received: number,
): KitError {
  const message = `${method} on ${canisterId} ${problem}`;
  return new KitError("LIST_INCOMPLETE", message, { details: { received }, canisterId, method });
}

/** The canister began the call and gave up: by a trap, a rejection or a limit. */
export function isCanisterFailure(error: unknown): boolean {
  if (isKitError(error, "CANISTER_REJECTED")) return error.details.rejectCode >= 4;
  return isKitError(error, "CANISTER_TRAPPED") || isTooLarge(error);
}

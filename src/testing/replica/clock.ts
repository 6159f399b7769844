import { NS_PER_MS } from "../../core/time.js";

/**
 * The replica keeps two times. The network's, which requests and certificates carry, stays with
 * the wall clock, since an HttpAgent refuses anything else. The canisters' runs ahead at will.
 */
export class Clock {
  networkOffsetMs = 0;
  #leadNs = 0n;
  #fixedNs: bigint | undefined;
  #timers: { atNs: bigint; task: () => void }[] = [];
  #runningAtNs: bigint | undefined;

  get networkNs(): bigint {
    return BigInt(Date.now() + this.networkOffsetMs) * NS_PER_MS;
  }

  get canisterNs(): bigint {
    return this.#runningAtNs ?? this.#fixedNs ?? this.networkNs + this.#leadNs;
  }

  fix(timeNs: bigint): void {
    this.#fixedNs = timeNs;
    this.runDueTimers();
  }

  advance(ns: bigint): void {
    if (this.#fixedNs === undefined) this.#leadNs += ns;
    else this.#fixedNs += ns;
    this.runDueTimers();
  }

  schedule(atNs: bigint, task: () => void): void {
    const nowNs = this.canisterNs;
    this.#timers.push({ atNs: atNs > nowNs ? atNs : nowNs, task });
    this.#timers.sort((a, b) => Number(a.atNs - b.atNs));
  }

  /** Each timer sees its own time, so one long step gives what many short ones would. */
  runDueTimers(): void {
    if (this.#runningAtNs !== undefined) return;
    const untilNs = this.canisterNs;
    for (let next = this.#timers[0]; next && next.atNs <= untilNs; next = this.#timers[0]) {
      this.#timers.shift();
      this.#runningAtNs = next.atNs;
      try {
        next.task();
      } finally {
        this.#runningAtNs = undefined;
      }
    }
  }
}

import { untilAborted } from "../wait.js";

const BEAT_MS = 1000;
const MAX_MISSED_BEATS = 3;

interface Caller {
  cap: number;
  start: () => void;
  beat: number;
}

/**
 * Caps the work under way. Each caller brings its own cap; waiters go first come, first served.
 *
 * Each caller also keeps a timer beating, for Cloudflare Workers, whose requests share this object.
 * There a request that waits for nothing of its own is cancelled, and a cancelled one runs no
 * `finally`. So the timer keeps a waiter alive, and its silence frees the place of a dead caller.
 * Silence is counted in the beats of the others, since in a frozen tab all fall silent together.
 */
export class Limiter {
  readonly #running = new Set<Caller>();
  readonly #waiting = new Set<Caller>();
  #beat = 0;

  async run<Result>(
    cap: number,
    signal: AbortSignal | undefined,
    work: () => Promise<Result>,
  ): Promise<Result> {
    const caller = { cap, start: (): void => undefined, beat: this.#beat };
    const turn = new Promise<void>((resolve) => (caller.start = resolve));
    const timer = setInterval(() => this.#hear(caller), BEAT_MS);
    this.#waiting.add(caller);
    this.#admit();
    try {
      await untilAborted(turn, signal);
      return await work();
    } finally {
      clearInterval(timer);
      this.#waiting.delete(caller);
      this.#running.delete(caller);
      this.#admit();
    }
  }

  #hear(caller: Caller): void {
    if (caller.beat === this.#beat) this.#beat++;
    caller.beat = this.#beat;
    this.#admit();
  }

  #admit(): void {
    const isDead = ({ beat }: Caller): boolean => this.#beat - beat > MAX_MISSED_BEATS;
    for (const caller of this.#running) if (isDead(caller)) this.#running.delete(caller);
    for (const caller of this.#waiting) {
      if (this.#running.size >= caller.cap) return;
      this.#waiting.delete(caller);
      if (!isDead(caller)) this.#running.add(caller);
      caller.start();
    }
  }
}

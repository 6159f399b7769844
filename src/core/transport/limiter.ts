import { untilAborted } from "../wait.js";

/** Caps the work under way. Each caller brings its own cap; waiters go first come, first served. */
export class Limiter {
  #running = 0;
  readonly #waiting = new Set<{ cap: number; start: () => void }>();

  async run<Result>(
    cap: number,
    signal: AbortSignal | undefined,
    work: () => Promise<Result>,
  ): Promise<Result> {
    const waiter = { cap, start: (): void => undefined };
    const turn = new Promise<void>((resolve) => (waiter.start = resolve));
    this.#waiting.add(waiter);
    this.#admit();
    try {
      await untilAborted(turn, signal);
      return await work();
    } finally {
      if (!this.#waiting.delete(waiter)) this.#running--;
      this.#admit();
    }
  }

  #admit(): void {
    for (const waiter of this.#waiting) {
      if (this.#running >= waiter.cap) return;
      this.#waiting.delete(waiter);
      this.#running++;
      waiter.start();
    }
  }
}

// The two memories of a canister. Each is told to `begin` before a message, and is then either
// kept or rolled back.
import { EXPOSED } from "./compile.js";

const PAGE_BYTES = 65_536;

/** The Wasm memory and globals. */
export class Heap {
  readonly #memory: WebAssembly.Memory;
  readonly #globals: WebAssembly.Global[];
  #savedBytes = new Uint8Array();
  #savedGlobals: unknown[] = [];
  #isSaved = false;

  constructor(exports: WebAssembly.Exports) {
    this.#memory = exports[EXPOSED.memory] as WebAssembly.Memory;
    this.#globals = Object.keys(exports)
      .filter((name) => name.startsWith(EXPOSED.global))
      .map((name) => exports[name] as WebAssembly.Global);
  }

  /** A fresh view each time, since growth detaches the old one. */
  get bytes(): Uint8Array {
    return new Uint8Array(this.#memory.buffer);
  }

  /** The copy is most of a call's cost, so its buffer is reused, and so is a copy that still holds. */
  begin(): void {
    if (this.#isSaved) return;
    const { bytes } = this;
    if (this.#savedBytes.length !== bytes.length) this.#savedBytes = new Uint8Array(bytes.length);
    this.#savedBytes.set(bytes);
    this.#savedGlobals = this.#globals.map(({ value }) => value);
    this.#isSaved = true;
  }

  /** Gives the function that goes back to this moment, across any number of messages. */
  snapshot(): () => void {
    const [bytes, globals] = [this.bytes.slice(), this.#globals.map(({ value }) => value)];
    return () => {
      [this.#savedBytes, this.#savedGlobals, this.#isSaved] = [bytes, globals, true];
      this.rollBack();
    };
  }

  keep(): void {
    this.#isSaved = false;
  }

  rollBack(): void {
    // A memory cannot shrink, so what it gained is blanked.
    this.bytes.fill(0, this.#savedBytes.length).set(this.#savedBytes);
    this.#globals.forEach((global, index) => {
      // Setting an immutable global throws, even to its own value.
      if (global.value !== this.#savedGlobals[index]) global.value = this.#savedGlobals[index];
    });
  }
}

/** Stable memory, which outlives an upgrade. Only pages that were written exist. */
export class StableMemory {
  pageCount = 0;
  readonly #pages = new Map<number, Uint8Array>();
  readonly #savedPages = new Map<number, Uint8Array>();
  #savedPageCount = 0;

  /** Gives the size before. */
  grow(pages: number): number {
    this.pageCount += pages;
    return this.pageCount - pages;
  }

  read(offset: number, into: Uint8Array): void {
    this.#eachPage(offset, into, (index, start, part) => {
      const page = this.#pages.get(index);
      if (page) part.set(page.subarray(start, start + part.length));
      else part.fill(0);
    });
  }

  write(offset: number, from: Uint8Array): void {
    this.#eachPage(offset, from, (index, start, part) => {
      const page = this.#pages.get(index) ?? new Uint8Array(PAGE_BYTES);
      if (!this.#savedPages.has(index)) this.#savedPages.set(index, page.slice());
      page.set(part, start);
      this.#pages.set(index, page);
    });
  }

  begin(): void {
    this.#savedPages.clear();
    this.#savedPageCount = this.pageCount;
  }

  rollBack(): void {
    for (const [index, page] of this.#savedPages) this.#pages.set(index, page);
    this.pageCount = this.#savedPageCount;
  }

  snapshot(): () => void {
    const { pageCount } = this;
    const pages = [...this.#pages].map(([index, page]) => [index, page.slice()] as const);
    return () => {
      this.pageCount = pageCount;
      this.#pages.clear();
      for (const [index, page] of pages) this.#pages.set(index, page);
    };
  }

  #eachPage(
    offset: number,
    bytes: Uint8Array,
    visit: (index: number, start: number, part: Uint8Array) => void,
  ): void {
    if (offset + bytes.length > this.pageCount * PAGE_BYTES) {
      throw new Error("stable memory out of bounds");
    }
    for (let done = 0; done < bytes.length;) {
      const start = (offset + done) % PAGE_BYTES;
      const part = bytes.subarray(done, done + PAGE_BYTES - start);
      visit(Math.floor((offset + done) / PAGE_BYTES), start, part);
      done += part.length;
    }
  }
}

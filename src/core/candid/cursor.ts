import { Principal } from "@dfinity/principal";
import { KitError } from "../errors/kit-error.js";
import { toBytes, type BytesInput } from "../input.js";
import {
  HEAVY_VALUE_WORK,
  limitExceeded,
  MAX_INTEGER_BYTES,
  MAX_MESSAGE_BYTES,
  workAllowedFor,
} from "./limits.js";
import { MAX_PRINCIPAL_BYTES } from "../principal.js";

const SHORT_TEXT_BYTES = 24;
const SHORT_BLOB_BYTES = 64;

// Without `ignoreBOM` a leading byte-order mark is dropped, which changes the text's hash.
const utf8 = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
// Reading a bigint from memory is several times faster than calling `BigInt`.
const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** A position in a message, with readers for Candid's primitive encodings. */
export class Cursor {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  position = 0;
  #workLeft: number;
  /** Short texts of this message. Most are map keys, which repeat in every item. */
  readonly #recentTexts = new Array<string | undefined>(128);

  constructor(input: BytesInput) {
    // Each value is a copy, so the message need not be one. TextDecoder refuses shared memory.
    const isReadable =
      input instanceof Uint8Array &&
      ArrayBuffer.isView(input) &&
      input.buffer instanceof ArrayBuffer;
    const { buffer, byteOffset, length } = isReadable ? input : toBytes(input, "bytes");
    if (length > MAX_MESSAGE_BYTES) throw limitExceeded("messageBytes", MAX_MESSAGE_BYTES);
    this.bytes = new Uint8Array(buffer, byteOffset, length);
    this.view = new DataView(buffer, byteOffset, length);
    this.#workLeft = workAllowedFor(length);
  }

  fail(problem: string): never {
    const offset = this.position;
    throw new KitError("CANDID_MALFORMED", `Not valid Candid: ${problem}, at byte ${offset}.`, {
      details: { offset },
    });
  }

  spend(work: number): void {
    if ((this.#workLeft -= work) < 0)
      throw limitExceeded("work", workAllowedFor(this.bytes.length));
  }

  /** Goes back to read a value again. This costs work, or nested retries would be quadratic. */
  rewind(position: number): void {
    this.spend((this.position - position) >> 2);
    this.position = position;
  }

  finish(): void {
    if (this.position < this.bytes.length) this.fail("bytes follow the last value");
  }

  /** Steps over `length` bytes, and gives the position of the first. */
  take(length: number): number {
    const start = this.position;
    if (length > this.bytes.length - start) this.fail("the message ends early");
    this.position = start + length;
    return start;
  }

  byte(): number {
    return this.bytes[this.take(1)] as number;
  }

  /** A `bool`, or the tag of an `opt` or a reference. */
  flag(): boolean {
    const byte = this.byte();
    if (byte > 1) this.fail(`${byte} stands where 0 or 1 must`);
    return byte === 1;
  }

  /** A length, index or field id. Above 2^53 it is inexact, but too large for any use. */
  count(): number {
    const first = this.bytes[this.position] as number;
    if (first < 0x80) {
      this.position++;
      return first;
    }
    return Math.min(Number(this.integer(false)), Number.MAX_SAFE_INTEGER);
  }

  /** A `nat` or `int` in LEB128. */
  integer(signed: boolean): bigint {
    const { bytes } = this;
    const start = this.position;
    let end = start;
    while ((bytes[end++] as number) > 0x7f) {
      if (end - start >= MAX_INTEGER_BYTES) throw limitExceeded("integerBytes", MAX_INTEGER_BYTES);
    }
    this.take(end - start);
    const value = end - start > 9 ? this.#longNat(start, end) : this.#shortNat(start, end);
    const isNegative = signed && (bytes[end - 1] as number) >= 0x40;
    return isNegative ? BigInt.asIntN(7 * (end - start), value) : value;
  }

  /** Up to nine groups of seven bits. */
  #shortNat(start: number, end: number): bigint {
    let low = 0;
    let high = 0;
    while (end > start) {
      high = (high << 7) | (low >>> 25);
      low = (low << 7) | ((this.bytes[--end] as number) & 0x7f);
    }
    scratch.setInt32(0, low, true);
    scratch.setInt32(4, high, true);
    return scratch.getBigUint64(0, true);
  }

  /** By halves, since adding one group at a time takes quadratic time. */
  #longNat(start: number, end: number): bigint {
    if (end - start <= 9) return this.#shortNat(start, end);
    const half = (end - start) >> 1;
    return (
      (this.#longNat(start + half, end) << BigInt(7 * half)) | this.#longNat(start, start + half)
    );
  }

  text(): string {
    const { bytes } = this;
    const recentTexts = this.#recentTexts;
    const length = this.count();
    const start = this.take(length);
    if (length > SHORT_TEXT_BYTES || length === 0) return this.#utf8(start);
    const first = bytes[start] as number;
    const slot = (first * 31 + (bytes[start + length - 1] as number) * 7 + length) & 127;
    const recent = recentTexts[slot];
    if (recent?.length === length) {
      let same = 0;
      while (same < length && recent.charCodeAt(same) === bytes[start + same]) same++;
      if (same === length) return recent;
    }
    const text = this.#utf8(start);
    // Only in ASCII does each character equal its byte, as the comparison above assumes.
    if (text.length === length) recentTexts[slot] = text;
    return text;
  }

  #utf8(start: number): string {
    try {
      return start === this.position ? "" : utf8.decode(this.bytes.subarray(start, this.position));
    } catch {
      return this.fail("text is not UTF-8");
    }
  }

  /** A copy with a buffer of its own: the agent's libraries misread a view at an offset. */
  blob(length: number): Uint8Array<ArrayBuffer> {
    const { bytes } = this;
    const start = this.take(length);
    this.spend(HEAVY_VALUE_WORK);
    if (length > SHORT_BLOB_BYTES) return bytes.slice(start, start + length);
    const copy = new Uint8Array(length);
    for (let index = 0; index < length; index++) copy[index] = bytes[start + index] as number;
    return copy;
  }

  principal(): Principal {
    this.#transparent();
    const length = this.count();
    if (length > MAX_PRINCIPAL_BYTES) this.fail(`a principal has ${length} bytes`);
    return Principal.fromUint8Array(this.blob(length));
  }

  principalText(): string {
    return this.principal().toText();
  }

  func(): [Principal, string] {
    this.#transparent();
    return [this.principal(), this.text()];
  }

  #transparent(): void {
    if (!this.flag()) this.fail("a reference is opaque");
  }
}

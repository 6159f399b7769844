import { createHash } from "node:crypto";
import { gunzipSync } from "node:zlib";
import { lebDecode, lebEncode, PipeArrayBuffer } from "@dfinity/candid";

/** A canister module whose state the host can reach. */
export interface Compiled {
  module: WebAssembly.Module;
  /** Of the bytes as they were given, which is what the network certifies. */
  hash: Uint8Array;
}

/** The names under which `compile` exports what a module may keep to itself. */
export const EXPOSED = { memory: "$memory", table: "$table", start: "$start", global: "$global" };

const HEADER_BYTES = 8;
const GZIP_FIRST_BYTE = 0x1f;
const SECTION = { table: 4, global: 6, export: 7, start: 8 };
const EXPORT_KIND = { function: 0, table: 1, memory: 2, global: 3 };

const compiledByHash = new Map<string, Compiled>();

export function compile(bytes: Uint8Array): Compiled {
  const hash = createHash("sha256").update(bytes).digest();
  let compiled = compiledByHash.get(hash.toString("hex"));
  if (!compiled) {
    const wasm = bytes[0] === GZIP_FIRST_BYTE ? gunzipSync(bytes) : bytes;
    compiled = { module: new WebAssembly.Module(exposeState(wasm)), hash: new Uint8Array(hash) };
    compiledByHash.set(hash.toString("hex"), compiled);
  }
  return compiled;
}

/** Splits bytes into their leading LEB128 number and the rest. */
function takeNumber(bytes: Uint8Array): [number, Uint8Array] {
  const head = new Uint8Array(bytes.subarray(0, 5));
  const pipe = new PipeArrayBuffer(head);
  const number = Number(lebDecode(pipe));
  return [number, bytes.subarray(head.length - pipe.byteLength)];
}

function withLength(bytes: Uint8Array): Uint8Array {
  return Buffer.concat([lebEncode(bytes.length), bytes]);
}

function sectionsOf(wasm: Uint8Array): { id: number; body: Uint8Array }[] {
  const sections = [];
  for (let rest = wasm.subarray(HEADER_BYTES); rest.length > 0;) {
    const [size, content] = takeNumber(rest.subarray(1));
    sections.push({ id: rest[0]!, body: content.subarray(0, size) });
    rest = content.subarray(size);
  }
  return sections;
}

/**
 * A rollback needs the memory and every global, and a callback needs the table. The start function
 * becomes an export too, because it may call the system API, which needs the memory.
 */
function exposeState(wasm: Uint8Array): Uint8Array<ArrayBuffer> {
  const sections = sectionsOf(wasm);
  const added: Uint8Array[] = [];
  const addExport = (name: string, kind: number, index: number) =>
    added.push(Buffer.concat([withLength(Buffer.from(name)), Buffer.of(kind), lebEncode(index)]));

  addExport(EXPOSED.memory, EXPORT_KIND.memory, 0);
  for (const { id, body } of sections) {
    if (id === SECTION.table) addExport(EXPOSED.table, EXPORT_KIND.table, 0);
    if (id === SECTION.start) addExport(EXPOSED.start, EXPORT_KIND.function, takeNumber(body)[0]);
    if (id !== SECTION.global) continue;
    const [count] = takeNumber(body);
    for (let index = 0; index < count; index++) {
      addExport(EXPOSED.global + index, EXPORT_KIND.global, index);
    }
  }

  const rewritten = sections.flatMap(({ id, body }) => {
    if (id === SECTION.start) return [];
    if (id !== SECTION.export) return [Buffer.of(id), withLength(body)];
    const [count, existing] = takeNumber(body);
    const exports = Buffer.concat([lebEncode(count + added.length), existing, ...added]);
    return [Buffer.of(id), withLength(exports)];
  });
  return Buffer.concat([wasm.subarray(0, HEADER_BYTES), ...rewritten]);
}

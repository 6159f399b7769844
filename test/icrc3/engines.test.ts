import { bytesToHex } from "@noble/hashes/utils";
import { afterEach, expect, it, vi } from "vitest";
import { referenceHash } from "./support.js";

afterEach(() => vi.unstubAllGlobals());

const { Instance, Module, CompileError } = WebAssembly;
const block = { Map: [["amt", { Nat: 7n }]] };

/** Hashes replies of 2,000 blocks with a fresh copy of the module, and gives its tries to compile. */
async function triesToCompile(compile, replies = 5) {
  const spy = vi.fn(compile);
  vi.stubGlobal("WebAssembly", compile && { Instance, Module: spy });
  vi.resetModules();
  const { hashBlocks } = await import("../../src/icrc3/hash-blocks.js");
  const hashes = Array.from({ length: replies }, () => hashBlocks(Array(2000).fill(block))).flat();
  expect(hashes).toHaveLength(2000 * replies);
  expect([...new Set(hashes.map(bytesToHex))]).toEqual([bytesToHex(referenceHash(block))]);
  return spy.mock.results.map(({ type }) => type);
}

function compile(bytes) {
  return new Module(bytes);
}

it("compiles its WebAssembly once, and not for a short read", async () => {
  expect(await triesToCompile(compile, 2)).toEqual([]);
  expect(await triesToCompile(compile)).toEqual(["return"]);
});

it("hashes without WebAssembly, where it is missing or forbidden", async () => {
  expect(await triesToCompile(undefined)).toEqual([]);
  const refuse = function () {
    throw new CompileError("Wasm code generation disallowed by embedder");
  };
  expect(await triesToCompile(refuse)).toEqual(["throw"]);
});

it("does not try where a content security policy could report it", async () => {
  vi.stubGlobal("SecurityPolicyViolationEvent", class {});
  expect(await triesToCompile(compile)).toEqual([]);
});

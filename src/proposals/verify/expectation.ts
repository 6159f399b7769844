import { bytesToHex } from "@noble/hashes/utils";
import { equalBytes } from "../../core/bytes.js";
import { invalidArgument } from "../../core/errors/kit-error.js";
import { toBytes, toChoice, toNat64, toOpt, toPrincipal, toText } from "../../core/input.js";
import { hashModule } from "../../core/wasm-module.js";
import { HASH_BYTES } from "../../explain/effects.js";
import { CANISTER_TYPES } from "../explain/calls.js";
import { MODES } from "../explain/code.js";
import type { VerifyProposalParameters } from "./types.js";

/** What the reviewer gave, checked. */
export interface Expectation {
  targetId: string | undefined;
  module: Uint8Array | undefined;
  moduleHash: Uint8Array | undefined;
  args: Uint8Array | undefined;
  mode: string | undefined;
  payload: Uint8Array | undefined;
  functionId: bigint | undefined;
  method: string | undefined;
  canisterType: string | undefined;
}

export function toExpectation(given: VerifyProposalParameters): Expectation {
  const bytes = (
    name: "module" | "moduleHash" | "args" | "payload",
    length?: number,
  ): Uint8Array | undefined => toOpt(given[name], (value) => toBytes(value, name, length))[0];
  const module = bytes("module");
  const stated = bytes("moduleHash", HASH_BYTES);
  const moduleHash = module ? hashModule(module, "module") : stated;
  if (stated && moduleHash && !equalBytes(stated, moduleHash)) {
    throw invalidArgument(
      "moduleHash",
      `is not the hash of \`module\`, which is ${bytesToHex(moduleHash)}.`,
    );
  }
  return {
    targetId: toOpt(given.targetId, (id) => toPrincipal(id, "targetId").toText())[0],
    module,
    moduleHash,
    args: bytes("args"),
    mode: toOpt(given.mode, (mode) => toChoice(mode, "mode", MODES))[0],
    payload: bytes("payload"),
    functionId: toOpt(given.functionId, (id) => toNat64(id, "functionId"))[0],
    method: toOpt(given.method, (method) => toText(method, "method"))[0],
    canisterType: toOpt(given.canisterType, (type) =>
      toChoice(type, "canisterType", CANISTER_TYPES),
    )[0],
  };
}

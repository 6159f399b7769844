import { Principal } from "@dfinity/principal";
import type { Canister } from "./canister.js";
import type { Callback } from "./messages.js";

/** An `i32` arrives as a signed number, and an `i64` as a signed bigint. */
type Word = number | bigint;

// No canister is charged, so each has the same balance for ever.
const BALANCE = 10n ** 18n;
const CANISTER_REJECT = 4;
const RUNNING = 1;

const unsigned = (word: Word) => (typeof word === "bigint" ? Number(word) : word >>> 0);
const toU128 = (high: bigint, low: bigint) =>
  (BigInt.asUintN(64, high) << 64n) | BigInt.asUintN(64, low);

/** The `ic0` imports of the IC's interface specification, as far as the listed modules call them. */
export function systemApi(canister: Canister): WebAssembly.ModuleImports {
  const { host, stable } = canister;
  const now = () => canister.execution;

  function view(address: Word, length: Word): Uint8Array {
    const start = unsigned(address);
    return canister.heap.bytes.subarray(start, start + unsigned(length));
  }
  const bytesAt = (address: Word, length: Word) => view(address, length).slice();
  const textAt = (address: Word, length: Word) => Buffer.from(view(address, length)).toString();
  const principalAt = (address: Word, length: Word) =>
    Principal.fromUint8Array(bytesAt(address, length)).toText();

  function writeU128(address: Word, value: bigint): void {
    const memory = new DataView(canister.heap.bytes.buffer, unsigned(address));
    memory.setBigUint64(0, value, true);
    memory.setBigUint64(8, value >> 64n, true);
  }

  /** The pair of functions through which a canister reads bytes of the system. */
  function readable(name: string, get: () => Uint8Array) {
    return {
      [`${name}_size`]: () => get().length,
      [`${name}_copy`]: (address: Word, offset: Word, length: Word) => {
        const start = unsigned(offset);
        view(address, length).set(get().subarray(start, start + unsigned(length)));
      },
    };
  }

  function argument(): Uint8Array {
    const { call, response } = now();
    if (!response) return call.arg;
    return response.result.kind === "replied" ? response.result.reply : new Uint8Array();
  }
  function rejection() {
    const result = now().response?.result;
    return result?.kind === "rejected" ? result : { rejectCode: 0, rejectMessage: "" };
  }
  const message = {
    ...readable("msg_arg_data", argument),
    ...readable("msg_caller", () => Principal.fromText(now().call.caller).toUint8Array()),
    ...readable("msg_reject_msg", () => Buffer.from(rejection().rejectMessage)),
    msg_reject_code: () => rejection().rejectCode,
    msg_deadline: () => 0n,
    msg_reply_data_append(address: Word, length: Word) {
      now().replyParts.push(bytesAt(address, length));
    },
    msg_reply() {
      now().result = { kind: "replied", reply: new Uint8Array(Buffer.concat(now().replyParts)) };
    },
    msg_reject(address: Word, length: Word) {
      now().result = {
        kind: "rejected",
        rejectCode: CANISTER_REJECT,
        rejectMessage: textAt(address, length),
        errorCode: "IC0406",
      };
    },
  };

  const draft = () => now().draft!;
  const calls = {
    call_new(callee: Word, calleeLength: Word, name: Word, nameLength: Word, ...callbacks: Word[]) {
      now().draft = {
        canisterId: principalAt(callee, calleeLength),
        method: textAt(name, nameLength),
        argParts: [],
        cycles: 0n,
        onReply: callbacks.slice(0, 2) as Callback,
        onReject: callbacks.slice(2) as Callback,
      };
    },
    call_on_cleanup(...callback: Callback) {
      draft().onCleanup = callback;
    },
    call_data_append(address: Word, length: Word) {
      draft().argParts.push(bytesAt(address, length));
    },
    call_with_best_effort_response() {},
    call_perform() {
      now().outgoing.push(draft());
      return 0;
    },
  };

  const available = () => now().call.cycles - now().acceptedCycles;
  const refunded = () => now().response?.refund ?? 0n;
  function accept(most: bigint): bigint {
    const accepted = most < available() ? most : available();
    now().acceptedCycles += accepted;
    return accepted;
  }
  const cycles = {
    canister_cycle_balance: () => BALANCE,
    canister_cycle_balance128: (address: Word) => writeU128(address, BALANCE),
    canister_liquid_cycle_balance128: (address: Word) => writeU128(address, BALANCE),
    msg_cycles_available: available,
    msg_cycles_available128: (address: Word) => writeU128(address, available()),
    msg_cycles_refunded: refunded,
    msg_cycles_refunded128: (address: Word) => writeU128(address, refunded()),
    msg_cycles_accept: (most: bigint) => accept(toU128(0n, most)),
    msg_cycles_accept128(high: bigint, low: bigint, address: Word) {
      writeU128(address, accept(toU128(high, low)));
    },
    call_cycles_add(amount: bigint) {
      draft().cycles += toU128(0n, amount);
    },
    call_cycles_add128(high: bigint, low: bigint) {
      draft().cycles += toU128(high, low);
    },
    cost_call: (_nameBytes: bigint, _argBytes: bigint, address: Word) => writeU128(address, 0n),
    cost_create_canister: (address: Word) => writeU128(address, 0n),
  };

  const readStable = (address: Word, offset: Word, length: Word) =>
    stable.read(unsigned(offset), view(address, length));
  const writeStable = (offset: Word, address: Word, length: Word) =>
    stable.write(unsigned(offset), view(address, length));
  const stableMemory = {
    stable_size: () => stable.pageCount,
    stable64_size: () => BigInt(stable.pageCount),
    stable_grow: (pages: Word) => stable.grow(unsigned(pages)),
    stable64_grow: (pages: Word) => BigInt(stable.grow(unsigned(pages))),
    stable_read: readStable,
    stable64_read: readStable,
    stable_write: writeStable,
    stable64_write: writeStable,
  };

  const certification = {
    ...readable("data_certificate", () => (now().certificate ??= canister.certify())),
    data_certificate_present: () => Number(now().call.kind === "query"),
    in_replicated_execution: () => Number(now().call.kind === "update"),
    certified_data_set(address: Word, length: Word) {
      canister.certifiedData = bytesAt(address, length);
    },
  };

  const { rootKey } = host.replica;
  const surroundings = {
    ...readable("canister_self", () => Principal.fromText(canister.id).toUint8Array()),
    ...readable("subnet_self", () => Principal.selfAuthenticating(rootKey).toUint8Array()),
    ...readable("root_key", () => rootKey),
    time: () => host.timeNs,
    global_timer_set(atNs: bigint) {
      const previousNs = canister.timerNs;
      canister.timerNs = BigInt.asUintN(64, atNs);
      return previousNs;
    },
    performance_counter: () => 0n,
    canister_version: () => 1n,
    canister_status: () => RUNNING,
    env_var_count: () => 0,
    env_var_name_exists: () => 0,
    is_controller: (address: Word, length: Word) =>
      Number(canister.controller === principalAt(address, length)),
    debug_print: (address: Word, length: Word) => canister.log(textAt(address, length)),
    trap(address: Word, length: Word) {
      throw new Error(textAt(address, length));
    },
  };

  return { ...message, ...calls, ...cycles, ...stableMemory, ...certification, ...surroundings };
}

import { createHash } from "node:crypto";
import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import type { ReplicaCallResult } from "ic-governance-kit/testing";
import type { Host } from "./host.js";
import type { OpenCall } from "./messages.js";

const Bytes = IDL.Vec(IDL.Nat8);
const Target = IDL.Record({ canister_id: IDL.Principal });
const Installation = IDL.Record({
  wasm_module: Bytes,
  arg: Bytes,
  mode: IDL.Variant({ install: IDL.Reserved, reinstall: IDL.Reserved, upgrade: IDL.Reserved }),
});

/** The part of the management canister that ledgers use to spawn archives, and roots to upgrade. */
export function answerManagement(host: Host, call: OpenCall): ReplicaCallResult {
  try {
    const reply = run(host, call);
    call.cycles = 0n;
    return { kind: "replied", reply };
  } catch (error) {
    const rejectMessage = (error as Error).message;
    return { kind: "rejected", rejectCode: 4, rejectMessage, errorCode: undefined };
  }
}

function run(host: Host, { method, arg, caller }: OpenCall): Uint8Array {
  const argAs = <Arg>(type: IDL.Type) => IDL.decode([type], arg)[0] as Arg;
  function target() {
    const id = argAs<{ canister_id: Principal }>(Target).canister_id.toText();
    const canister = host.canisters.get(id);
    if (!canister) throw new Error(`Canister ${id} not found`);
    return canister;
  }

  switch (method) {
    case "raw_rand": {
      const bytes = createHash("sha256").update(`${caller} ${host.timeNs}`).digest();
      return IDL.encode([Bytes], [new Uint8Array(bytes)]);
    }
    case "create_canister":
      return IDL.encode([Target], [{ canister_id: Principal.fromText(host.create(caller).id) }]);
    case "install_code": {
      const code = argAs<{ wasm_module: Uint8Array; arg: Uint8Array; mode: object }>(Installation);
      target().install(code.wasm_module, code.arg, "upgrade" in code.mode ? "upgrade" : "install");
      break;
    }
    case "stop_canister":
    case "start_canister":
      target().isStopped = method === "stop_canister";
      break;
    case "update_settings":
    case "deposit_cycles":
      break;
    default:
      throw new Error(`The management method ${method} is not implemented`);
  }
  return IDL.encode([], []);
}

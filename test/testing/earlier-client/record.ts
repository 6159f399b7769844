// Prints recordings.json. Copy this folder into a checkout of c8c2248, and run it there with tsx.
import { Cbor } from "@dfinity/agent";
import { Principal } from "@dfinity/principal";
import { bytesToHex } from "@noble/hashes/utils";
import { toJson } from "ic-governance-kit";
import { CanisterRejection, LocalReplica } from "ic-governance-kit/testing";
import { identity, programs } from "./programs.js";

async function record({ arrange, prepare, run, maxReplyBytes = Infinity }) {
  const [replica, front] = [0, 1].map(() => LocalReplica.create({ time: new Date("2026-01-01") }));
  const simulated = arrange(replica);
  const { canisterId } = simulated;
  await prepare?.(simulated, replica, { agent: replica.createAgent({ identity }), canisterId });
  front.setTime(replica.timeNs);

  const calls = [];
  const forward = (call) => {
    const { canisterId: canister, method, kind, caller, arg } = call;
    const noted = {
      canister,
      method,
      kind,
      caller,
      time: `${replica.timeNs}`,
      arg: bytesToHex(arg),
    };
    const { reply, rejectCode = 5, rejectMessage } = replica.call(call);
    if (reply?.length <= maxReplyBytes) {
      calls.push({ ...noted, reply: bytesToHex(reply) });
      return reply;
    }
    const message = rejectMessage ?? TOO_LARGE;
    calls.push({ ...noted, reject: { code: rejectCode, message } });
    throw new CanisterRejection(message, rejectCode);
  };
  const fetch = (url, init) => {
    const { canister_id, method_name } = Cbor.decode(init.body).content;
    if (method_name) {
      const host = front.install({ canisterId: Principal.fromUint8Array(canister_id) });
      host.exposeBytes(method_name, "query", forward);
    }
    return front.fetch(url, init);
  };
  const result = await run({ agent: front.createAgent({ identity, fetch }), canisterId });
  return { canisterId, result: toJson(result), calls };
}

const TOO_LARGE = "Canister violated contract: ic0.msg_reply_data_append: payload too large";

const recordings = {};
for (const [name, program] of Object.entries(programs)) recordings[name] = await record(program);
console.log(JSON.stringify(recordings));

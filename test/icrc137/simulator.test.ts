import { hexToBytes } from "@noble/hashes/utils";
import { explainCommand, ICDEVS_LIFELINE_CANISTER_ID } from "ic-governance-kit/icrc137";
import { describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import { createWorld, TARGET } from "./world.js";

const { replica, addVeto, addCase } = createWorld();

describe("SimulatedVetoCanister", () => {
  it("makes the call that the mainnet lifeline made, and keeps its reply", async () => {
    const recording = loadRecording("icrc120-mainnet-upgrade");
    const [call] = recording.calls;
    replica.serve(recording);
    replica.setTime(1759947503044796132n);
    const { simulated, veto } = addVeto({
      canisterId: ICDEVS_LIFELINE_CANISTER_ID,
      vetoWindowNs: 60_000_000_000n,
    });
    const commandId = simulated.addCommand({
      canisterId: call.canister,
      method: call.method,
      args: call.arg,
    });
    replica.advance({ seconds: 59 });
    expect((await veto.getCommand({ commandId })).status).toBe("pending");
    replica.advance({ seconds: 1 });

    const command = await veto.getCommand({ commandId });
    expect(command).toMatchObject({
      id: 1n,
      status: "executed",
      scheduledAtNs: 1759947563044796132n,
      result: { kind: "replied", reply: hexToBytes(call.reply) },
    });
    expect(explainCommand({ command }).outcomes).toEqual([{ kind: "scheduled", id: 7n }]);
  });

  it("refuses a veto without the hash, from another council, or unpaid", async () => {
    const { veto, council, neuronId, proposal, commandId } = await addCase();
    const governanceCanisterId = council.canisterId;
    const motionId = council.addMotion({ ...proposal, neuronId });
    const bare = council.addMotion({ ...proposal, motionText: "Stop it", neuronId });
    for (const [change, reason] of [
      [{ motionId: bare }, "invalidMotion"],
      [{ motionId: 99 }, "invalidMotion"],
      [{ governanceCanisterId: TARGET }, "invalidMotion"],
      [{ commandId: 9 }, "notFound"],
      [{}, "insufficientAllowance"],
    ]) {
      const request = veto.requestVeto({ commandId, motionId, governanceCanisterId, ...change });
      expect((await kitErrorOf(request)).details.reason).toBe(reason);
    }
  });

  it.each([
    [true, "pending"],
    [false, "executed"],
  ])(
    "with vetoHoldsCommand %s, leaves a due command %s during the vote",
    async (vetoHoldsCommand, status) => {
      const { veto, council, neuronId, proposal, commandId } = await addCase({
        vetoFee: undefined,
        variant: { vetoHoldsCommand },
      });
      replica.advance({ days: 3 });
      const motionId = council.addMotion({ ...proposal, neuronId });
      await veto.requestVeto({ commandId, motionId, governanceCanisterId: council.canisterId });
      replica.advance({ days: 2 });
      expect((await veto.getCommand({ commandId })).status).toBe(status);
    },
  );
});

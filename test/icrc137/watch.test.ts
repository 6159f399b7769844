import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { collect } from "ic-governance-kit";
import { watchCommands } from "ic-governance-kit/icrc137";
import { afterEach, describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { createWorld, DAY_NS, TARGET } from "./world.js";

const { replica, addVeto, addCase, clientOf } = createWorld();
const pause = { canisterId: TARGET, method: "pause" };
const OTHER = "rrkah-fqaaa-aaaaa-aaaaq-cai";
const nameOf = (event) => `${event.kind} ${(event.command ?? event.stop).id}`;
const watch = (parameters) => watchCommands({ pollIntervalMs: 1, ...parameters });
afterEach(() => replica.clearFaults());

async function take(events, count) {
  const taken = [];
  while (taken.length < count) taken.push((await events.next()).value);
  return taken;
}

describe("watchCommands", () => {
  it("follows commands as they happen, each event once", async () => {
    const { simulated, veto } = addVeto();
    const events = watch({ veto });
    const next = async () => nameOf((await events.next()).value);
    simulated.addCommand(pause);
    expect(await next()).toBe("new 1");
    replica.advance({ days: 3, hours: 22 });
    simulated.addCommand(pause);
    expect(await next()).toBe("new 2");
    replica.advance({ hours: 1, minutes: 30 });
    expect(await next()).toBe("aboutToExecute 1");
    await veto.cancelCommand({ commandId: 2 });
    expect(await next()).toBe("canceled 2");
    replica.advance({ hours: 1 });
    expect(await next()).toBe("executed 1");
    await veto.requestEmergencyStop({ canisterId: TARGET });
    expect(await next()).toBe("emergencyStop 1");
  });

  it("tells all that happened while it was away, from the cursor of any event", async () => {
    const { simulated, veto, council, proposal, neuronId, whaleId } = await addCase({
      vetoFee: undefined,
      variant: { order: "newestFirst", cursor: "offset", maxPageSize: 2 },
    });
    const motionId = council.addMotion({ ...proposal, neuronId });
    await veto.requestVeto({ commandId: 1, motionId, governanceCanisterId: council.canisterId });
    council.vote({ neuronId: whaleId, proposalId: motionId, vote: "yes" });
    simulated.addCommand(pause);
    replica.advance({ days: 5 });
    simulated.addCommand({ ...pause, canisterId: OTHER });
    await veto.requestEmergencyStop({ canisterId: OTHER });
    const second = addVeto({ vetoWindowNs: DAY_NS / 48n });
    second.simulated.addCommand(pause);

    const expected = [
      "new 1",
      "vetoFiled 1",
      "vetoed 1",
      "new 2",
      "executed 2",
      "new 3",
      "stopped 3",
      "emergencyStop 1",
      "new 1",
      "aboutToExecute 1",
    ];
    const clients = [veto, second.veto];
    const events = await collect(watch({ veto: clients }), { limit: expected.length });
    expect(events.map(nameOf)).toEqual(expected);
    for (const [index, { cursor }] of events.slice(0, -1).entries()) {
      const resumed = watch({ veto: clients, cursor: JSON.parse(JSON.stringify(cursor)) });
      expect(nameOf((await resumed.next()).value)).toBe(expected[index + 1]);
    }
  });

  it("rides out one canister's outage, and goes on with the other", async () => {
    const [down, up] = [addVeto(), addVeto()];
    const errors = [];
    const events = watch({ veto: [down.veto, up.veto], onError: ({ code }) => errors.push(code) });
    const heal = replica.injectFault({
      kind: "stopped",
      canisterId: down.veto.canisterId,
      times: Infinity,
    });
    down.simulated.addCommand(pause);
    up.simulated.addCommand(pause);
    expect((await take(events, 1))[0].command.vetoCanisterId).toBe(up.veto.canisterId);
    replica.advance({ days: 5 });
    expect((await take(events, 1)).map(nameOf)).toEqual(["executed 1"]);
    heal();
    const missed = await take(events, 2);
    expect(missed.map(nameOf)).toEqual(["new 1", "executed 1"]);
    expect(missed[0].command.vetoCanisterId).toBe(down.veto.canisterId);
    expect(errors).toContain("CANISTER_STOPPED");
  });

  it("reports an unknown status, ignores a lagging node, and needs no stop listing", async () => {
    const host = replica.install();
    const statuses = ["pending", "running", "running", "executed", "pending", "executed"];
    const Request = IDL.Record({
      canister: IDL.Principal,
      method: IDL.Text,
      metadata: IDL.Vec(IDL.Null),
    });
    const request = { canister: Principal.fromText(TARGET), method: "m", metadata: [] };
    host.exposeBytes("icrc137_get_command_info", "query", ({ arg }) => {
      const [[prev]] = IDL.decode([IDL.Opt(IDL.Nat)], new Uint8Array(arg));
      const tag = (prev === undefined && statuses.shift()) || "canceled";
      const id = statuses.length > 0 ? 0n : 1n;
      const type = IDL.Record({
        id: IDL.Nat,
        request: Request,
        status: IDL.Variant({ [tag]: IDL.Null }),
        created_at: IDL.Nat,
        scheduled_for: IDL.Nat,
      });
      const command = {
        id,
        request,
        status: { [tag]: null },
        created_at: 0n,
        scheduled_for: 2n ** 70n,
      };
      return IDL.encode([IDL.Vec(type), IDL.Nat], [prev === undefined ? [command] : [], 1n]);
    });
    const events = await collect(watch({ veto: clientOf(host.canisterId) }), { limit: 4 });
    expect(events.map(nameOf)).toEqual(["new 0", "unknownStatus 0", "executed 0", "new 1"]);
  });

  it("ends with the signal, or with a wrong canister", async () => {
    const { veto } = addVeto();
    const signal = AbortSignal.timeout(50);
    expect((await kitErrorOf(watchCommands({ veto, signal }).next())).code).toBe("ABORTED");
    const wrong = clientOf(replica.install().canisterId);
    expect((await kitErrorOf(watch({ veto: wrong }).next())).code).toBe("STANDARD_NOT_SUPPORTED");
  });

  it("reads a cursor of version 1, and refuses a foreign or damaged one", async () => {
    const { veto, simulated } = addVeto();
    simulated.addCommand(pause);
    simulated.addCommand(pause);
    const watched = { nextCommandId: "2", nextStopId: "0", open: { 1: { veto: "7" } } };
    const cursorOf = (canisters) => ({ format: "command-cursor", version: 1, canisters });
    const cursor = cursorOf({ [veto.canisterId]: watched, [TARGET]: watched });
    const [event] = await take(watch({ veto, cursor }), 1);
    expect(event.cursor).toMatchObject(
      cursorOf({
        [veto.canisterId]: {
          nextCommandId: "3",
          nextStopId: "0",
          open: { 1: { veto: "7" }, 2: {} },
        },
        [TARGET]: watched,
      }),
    );
    for (const canisters of [
      { [TARGET]: watched },
      { [veto.canisterId]: { ...watched, nextStopId: 0 } },
      null,
    ]) {
      const error = await kitErrorOf(watch({ veto, cursor: cursorOf(canisters) }).next());
      expect(error.details).toEqual({ argument: "cursor" });
    }
    expect((await kitErrorOf(watch({ veto: [veto, veto] }).next())).details).toEqual({
      argument: "veto",
    });
  });
});

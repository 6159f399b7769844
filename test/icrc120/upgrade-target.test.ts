import { IDL } from "@dfinity/candid";
import { UpgradeTarget } from "ic-governance-kit/icrc120";
import { LocalReplica } from "ic-governance-kit/testing";
import { describe, expect, it, vi } from "vitest";
import { IMPATIENT, kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import { allowIgnoredKeys } from "../support/warnings.js";
import { hashOf, hex, moduleOf } from "./support.js";

allowIgnoredKeys();

const { Nat, Null, Text, Tuple, Variant } = IDL;
const METHOD = "icrc120_upgrade_finished";
const Deployed = Variant({ InProgress: Nat, Success: Nat, Failed: Tuple(Nat, Text) });
const T0 = 1_767_225_600_000_000_000n;
const [oldHash, moduleHash] = [1, 2].map((version) => hashOf(moduleOf(version)));

const replica = LocalReplica.create();
const agent = replica.createAgent({ retryTimes: 0 });
const host = replica.install();
const target = UpgradeTarget.create({ agent, canisterId: host.canisterId, transport: IMPATIENT });
const wait = (parameters?) =>
  target.waitForUpgrade({ moduleHash, pollIntervalMs: 1, ...parameters });

/** Answers with each status in turn. A function is run when its turn comes. */
function report(statuses, type = Deployed) {
  host.exposeBytes(METHOD, "query", () => {
    const next = statuses.length > 1 ? statuses.shift() : statuses[0];
    return IDL.encode([type], [typeof next === "function" ? next() : next]);
  });
}

describe("a real target, which refuses the query and always says Success", () => {
  const recording = loadRecording("icrc120-target-finished");
  const canisterId = recording.calls[0].canister;
  const real = UpgradeTarget.create({ agent, canisterId });
  const player = replica.serve(recording);
  const succeeded = { kind: "succeeded", finishedAtNs: BigInt(recording.expect.success) };

  it("is asked by an update", async () => {
    expect(await real.getUpgradeStatus()).toEqual(succeeded);
    expect(player.served).toEqual([0]);
  });

  it("is not believed until it runs the new module", async () => {
    const canister = replica.install({ canisterId });
    canister.setModuleHash(oldHash);
    const asked = player.served.length;
    const looks = vi.spyOn(agent, "readState");
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    const failing = kitErrorOf(
      real.waitForUpgrade({ moduleHash, timeoutMs: 20_000, pollIntervalMs: 1 }),
    );
    while (looks.mock.calls.length < 3) await vi.advanceTimersByTimeAsync(1);
    vi.advanceTimersByTime(20_000).useRealTimers();
    looks.mockRestore();
    const error = await failing;
    expect(error).toMatchObject({ code: "TIMEOUT", canisterId, details: { timeoutMs: 20_000 } });
    expect(error.message).toContain(`it runs module ${hex(oldHash)}`);
    expect(player.served).toHaveLength(asked);
    canister.setModuleHash(moduleHash);
    expect(await real.waitForUpgrade({ moduleHash })).toEqual(succeeded);
  });
});

it.each([
  [Deployed, { InProgress: T0 }, { kind: "inProgress", startedAtNs: T0 }],
  [Deployed, { Failed: [T0, "bad"] }, { kind: "failed", finishedAtNs: T0, message: "bad" }],
  [
    Variant({ Failed: Text }),
    { Failed: "drafted" },
    { kind: "failed", finishedAtNs: undefined, message: "drafted" },
  ],
  [
    Variant({ Paused: Null }),
    { Paused: null },
    { kind: "unknown", raw: expect.objectContaining({ payload: { kind: "null" } }) },
  ],
])("reads the deployed and the drafted status (%#)", async (type, status, expected) => {
  report([status], type);
  expect(await target.getUpgradeStatus()).toEqual(expected);
});

it("reads the certified module hash, and none for an empty canister", async () => {
  expect(await target.getModuleHash()).toBeUndefined();
  host.setModuleHash(moduleHash);
  expect(await target.getModuleHash()).toEqual(moduleHash);
  replica.injectFault({ kind: "forgedCertificate", on: ["readState"] });
  expect((await kitErrorOf(target.getModuleHash())).code).toMatch(/^CERTIFICATE_/);
});

describe("waitForUpgrade", () => {
  it("rides out a stopped target, an earlier upgrade's report and work in progress", async () => {
    host.setModuleHash(moduleHash);
    replica.injectFault({ kind: "stopped", method: METHOD });
    report([
      { Success: T0 - 1n },
      { Failed: [T0 - 1n, "earlier"] },
      { InProgress: T0 },
      { Success: T0 + 5n },
    ]);
    const outages = [];
    const status = await wait({ since: T0, onError: ({ code }) => outages.push(code) });
    expect(status).toEqual({ kind: "succeeded", finishedAtNs: T0 + 5n });
    expect(outages).toEqual(["CANISTER_STOPPED"]);
  });

  it("takes a Success of any time once it has seen the module change", async () => {
    host.setModuleHash(oldHash);
    report([{ Failed: [T0 - 9n, "earlier"] }, { Success: T0 - 9n }]);
    const looks = vi.spyOn(agent, "readState");
    const waiting = wait({ since: T0, timeoutMs: 5000 });
    await vi.waitFor(() => expect(looks.mock.calls.length).toBeGreaterThan(1));
    looks.mockRestore();
    host.setModuleHash(moduleHash);
    expect(await waiting).toEqual({ kind: "succeeded", finishedAtNs: T0 - 9n });
  });

  it("takes a scheduled upgrade's time for `since`", async () => {
    host.setModuleHash(moduleHash);
    report([{ Success: T0 - 5n }, { Success: T0 + 5n }]);
    const status = await wait({ targetId: "aaaaa-aa", timeoutSeconds: 1, requestedAtNs: T0 });
    expect(status.finishedAtNs).toBe(T0 + 5n);
  });

  it("throws the target's failure", async () => {
    host.setModuleHash(moduleHash);
    report([{ Failed: [T0, "migration broke"] }]);
    const error = await kitErrorOf(wait());
    expect(error).toMatchObject({
      code: "UPGRADE_FAILED",
      details: { reason: "reported", errorMessage: "migration broke" },
    });
    expect(error.message).toContain("migration broke");
  });

  it("does not take the Success of a module that was put back", async () => {
    host.setModuleHash(moduleHash);
    report([() => (host.setModuleHash(oldHash), { Success: T0 })]);
    expect(await kitErrorOf(wait())).toMatchObject({
      code: "UPGRADE_FAILED",
      details: { reason: "replaced" },
    });
  });

  it("ends at once for a canister without the method, and for a signal", async () => {
    const plain = replica.install();
    plain.setModuleHash(moduleHash);
    const waiting = UpgradeTarget.create({ agent, canisterId: plain.canisterId }).waitForUpgrade({
      moduleHash,
    });
    expect((await kitErrorOf(waiting)).code).toBe("STANDARD_NOT_SUPPORTED");

    const controller = new AbortController();
    host.setModuleHash(moduleHash);
    report([() => (controller.abort(), { InProgress: T0 })]);
    expect(
      (await kitErrorOf(wait({ signal: controller.signal, pollIntervalMs: 60_000 }))).code,
    ).toBe("ABORTED");
  });
});

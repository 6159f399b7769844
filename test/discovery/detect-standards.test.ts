import { IDL } from "@dfinity/candid";
import { afterEach, describe, expect, it } from "vitest";
import { detectStandards } from "ic-governance-kit";
import { LocalReplica, SimulatedNftCollection } from "ic-governance-kit/testing";
import { IMPATIENT, kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";

const replica = LocalReplica.create();
const agent = replica.createAgent({ retryTimes: 0 });
const detect = (canisterId, options = {}) =>
  detectStandards({ agent, canisterId, transport: IMPATIENT, ...options });

/** The numbers of the standards found, those that were probed with a question mark. */
async function numbersOf(canisterId, options) {
  const found = await detect(canisterId, options);
  return found
    .map(({ name, source }) => name.replace("ICRC-", "") + (source === "probed" ? "?" : ""))
    .join(" ");
}

function serve(...names) {
  const { canisterId } = replica.install();
  const calls = names.flatMap((name) => loadRecording(name).calls);
  const moved = calls.map((call) =>
    JSON.parse(JSON.stringify(call).replaceAll(call.canister, canisterId)),
  );
  replica.serve({ calls: moved }, { anyCaller: true });
  return canisterId;
}

function listing(method, names) {
  const host = replica.install();
  const type = IDL.Vec(IDL.Record({ name: IDL.Text, url: IDL.Text }));
  host.exposeBytes(method, "query", () =>
    IDL.encode([type], [names.map((name) => ({ name, url: "..." }))]),
  );
  return host;
}

afterEach(() => replica.clearFaults());

describe("detectStandards", () => {
  it("finds the block log that icrc_nft.mo serves and does not declare", async () => {
    const url = (n) => `https://github.com/dfinity/ICRC/ICRCs/ICRC-${n}`;
    expect(await detect(serve("nft-motoko-queries", "nft-motoko-log"))).toEqual([
      { name: "ICRC-3", source: "probed", url: undefined },
      ...[7, 10, 37].map((n) => ({ name: `ICRC-${n}`, source: "declared", url: url(n) })),
    ]);
  });

  it.each([
    ["nft-origyn-queries", "3 7 10 21 37"],
    ["motoko-0.3.5-log", "3?"],
    ["nns-neurons", ""],
  ])("reads %s", async (name, expected) => {
    expect(await numbersOf(serve(name))).toBe(expected);
  });

  it("reads the older lists, in any spelling", async () => {
    const draft = SimulatedNftCollection.create({ replica, implementation: "draft" });
    expect(await numbersOf(draft.canisterId)).toBe("3? 7");
    const { canisterId } = listing("icrc1_supported_standards", [
      "icrc2",
      "ICRC-1",
      "ICRC1",
      "DIP20",
    ]);
    expect(await numbersOf(canisterId)).toBe("DIP20 1 2");
  });

  it("counts an ICRC-10 list that does not name itself", async () => {
    expect(await numbersOf(listing("icrc10_supported_standards", ["ICRC-1"]).canisterId)).toBe(
      "1 10?",
    );
  });

  it("probes past a broken list, and counts a method that traps", async () => {
    const host = replica.install();
    host.exposeBytes("icrc10_supported_standards", "query", () => IDL.encode([IDL.Nat], [1n]));
    host.exposeBytes("icrc120_get_events", "query", () => {
      throw new Error("unexpected argument");
    });
    expect(await numbersOf(host.canisterId)).toBe("120?");
  });

  it("probes by query even when certified, and not for what is declared", async () => {
    const { canisterId } = SimulatedNftCollection.create({ replica, implementation: "motoko" });
    await detect(canisterId, { certified: true });
    const calls = replica.calls.filter((call) => call.canisterId === canisterId);
    expect(calls.map(({ method, kind }) => [method, kind])).toEqual([
      ["icrc10_supported_standards", "update"],
      ["icrc3_get_blocks", "query"],
    ]);
  });

  it.each([
    [{ kind: "stopped" }, "CANISTER_STOPPED"],
    [{ kind: "httpError", method: "icrc3_get_blocks" }, "NETWORK_ERROR"],
  ])("does not take %o for a missing standard", async (fault, code) => {
    const { canisterId } = replica.install();
    replica.injectFault({ ...fault, times: Infinity });
    expect((await kitErrorOf(detect(canisterId))).code).toBe(code);
  });

  it("rejects for a canister that does not exist, and for bad input", async () => {
    expect((await kitErrorOf(detect("ryjl3-tyaaa-aaaaa-aaaba-cai"))).code).toBe(
      "CANISTER_NOT_FOUND",
    );
    expect((await kitErrorOf(detectStandards())).code).toBe("INVALID_ARGUMENT");
  });
});

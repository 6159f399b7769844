import { Principal } from "@dfinity/principal";
import { collect } from "ic-governance-kit";
import { fileVeto, parseVetoBlock } from "ic-governance-kit/icrc137";
import { BlockLog } from "ic-governance-kit/icrc3";
import { describe, expect, it } from "vitest";
import { createWorld, ICP, me, TARGET } from "./world.js";

const who = { Blob: Principal.fromText(me).toUint8Array() };
const canister = { Blob: Principal.fromText(TARGET).toUint8Array() };
const nat = (value) => ({ Nat: BigInt(value) });
const memo = Uint8Array.of(1, 2);
const attached = { metadata: { Map: [["k", nat(1)]] }, memo: { Blob: memo }, requested_at: nat(8) };
const request = { metadata: [["k", nat(1)]], memo, requestedAtNs: 8n };
const blockOf = (btype, tx) => ({
  Map: [
    ["btype", { Text: btype }],
    ["ts", nat(9)],
    ["tx", { Map: Object.entries(tx) }],
  ],
});

// The fields of section 7 of the draft.
const BLOCKS = [
  [
    "137new_command",
    {
      requester: who,
      canister,
      method: { Text: "m" },
      method_args: { Blob: memo },
      scheduled_for: nat(5),
      ...attached,
    },
    {
      kind: "newCommand",
      requester: me,
      canisterId: TARGET,
      method: "m",
      args: memo,
      scheduledAtNs: 5n,
      ...request,
    },
  ],
  [
    "137command_cancel",
    { canceller: who, command_id: nat(1), reason: { Text: "typo" } },
    { kind: "commandCanceled", canceler: me, commandId: 1n, reason: "typo" },
  ],
  [
    "137veto_request",
    {
      veto_requester: who,
      command_id: nat(1),
      motion_id: nat(2),
      governance_canister: canister,
      ...attached,
    },
    {
      kind: "vetoRequested",
      requester: me,
      commandId: 1n,
      motionId: 2n,
      governanceCanisterId: TARGET,
      ...request,
    },
  ],
  [
    "137command_executed",
    { executor: who, command_id: nat(1), canister, method: { Text: "m" }, result_hash: nat(3) },
    {
      kind: "commandExecuted",
      executor: me,
      commandId: 1n,
      canisterId: TARGET,
      method: "m",
      resultHash: nat(3),
    },
  ],
  [
    "137command_vetoed",
    {
      veto_resolver: who,
      command_id: nat(1),
      veto_motion_id: nat(2),
      veto_approve: nat(3),
      veto_reject: nat(4),
      fee_amount: nat(5),
      fee_refunded: nat(6),
      timestamp: nat(7),
    },
    {
      kind: "commandVetoed",
      resolver: me,
      commandId: 1n,
      motionId: 2n,
      yesPower: 3n,
      noPower: 4n,
      fee: 5n,
      feeRefunded: 6n,
      resolvedAtNs: 7n,
    },
  ],
  [
    "137emergency_stop",
    { stop_requester: who, canister, deposit_amount: nat(5), ...attached },
    { kind: "emergencyStop", stopper: me, canisterId: TARGET, deposit: 5n, ...request },
  ],
  [
    "137emergency_stop_refund",
    { resolver: who, canister, stop_request_id: nat(1), refund_amount: nat(5), timestamp: nat(7) },
    {
      kind: "emergencyStopRefund",
      resolver: me,
      canisterId: TARGET,
      stopId: 1n,
      refund: 5n,
      resolvedAtNs: 7n,
    },
  ],
  [
    "137metadata_update",
    {
      updater: who,
      canister,
      changed_keys: { Array: [{ Text: "k" }] },
      new_values: { Array: [nat(1)] },
      timestamp: nat(7),
    },
    {
      kind: "metadataUpdate",
      updater: me,
      canisterId: TARGET,
      changedKeys: ["k"],
      newValues: [nat(1)],
      updatedAtNs: 7n,
    },
  ],
];

describe("parseVetoBlock", () => {
  it.each(BLOCKS)(
    "reads %s, and gives unknown if any field has another type",
    (btype, tx, event) => {
      expect(parseVetoBlock(blockOf(btype, tx))).toEqual({ ...event, loggedAtNs: 9n });
      for (const key of Object.keys(tx).filter((name) => name !== "result_hash")) {
        const block = blockOf(btype, { ...tx, [key]: { Int: -1n } });
        expect(parseVetoBlock(block)).toEqual({ kind: "unknown", btype, block });
      }
    },
  );

  it.each([blockOf("1mint", {}), blockOf("137new_command", {}), nat(1), undefined])(
    "gives unknown for what is no ICRC-137 block (%#)",
    (block) => expect(parseVetoBlock(block).kind).toBe("unknown"),
  );

  it("reads all eight types from the simulator's verified log", async () => {
    const { replica, addCase, configFor } = createWorld();
    const { simulated, veto, council, ledger, filing, whaleId } = await addCase();
    simulated.setVetoFee({ ledgerId: ledger.canisterId, amount: ICP });
    await fileVeto(filing).then(({ motionId }) =>
      council.vote({ neuronId: whaleId, proposalId: motionId, vote: "yes" }),
    );
    replica.advance({ hours: 1 });
    await veto.cancelCommand({
      commandId: simulated.addCommand({ canisterId: TARGET, method: "m" }),
    });
    await veto.requestEmergencyStop({ canisterId: TARGET });
    simulated.addCommand({ canisterId: TARGET, method: "m" });
    replica.advance({ days: 4 });
    await veto.resolveEmergencyStops({ canisterId: TARGET });

    const blocks = await collect(BlockLog.create(configFor(veto.canisterId)).blocks());
    const events = blocks.map(({ block }) => parseVetoBlock(block));
    expect(new Set(events.map(({ kind }) => kind))).toEqual(
      new Set(BLOCKS.map(([, , { kind }]) => kind)),
    );
    expect(events.find(({ kind }) => kind === "commandVetoed")).toMatchObject({
      fee: ICP,
      feeRefunded: ICP - 10_000n,
    });
  });
});

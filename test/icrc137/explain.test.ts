import { IDL, idlLabelToId } from "@dfinity/candid";
import { Principal as CanisterId } from "@dfinity/principal";
import { hexToBytes } from "@noble/hashes/utils";
import { fromJson, toJson } from "ic-governance-kit";
import { describe, expect, it } from "vitest";
import {
  Blob,
  hex,
  M,
  Mode,
  moduleOf,
  ORCHESTRATOR,
  OTHER,
  TARGET,
  UpgradeReply,
} from "../icrc120/support.js";
import { loadRecording } from "../support/recordings.js";
import {
  ANY_CODE,
  explain,
  hashA,
  hashB,
  kindsOf,
  MAINNET_HASH,
  mainnetCommand,
  NO_ARGS,
  orchestrate,
  other,
  recording,
  requestOf,
  target,
  textOf,
  upgrades,
} from "./explain-support.js";

const { Bool, Nat, Null, Opt, Principal, Record, Text, Variant, Vec } = IDL;
const FOUR_DAYS_NS = 4n * 86_400n * 10n ** 9n;

describe("the mainnet command", () => {
  const explanation = explain(mainnetCommand);

  it("is read in full", () => {
    const moduleHash = hexToBytes(MAINNET_HASH);
    expect(explanation).toMatchObject({
      canisterId: ORCHESTRATOR,
      basis: "methodName",
      unreadPaths: [],
      targetIds: [TARGET],
      installs: [{ targetId: TARGET, moduleHash }],
      outcomes: [{ kind: "scheduled", id: BigInt(recording.expect.requestId) }],
    });
    expect(explanation.actions).toEqual([
      {
        kind: "install",
        targetId: TARGET,
        moduleHash,
        mode: "upgrade",
        wasmMemoryPersistence: "keep",
        skipPreUpgrade: false,
        argBytes: hexToBytes(recording.expect.request.args),
        args: [{ kind: "opt", value: undefined }],
        steps: { stop: true, snapshot: false, restart: true, timeoutNs: 300_000_000_000n },
      },
    ]);
    expect(toJson(explanation.args)).not.toMatch(/"name":\{"\$undefined/);
    expect(fromJson(toJson(explanation))).toEqual(explanation);
  });

  it("reads as text, with the author's words marked", () => {
    expect(textOf(explanation)).toEqual([
      `Calls: ${ORCHESTRATOR}`,
      "Method: icrc120_upgrade_to",
      "Read as: the standard method of that name. Only the called canister's code decides what it does",
      `Upgrades: ${TARGET}`,
      `  Module hash: ${MAINNET_HASH}`,
      "  Main memory: kept",
      "  Stops it first: yes",
      "  Takes a snapshot first: no",
      "  Starts it afterwards: yes",
      "  Timeout: 5 minutes",
      "  SHA-256 of the module arguments: 30ea4d11c14e38d51e8243d78ce59422a801407a2c3aa4bd34be4d928ca5ce10",
      "  Module arguments: > (null)",
      "Veto window: 1 minute, until 2025-10-08T18:19:23.044Z",
      "Result: scheduled as request 7, which does not show that it was done",
      'The author says: > "icrc137_upgrade_type" = "veto_canister_upgrade"',
      'The author says: > "icrc137_description" = "Upgrade veto_canister through prod-orchestrator"',
      `The author says: > "icrc137_target_canister" = "${TARGET}"`,
      `The author says: > "icrc137_wasm_hash" = "${MAINNET_HASH}"`,
      `The author's memo: > "upgrade-1759947483563"`,
    ]);
  });

  it("has a short window, and nothing else to warn of", () => {
    expect(explanation.warnings).toEqual([
      { kind: "shortWindow", message: expect.stringContaining("1 minute, less than 4 days") },
    ]);
    const lasting = (ns) =>
      kindsOf(explain({ ...mainnetCommand, scheduledAtNs: mainnetCommand.createdAtNs + ns }));
    expect([lasting(FOUR_DAYS_NS), lasting(FOUR_DAYS_NS - 1n), lasting(-5n)]).toEqual([
      [],
      ["shortWindow"],
      ["shortWindow"],
    ]);
    expect(kindsOf(explain(mainnetCommand, { minWindowNs: 60_000_000_000n }))).toEqual([]);
  });

  it("is flagged when its callee is not among the trusted", () => {
    expect(
      kindsOf(explain(mainnetCommand.request, { trustedCanisterIds: [ORCHESTRATOR] })),
    ).toEqual([]);
    expect(kindsOf(explain(mainnetCommand.request, { trustedCanisterIds: [other] }))).toEqual([
      "untrustedCallee",
    ]);
  });
});

describe("ICRC-120 calls", () => {
  const options = (fields) => ({
    mode: { upgrade: [{ skip_pre_upgrade: [], wasm_memory_persistence: [], ...fields }] },
  });
  const controllers = (ids) => [
    "sys:controllers",
    { Array: ids.map((id) => ({ Blob: id.toUint8Array() })) },
  ];

  it("shows every item of a batch", () => {
    const explanation = explain(
      upgrades([{}, { canister_id: other, hash: hashB, mode: { reinstall: null } }]),
    );
    expect(explanation.installs).toEqual([
      { targetId: TARGET, moduleHash: hashA },
      { targetId: OTHER, moduleHash: hashB },
    ]);
    expect(explanation.targetIds).toEqual([TARGET, OTHER]);
    expect(explanation.warnings).toEqual([
      { kind: "reinstall", message: expect.stringContaining(OTHER) },
    ]);
  });

  it.each([
    [options({ skip_pre_upgrade: [true] }), ["dataLoss"]],
    [options({ wasm_memory_persistence: [{ replace: null }] }), ["dataLoss"]],
    [{ restart: false }, ["canisterStopped"]],
    [{ args: Uint8Array.of(1, 2) }, ["unreadableModuleArguments"]],
    [{ hash: hashA.subarray(1) }, ["unknownModule"]],
    [{ parameters: [[controllers([other])]] }, ["controllerChange"]],
    [{ parameters: [[["sys:controllers", { Nat: 1n }]]] }, ["controllerChange", "settingsChange"]],
    [{ parameters: [[["sys:freezing_threshold", { Nat: 1n }]]] }, ["settingsChange"]],
    [{ mode: { install: null } }, []],
  ])("warns about an upgrade (%#)", (fields, kinds) => {
    expect(kindsOf(explain(upgrades([fields])))).toEqual(kinds);
  });

  it.each([
    ["icrc120_create_snapshot", { restart: true }, "createSnapshot", [], []],
    ["icrc120_clean_snapshot", { snapshot_id: [1] }, "deleteSnapshot", ["dataLoss"], []],
    [
      "icrc120_revert_snapshot",
      { snapshot_id: [1], restart: true },
      "loadSnapshot",
      ["snapshotLoad"],
      [{ targetId: TARGET, moduleHash: undefined }],
    ],
    ["icrc120_start_canister", { timeout: 0n }, "start", [], []],
    ["icrc120_stop_canister", { timeout: 0n }, "stop", ["canisterStopped"], []],
    [
      "icrc120_config_canister",
      { configs: [controllers([])] },
      "configure",
      ["controllerChange"],
      [],
    ],
  ])("%s", (method, fields, kind, kinds, installs) => {
    const explanation = explain(orchestrate(method, [{ canister_id: target, ...fields }]));
    expect(explanation).toMatchObject({ actions: [{ kind, targetId: TARGET }], installs });
    expect(kindsOf(explanation)).toEqual(kinds);
  });

  it("does not let a first list of controllers hide a second", () => {
    const configs = [controllers([target]), controllers([other])];
    const explanation = explain(
      orchestrate("icrc120_config_canister", [{ canister_id: target, configs }]),
    );
    expect(explanation.warnings[0].message).toContain("repeated");
    expect(explanation.actions[0].others).toEqual([configs[1]]);
  });

  it("decodes the module's own arguments, with the names that it knows or is given", () => {
    const Init = Opt(Record({ icrc137Args: Opt(Record({ backdoor: Principal })) }));
    const request = upgrades([
      { args: IDL.encode([Init], [[{ icrc137Args: [{ backdoor: other }] }]]) },
    ]);
    const shown = (name) =>
      `  Module arguments: > (opt record { icrc137Args = opt record { ${name} = principal ${OTHER} } })`;
    expect(textOf(explain(request))).toContain(shown(idlLabelToId("backdoor")));
    expect(textOf(explain(request, { names: ["backdoor"] }))).toContain(shown("backdoor"));
  });

  it("decodes a result that holds a refusal, a failure, or no Candid", () => {
    const ran = (result) => explain({ ...mainnetCommand, request: upgrades([{}, {}]), result });
    const refused = ran({
      kind: "replied",
      reply: IDL.encode([UpgradeReply], [[{ Ok: 1n }, { Err: { Generic: "no" } }]]),
    });
    expect(refused.outcomes).toMatchObject([
      { kind: "scheduled" },
      { kind: "refused", error: { name: "Generic" } },
    ]);
    expect(textOf(refused)).toContain('Result 2, a refusal: > variant { Generic = "no" }');
    expect(textOf(ran({ kind: "failed", message: "trapped" }))).toContain(
      'The call failed: > "trapped"',
    );
    expect(ran({ kind: "replied", reply: Uint8Array.of(1) })).toMatchObject({
      reply: undefined,
      outcomes: [],
    });
  });
});

describe("metadata", () => {
  const claim = (key) => (value) => [key, typeof value === "string" ? { Text: value } : value];
  const [hashIs, targetIs] = ["icrc137_wasm_hash", "icrc137_target_canister"].map(claim);
  const two = [{}, { canister_id: other, hash: hashB }];

  it.each([
    [
      "other spellings of the truth",
      [{}],
      [
        hashIs(` 0x${hex(hashA).toUpperCase()}`),
        hashIs({ Blob: hashA }),
        targetIs({ Principal: TARGET }),
      ],
      [],
    ],
    ["a list that is complete", two, [hashIs({ Array: [{ Blob: hashB }, { Blob: hashA }] })], []],
    ["another hash", [{}], [hashIs(hex(hashB))], ["moduleHashMismatch"]],
    ["the orchestrator as the target", [{}], [targetIs(ORCHESTRATOR)], ["targetMismatch"]],
    [
      "a false second entry",
      [{}],
      [hashIs(hex(hashA)), hashIs(hex(hashB))],
      ["moduleHashMismatch"],
    ],
    ["something that is no hash", [{}], [hashIs("the audited one")], ["moduleHashMismatch"]],
    [
      "only the first of a batch",
      two,
      [hashIs(hex(hashA)), targetIs(TARGET)],
      ["moduleHashMismatch", "targetMismatch"],
    ],
    ["an upgrade, in an empty batch", [], [hashIs(hex(hashA))], ["moduleHashMismatch"]],
  ])("that gives %s", (_, items, metadata, kinds) => {
    expect(kindsOf(explain(upgrades(items, { metadata })))).toEqual(kinds);
  });

  it("is quoted with the truth in the warning", () => {
    const [{ message }] = explain(upgrades([{}], { metadata: [hashIs(hex(hashB))] })).warnings;
    expect(message).toBe(
      `The metadata gives the module hash as ${hex(hashB)}, but the call's bytes have ${hex(hashA)}.`,
    );
  });

  it("is neither confirmed nor contradicted by a call that is not understood", () => {
    const metadata = [hashIs(hex(hashA)), targetIs(TARGET)];
    expect(kindsOf(explain(requestOf(OTHER, "upgrade", [], [], { metadata })))).toEqual([
      "unknownEffect",
      "unconfirmedClaim",
      "unconfirmedClaim",
    ]);
  });
});

describe("management canister calls", () => {
  const manage = (method, fields, value, canisterId = "aaaaa-aa") =>
    requestOf(
      canisterId,
      method,
      [Record({ canister_id: Principal, ...fields })],
      [{ canister_id: target, ...value }],
    );
  const installCode = (canisterId?) =>
    manage(
      "install_code",
      { wasm_module: Blob, arg: Blob, mode: Mode },
      { wasm_module: moduleOf(2), arg: NO_ARGS, mode: { reinstall: null } },
      canisterId,
    );

  it("hashes the module of install_code", () => {
    const explanation = explain(installCode(), { trustedCanisterIds: [] });
    expect(explanation).toMatchObject({
      basis: "management",
      installs: [{ targetId: TARGET, moduleHash: hashB }],
    });
    expect(kindsOf(explanation)).toEqual(["reinstall"]);
  });

  it("does not take another canister's install_code for the network's", () => {
    expect(explain(installCode(OTHER))).toMatchObject({
      basis: "structure",
      installs: [ANY_CODE],
      targetIds: [OTHER],
    });
  });

  it("reads the target and hash of install_chunked_code, not those of its store and chunks", () => {
    const Args = Record({
      target_canister: Principal,
      store_canister: Opt(Principal),
      wasm_module_hash: Blob,
      chunk_hashes_list: Vec(Record({ hash: Blob })),
      arg: Blob,
      mode: Mode,
    });
    const args = {
      target_canister: target,
      store_canister: [other],
      wasm_module_hash: hashB,
      chunk_hashes_list: [{ hash: hashA }],
      arg: [],
      mode: { upgrade: [] },
    };
    expect(explain(requestOf("aaaaa-aa", "install_chunked_code", [Args], [args]))).toMatchObject({
      installs: [{ targetId: TARGET, moduleHash: hashB }],
      warnings: [],
    });
  });

  it("reads update_settings", () => {
    const settings = Record({
      controllers: Opt(Vec(Principal)),
      freezing_threshold: Opt(Nat),
      wasm_memory_threshold: Opt(Nat),
      log_visibility: Opt(Variant({ public: Null })),
    });
    const explanation = explain(
      manage(
        "update_settings",
        { settings },
        {
          settings: {
            controllers: [[other]],
            freezing_threshold: [0n],
            wasm_memory_threshold: [7n],
            log_visibility: [{ public: null }],
          },
        },
      ),
    );
    expect(kindsOf(explanation)).toEqual(["controllerChange", "settingsChange"]);
    expect(textOf(explanation).slice(3)).toEqual([
      `Changes settings of: ${TARGET}`,
      `  Controllers: ${OTHER}`,
      "  Freezing threshold in seconds: 0",
      "  Log visibility: public",
      '  Other entry: > "sys:wasm_memory_threshold" = 7',
    ]);
  });

  it.each([
    [
      "load_canister_snapshot",
      { snapshot_id: Blob },
      { snapshot_id: [1] },
      ["loadSnapshot"],
      ["snapshotLoad"],
    ],
    [
      "delete_canister_snapshot",
      { snapshot_id: Blob },
      { snapshot_id: [1] },
      ["deleteSnapshot"],
      ["dataLoss"],
    ],
    [
      "take_canister_snapshot",
      { uninstall_code: Opt(Bool) },
      { uninstall_code: [true] },
      ["createSnapshot", "uninstall"],
      ["dataLoss"],
    ],
    ["uninstall_code", {}, {}, ["uninstall"], ["dataLoss"]],
    ["delete_canister", {}, {}, ["delete"], ["dataLoss"]],
    ["stop_canister", {}, {}, ["stop"], ["canisterStopped"]],
    ["start_canister", {}, {}, ["start"], []],
    ["deposit_cycles", {}, {}, ["depositCycles"], []],
    ["upload_canister_snapshot_data", {}, {}, [], ["unknownEffect"]],
  ])("%s", (method, fields, value, actions, kinds) => {
    const explanation = explain(manage(method, fields, value));
    expect(explanation.actions.map(({ kind }) => kind)).toEqual(actions);
    expect(kindsOf(explanation)).toEqual(kinds);
  });

  it("names the canister that gets deposited cycles", () => {
    const { warnings } = explain({ ...manage("deposit_cycles", {}, {}), cycles: 5n });
    expect(warnings).toEqual([
      { kind: "cyclesAttached", message: "5 cycles go to anj66-3yaaa-aaaai-atlcq-cai." },
    ]);
  });
});

describe("calls that a real ledger took", () => {
  const { calls } = loadRecording("ledger-approvals");
  const Account = Record({ owner: Principal });

  it.each([
    ["icrc1_transfer", "to", "transfer", "tokenTransfer"],
    ["icrc2_approve", "spender", "approve", "tokenApproval"],
    ["icrc2_transfer_from", "to", "transfer", "tokenTransfer"],
  ])("%s", (method, party, kind, warning) => {
    const recorded = [...calls, ...loadRecording("ledger-log").calls].filter(
      (call) => call.method === method && call.reply,
    );
    expect(recorded.length).toBeGreaterThan(0);
    for (const { canister, arg, reply } of recorded) {
      const [sent] = IDL.decode([Record({ [party]: Account, amount: Nat })], hexToBytes(arg));
      const [answer] = IDL.decode([Variant({ Ok: Nat, Err: IDL.Reserved })], hexToBytes(reply));
      const explanation = explain({
        ...mainnetCommand,
        request: { canisterId: canister, method, args: hexToBytes(arg), metadata: [] },
        result: { kind: "replied", reply: hexToBytes(reply) },
      });
      expect(explanation).toMatchObject({
        actions: [
          {
            kind,
            targetId: canister,
            amount: sent.amount,
            to: { owner: sent[party].owner.toText() },
          },
        ],
        installs: [],
        outcomes: ["Ok" in answer ? { kind: "ok", id: answer.Ok } : { kind: "refused" }],
      });
      if (method === "icrc2_transfer_from") {
        const [{ from }] = IDL.decode([Record({ from: Account })], hexToBytes(arg));
        expect(explanation.actions[0].from.owner).toBe(from.owner.toText());
      }
      expect(kindsOf(explanation)).toContain(warning);
    }
  });
});

describe("other calls", () => {
  const Fee = Record({ payee: Principal, amount: Nat, hook: Blob });
  const request = requestOf(
    OTHER,
    "set_fee",
    [Fee],
    [{ payee: target, amount: 5n, hook: IDL.encode([Text], ["inner"]) }],
  );

  it("are read by their structure, nested messages too", () => {
    const explanation = explain(request);
    expect(explanation).toMatchObject({
      basis: "structure",
      typedArgs: undefined,
      installs: [ANY_CODE],
    });
    const text = textOf(explanation).at(-1);
    for (const part of [
      "amount = 5",
      `${idlLabelToId("payee")} = principal ${TARGET}`,
      'candid ("inner")',
    ]) {
      expect(text).toContain(part);
    }
  });

  it("are typed by a supplied interface, which does not make them harmless", () => {
    const explanation = explain(request, {
      idl: ({ IDL }) => IDL.Service({ set_fee: IDL.Func([Fee], [], []) }),
    });
    expect(explanation).toMatchObject({
      basis: "idl",
      typedArgs: [{ payee: TARGET, amount: 5n }],
      installs: [ANY_CODE],
    });
    expect(textOf(explanation).at(-1)).toContain(`payee = principal ${TARGET}`);
    expect(kindsOf(explanation)).toEqual(["unknownEffect"]);
  });

  it("are flagged where they do not fit that interface", () => {
    const explanation = explain(request, {
      idl: ({ IDL }) => IDL.Service({ set_fee: IDL.Func([Nat], [], []) }),
    });
    expect(explanation.basis).toBe("structure");
    expect(kindsOf(explanation)).toContain("unreadableArguments");
  });

  it("show an upgrade that is nested in further commands, down to a limit", () => {
    const Request = Vec(
      Record({ canister: Principal, method: Text, method_args: Opt(Blob), metadata: M }),
    );
    const nest = ({ canisterId, method, args }, times) => {
      const inner = {
        canister: CanisterId.fromText(canisterId),
        method,
        method_args: [args],
        metadata: [],
      };
      const outer = requestOf(OTHER, "icrc137_request_command", [Request], [[inner]]);
      return times > 1 ? nest(outer, times - 1) : outer;
    };
    const explanation = explain(nest(upgrades([{ mode: { reinstall: null } }]), 2));
    expect(explanation).toMatchObject({
      targetIds: [TARGET],
      installs: [{ targetId: TARGET, moduleHash: hashA }],
    });
    expect(kindsOf(explanation)).toEqual(["reinstall", "nestedCommand"]);
    expect(textOf(explanation)).toContain(`      Module hash: ${hex(hashA)}`);
    expect(explain(nest(upgrades([{}]), 50)).installs).toEqual([ANY_CODE]);
  });
});

import { IDL } from "@dfinity/candid";
import { hexToBytes } from "@noble/hashes/utils";
import { describe, expect, it } from "vitest";
import { collect, fromJson, toJson } from "ic-governance-kit";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import { A, B, C, clientOf, D, E, outcomesType, replica, subaccount } from "./support.js";

/** Serves recorded calls on a canister of their own. Arguments must match unless `options` say. */
function serve(calls, options = {}, caller = A) {
  const { canisterId } = replica.install();
  const moved = calls.map((call) =>
    JSON.parse(JSON.stringify(call).replaceAll(call.canister, canisterId)),
  );
  const player = replica.serve({ calls: moved }, { anyCaller: true, ...options });
  return { collection: clientOf(canisterId, caller), player, canisterId };
}
const callsOf = (name) => loadRecording(`nft-${name}`).calls;

describe.each(["motoko", "origyn"])("recorded reads of %s", (name) => {
  const recording = loadRecording(`nft-${name}-queries`);

  it("gives the collection's metadata", async () => {
    expect(await serve(recording.calls).collection.getMetadata()).toMatchObject({
      name: "Test NFTs",
      symbol: "TNFT",
      description: "A test collection",
      logo: "https://example.com/logo.png",
      totalSupply: BigInt(recording.expect.tokens.length),
      supplyCap: 1000n,
    });
    const { collection } = serve(callsOf(`${name}-defaults`));
    expect(await collection.getMetadata()).toMatchObject({ logo: undefined, supplyCap: undefined });
    expect(await collection.getTotalSupply()).toBe(1n);
  });

  it("gives the limits", async () => {
    expect(await serve(recording.calls).collection.getLimits()).toEqual({
      maxQueryBatchSize: 5,
      maxUpdateBatchSize: 3,
      defaultPageSize: 6,
      maxPageSize: 8,
      maxMemoBytes: 32,
      maxApprovals: name === "motoko" ? 30 : 3,
      maxRevocations: 2,
      atomicBatchTransfers: false,
      ...(name === "motoko" && {
        txWindowNs: 86_400_000_000_000n,
        permittedDriftNs: 120_000_000_000n,
      }),
    });
  });

  it("answers by position, and sends a repeated id once", async () => {
    const { collection } = serve(recording.calls);
    expect(await collection.getOwners({ tokenIds: [1, "999", 1n, 17] })).toEqual([
      { owner: A },
      undefined,
      { owner: A },
      { owner: A, subaccount: subaccount(1) },
    ]);
    const [first, missing, second] = await collection.getTokenMetadata({ tokenIds: [1, 999, 2] });
    expect(Object.fromEntries(first).traits).toEqual({
      Map: [
        ["tags", { Array: [{ Text: "a" }, { Int: -5n }] }],
        ["thumb", { Blob: Uint8Array.of(1, 2, 3) }],
      ],
    });
    expect([missing, Object.fromEntries(second).name]).toEqual([undefined, { Text: "Token 2" }]);
  });

  it("lists an owner's tokens", async () => {
    const tokens = await collect(serve(recording.calls).collection.tokens({ owner: A }));
    expect(tokens).toEqual(recording.expect.tokensOfA.map(BigInt));
  });

  it("lists all tokens", async () => {
    const pages = recording.calls.filter((call) => call.note.startsWith("default take"));
    const prevOf = (arg) => IDL.decode([IDL.Opt(IDL.Nat)], arg)[0][0];
    const matchArguments = (sent, call) => prevOf(sent.arg) === prevOf(hexToBytes(call.arg));
    const tokens = await collect(serve(pages, { matchArguments }).collection.tokens());
    expect(tokens).toEqual(recording.expect.tokens.map(BigInt));
  });

  it("passes on is_approved", async () => {
    const approvals = [
      [11, C],
      [11, D],
      [11, B],
      [999, C],
      [11, A],
    ].map(([tokenId, spender]) => ({ tokenId, spender }));
    expect(await serve(callsOf(`${name}-approvals`)).collection.isApproved({ approvals })).toEqual([
      true,
      false,
      false,
      false,
      name === "origyn",
    ]);
  });
});

it("reads a window in nanoseconds, and limits that are not declared", async () => {
  const defaults = callsOf("origyn-defaults").filter(({ method }) => method !== "icrc7_tx_window");
  expect(await serve([...defaults, callsOf("origyn-window")[0]]).collection.getLimits()).toEqual({
    txWindowNs: 86_400_000_000_000n,
    atomicBatchTransfers: false,
  });
});

describe("recorded approval lists", () => {
  const spenders = async (list) => (await collect(list)).map(({ spender }) => spender.owner);
  // The recordings do not go on to the empty page after the last item.
  function serveWithEnd(calls, method) {
    const recorded = calls.filter((call) => call.method === method);
    const { canisterId: inner } = serve(recorded);
    const { canisterId } = replica.install();
    replica.install({ canisterId }).exposeBytes(method, "query", (call) => {
      const result = replica.call({ ...call, canisterId: inner });
      return result.reply ?? IDL.encode([IDL.Vec(IDL.Empty)], [[]]);
    });
    return clientOf(canisterId);
  }

  it("origyn: pages token approvals", async () => {
    const collection = serveWithEnd(callsOf("origyn-approvals"), "icrc37_get_token_approvals");
    const approvals = await collect(collection.tokenApprovals({ tokenId: 11, pageSize: 2 }));
    expect(approvals.map(({ spender }) => spender)).toEqual([
      { owner: E },
      { owner: D, subaccount: subaccount(4) },
      { owner: C },
    ]);
    expect(approvals[2]).toMatchObject({
      expiresAtNs: 1760173280000000000n,
      isExpired: false,
      createdAtNs: 1760086895000000000n,
      memo: new TextEncoder().encode("ok"),
    });
  });

  it.each([
    ["motoko", [D, E, C]],
    ["origyn", [E, D, C]],
  ])("%s: pages collection approvals with the cursor that it understands", async (name, order) => {
    const collection = serveWithEnd(
      callsOf(`${name}-approvals`),
      "icrc37_get_collection_approvals",
    );
    expect(await spenders(collection.collectionApprovals({ owner: A, pageSize: 2 }))).toEqual(
      order,
    );
  });

  it("motoko: falls back to a list of ids, and says so when page 1 repeats at the largest size", async () => {
    const calls = callsOf("motoko-limit").filter(
      ({ method }) => method === "icrc37_get_token_approvals",
    );
    const two = { ...callsOf("motoko-queries")[16], method: "icrc7_max_take_value" };
    const error = await kitErrorOf(
      collect(serve([...calls, two]).collection.tokenApprovals({ tokenId: 11 })),
    );
    expect([error.code, error.details]).toEqual(["LIST_INCOMPLETE", { received: 2 }]);
  });

  it.each([
    ["approval without created_at_time", 3, { spender: { owner: E }, isExpired: false }],
    [
      "expired approvals",
      14,
      {
        spender: { owner: D },
        isExpired: true,
        expiresAtNs: 1760087039000000000n,
        createdAtNs: 1760086993000000000n,
      },
    ],
  ])("motoko: %s", async (note, tokenId, approval) => {
    const calls = callsOf("motoko-approvals").filter((call) => call.note === note);
    const { collection } = serve(calls, { matchArguments: () => true });
    expect(await collect(collection.tokenApprovals({ tokenId }))).toEqual([approval]);
  });
});

describe("recorded updates", () => {
  const Bytes = IDL.Opt(IDL.Vec(IDL.Nat8));
  const Account = IDL.Opt(IDL.Record({ owner: IDL.Principal, subaccount: Bytes }));
  const Time = IDL.Opt(IDL.Nat64);
  const fields = {
    spender: Account,
    from_subaccount: Bytes,
    memo: Bytes,
    created_at_time: Time,
    expires_at: Time,
  };
  const Item = IDL.Record({
    ...fields,
    token_id: IDL.Opt(IDL.Nat),
    from: Account,
    to: Account,
    approval_info: IDL.Opt(IDL.Record(fields)),
  });
  const METHODS = {
    icrc7_transfer: ["transfer", "transfers"],
    icrc37_transfer_from: ["transferFrom", "transfers"],
    icrc37_approve_tokens: ["approveTokens", "approvals"],
    icrc37_approve_collection: ["approveCollection", "approvals"],
    icrc37_revoke_token_approvals: ["revokeTokenApprovals", "revocations"],
    icrc37_revoke_collection_approvals: ["revokeCollectionApprovals", "revocations"],
  };

  function inputsOf(arg, method) {
    const account = ([wire]) =>
      wire && { owner: wire.owner.toText(), subaccount: wire.subaccount[0] };
    return IDL.decode([IDL.Vec(Item)], arg)[0].map((item) => {
      const info = item.approval_info[0] ?? item;
      return {
        tokenId: item.token_id[0],
        from: account(item.from),
        to: account(item.to),
        spender: account(info.spender) ?? (method.includes("revoke") ? "all" : undefined),
        fromSubaccount: info.from_subaccount[0],
        memo: info.memo[0],
        createdAt: info.created_at_time[0],
        expiresAt: info.expires_at[0],
      };
    });
  }

  /** What the library decoder reads, given the ledger's own types. */
  function expectedOf(name, call) {
    if (call.reject) return [{ kind: "unknown", error: { code: "CANISTER_TRAPPED" } }];
    const isOrigyn = name.startsWith("origyn");
    const isWrapped = isOrigyn && call.method !== "icrc7_transfer";
    const type = outcomesType(isOrigyn && !isWrapped ? IDL.Nat : IDL.Nat64);
    const [reply] = IDL.decode(
      [isWrapped ? IDL.Variant({ Ok: type }) : type],
      hexToBytes(call.reply),
    );
    return (isWrapped ? reply.Ok : reply).map(([{ Ok, Err }]) => {
      if (!Err || Err.Duplicate) {
        return {
          kind: "ok",
          value: { blockIndex: Ok ?? Err.Duplicate.duplicate_of, duplicate: !!Err },
        };
      }
      const [[label, payload]] = Object.entries(Err);
      const reason =
        { GenericError: "generic", GenericBatchError: "batch" }[label] ??
        label[0].toLowerCase() + label.slice(1);
      const details = {
        reason,
        ...(payload?.message && { errorMessage: payload.message, errorCode: payload.error_code }),
        ...(payload?.ledger_time && { ledgerTimeNs: payload.ledger_time }),
      };
      return { kind: "error", error: { code: "NFT_REFUSED", method: call.method, details } };
    });
  }

  const names = ["defaults", "transfers", "approvals"].flatMap((part) => [
    `motoko-${part}`,
    `origyn-${part}`,
  ]);
  it.each([...names, "motoko-limit", "origyn-window"])(
    "%s: sends the same items and reads each reply",
    async (name) => {
      const updates = callsOf(name).filter(
        ({ kind, note }) => kind === "update" && note !== "empty batch",
      );
      for (const call of name === "motoko-limit" ? updates.slice(-2) : updates) {
        const inputs = inputsOf(hexToBytes(call.arg), call.method);
        // Where the recorded item has no time, the client adds one.
        const comparable = (items) =>
          toJson(
            items.map((item, i) => ({
              ...item,
              createdAt: inputs[i]?.createdAt && item.createdAt,
            })),
          );
        const matchArguments = (sent) =>
          comparable(inputsOf(sent.arg, call.method)) === comparable(inputs);
        const { collection, player } = serve([call], { matchArguments });
        const [method, key] = METHODS[call.method];

        const results = await collection[method]({ [key]: inputs });
        const expected = expectedOf(name, call);
        expect(player.served, call.note).toEqual([0]);
        expect(results, call.note).toHaveLength(inputs.length);
        expect(results.slice(0, expected.length), call.note).toMatchObject(expected);
        expect(fromJson(toJson(results))).toEqual(results);
        if (/Batch|Anonymous/.test(JSON.stringify(call.decoded ?? ""))) {
          for (const rest of results.slice(expected.length)) expect(rest.kind).toBe("notAttempted");
        }
      }
    },
    60_000,
  );
});

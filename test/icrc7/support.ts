import { IDL } from "@dfinity/candid";
import { NftCollection } from "ic-governance-kit/icrc7";
import { LocalReplica, SimulatedNftCollection, testIdentity } from "ic-governance-kit/testing";
import { IMPATIENT } from "../support/errors.js";

// The recordings' principals a to e have the seeds 2 to 6.
export const [A, B, C, D, E] = [2, 3, 4, 5, 6].map((n) => testIdentity(n).getPrincipal().toText());

export const subaccount = (last) =>
  Uint8Array.from({ length: 32 }, (_, i) => (i === 31 ? last : 0));
export const range = (length) => Array.from({ length }, (_, i) => BigInt(i + 1));

/** `ok`, `notAttempted` and `unknown` as they are, and a refusal by its reason. */
export const summary = (results) =>
  results.map((result) => (result.kind === "error" ? result.error.details.reason : result.kind));

export const replica = LocalReplica.create({ time: new Date("2026-01-01") });

const agents = new Map();
export function agentOf(principal) {
  const seed = [A, B, C, D, E].indexOf(principal) + 2;
  const identity = seed > 1 ? testIdentity(seed) : undefined;
  if (!agents.has(seed)) agents.set(seed, replica.createAgent({ identity, retryTimes: 0 }));
  return agents.get(seed);
}

export const clientOf = (canisterId, caller = A) =>
  NftCollection.create({ agent: agentOf(caller), canisterId, transport: IMPATIENT });

/** A simulated collection in which A holds the tokens 1 to `count`, and A's client for it. */
export function setUp(count, config = {}) {
  const simulated = SimulatedNftCollection.create({ replica, ...config });
  const { canisterId } = simulated;
  const tokenIds = range(count).map(() => simulated.mint({ to: A }));
  const calls = (method) =>
    replica.calls.filter((call) => call.canisterId === canisterId && call.method === method);
  return {
    simulated,
    canisterId,
    tokenIds,
    calls,
    collection: clientOf(canisterId),
    owners: () => tokenIds.map((tokenId) => simulated.ownerOf({ tokenId })?.owner),
    /** The number of items in each call of a batch method. */
    sizes: (method) =>
      calls(method).map(({ arg }) => IDL.decode([IDL.Vec(IDL.Reserved)], arg)[0].length),
    /** Replaces a method. `answer` gets the decoded arguments. */
    replace(method, argTypes, replyType, answer) {
      replica
        .install({ canisterId })
        .exposeBytes(method, "query", ({ arg }) =>
          IDL.encode([replyType], [answer(...IDL.decode(argTypes, new Uint8Array(arg)))]),
        );
    },
  };
}

export const OptNat = IDL.Opt(IDL.Nat);
const Explained = IDL.Record({ error_code: IDL.Nat, message: IDL.Text });

/** The reply of an update, with every case that a recording holds. */
export function outcomesType(timeType = IDL.Nat64) {
  const plain =
    "NonExistingTokenId InvalidRecipient InvalidSpender Unauthorized ApprovalDoesNotExist TooOld";
  const Err = IDL.Variant({
    ...Object.fromEntries(plain.split(" ").map((name) => [name, IDL.Null])),
    CreatedInFuture: IDL.Record({ ledger_time: timeType }),
    Duplicate: IDL.Record({ duplicate_of: IDL.Nat }),
    GenericError: Explained,
    GenericBatchError: Explained,
  });
  return IDL.Vec(IDL.Opt(IDL.Variant({ Ok: IDL.Nat, Err })));
}

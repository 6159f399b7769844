import { IDL } from "@dfinity/candid";
import { NS_PER_SECOND } from "../../core/time.js";
import { CanisterRejection } from "../replica/calls.js";
import type { CanisterHost } from "../replica/canister-host.js";

/** What a veto canister needs to know of a motion. */
export interface MotionState {
  text: string;
  createdAtNs: bigint;
  outcome: "open" | "adopted" | "rejected";
  yes: bigint;
  no: bigint;
}

interface WireProposal {
  proposal: [] | [{ action: [] | [{ Motion: { motion_text: string } }] }];
  latest_tally: [] | [{ yes: bigint; no: bigint }];
  decided_timestamp_seconds: bigint;
  executed_timestamp_seconds: bigint;
  proposal_timestamp_seconds: [] | [bigint];
  proposal_creation_timestamp_seconds: [] | [bigint];
}

/** Asks as it would ask the NNS, and if that method is missing, as it would ask an SNS. */
function readProposal(
  host: CanisterHost,
  canisterId: string,
  id: bigint,
): WireProposal | undefined {
  const { Int32, Nat32, Nat64, Opt, Record, Text, Variant, Vec } = IDL;
  const Id = Record({ id: Nat64 });
  const proposal = Record({
    id: Opt(Id),
    proposal: Opt(Record({ action: Opt(Variant({ Motion: Record({ motion_text: Text }) })) })),
    latest_tally: Opt(Record({ yes: Nat64, no: Nat64 })),
    decided_timestamp_seconds: Nat64,
    executed_timestamp_seconds: Nat64,
    proposal_timestamp_seconds: Opt(Nat64),
    proposal_creation_timestamp_seconds: Opt(Nat64),
  });
  const ask = <Reply>(name: string, argType: IDL.Type, arg: unknown, replyType: IDL.Type): Reply =>
    host.call(
      canisterId,
      {
        name,
        encode: () => IDL.encode([argType], [arg]),
        decode: (reply) => IDL.decode([replyType], new Uint8Array(reply))[0] as Reply,
      },
      undefined,
    );
  try {
    return ask<WireProposal[]>("get_proposal_info", Nat64, id, Opt(proposal))[0];
  } catch (error) {
    if (!(error instanceof CanisterRejection)) throw error;
    // An SNS's `get_proposal` carries every ballot, and can outgrow a reply.
    return ask<{ proposals: (WireProposal & { id: { id: bigint }[] })[] }>(
      "list_proposals",
      Record({
        limit: Nat32,
        before_proposal: Opt(Id),
        exclude_type: Vec(Nat64),
        include_status: Vec(Int32),
        include_reward_status: Vec(Int32),
      }),
      {
        limit: 1,
        before_proposal: id + 1n < 2n ** 64n ? [{ id: id + 1n }] : [],
        exclude_type: [],
        include_status: [],
        include_reward_status: [],
      },
      Record({ proposals: Vec(proposal) }),
    ).proposals.find((listed) => listed.id[0]?.id === id);
  }
}

export function readMotion(
  host: CanisterHost,
  canisterId: string,
  id: bigint,
): MotionState | undefined {
  const wire = readProposal(host, canisterId, id);
  const text = wire?.proposal[0]?.action[0]?.Motion.motion_text;
  if (!wire || text === undefined) return undefined;
  const created = wire.proposal_timestamp_seconds[0] ?? wire.proposal_creation_timestamp_seconds[0];
  const decision = wire.executed_timestamp_seconds > 0n ? "adopted" : "rejected";
  return {
    text,
    createdAtNs: (created ?? 0n) * NS_PER_SECOND,
    outcome: wire.decided_timestamp_seconds === 0n ? "open" : decision,
    ...(wire.latest_tally[0] ?? { yes: 0n, no: 0n }),
  };
}

import type * as wire from "../../generated/icrc7.js";
import {
  accountKey,
  accountOf,
  fromWireAccount,
  sameAccount,
  type Account,
} from "../../ledger/account.js";
import {
  batchError,
  generic,
  refuse,
  type CollectionState,
  type Entry,
  type Token,
} from "./state.js";

// What one item of each update does. Every departure from the standard was seen on a real ledger.

function stampOf(item: Pick<wire.Transfer, "memo" | "created_at_time">): Entry {
  return { memo: item.memo[0], ts: item.created_at_time[0] };
}

export function transfer(
  state: CollectionState,
  item: wire.Transfer,
  caller: string,
): wire.Outcome {
  const token = state.tokens.get(item.token_id);
  const named = accountOf(caller, item.from_subaccount[0]);
  const from = state.isOrigyn && token?.owner.owner === caller ? token.owner : named;
  const entry = { tid: item.token_id, from, to: fromWireAccount(item.to), ...stampOf(item) };
  const isInvalid =
    sameAccount(from, entry.to) || (state.isOrigyn && token?.owner.owner !== caller);
  return move(state, "7xfer", entry, (held) => {
    if (isInvalid) return refuse({ InvalidRecipient: null });
    return sameAccount(held.owner, from) ? undefined : refuse({ Unauthorized: null });
  });
}

export function transferFrom(
  state: CollectionState,
  item: wire.TransferFrom,
  caller: string,
): wire.Outcome {
  const [from, to] = [fromWireAccount(item.from), fromWireAccount(item.to)];
  const spender = accountOf(caller, item.spender_subaccount[0]);
  return move(
    state,
    "37xfer",
    { tid: item.token_id, from, to, spender, ...stampOf(item) },
    (held) => {
      if (sameAccount(from, to)) {
        return state.isMotoko
          ? generic("the two accounts are equal")
          : refuse({ InvalidRecipient: null });
      }
      const may = state.maySpend(spender, held) || (!state.isMotoko && sameAccount(spender, from));
      return may && sameAccount(held.owner, from) ? undefined : refuse({ Unauthorized: null });
    },
  );
}

function move(
  state: CollectionState,
  btype: "7xfer" | "37xfer",
  entry: Entry & { tid: bigint; from: Account; to: Account },
  check: (token: Token) => wire.Outcome | undefined,
): wire.Outcome {
  const token = state.tokens.get(entry.tid);
  if (!token) return refuse({ NonExistingTokenId: null });
  const earlier = state.duplicateOf(btype, entry);
  // Both real ledgers look at the holder first, and so miss a repeat while the token is away.
  const checksHolder = earlier === undefined || state.isMotoko || state.isOrigyn;
  const refusal = state.checkStamp(entry) ?? (checksHolder ? check(token) : undefined);
  if (refusal) return refusal;
  if (earlier !== undefined) {
    return state.isOrigyn ? { Ok: earlier } : refuse({ Duplicate: { duplicate_of: earlier } });
  }
  const throttled = state.checkThrottle();
  if (throttled) return throttled;
  token.owner = entry.to;
  if (!state.isOrigyn || btype === "37xfer") token.approvals.clear();
  if (state.isOrigyn && btype === "37xfer") state.collectionApprovals(entry.from).clear();
  return { Ok: state.record(btype, entry) };
}

/** With no token id it approves the collection. */
export function approve(
  state: CollectionState,
  tid: bigint | undefined,
  info: wire.LooseApproval,
  caller: string,
): wire.Outcome {
  const from = accountOf(caller, info.from_subaccount[0]);
  const spender = fromWireAccount(info.spender);
  const entry = { tid, from, spender, exp: info.expires_at[0], ...stampOf(info) };
  const refusal = state.checkStamp(entry);
  if (refusal) return refusal;
  if (state.isMotoko && (spender.owner === caller || !state.isActive(info))) {
    return generic("the spender is the caller, or the approval has expired");
  }
  if (spender.owner === caller && !state.isOrigyn) return refuse({ InvalidSpender: null });
  const approvals = approvalsOf(state, tid, from);
  if (!(approvals instanceof Map)) return approvals;
  const holdsNone = ![...state.tokens.values()].some(({ owner }) => owner.owner === caller);
  if (tid === undefined && (state.isMotoko || state.isOrigyn) && holdsNone) {
    return generic("the caller holds no token");
  }

  const btype = tid === undefined ? "37approve_coll" : "37approve";
  const earlier = state.isMotoko ? state.duplicateOf(btype, entry) : undefined;
  if (earlier !== undefined) {
    return tid === undefined ? refuse({ Duplicate: { duplicate_of: earlier } }) : { Ok: tid };
  }
  if ((state.isMotoko ? countGiven(state, from) : approvals.size) >= state.limits.maxApprovals) {
    return (state.isMotoko && tid !== undefined ? batchError : generic)("too many approvals");
  }
  const throttled = state.checkThrottle();
  if (throttled) return throttled;
  approvals.delete(accountKey(spender));
  const created_at_time: [] | [bigint] = state.isOrigyn
    ? [state.host.timeNs]
    : info.created_at_time;
  approvals.set(accountKey(spender), { ...info, created_at_time });
  const index = state.record(btype, entry);
  return { Ok: state.isMotoko ? (tid ?? index) : index };
}

/** With no token id it revokes collection approvals. */
export function revoke(
  state: CollectionState,
  tid: bigint | undefined,
  item: wire.CollectionRevocation,
  caller: string,
): wire.Outcome {
  const isIgnored = state.isOrigyn && tid === undefined;
  const from = accountOf(caller, isIgnored ? undefined : item.from_subaccount[0]);
  const spender = item.spender[0] && fromWireAccount(item.spender[0]);
  const entry = { tid, from, spender, ...stampOf(item) };
  const refusal = state.checkStamp(entry);
  if (refusal) return refusal;
  if (state.isMotoko && tid !== undefined && !state.tokens.has(tid))
    return refuse({ Unauthorized: null });
  const approvals = approvalsOf(state, tid, from);
  if (!(approvals instanceof Map)) return approvals;
  const exists =
    spender && !state.isOrigyn ? approvals.has(accountKey(spender)) : approvals.size > 0;
  if (!exists && !state.isMotoko) return refuse({ ApprovalDoesNotExist: null });
  const throttled = state.checkThrottle();
  if (throttled) return throttled;
  for (const revoked of tid === undefined ? state.collectionApprovalsOver(from) : [approvals]) {
    if (spender) revoked.delete(accountKey(spender));
    else revoked.clear();
  }
  return { Ok: state.record(tid === undefined ? "37revoke_coll" : "37revoke", entry) };
}

function approvalsOf(
  state: CollectionState,
  tid: bigint | undefined,
  from: Account,
): Map<string, wire.LooseApproval> | wire.Outcome {
  if (tid === undefined) return state.collectionApprovals(from);
  const token = state.tokens.get(tid);
  if (!token) return refuse({ NonExistingTokenId: null });
  return sameAccount(token.owner, from) ? token.approvals : refuse({ Unauthorized: null });
}

function countGiven(state: CollectionState, owner: Account): number {
  return state
    .tokenIds(owner)
    .reduce(
      (sum, id) => sum + (state.tokens.get(id)?.approvals.size ?? 0),
      state.collectionApprovals(owner).size,
    );
}

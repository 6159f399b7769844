import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { idlFactory as shapesFactory } from "../../generated/icrc7-simulated.js";
import type * as wire from "../../generated/icrc7.js";
import { idlFactory } from "../../generated/icrc7.js";
import { approve, revoke, transfer, transferFrom } from "./rules.js";
import { batchError, generic, type CollectionState } from "./state.js";

type Method = keyof wire._SERVICE;

/** What a ledger does with a batch over its limit, where that is not to answer a prefix. */
const OVERSIZED: Record<string, Partial<Record<Method, "trap" | "refuse" | "runAll">>> = {
  motoko: {
    icrc7_transfer: "trap",
    icrc37_transfer_from: "refuse",
    icrc37_revoke_token_approvals: "refuse",
    icrc37_approve_tokens: "runAll",
    icrc37_approve_collection: "runAll",
    icrc37_revoke_collection_approvals: "runAll",
  },
  origyn: {
    icrc37_transfer_from: "runAll",
    icrc37_approve_tokens: "runAll",
    icrc37_approve_collection: "runAll",
  },
};

const TRAPS_WHEN_EMPTY: Record<string, Method[]> = {
  motoko: ["icrc37_approve_tokens", "icrc37_transfer_from"],
  origyn: ["icrc37_revoke_token_approvals"],
};

export function serveUpdates(state: CollectionState): void {
  const { implementation, isMotoko, isOrigyn, limits } = state;
  const funcs = new Map([...idlFactory({ IDL })._fields, ...shapesFactory({ IDL })._fields]);
  const func = (label: string): IDL.FuncClass => funcs.get(label) as IDL.FuncClass;

  const serve = <Item>(method: Method, run: (item: Item, caller: string) => wire.Outcome): void => {
    const isWrapped = isOrigyn && method !== "icrc7_transfer";
    const isLoose = isMotoko && method === "icrc37_approve_tokens";
    const { argTypes } = func(isLoose ? "motoko_approve_tokens" : method);
    const { retTypes } = func(isWrapped ? "origyn_update" : isOrigyn ? "origyn_transfer" : method);
    const limit = method.includes("revoke") ? limits.maxRevocations : limits.maxUpdateBatchSize;

    const runAll = (items: Item[], caller: string): wire.Outcome[] => {
      const oversized = items.length > limit && OVERSIZED[implementation]?.[method];
      if (oversized === "trap") throw new Error("the update batch is too large");
      if (oversized === "refuse") return [batchError("the update batch is too large")];
      if (items.length === 0 && TRAPS_WHEN_EMPTY[implementation]?.includes(method)) {
        throw new Error("the batch is empty");
      }
      if (isOrigyn && !isWrapped && Principal.fromText(caller).isAnonymous()) {
        return [generic("the caller is anonymous")];
      }
      state.beginCall();
      const outcomes: wire.Outcome[] = [];
      for (const item of oversized ? items : items.slice(0, limit)) {
        const outcome = run(item, caller);
        outcomes.push(outcome);
        if ("Err" in outcome && "GenericBatchError" in outcome.Err) break;
      }
      return outcomes;
    };
    state.host.exposeBytes(method, "update", ({ arg, caller }) => {
      const [items] = IDL.decode(argTypes, new Uint8Array(arg));
      const outcomes = runAll(items as Item[], caller).map((outcome) => [outcome]);
      return IDL.encode(retTypes, [isWrapped ? { Ok: outcomes } : outcomes]);
    });
  };
  const approveItem = (
    item: Partial<wire.TokenApproval> & wire.CollectionApproval,
    caller: string,
  ): wire.Outcome => {
    // The time is bare in the standard's type, and optional in icrc37-mo's.
    const created_at_time = [item.approval_info.created_at_time].flat() as [] | [bigint];
    return approve(state, item.token_id, { ...item.approval_info, created_at_time }, caller);
  };
  const revokeItem = (
    item: Partial<wire.TokenRevocation> & wire.CollectionRevocation,
    caller: string,
  ): wire.Outcome => revoke(state, item.token_id, item, caller);

  serve<wire.Transfer>("icrc7_transfer", (item, caller) => transfer(state, item, caller));
  serve<wire.TransferFrom>("icrc37_transfer_from", (item, caller) =>
    transferFrom(state, item, caller),
  );
  serve("icrc37_approve_tokens", approveItem);
  serve("icrc37_approve_collection", approveItem);
  serve("icrc37_revoke_token_approvals", revokeItem);
  serve("icrc37_revoke_collection_approvals", revokeItem);
}

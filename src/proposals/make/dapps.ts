// Which canisters an SNS may act on.
import type { PrincipalInput } from "../../core/input.js";
import type { Action } from "../../generated/make-sns.js";
import { ICP_LEDGER_CANISTER_ID } from "../../ledger/icp-ledger-id.js";
import {
  merge,
  problem,
  withoutRoot,
  type CheckContext,
  type Draft,
  type Findings,
} from "./draft.js";
import { toCanisterId, toSet } from "./input.js";

const MAX_DAPPS_A_PROPOSAL = 1000;

/** Governance takes an upgrade of any canister, and asks root only after the vote. */
export async function checkRegistered(context: CheckContext, id: string): Promise<Findings> {
  const sns = await context.snsCanisters();
  if (!sns) return withoutRoot(`whether ${id} is a registered dapp`);
  if (sns.dappIds.includes(id)) return {};
  const message = `${id} is not a registered dapp of this SNS, so the proposal would fail after the vote.`;
  return problem("dappNotRegistered", message);
}

/** `isDapp` adds those that only root refuses, after the vote. */
export async function checkNotReserved(
  context: CheckContext,
  ids: string[],
  isDapp = false,
): Promise<Findings> {
  const sns = await context.snsCanisters();
  const reserved = [
    context.connection.canisterId,
    ICP_LEDGER_CANISTER_ID,
    sns?.rootId,
    sns?.ledgerId,
    sns?.swapId,
  ];
  if (sns && isDapp) reserved.push(sns.indexId, ...sns.archiveIds);
  const role = isDapp ? "a dapp" : "a function's target or validator";
  return merge([
    sns ? {} : withoutRoot("whether a canister is the SNS's own"),
    ...ids
      .filter((id) => reserved.includes(id))
      .map((id) => problem("reservedCanister", `${id} is reserved, and cannot be ${role}.`)),
  ]);
}

export function draftRegisterDapps(input: {
  canisterIds: readonly PrincipalInput[];
}): Draft<Action> {
  const bounds = { min: 1, max: MAX_DAPPS_A_PROPOSAL };
  const canister_ids = toSet(input.canisterIds, "action.canisterIds", toCanisterId, bounds);
  const ids = canister_ids.map(String);
  return {
    action: { RegisterDappCanisters: { canister_ids } },
    check: (context) => checkNotReserved(context, ids, true),
    targets: ids.map((canisterId) => ({ canisterId, needsRoot: true })),
  };
}

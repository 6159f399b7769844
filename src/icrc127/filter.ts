import { toBoolean, toOpt, toPrincipal } from "../core/input.js";
import { toTimestampNs } from "../core/time.js";
import type { Filter as WireFilter } from "../generated/icrc127.js";
import { toWireMap } from "../icrc16/to-wire.js";
import { sameAccount, toAccount } from "../ledger/account.js";
import type { BountiesParameters, Bounty } from "./types.js";

/** A listing's filters: those that the canister applies, and a test for the rest. */
export interface BountyFilter {
  wire: WireFilter[];
  accepts(bounty: Bounty): boolean;
}

export function toFilter(parameters: BountiesParameters): BountyFilter {
  const { claimed, createdAfter, createdBefore, validator, metadata } = parameters;
  const [claimedBy] = toOpt(parameters.claimedBy, (account) => toAccount(account, "claimedBy"));
  const [creator] = toOpt(parameters.creator, (id) => toPrincipal(id, "creator").toText());
  return {
    wire: [
      ...toOpt(claimed, (flag) => ({ claimed: toBoolean(flag, "claimed") })),
      // The `claimed_by` of icrc127.mo misses a winner who named no account, and tells an all-zero
      // subaccount from none. So it is asked for all that were won.
      ...toOpt(claimedBy, () => ({ claimed: true })),
      ...toOpt(createdAfter, (time) => ({ created_after: toTimestampNs(time, "createdAfter") })),
      ...toOpt(createdBefore, (time) => ({ created_before: toTimestampNs(time, "createdBefore") })),
      ...toOpt(validator, (id) => ({ validation_canister: toPrincipal(id, "validator") })),
      ...toOpt(metadata, (map) => ({ metadata: toWireMap(map, "metadata") })),
    ],
    accepts: ({ winner, creator: madeBy }) =>
      (!creator || madeBy === creator) &&
      (!claimedBy || (!!winner && sameAccount(winner.account, claimedBy))),
  };
}

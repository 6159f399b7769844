import { IDL } from "@dfinity/candid";
import { toJson } from "../../core/json.js";
import { idlFactory, type Bounty, type Filter, type ListRequest } from "../../generated/icrc127.js";
import { fromWireValue } from "../../icrc16/from-wire.js";
import type { WireAccount } from "../../ledger/account.js";
import { LIST_METHOD, MAX_PAGE_SIZE } from "../../icrc127/service.js";
import type { CanisterHost } from "../replica/canister-host.js";

const DEFAULT_TAKE = 10n;

/** Serves the listing in one signature, and treats the other as the real host with it does. */
export function exposeListing(
  host: CanisterHost,
  signature: "record" | "positional",
  bounties: Map<bigint, Bounty>,
): void {
  const page = ({ filter: [filters = []], prev: [prev], take: [take] }: ListRequest): Bounty[] => {
    if (prev !== undefined && !bounties.has(prev)) return [];
    return [...bounties.values()]
      .filter((bounty) => bounty.bounty_id > (prev ?? -1n))
      .filter((bounty) => filters.every((filter) => matches(bounty, filter)))
      .slice(0, Math.min(Number(take ?? DEFAULT_TAKE), MAX_PAGE_SIZE));
  };
  const func = new Map(idlFactory({ IDL })._fields).get(`list_${signature}`) as IDL.FuncClass;
  host.exposeBytes(LIST_METHOD, "query", ({ arg }) => {
    const args = decodeLeading(func.argTypes, arg);
    if (signature === "record" && args.length === 0) throw new Error("IDL error: not a record");
    const [filter = [], prev = [], take = []] = args;
    const request = signature === "record" ? args[0] : { filter, prev, take };
    return IDL.encode(func.retTypes, [page(request as ListRequest)]);
  });
}

/** As many arguments as fit. Canisters read a missing `opt` as null, where the library throws. */
function decodeLeading(types: IDL.Type[], arg: Uint8Array): unknown[] {
  try {
    return IDL.decode(types, new Uint8Array(arg));
  } catch {
    return types.length > 1 ? decodeLeading(types.slice(0, -1), arg) : [];
  }
}

function matches(bounty: Bounty, filter: Filter): boolean {
  if ("claimed" in filter) return filter.claimed === bounty.claimed.length > 0;
  if ("created_after" in filter) return bounty.created > filter.created_after;
  if ("created_before" in filter) return bounty.created < filter.created_before;
  if ("validation_canister" in filter) {
    return bounty.validation_canister_id.toText() === filter.validation_canister.toText();
  }
  if ("claimed_by" in filter) {
    const winner = bounty.claims.find((claim) => claim.claim_id === bounty.claimed[0]);
    const asSent = ({ owner, subaccount }: WireAccount): string =>
      toJson([owner.toText(), subaccount]);
    return winner?.claim_account.map(asSent)[0] === asSent(filter.claimed_by);
  }
  const stored = new Map(bounty.bounty_metadata);
  return filter.metadata.every(([key, wanted]) => {
    const value = stored.get(key);
    return value && toJson(fromWireValue(value)) === toJson(fromWireValue(wanted));
  });
}

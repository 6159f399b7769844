import { compareBytes } from "../../core/bytes.js";
import { toOpt } from "../../core/input.js";
import { NS_PER_SECOND } from "../../core/time.js";
import { idlFactory as listFactory, type _SERVICE as Lists } from "../../generated/icrc10.js";
import {
  idlFactory,
  type _SERVICE,
  type Approval,
  type LooseApproval,
} from "../../generated/icrc7.js";
import type { ValueMap } from "../../icrc3/value.js";
import { COUNT_GETTERS, type CountName } from "../../icrc7/traits.js";
import {
  accountKey,
  fromWireAccount,
  sameAccount,
  toWireAccount,
  type Account,
} from "../../ledger/account.js";
import type { CollectionState } from "./state.js";

export interface Description {
  name: string;
  symbol: string;
  description: string | undefined;
  logo: string | undefined;
}

type Take = [] | [bigint];

export function serveGetters(state: CollectionState, about: Description): void {
  const { host, declared, implementation } = state;
  const texts = (Object.entries(about) as [string, string | undefined][]).flatMap(
    ([key, Text]): ValueMap => (Text === undefined ? [] : [[`icrc7:${key}`, { Text }]]),
  );
  host.expose<_SERVICE>(idlFactory, {
    icrc7_collection_metadata: () => [
      ...texts,
      ["icrc7:total_supply", { Nat: BigInt(state.tokens.size) }],
    ],
    icrc7_name: () => about.name,
    icrc7_symbol: () => about.symbol,
    icrc7_description: () => toOpt(about.description),
    icrc7_logo: () => toOpt(about.logo),
    icrc7_total_supply: () => BigInt(state.tokens.size),
    icrc7_supply_cap: () => [],
    icrc7_atomic_batch_transfers: () => [false],
  });

  const serveLimit = (getter: string, limit: bigint | number | undefined): void => {
    if (implementation === "draft" && getter.startsWith("icrc37_")) return;
    host.expose<_SERVICE>(idlFactory, { limit: () => toOpt(limit, BigInt) }, { limit: getter });
  };
  for (const [name, getter] of Object.entries(COUNT_GETTERS)) {
    serveLimit(getter, declared[name as CountName]);
  }
  const unitNs = state.isMotoko || state.isOrigyn ? 1n : NS_PER_SECOND;
  serveLimit("icrc7_tx_window", declared.txWindowNs && declared.txWindowNs / unitNs);
  serveLimit(
    "icrc7_permitted_drift",
    declared.permittedDriftNs && declared.permittedDriftNs / unitNs,
  );

  const numbers = {
    standard: [3, 7, 10, 37],
    motoko: [7, 10, 37],
    origyn: [37, 3, 7, 10],
    draft: [7],
  };
  const url = "https://github.com/dfinity/ICRC";
  host.expose<Lists>(
    listFactory,
    {
      icrc10_supported_standards: () =>
        numbers[implementation].map((n) => ({ name: `ICRC-${n}`, url })),
    },
    implementation === "draft" ? { icrc10_supported_standards: "icrc7_supported_standards" } : {},
  );
}

export function serveTokenQueries(state: CollectionState): void {
  const { limits, isMotoko, isOrigyn } = state;
  const within = <Item>(items: Item[]): Item[] => {
    if (items.length > limits.maxQueryBatchSize && (isMotoko || isOrigyn)) {
      throw new Error("the query batch is too large");
    }
    return items.slice(0, limits.maxQueryBatchSize);
  };
  const page = (owner: Account | undefined, [prev]: Take, take: Take): bigint[] => {
    const ids = state.tokenIds(owner);
    if (state.implementation === "draft") return ids;
    const size = Math.max(pageSize(state, take, isOrigyn), isMotoko ? 1 : 0);
    if (prev === undefined) return ids.slice(0, size);
    if (!isMotoko) return ids.filter((id) => id > prev).slice(0, size);
    return ids.includes(prev) ? ids.slice(ids.indexOf(prev) + 1).slice(0, size) : [];
  };
  state.host.expose<_SERVICE>(idlFactory, {
    icrc7_token_metadata: ([ids]) => within(ids).map((id) => toOpt(state.tokens.get(id)?.metadata)),
    icrc7_owner_of([ids]) {
      if (isMotoko && new Set(ids).size < ids.length) throw new Error("an id is repeated");
      return within(ids).map((id) =>
        toOpt(state.tokens.get(id)?.owner, (owner) => toWireAccount(owner, "owner")),
      );
    },
    icrc7_balance_of: ([accounts]) =>
      (isMotoko ? accounts : within(accounts)).map((account) =>
        BigInt(state.tokenIds(fromWireAccount(account)).length),
      ),
    icrc7_tokens: ([prev, take]) => page(undefined, prev, take),
    icrc7_tokens_of: ([owner, prev, take]) => page(fromWireAccount(owner), prev, take),
  });
}

export function serveApprovalQueries(state: CollectionState): void {
  const { host, isMotoko, isOrigyn } = state;
  const page = (
    all: Map<string, LooseApproval> | undefined,
    prev: Approval | undefined,
    take: Take,
  ): LooseApproval[] => {
    const listed = inListOrder(state, [...(all?.values() ?? [])]);
    const isPrev = ({ spender }: LooseApproval): boolean =>
      prev !== undefined && sameAccount(fromWireAccount(spender), fromWireAccount(prev.spender));
    const size = isOrigyn ? Number(take[0] ?? 10) : pageSize(state, take, isMotoko);
    return listed.slice(listed.findIndex(isPrev) + 1).slice(0, size);
  };
  const strict = (approval: LooseApproval): Approval => ({
    ...approval,
    created_at_time: approval.created_at_time[0] ?? 0n,
    from_subaccount: isOrigyn ? approval.spender.subaccount : approval.from_subaccount,
  });
  const ofToken = (id: bigint): Map<string, LooseApproval> | undefined =>
    state.tokens.get(id)?.approvals;
  const ofOwner = (owner: Approval["spender"]): Map<string, LooseApproval> =>
    state.collectionApprovals(fromWireAccount(owner));

  host.expose<_SERVICE>(idlFactory, {
    icrc37_is_approved: ([questions]) =>
      questions.map((question) => {
        const token = state.tokens.get(question.token_id);
        const spender = fromWireAccount(question.spender);
        const approval = token?.approvals.get(accountKey(spender));
        if (!token) return false;
        if (isMotoko) return approval !== undefined || state.isApprovedByAnyone(spender);
        if (isOrigyn) return state.isActive(approval) || spender.owner === token.owner.owner;
        return state.maySpend(spender, token);
      }),
    icrc37_get_token_approvals: ([token_id, [prev], take]) =>
      page(ofToken(token_id), prev?.approval_info, take).map((info) => ({
        token_id,
        approval_info: strict(info),
      })),
    icrc37_get_collection_approvals: ([owner, [prev], take]) =>
      page(ofOwner(owner), prev, take).map(strict),
  });
  if (isOrigyn) {
    host.expose<_SERVICE>(
      idlFactory,
      {
        origyn_collection_approvals: ([owner, [prev], take]) =>
          page(ofOwner(owner), prev?.approval_info, take).map((info) => ({
            approval_info: strict(info),
          })),
      },
      { origyn_collection_approvals: "icrc37_get_collection_approvals" },
    );
  }
  if (isMotoko) {
    host.expose<_SERVICE>(
      idlFactory,
      {
        motoko_token_approvals: ([ids, , take]) =>
          ids.flatMap((token_id) =>
            page(ofToken(token_id), undefined, take).map((approval_info) => ({
              token_id,
              approval_info,
            })),
          ),
        motoko_collection_approvals: ([owner, [prev], take]) => page(ofOwner(owner), prev, take),
      },
      {
        motoko_token_approvals: "icrc37_get_token_approvals",
        motoko_collection_approvals: "icrc37_get_collection_approvals",
      },
    );
  }
}

function inListOrder(state: CollectionState, approvals: LooseApproval[]): LooseApproval[] {
  if (state.isOrigyn) return approvals.reverse();
  const bytesOf = ({ spender }: LooseApproval): Uint8Array => spender.owner.toUint8Array();
  if (state.isMotoko) return approvals.sort((a, b) => compareBytes(bytesOf(a), bytesOf(b)));
  return approvals.filter((approval) => state.isActive(approval));
}

function pageSize({ limits }: CollectionState, [take]: Take, trapsAboveMax: boolean): number {
  if (take !== undefined && take > limits.maxPageSize && trapsAboveMax) {
    throw new Error("take is above the maximum");
  }
  return Math.min(Number(take ?? limits.defaultPageSize), limits.maxPageSize);
}

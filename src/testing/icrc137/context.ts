import { Principal } from "@dfinity/principal";
import { bytesToHex } from "@noble/hashes/utils";
import type { Icrc16Map } from "../../generated/icrc137.js";
import type { Value, ValueMap } from "../../icrc3/value.js";
import { ledgerService } from "../../ledger/service.js";
import type { SimulatedBlockLog } from "../icrc3/block-log.js";
import type { CanisterHost } from "../replica/canister-host.js";
import { Refusal } from "./interface.js";
import type { Variant } from "./variant.js";

export interface Fee {
  ledgerId: string;
  amount: bigint;
}

export interface Terms {
  governanceCanisterId: string;
  orchestratorId: string | undefined;
  admins: string[];
  vetoFee: Fee | undefined;
  stopDeposit: Fee | undefined;
  defaultWindowNs: bigint;
  windowsNs: Map<string, bigint>;
}

type Stamp = { memo: [] | [Uint8Array]; requested_at: [] | [bigint] };
type Field = bigint | string | Uint8Array | Principal | Value | undefined;

const NO_OPTIONS = { fee: [], memo: [], created_at_time: [] } as Record<
  "fee" | "memo" | "created_at_time",
  []
>;

export function toValue(field: NonNullable<Field>): Value {
  if (typeof field === "bigint") return { Nat: field };
  if (typeof field === "string") return { Text: field };
  if (field instanceof Uint8Array) return { Blob: field };
  return "toUint8Array" in field ? { Blob: field.toUint8Array() } : field;
}

/** A block holds ICRC-3 values, so only the cases that both standards share are logged. */
export function loggedMetadata(metadata: Icrc16Map): Value {
  const shared = metadata.filter(([, value]) =>
    ["Nat", "Int", "Text", "Blob"].some((tag) => tag in value),
  );
  return { Map: shared as ValueMap };
}

/** What the commands and the stops of a simulated veto canister both need. */
export class Context {
  readonly self: Principal;
  readonly #stamps = new Set<string>();

  constructor(
    readonly host: CanisterHost,
    readonly log: SimulatedBlockLog,
    readonly terms: Terms,
    readonly variant: Variant,
  ) {
    this.self = Principal.fromText(host.canisterId);
  }

  record(btype: string, fields: Record<string, Field>): void {
    const tx = Object.entries(fields).flatMap(([key, field]): ValueMap =>
      field === undefined ? [] : [[key, toValue(field)]],
    );
    this.log.append([
      ["btype", { Text: btype }],
      ["ts", { Nat: this.host.timeNs }],
      ["tx", { Map: tx }],
    ]);
  }

  checkAdmin(caller: string): void {
    if (!this.terms.admins.includes(caller)) throw new Refusal("Unauthorized", "not an admin");
  }

  /** Runs `action` unless this caller has already had the same memo and time accepted. */
  once(kind: string, caller: string, { memo, requested_at }: Stamp, action: () => bigint): bigint {
    const key = [kind, caller, memo.map(bytesToHex), requested_at].join();
    if (this.#stamps.has(key)) throw new Refusal("Duplicate", "this request was made before");
    const id = action();
    if (requested_at.length > 0 && this.variant.deduplicates) this.#stamps.add(key);
    return id;
  }

  collect({ ledgerId, amount }: Fee, payer: string, subaccount: [] | [Uint8Array]): void {
    const from = { owner: Principal.fromText(payer), subaccount: [] as [] };
    const to = { owner: this.self, subaccount };
    const result = this.host.call(ledgerId, ledgerService("icrc2_transfer_from"), [
      { from, to, amount, spender_subaccount: [], ...NO_OPTIONS },
    ]);
    if ("Ok" in result) return;
    const tags = ["InsufficientAllowance", "InsufficientFunds"] as const;
    const tag = tags.find((name) => name in result.Err) ?? "Generic";
    throw new Refusal(tag, "the payment could not be collected");
  }

  /** Returns a payment, less the ledger's fee. Undefined if the ledger would not. */
  refund(
    { ledgerId, amount: paid }: Fee,
    payer: string,
    from_subaccount: [] | [Uint8Array],
  ): { amount: bigint; blockIndex: bigint } | undefined {
    const amount = paid - this.host.call(ledgerId, ledgerService("icrc1_fee"), []);
    if (amount <= 0n) return undefined;
    const to = { owner: Principal.fromText(payer), subaccount: [] as [] };
    const result = this.host.call(ledgerId, ledgerService("icrc1_transfer"), [
      { to, amount, from_subaccount, ...NO_OPTIONS },
    ]);
    return "Ok" in result ? { amount, blockIndex: result.Ok } : undefined;
  }
}

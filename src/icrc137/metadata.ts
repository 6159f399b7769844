import type { Principal } from "@dfinity/principal";
import { salvaging, unreadPathsOf } from "../core/candid/salvage.js";
import { misfitOf } from "../core/candid/unknown.js";
import type { Connection, ReadOptions } from "../core/connection.js";
import { toPrincipal } from "../core/input.js";
import { fromWireMap } from "../icrc16/from-wire.js";
import { asArray, asBlob, asNat, asPrincipal, asText, fieldOf } from "../icrc16/readers.js";
import type { Icrc16Map, Icrc16Value } from "../icrc16/value.js";
import { accountOf, type Account } from "../ledger/account.js";
import { vetoService } from "./service.js";

/** An amount that a veto canister collects by ICRC-2. */
export interface TokenFee {
  /** In the token's smallest unit, without the ledger's own fees. */
  amount: bigint;
  /** The token's ledger. */
  ledgerId: string;
  /** The account to approve. The veto canister's own, unless its metadata names another. */
  spender: Account;
  /** The ledger's fee, as the veto canister states it. The SDK asks the ledger. */
  ledgerFee: bigint | undefined;
  /** The token's symbol, as the veto canister states it. Untrusted text. */
  symbol: string | undefined;
  /** The token's decimals, as the veto canister states them. */
  decimals: number | undefined;
}

/** What an action costs. `unreadable` names the metadata key at fault, and never means free. */
export type FeeTerms =
  { kind: "none" } | ({ kind: "fee" } & TokenFee) | { kind: "unreadable"; key: string };

/** The terms on which a veto canister governs one canister. */
export interface VetoMetadata {
  /** Who votes on vetoes, if `icrc137_governance_canister` names it. */
  governanceCanisterId: string | undefined;
  /** What filing a veto costs. */
  vetoFee: FeeTerms;
  /** What an emergency stop must deposit. */
  stopDeposit: FeeTerms;
  /** How long a command waits, unless its method has a window of its own. */
  defaultVetoWindowNs: bigint | undefined;
  /** Every entry, as it came. */
  entries: Icrc16Map;
}

export const METADATA_METHOD = "icrc137_canister_metadata";
// The draft says that metadata names the governance canister, and suggests no key for it.
export const GOVERNANCE_KEY = "icrc137_governance_canister";
/** The key of the default window, or of one method's. */
export const WINDOW_KEY = /^icrc137_(default_veto_window$|veto_window_)/;

const MAX_DECIMALS = 255n;

export function asAccount(value: Icrc16Value): Account | undefined {
  const [first, second, ...others] = asArray(value) ?? [value];
  const owner = asPrincipal(first);
  if (owner === undefined || others.length > 0) return undefined;
  if (!second || ("Option" in second && second.Option.length === 0)) return { owner };
  const subaccount = asBlob(second);
  return subaccount?.length === 32 || subaccount?.length === 0
    ? accountOf(owner, subaccount.length === 0 ? undefined : subaccount)
    : undefined;
}

function toFeeTerms(entries: Icrc16Map, prefix: string, vetoCanisterId: string): FeeTerms {
  const keys = entries.map(([key]) => key);
  const count = (name: string): number => keys.filter((key) => key === `${prefix}_${name}`).length;
  if (!keys.some((key) => key.startsWith(prefix))) return { kind: "none" };
  const entry = (name: string): Icrc16Value | undefined => fieldOf(entries, `${prefix}_${name}`);
  const unreadable = (name: string): FeeTerms => ({ kind: "unreadable", key: `${prefix}_${name}` });
  const repeated = ["amount", "ledger", "account"].find((name) => count(name) > 1);
  if (repeated) return unreadable(repeated);
  const amount = asNat(entry("amount"));
  if (amount === undefined) return unreadable("amount");
  if (amount === 0n) return { kind: "none" };
  const ledgerId = asPrincipal(entry("ledger"));
  if (ledgerId === undefined) return unreadable("ledger");
  const account = entry("account");
  const spender = account ? asAccount(account) : { owner: vetoCanisterId };
  if (!spender) return unreadable("account");
  const decimals = asNat(entry("decimals"));
  return {
    kind: "fee",
    amount,
    ledgerId,
    spender,
    ledgerFee: asNat(entry("fee")),
    symbol: asText(entry("symbol")),
    decimals: decimals !== undefined && decimals <= MAX_DECIMALS ? Number(decimals) : undefined,
  };
}

async function readEntries(
  connection: Connection,
  canister: Principal,
  options: ReadOptions,
): Promise<Icrc16Map> {
  const [map, ...others] = await connection.read(
    salvaging(vetoService(METADATA_METHOD), 1),
    [[canister]],
    options,
  );
  if (!map || others.length > 0 || misfitOf(map)) {
    throw connection.unexpectedReply(METADATA_METHOD, "is not one map for the one canister asked.");
  }
  // A fee among the entries that were cut would pass for none.
  if (unreadPathsOf(map[0]).includes("")) {
    throw connection.unexpectedReply(METADATA_METHOD, "has too many entries to read.");
  }
  return fromWireMap(map[0] ?? []);
}

export async function readMetadata(
  connection: Connection,
  canister: Principal,
  options: ReadOptions,
): Promise<VetoMetadata> {
  const { canisterId } = connection;
  let entries = await readEntries(connection, canister, options);
  // A service with one set of terms may publish them only under its own id.
  if (entries.length === 0 && canister.toText() !== canisterId) {
    entries = await readEntries(connection, toPrincipal(canisterId, "canisterId"), options);
  }
  return {
    governanceCanisterId: asPrincipal(fieldOf(entries, GOVERNANCE_KEY)),
    vetoFee: toFeeTerms(entries, "icrc137_veto_fee", canisterId),
    stopDeposit: toFeeTerms(entries, "icrc137_stop_fee", canisterId),
    defaultVetoWindowNs: asNat(fieldOf(entries, "icrc137_default_veto_window")),
    entries,
  };
}

export function vetoWindowIn(metadata: VetoMetadata, method: string): bigint | undefined {
  const own = fieldOf(metadata.entries, `icrc137_veto_window_${method}`);
  return own ? asNat(own) : metadata.defaultVetoWindowNs;
}

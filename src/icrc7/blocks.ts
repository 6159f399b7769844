import { optional, parseBlock, required, type UnknownBlock } from "../icrc3/parse-block.js";
import {
  asBlob,
  asMap,
  asNat,
  asPrincipal,
  asText,
  fieldOf,
  fieldsOf,
  type Value,
  type ValueMap,
} from "../icrc3/value.js";
import { accountFromValue, type Account } from "../ledger/account.js";

/** What every ICRC-7 and ICRC-37 block has. */
export interface NftBlockBase {
  /** The ledger's time. */
  loggedAtNs: bigint | undefined;
  /** The caller's `created_at_time`. */
  createdAtNs: bigint | undefined;
  /** The caller's memo. */
  memo: Uint8Array | undefined;
}

/** What a block of a collection records. ORIGYN's core_nft logs accounts without their subaccount. */
export type NftBlockEvent =
  | (NftBlockBase & {
      /** A new token: `7mint`. */
      kind: "mint";
      /** The token. */
      tokenId: bigint;
      /** Its first holder. */
      to: Account;
      /** The minter, where the ledger logs one. */
      from: Account | undefined;
      /** Its metadata, where the ledger logs it. */
      metadata: ValueMap | undefined;
    })
  | (NftBlockBase & {
      /** A destroyed token: `7burn`. */
      kind: "burn";
      /** The token. */
      tokenId: bigint;
      /** Its last holder. */
      from: Account;
      /** The burn account, where the ledger logs one. */
      to: Account | undefined;
    })
  | (NftBlockBase & {
      /** A moved token: `7xfer` or `37xfer`. */
      kind: "transfer";
      /** The token. */
      tokenId: bigint;
      /** Its holder before. */
      from: Account;
      /** Its holder after. */
      to: Account;
      /** Who moved it, if it was done by approval. */
      spender: Account | undefined;
    })
  | (NftBlockBase & {
      /** New metadata: `7update_token`. */
      kind: "updateToken";
      /** The token. */
      tokenId: bigint;
      /** Who changed it, where the ledger logs that. */
      from: Account | undefined;
      /** The new metadata. */
      metadata: ValueMap;
    })
  | (NftBlockBase & {
      /** An approval of one token: `37approve`. */
      kind: "approveToken";
      /** The token. */
      tokenId: bigint;
      /** Its holder. */
      from: Account;
      /** Who may transfer it. */
      spender: Account;
      /** When the approval ends. */
      expiresAtNs: bigint | undefined;
    })
  | (NftBlockBase & {
      /** An approval of all of a holder's tokens: `37approve_coll`. */
      kind: "approveCollection";
      /** The holder. */
      from: Account;
      /** Who may transfer them. */
      spender: Account;
      /** When the approval ends. */
      expiresAtNs: bigint | undefined;
    })
  | (NftBlockBase & {
      /** The end of a token's approvals: `37revoke`. */
      kind: "revokeToken";
      /** The token. */
      tokenId: bigint;
      /** Its holder. */
      from: Account;
      /** Whose approval ended. */
      spender: Account | "all";
    })
  | (NftBlockBase & {
      /** The end of collection approvals: `37revoke_coll`. */
      kind: "revokeCollection";
      /** The holder. */
      from: Account;
      /** Whose approval ended. */
      spender: Account | "all";
    })
  | UnknownBlock;

/**
 * Reads a block of any ICRC-7 or ICRC-37 type, in the standard's layout and in those of icrc_nft.mo
 * and ORIGYN's core_nft. It never throws.
 *
 * @example
 * ```ts
 * for await (const { block } of log.blocks()) {
 *   const event = parseNftBlock(block);
 *   if (event.kind === "transfer") console.log(event.tokenId, event.to.owner);
 * }
 * ```
 */
export function parseNftBlock(block: Value): NftBlockEvent {
  return parseBlock(block, readEvent);
}

function readEvent(btype: string | undefined, block: Value): NftBlockEvent | undefined {
  // icrc7-mo gives transfers and burns no `btype`.
  const type = btype ?? asText(fieldOf(block, "tx", "op"));
  const tx = fieldOf(block, "tx");
  const common = { ...readTimes(type, block), memo: optional(fieldOf(tx, "memo"), asBlob) };
  const account = (key: string): Account | undefined => optional(fieldOf(tx, key), asAccount);
  const [from, to, spender] = [account("from"), account("to"), account("spender")];
  const token = (): NftBlockBase & { tokenId: bigint } => ({
    tokenId: required(asNat(fieldOf(tx, "tid"))),
    ...common,
  });
  const metadata = (): ValueMap | undefined => optional(fieldOf(tx, "meta"), asMetadata);
  const approval = (): { from: Account; spender: Account; expiresAtNs: bigint | undefined } => ({
    from: required(from),
    spender: required(spender),
    expiresAtNs: optional(fieldOf(tx, "exp"), asNat),
  });

  switch (type) {
    case "7mint":
      return { kind: "mint", ...token(), to: required(to), from, metadata: metadata() };
    case "7burn":
      // icrc7-mo puts a burn's `from` at the top.
      return {
        kind: "burn",
        ...token(),
        from: required(from ?? asAccount(fieldOf(block, "from"))),
        to,
      };
    case "7xfer":
    case "37xfer":
      if (type === "37xfer") required(spender);
      return { kind: "transfer", ...token(), from: required(from), to: required(to), spender };
    case "7update_token":
    case "7update": // icrc7-mo's other name for it.
      return { kind: "updateToken", ...token(), from, metadata: required(metadata()) };
    case "37approve":
      return { kind: "approveToken", ...token(), ...approval() };
    case "37approve_coll":
      return { kind: "approveCollection", ...common, ...approval() };
    case "37revoke":
      return { kind: "revokeToken", ...token(), from: required(from), spender: spender ?? "all" };
    case "37revoke_coll":
      return {
        kind: "revokeCollection",
        ...common,
        from: required(from),
        spender: spender ?? "all",
      };
    default:
      return undefined;
  }
}

function readTimes(type: string | undefined, block: Value): Omit<NftBlockBase, "memo"> {
  const tx = fieldOf(block, "tx");
  const inner = fieldsOf(tx, "ts");
  // ORIGYN's core_nft names the two times `timestamp` and `created_at_time`.
  const top = fieldOf(block, "ts") ?? fieldOf(block, "timestamp");
  // icrc37-mo's `37xfer` has the ledger's time as a last `tx.ts`, after the caller's if any.
  const logged = top ?? (type === "37xfer" ? inner.pop() : undefined);
  return {
    loggedAtNs: optional(logged, asNat),
    createdAtNs: optional(inner[0] ?? fieldOf(tx, "created_at_time"), asNat),
  };
}

/** ORIGYN's core_nft logs an account as the text of its principal. */
function asAccount(value: Value | undefined): Account | undefined {
  if (asText(value) === undefined) return accountFromValue(value);
  const owner = asPrincipal(value);
  return owner === undefined ? undefined : { owner };
}

/** ORIGYN's core_nft uses the second key. With neither, `meta` is given as it is. */
function asMetadata(meta: Value): ValueMap | undefined {
  return asMap(
    fieldOf(meta, "icrc7:token_metadata") ?? fieldOf(meta, "icrc7:new_metadata") ?? meta,
  );
}

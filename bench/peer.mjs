// The usual stack: @icp-sdk/core 6's decoder, and the ICRC-3 hash written the plain way.
import { sha256 } from "@noble/hashes/sha2";
import { concatBytes, utf8ToBytes } from "@noble/hashes/utils";
import { lebEncode, slebEncode } from "icp-sdk-core-6/candid";

export function plainHash(value) {
  if ("Blob" in value) return sha256(value.Blob);
  if ("Text" in value) return sha256(utf8ToBytes(value.Text));
  if ("Nat" in value) return sha256(lebEncode(value.Nat));
  if ("Int" in value) return sha256(slebEncode(value.Int));
  if ("Array" in value) return sha256(concatBytes(...value.Array.map(plainHash)));
  const pairs = value.Map.map(([key, item]) =>
    concatBytes(sha256(utf8ToBytes(key)), plainHash(item)),
  );
  return sha256(concatBytes(...pairs.sort(Buffer.compare)));
}

/** The reply type of `icrc3_get_blocks`, built with either version's `IDL`. */
export function pageType(IDL) {
  const Value = IDL.Rec();
  Value.fill(
    IDL.Variant({
      Blob: IDL.Vec(IDL.Nat8),
      Text: IDL.Text,
      Nat: IDL.Nat,
      Int: IDL.Int,
      Array: IDL.Vec(Value),
      Map: IDL.Vec(IDL.Tuple(IDL.Text, Value)),
    }),
  );
  const Ranges = IDL.Vec(IDL.Record({ start: IDL.Nat, length: IDL.Nat }));
  const Page = IDL.Rec();
  const callback = IDL.Func([Ranges], [Page], ["query"]);
  Page.fill(
    IDL.Record({
      log_length: IDL.Nat,
      blocks: IDL.Vec(IDL.Record({ id: IDL.Nat, block: Value })),
      archived_blocks: IDL.Vec(IDL.Record({ args: Ranges, callback })),
    }),
  );
  return Page;
}

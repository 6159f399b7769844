import { utf8ToBytes } from "@noble/hashes/utils";
import { invalidArgument, messageOf } from "../core/errors/kit-error.js";
import { toBytes, toOpt, toText, type BytesInput } from "../core/input.js";

/** The bytes of `memo` or of `memoText`. `prefix` names the item of a batch. */
export function toMemo(
  { memo, memoText }: { memo?: BytesInput | undefined; memoText?: string | undefined },
  prefix = "",
): [] | [Uint8Array] {
  if (memo == null)
    return toOpt(memoText, (text) => utf8ToBytes(toText(text, `${prefix}memoText`)));
  if (memoText != null) {
    throw invalidArgument(`${prefix}memoText`, "is given beside `memo`. Give one of the two.");
  }
  try {
    return [toBytes(memo, `${prefix}memo`)];
  } catch (error) {
    const problem = messageOf(error).replace(/^\S+ /, "");
    throw invalidArgument(`${prefix}memo`, `${problem} Give text as \`memoText\`.`);
  }
}

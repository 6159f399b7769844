import { IDL } from "@dfinity/candid";
import { decodeTolerant } from "./candid/decode.js";
import { invalidArgument, isKitError, KitError, messageOf } from "./errors/kit-error.js";
import { excerpt } from "./text.js";

export type ArgsOf<Member> = Member extends (...args: infer Args) => unknown ? Args : never;
export type ReplyOf<Member> = Member extends (...args: never) => Promise<infer Reply>
  ? Reply
  : never;

export type ReplyDecoder = (
  types: readonly IDL.Type[],
  reply: Uint8Array,
  names?: readonly string[],
) => unknown[];

/** One method of a canister, with its wire types. */
export interface Method<Args extends unknown[], Reply> {
  name: string;
  standard: string;
  /** Whether a read is pointless unless the caller makes it, so that it bypasses `readAgent`. */
  needsCaller?: boolean;
  encode(args: Args): Uint8Array;
  /** Tolerant: see `unknownCaseOf` and `misfitOf`. Several results come as a tuple. */
  decode(reply: Uint8Array, canisterId?: string, decoder?: ReplyDecoder): Reply;
}

/**
 * Looks up a method of a generated interface. Where deployments differ, the .did declares each
 * shape under a label of its own, and `wireName` is the name that is really called.
 */
export type Service<Shape> = <Label extends keyof Shape & string>(
  label: Label,
  wireName?: string,
) => Method<ArgsOf<Shape[Label]>, ReplyOf<Shape[Label]>>;

/**
 * `standard` is named in the error for a missing method. `names` are guesses for variant cases
 * that the interface lacks. The types are built on first use, not at import.
 */
export function defineService<Shape>(
  standard: string,
  idlFactory: IDL.InterfaceFactory,
  names?: readonly string[],
): Service<Shape> {
  let funcs: Map<string, IDL.FuncClass> | undefined;
  return <Label extends keyof Shape & string>(label: Label, name: string = label) => {
    funcs ??= new Map(idlFactory({ IDL })._fields);
    const { argTypes, retTypes } = funcs.get(label) as IDL.FuncClass;
    return {
      name,
      standard,
      encode(args: ArgsOf<Shape[Label]>): Uint8Array {
        try {
          return IDL.encode(argTypes, args);
        } catch (cause) {
          const problem = `do not fit the types of ${name}: ${excerpt(messageOf(cause), 300)}`;
          throw invalidArgument("parameters", problem, cause);
        }
      },
      decode(reply, canisterId, decoder = decodeTolerant): ReplyOf<Shape[Label]> {
        try {
          const results = decoder(retTypes, reply, names);
          return (retTypes.length > 1 ? results : results[0]) as ReplyOf<Shape[Label]>;
        } catch (error) {
          if (!isKitError(error)) throw error;
          const { code, message, details } = error;
          const context = { details, canisterId, method: name };
          throw new KitError(code, `The reply of ${name} cannot be read. ${message}`, context);
        }
      },
    };
  };
}

/** Undefined where the canister has no such method. */
export async function ifServed<Reply>(call: Promise<Reply>): Promise<Reply | undefined> {
  try {
    return await call;
  } catch (error) {
    if (isKitError(error, "STANDARD_NOT_SUPPORTED")) return undefined;
    throw error;
  }
}

/** Reads a reply by `usual`, or by `other` if it does not have that type. */
export function decodeEither<Usual, Other>(
  { canisterId }: { canisterId: string },
  reply: Uint8Array,
  usual: Method<never, Usual>,
  other: Method<never, Other>,
): Usual | Other {
  try {
    return usual.decode(reply, canisterId);
  } catch (error) {
    try {
      return other.decode(reply, canisterId);
    } catch (second) {
      throw isKitError(second, "CANDID_LIMIT_EXCEEDED") ? second : error;
    }
  }
}

import { IDL } from "@dfinity/candid";
import { toExpectedTypes } from "../../core/candid/expected-types.js";
import { invalidArgument, messageOf } from "../../core/errors/kit-error.js";
import { describeValue, toPrincipal, toText, type PrincipalInput } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import { excerpt } from "../../core/text.js";
import * as keysOf from "../../generated/parameters/icrc137.js";
import { toTuple } from "../../icrc16/arguments.js";
import type { CommandRequest } from "../types.js";
import { toCommandRequest, type CommandOptions } from "./command-options.js";
import { methodsOf, type IdlFactory } from "../../core/candid/idl.js";

/**
 * Parameters of {@link proposeCall}.
 *
 * @typeParam Service - The `_SERVICE` type of the callee's bindings.
 */
export type ProposeCallParameters<Service = Record<string, (...args: unknown[]) => unknown>> =
  CommandOptions & {
    /** The canister to call. */
    canisterId: PrincipalInput;
    /** That canister's interface. */
    idl: IdlFactory;
  } & {
      [Name in keyof Service & string]: {
        /** The method to call. */
        method: Name;
        /** Its arguments, as an actor takes them. */
        args: Service[Name] extends (...args: infer Args) => unknown ? Args : never;
      };
    }[keyof Service & string];

/**
 * Makes a command for any call, from the callee's interface. Nothing is sent until you request it.
 *
 * @typeParam Service - The callee's `_SERVICE` type, to have the compiler check the call too.
 * @example
 * ```ts
 * const request = proposeCall<_SERVICE>({ canisterId, idl: idlFactory, method: "set_fee", args: [5n] });
 * await veto.requestCommand(request);
 * ```
 */
export function proposeCall<Service = Record<string, (...args: unknown[]) => unknown>>(
  parameters: ProposeCallParameters<NoInfer<Service>>,
): CommandRequest {
  checkParameters(parameters, keysOf.proposeCall);
  const canisterId = toPrincipal(parameters.canisterId, "canisterId").toText();
  const method = toText(parameters.method, "method");
  const methods = methodsOf(parameters.idl);
  const func = methods.get(method);
  if (!func) {
    const known = excerpt([...methods.keys()].join(", "), 300);
    throw invalidArgument("method", `is ${describeValue(method)}, but \`idl\` has only: ${known}.`);
  }
  const values = toTuple(parameters.args, toExpectedTypes(func.argTypes), "args");
  let args: Uint8Array;
  try {
    args = IDL.encode(func.argTypes, values);
  } catch (cause) {
    throw invalidArgument(
      "args",
      `do not fit the types of ${method}: ${excerpt(messageOf(cause), 300)}`,
      cause,
    );
  }
  return toCommandRequest({ canisterId, method, args }, parameters);
}

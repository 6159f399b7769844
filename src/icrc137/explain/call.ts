import { hexToBytes } from "@noble/hashes/utils";
import { idlFactory as icrc120 } from "../../generated/icrc120.js";
import { idlFactory as icrc137 } from "../../generated/icrc137.js";
import { idlFactory as ledger } from "../../generated/ledger.js";
import { idlFactory as management } from "../../generated/management.js";
import { NO_ARGS } from "../../icrc120/upgrade.js";
import { methodsOf, type IdlFactory } from "../propose/idl.js";
import type { CommandRequest } from "../types.js";
import {
  ledgerActions,
  managementActions,
  orchestratorActions,
  vetoActions,
  type CallContext,
} from "./actions.js";
import type { Messages } from "./messages.js";
import { readTyped, withPrincipalsAsText } from "./typed.js";
import type { CommandAction, ExplainedCall } from "./types.js";

export const MANAGEMENT_CANISTER_ID = "aaaaa-aa";
const MAX_NESTING = 8;

type Readers = Record<
  string,
  ((request: never, context: CallContext) => CommandAction[]) | undefined
>;
type Call = Pick<CommandRequest, "canisterId" | "method" | "args" | "cycles">;

/** Any canister can have a method called `install_code`, so those names count only at aaaaa-aa. */
export function standardOf({
  canisterId,
  method,
}: Pick<Call, "canisterId" | "method">): [IdlFactory, Readers] | undefined {
  const standards: [IdlFactory, Readers][] =
    canisterId === MANAGEMENT_CANISTER_ID
      ? [[management, managementActions]]
      : [
          [icrc120, orchestratorActions],
          [ledger, ledgerActions],
          [icrc137, vetoActions],
        ];
  return standards.find(([, readers]) => Object.hasOwn(readers, method));
}

export function readCall(
  call: Call,
  messages: Messages,
  idl: IdlFactory | undefined,
  depth = 0,
): ExplainedCall {
  const { canisterId, method, cycles } = call;
  const bytes = call.args ?? hexToBytes(NO_ARGS);
  const args = depth > MAX_NESTING ? undefined : messages.read(bytes);
  const untyped: ExplainedCall = {
    canisterId,
    method,
    cycles,
    basis: args ? "structure" : "none",
    actions: [],
    args,
    typedArgs: undefined,
    unreadPaths: [],
  };
  if (!args) return untyped;
  const readAs = (factory: IdlFactory | undefined): ReturnType<typeof readTyped> => {
    const func = factory && methodsOf(factory).get(method);
    return func && readTyped(func.argTypes, bytes, args);
  };

  // A standard goes before the caller's interface, which could not say what is installed.
  const [standardIdl, readers] = standardOf(call) ?? [];
  const standard = readAs(standardIdl);
  const readActions = readers?.[method];
  if (standard && readActions) {
    const actions = readActions(standard.values[0] as never, {
      calleeId: canisterId,
      messages,
      readNested: (nested) =>
        readCall(
          {
            canisterId: nested.canister.toText(),
            method: nested.method,
            args: nested.method_args[0],
            cycles: nested.cycles[0],
          },
          messages,
          undefined,
          depth + 1,
        ),
    });
    const basis = canisterId === MANAGEMENT_CANISTER_ID ? "management" : "methodName";
    return { ...untyped, basis, actions, unreadPaths: standard.unreadPaths };
  }
  const typed = readAs(idl);
  if (typed) {
    const typedArgs = typed.values.map(withPrincipalsAsText);
    return { ...untyped, basis: "idl", typedArgs, unreadPaths: typed.unreadPaths };
  }
  const hasTypes = standardIdl ?? (idl && methodsOf(idl).get(method));
  return hasTypes ? { ...untyped, unreadPaths: ["args"] } : untyped;
}

/** Whether `actions` says what the call asks for. */
export function hasActions({ basis }: ExplainedCall): boolean {
  return basis === "management" || basis === "methodName";
}

/** A call, and all that are nested in it. */
export function callsIn(call: ExplainedCall): ExplainedCall[] {
  return [
    call,
    ...call.actions.flatMap((action) =>
      action.kind === "requestCommand" ? callsIn(action.call) : [],
    ),
  ];
}

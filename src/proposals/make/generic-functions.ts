// The functions that an SNS adds for itself.
import { IDL } from "@dfinity/candid";
import { toExpectedTypes } from "../../core/candid/expected-types.js";
import { methodsOf } from "../../core/candid/idl.js";
import { invalidArgument, messageOf } from "../../core/errors/kit-error.js";
import {
  describeValue,
  toBytes,
  toChoice,
  toNat64,
  toOpt,
  toText,
  type BytesInput,
  type NatInput,
} from "../../core/input.js";
import { excerpt } from "../../core/text.js";
import type { Action } from "../../generated/make-sns.js";
import { toSizedText } from "../../governance/motion.js";
import { TOPICS, toWireTopic } from "../../governance/sns/topics.js";
import { toTuple } from "../../icrc16/arguments.js";
import { readSnsFunctions } from "../sns/functions.js";
import { checkNotReserved } from "./dapps.js";
import {
  inspectPayload,
  merge,
  problem,
  type CheckContext,
  type Draft,
  type Findings,
} from "./draft.js";
import { refuseFields, toCanisterId } from "./input.js";
import type { GenericCallInput, SnsActionInput } from "./sns-actions.js";

const FIRST_ID = 1000n;
// The network's limit.
const MAX_METHOD_BYTES = 20_000;

function toFunctionId(value: NatInput): bigint {
  const id = toNat64(value, "action.functionId");
  if (id >= FIRST_ID) return id;
  const cause = `is ${id}, but an SNS's own functions start at ${FIRST_ID}.`;
  throw invalidArgument("action.functionId", cause);
}

function encodeArguments({ idl, method, args }: GenericCallInput): Uint8Array {
  const methods = methodsOf(idl);
  const func = methods.get(toText(method, "action.method"));
  if (!func) {
    const known = excerpt([...methods.keys()].join(", "), 300);
    throw invalidArgument(
      "action.method",
      `is ${describeValue(method)}, but \`idl\` has only: ${known}.`,
    );
  }
  const values = toTuple(args, toExpectedTypes(func.argTypes), "action.args");
  try {
    return IDL.encode(func.argTypes, values);
  } catch (cause) {
    const reason = `do not fit the types of ${method}: ${excerpt(messageOf(cause), 300)}`;
    throw invalidArgument("action.args", reason, cause);
  }
}

async function checkFunction(
  context: CheckContext,
  id: bigint,
  method?: string,
): Promise<Findings> {
  const { functions, reservedIds } = await readSnsFunctions(context.connection, context.options);
  const found = functions.find((candidate) => candidate.id === id);
  if (!found) {
    const state = reservedIds.includes(id) ? "has removed its" : "has no";
    return problem("unknownFunction", `This SNS ${state} function ${id}.`);
  }
  if (method === undefined || found.kind !== "generic" || found.targetMethod === method) return {};
  const message = `Function ${id} calls ${describeValue(found.targetMethod)}, not ${describeValue(method)}.`;
  return problem("wrongMethod", message);
}

export function draftGenericCall(
  input: SnsActionInput & { kind: "genericFunction" },
): Draft<Action> {
  const function_id = toFunctionId(input.functionId);
  const {
    idl,
    method,
    payload: bytes,
  } = input as Partial<GenericCallInput> & { payload?: BytesInput };
  if (bytes != null) refuseFields(input, ["args"], "Give it or `payload`, not both.");
  else if (idl == null)
    throw invalidArgument("action", "needs `idl`, `method` and `args`, or else `payload`.");
  const payload =
    bytes == null ? encodeArguments(input as GenericCallInput) : toBytes(bytes, "action.payload");
  return {
    action: { ExecuteGenericNervousSystemFunction: { function_id, payload } },
    inspect: () => inspectPayload(payload),
    check: (context) => checkFunction(context, function_id, method),
    idl,
  };
}

export function draftRemoveFunction(input: { functionId: NatInput }): Draft<Action> {
  const id = toFunctionId(input.functionId);
  return {
    action: { RemoveGenericNervousSystemFunction: id },
    check: (context) => checkFunction(context, id),
  };
}

async function checkUnused({ connection, options }: CheckContext, id: bigint): Promise<Findings> {
  const { functions, reservedIds } = await readSnsFunctions(connection, options);
  const used = [...functions.map((entry) => entry.id), ...reservedIds];
  if (!used.includes(id)) return {};
  let free = id;
  while (used.includes(free)) free++;
  return problem(
    "functionIdTaken",
    `Function id ${id} is taken for good. The next free one is ${free}.`,
  );
}

function checkNeedsNoTopic(context: CheckContext): Findings {
  const path = ["function_type", "GenericNervousSystemFunction", "topic"];
  if (!context.knows("AddGenericNervousSystemFunction", ...path)) return {};
  return problem("topicMissing", "This SNS needs `action.topic` for a new function.");
}

export function draftAddFunction(
  input: SnsActionInput & { kind: "addGenericFunction" },
): Draft<Action> {
  const id = toFunctionId(input.functionId);
  const target = toCanisterId(input.targetId, "action.targetId");
  const validator = toCanisterId(input.validatorId, "action.validatorId");
  const toMethod = (key: "targetMethod" | "validatorMethod"): [string] => [
    toSizedText(input[key], `action.${key}`, MAX_METHOD_BYTES, 1),
  ];
  const generic = {
    target_canister_id: toOpt(target),
    target_method_name: toMethod("targetMethod"),
    validator_canister_id: toOpt(validator),
    validator_method_name: toMethod("validatorMethod"),
    topic: toOpt(input.topic, (topic) => toWireTopic(toChoice(topic, "action.topic", TOPICS))),
  };
  const ids = [...new Set([target.toText(), validator.toText()])];
  const validatesItself = ids.length === 1 && input.targetMethod === input.validatorMethod;
  return {
    action: {
      AddGenericNervousSystemFunction: {
        id,
        name: toSizedText(input.name, "action.name", 256, 1),
        description: toOpt(input.description, (text) =>
          toSizedText(text, "action.description", 10_000),
        ),
        function_type: [{ GenericNervousSystemFunction: generic }],
      },
    },
    inspect: () =>
      validatesItself
        ? problem(
            "validatorIsTarget",
            "The validator is the target method itself, and is called as soon as anyone proposes.",
          )
        : {},
    async check(context) {
      const read = await Promise.all([checkUnused(context, id), checkNotReserved(context, ids)]);
      return merge([...read, generic.topic.length > 0 ? {} : checkNeedsNoTopic(context)]);
    },
    targets: ids.map((canisterId) => ({ canisterId })),
  };
}

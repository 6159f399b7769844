// Actions that call a canister with a payload, and an SNS's list of such calls.
import { Principal } from "@dfinity/principal";
import type { CandidValue } from "../../core/candid/value.js";
import { MAX_PRINCIPAL_BYTES } from "../../core/principal.js";
import { actionLines, BASES } from "../../explain/call-lines.js";
import { readCall, standardOf } from "../../explain/call.js";
import type { CommandAction } from "../../explain/types.js";
import { warnAboutCalls } from "../../explain/warnings.js";
import { NNS_ROOT_ID } from "../../governance/nns/root.js";
import { whole } from "./bytes.js";
import { bytesLines, decoded, describeCode, isNotCandid, MODES, type Code } from "./code.js";
import type { GenericFunctionInfo, ProposalBytes, ProposedCode } from "./content.js";
import { Fields, valueAt } from "./fields.js";
import { nnsFunctionOf } from "./nns-functions.js";
import type { Described, Describer, Sheet } from "./sheet.js";
import { contentLines, messageLines } from "./value-lines.js";

export const CANISTER_TYPES = ["root", "governance", "ledger", "swap", "archive", "index"] as const;
const REMOVE_NODE_OPERATORS = 23;

function install(
  fields: Fields,
  argName: string,
  targetId: string | undefined,
  mode: Code["mode"],
  stopName?: string,
): Code | undefined {
  const module = fields.blob("wasm_module");
  if (!module) return undefined;
  const bytes = fields.blob(argName);
  const code: Code = {
    targetId,
    mode,
    module: whole(module),
    args: bytes ? whole(bytes) : { kind: "withheld" },
  };
  if (stopName) code.stopsFirst = fields.bool(stopName) ?? false;
  return code;
}

/** The NNS functions whose payload holds a module. */
const CODE_IN_PAYLOAD: Record<
  number,
  ((fields: Fields, sheet: Sheet) => Code | undefined) | undefined
> = {
  3: (fields) => install(fields, "arg", undefined, "install"),
  4(fields) {
    const tag = fields.tag("mode");
    const mode = MODES.find((known) => known === tag) ?? "unknown";
    return install(fields, "arg", fields.principal("canister_id"), mode, "stop_before_installing");
  },
  9: (fields) => install(fields, "module_arg", NNS_ROOT_ID, "upgrade", "stop_upgrade_start"),
  30(fields, sheet) {
    // Tools spell out this default, which leaves nothing more to check.
    const flag = "skip_update_latest_version";
    sheet.say(flag, fields.take("bool", [flag], ({ value }) => !value) && "false", 1);
    const module = fields.blob("wasm", "wasm");
    return (
      module && {
        targetId: undefined,
        mode: undefined,
        module: whole(module),
        args: undefined,
        claimedHash: fields.blob("hash"),
        canisterType: fields.choice(CANISTER_TYPES, "wasm", "canister_type") ?? "unknown",
      }
    );
  },
  42: (fields) => install(fields, "init_arg", NNS_ROOT_ID, "reinstall"),
};

function codeIn(sheet: Sheet, id: number, values: CandidValue[]): ProposedCode | undefined {
  const read = CODE_IN_PAYLOAD[id];
  if (!read) return undefined;
  const fields = new Fields(values[0]);
  const found = read(fields, sheet);
  if (!found)
    return void sheet.warn(
      "unknownModule",
      "The payload should hold a module, and has none that can be read.",
    );
  const code = describeCode(sheet, found);
  const rest = [fields.rest(), ...values.slice(1)].filter((value) => value !== undefined);
  const otherFields: CandidValue | undefined =
    rest.length > 1 ? { kind: "vec", items: rest } : rest[0];
  contentLines(sheet, "Other values", otherFields, { depth: 1, isPayload: true });
  return Object.assign(code, { otherFields });
}

/** This one function takes principals as bare bytes. */
function showOperatorsAsPrincipals([request]: CandidValue[]): void {
  const list = valueAt(request, "node_operators_to_remove");
  if (list?.kind !== "vec") return;
  list.items = list.items.map((item) =>
    item.kind === "blob" && item.value.length <= MAX_PRINCIPAL_BYTES
      ? { kind: "principal", value: Principal.fromUint8Array(item.value).toText() }
      : item,
  );
}

function payloadOf(sheet: Sheet): { payload: ProposalBytes; values: CandidValue[] | undefined } {
  const payload = decoded(sheet, sheet.subject.action.payload ?? { kind: "withheld" });
  bytesLines(sheet, "Payload", payload, 0);
  if (isNotCandid(payload)) {
    const problem = "The payload is not Candid, or is too large or too odd to read.";
    sheet.warn("unreadableArguments", `${problem} What it asks for is not known.`);
  }
  return { payload, values: payload.kind === "whole" ? payload.values : undefined };
}

/** What `explainCommand` would say of the same call, where it is one of a standard. */
function actionsOf(
  sheet: Sheet,
  { targetId, method }: { targetId: string | undefined; method: string | undefined },
  payload: ProposalBytes,
): CommandAction[] {
  if (!targetId || !method || payload.kind !== "whole" || !payload.values) return [];
  const request = { canisterId: targetId, method, args: payload.bytes };
  if (!standardOf(request, sheet.reading.caller)) return [];
  const call = readCall(request, sheet.reading, undefined);
  sheet.say("Read as", BASES[call.basis]);
  for (const { label, value, depth, untrusted } of actionLines(call, sheet.reading)) {
    sheet.say(label, depth === 0 ? sheet.named(value) : value, depth, untrusted);
  }
  for (const { kind, message } of warnAboutCalls([call], undefined)) sheet.warn(kind, message);
  return call.actions;
}

function functionLines(sheet: Sheet, label: string, info: GenericFunctionInfo): void {
  sheet.say(label, info.functionId);
  sheet.quote("Name", info.name, 1);
  sheet.quote("Description", info.description, 1);
  sheet.principals("Calls", [info.targetId], 1);
  sheet.quote("Method", info.method, 1);
  sheet.principals("Validator", [info.validatorId], 1);
  sheet.quote("Validator's method", info.validatorMethod, 1);
  sheet.say("Topic", info.topic, 1);
}

/** A proposal names only the id. An id is never used twice, so today's list holds for old ones too. */
async function listedFunction(
  sheet: Sheet,
  label: string,
  functionId: bigint | undefined,
): Promise<GenericFunctionInfo> {
  const functions = await sheet.context.functions();
  const listed = functions?.find(({ id }) => id === functionId);
  const generic = listed?.kind === "generic" ? listed : undefined;
  const info = {
    functionId,
    name: listed?.name,
    description: listed?.description,
    targetId: generic?.targetId,
    method: generic?.targetMethod,
    validatorId: generic?.validatorId,
    validatorMethod: generic?.validatorMethod,
    topic: generic?.topic,
  };
  functionLines(sheet, label, info);
  const reason = functions
    ? "the SNS does not list it, as after its removal"
    : "the SNS's functions could not be read";
  sheet.say("Calls", !generic && `not known: ${reason}`, 1);
  return info;
}

export const callDescribers: Record<string, Describer> = {
  ExecuteNnsFunction(sheet) {
    const functionId = sheet.fields.integer("nns_function");
    const id = Number(functionId);
    const known = nnsFunctionOf(id);
    const [targetId, method] = [known?.canisterId, known?.method];
    const name = known ? `${known.name}${known.isObsolete ? ", obsolete" : ""}` : "not known";
    sheet.say("NNS function", `${functionId} (${name})`);
    sheet.principals("Calls", [targetId], 1);
    sheet.say("Method", method, 1);
    if (!known) {
      sheet.warn(
        "unknownEffect",
        `NNS function ${functionId} is newer than this SDK. It could do anything.`,
      );
    }
    const { payload, values } = payloadOf(sheet);
    if (values && id === REMOVE_NODE_OPERATORS) showOperatorsAsPrincipals(values);
    const code = values && codeIn(sheet, id, values);
    if (values && !code) messageLines(sheet, values, 1);
    const actions = actionsOf(sheet, { targetId, method }, payload);
    const call: Described = {
      kind: "nnsFunction",
      functionId,
      name: known?.name,
      targetId,
      method,
      payload,
      actions,
    };
    if (code) call.code = code;
    return call;
  },
  async ExecuteGenericNervousSystemFunction(sheet) {
    const functionId = sheet.fields.integer("function_id");
    const { name, targetId, method } = await listedFunction(sheet, "Runs function", functionId);
    const { payload, values } = payloadOf(sheet);
    if (values) messageLines(sheet, values, 1);
    if (payload.kind === "hashOnly") {
      sheet.warn(
        "withheld",
        "The SNS gives only the payload's hash. Ask the proposer for the bytes, and verify them.",
      );
    }
    const actions = actionsOf(sheet, { targetId, method }, payload);
    if (actions.length === 0) {
      const callee = targetId ?? "a canister that is not known";
      sheet.warn(
        "unknownEffect",
        `What this call makes ${callee} do is not known. It could install code or move funds.`,
      );
    }
    return { kind: "genericFunction", functionId, name, targetId, method, payload, actions };
  },
  AddGenericNervousSystemFunction(sheet) {
    const { fields } = sheet;
    const generic = ["function_type", "GenericNervousSystemFunction"];
    const info = {
      functionId: fields.integer("id"),
      name: fields.text("name"),
      description: fields.text("description"),
      targetId: fields.principal(...generic, "target_canister_id"),
      method: fields.text(...generic, "target_method_name"),
      validatorId: fields.principal(...generic, "validator_canister_id"),
      validatorMethod: fields.text(...generic, "validator_method_name"),
      topic: fields.tag(...generic, "topic")?.replace(/^./, (first) => first.toLowerCase()),
    };
    functionLines(sheet, "Adds function", info);
    return { kind: "addGenericFunction", ...info };
  },
  RemoveGenericNervousSystemFunction: async (sheet) => ({
    kind: "removeGenericFunction",
    ...(await listedFunction(sheet, "Removes function", sheet.fields.integer())),
  }),
};

import { invalidArgument } from "../../core/errors/kit-error.js";
import {
  describeValue,
  NAT64_MAX,
  toBytes,
  toChoice,
  toNat,
  toNat64,
  toOpt,
  toPrincipal,
  type NatInput,
} from "../../core/input.js";
import type { Action, Settings, Topic } from "../../generated/make-nns.js";
import { MAX_MOTION_TEXT_BYTES, toSizedText } from "../../governance/motion.js";
import { readKnownNeurons, readNeurons } from "../../governance/nns/read-neurons.js";
import { NNS_ROOT_ID } from "../../governance/nns/root.js";
import { NNS_GOVERNANCE_CANISTER_ID } from "../../governance/nns/service.js";
import { TOPICS, type NnsTopic } from "../../governance/nns/topics.js";
import { choicesOf } from "../../governance/wire.js";
import { LIFELINE_ID } from "../explain/canister-names.js";
import { nnsFunctionOf } from "../explain/nns-functions.js";
import type { ActionExplanation } from "../explain/types.js";
import {
  inspectPayload,
  merge,
  problem,
  type CheckContext,
  type Draft,
  type Drafters,
  type Findings,
} from "./draft.js";
import { toCanisterId, toChanges, toLink, toSet } from "./input.js";
import { draftNnsInstall, inspectModule } from "./install-code.js";
import type { MotionInput, NnsActionInput, NnsCanisterSettingsInput } from "./nns-actions.js";

type InputOf<Kind> = NnsActionInput & { kind: Kind };

const SETTINGS = [
  "controllers",
  "computeAllocation",
  "memoryAllocation",
  "freezingThresholdSeconds",
  "wasmMemoryLimit",
  "wasmMemoryThreshold",
  "logVisibility",
] as const;
// Without these three, nothing could start a canister again.
const NEVER_STOPPED = [NNS_GOVERNANCE_CANISTER_ID, NNS_ROOT_ID, LIFELINE_ID];
const MAX_PAYLOAD_BYTES = 70_000;
const FUNCTIONS_WITH_MODULE = [3, 4, 9, 30, 42];
const FUNCTIONS_WITHOUT_ARGUMENT = [12, 53, 54];

export function draftMotion({
  motionText,
}: MotionInput): Draft<{ Motion: { motion_text: string } }> {
  const motion_text = toSizedText(motionText, "action.motionText", MAX_MOTION_TEXT_BYTES);
  return { action: { Motion: { motion_text } } };
}

/** The bounds are the network's. Governance checks none of them, and root fails after the vote. */
function toSettings(given: NnsCanisterSettingsInput): Settings {
  const path = "action.settings";
  toChanges(given, path, SETTINGS);
  const nat = (name: (typeof SETTINGS)[number], max?: bigint): [] | [bigint] =>
    toOpt(given[name] as NatInput | undefined, (value) =>
      toNat(value, `${path}.${name}`, max ?? NAT64_MAX),
    );
  return {
    controllers: toOpt(given.controllers, (ids) => ({
      controllers: toSet(ids, `${path}.controllers`, toPrincipal, { max: 10 }),
    })),
    compute_allocation: nat("computeAllocation", 100n),
    memory_allocation: nat("memoryAllocation"),
    freezing_threshold: nat("freezingThresholdSeconds"),
    wasm_memory_limit: nat("wasmMemoryLimit", 2n ** 48n),
    wasm_memory_threshold: nat("wasmMemoryThreshold"),
    log_visibility: toOpt(given.logVisibility, (value) =>
      toChoice(value, `${path}.logVisibility`, ["controllers", "public"]) === "public" ? 2 : 1,
    ),
  };
}

function draftSettings(input: InputOf<"updateSettings">): Draft<Action> {
  const id = toCanisterId(input.canisterId, "action.canisterId");
  return {
    action: {
      UpdateCanisterSettings: { canister_id: [id], settings: [toSettings(input.settings)] },
    },
    targets: [{ canisterId: id.toText(), needsRoot: true }],
  };
}

function draftStopOrStart(input: InputOf<"stopCanister" | "startCanister">): Draft<Action> {
  const id = toCanisterId(input.canisterId, "action.canisterId");
  const isStop = input.kind === "stopCanister";
  if (isStop && NEVER_STOPPED.includes(id.toText())) {
    throw invalidArgument(
      "action.canisterId",
      "is NNS governance, root or lifeline, which cannot be stopped.",
    );
  }
  return {
    action: { StopOrStartCanister: { canister_id: [id], action: [isStop ? 1 : 2] } },
    targets: [{ canisterId: id.toText(), needsRoot: true }],
  };
}

function toWireTopic(topic: NnsTopic): [Topic] {
  const name = topic === "snsAndNeuronsFund" ? "snsAndCommunityFund" : topic;
  return [{ [name.charAt(0).toUpperCase() + name.slice(1)]: null } as Topic];
}

/** Builds up to 2025 look at none of this before the vote. */
async function checkKnownNeuron(
  context: CheckContext,
  id: bigint,
  name: string,
): Promise<Findings> {
  const { connection, options } = context;
  const [{ missingIds }, known] = await Promise.all([
    readNeurons(connection, { neuronIds: [id], ...options }),
    readKnownNeurons(connection, options),
  ]);
  if (missingIds.length > 0) return problem("neuronNotFound", `There is no neuron ${id} to name.`);
  const holder = known.find((neuron) => neuron.name === name);
  // The builds that know links also let a neuron register its own name again.
  const mayKeep =
    holder?.id === id &&
    context.knows("RegisterKnownNeuron", "known_neuron_data", "links") !== false;
  if (!holder || mayKeep) return {};
  return problem("nameTaken", `Neuron ${holder.id} already has the name ${describeValue(name)}.`);
}

function draftKnownNeuron(input: InputOf<"registerKnownNeuron">): Draft<Action> {
  const id = toNat64(input.neuronId, "action.neuronId");
  const name = toSizedText(input.name, "action.name", 200, 1);
  const data = {
    name,
    description: toOpt(input.description, (text) => toSizedText(text, "action.description", 3000)),
    links: toOpt(input.links, (links) =>
      toSet(links, "action.links", (link, path) => toLink(link, path, 100), { max: 10 }),
    ),
    committed_topics: toOpt(input.committedTopics, (topics) =>
      toSet(topics, "action.committedTopics", (topic, path) =>
        toChoice(topic, path, choicesOf(TOPICS)),
      ).map(toWireTopic),
    ),
  };
  return {
    action: { RegisterKnownNeuron: { id: [{ id }], known_neuron_data: [data] } },
    check: (context) => checkKnownNeuron(context, id, name),
  };
}

function inspectFunction(id: number): Findings {
  const known = nnsFunctionOf(id);
  if (!known) return problem("unknownFunction", `This SDK knows no NNS function ${id}.`);
  if (!known.isObsolete) return {};
  return problem("obsoleteFunction", `NNS function ${id}, ${known.name}, is obsolete.`);
}

/** The NNS counts any reply as success, so a module that its target refuses ends as "executed". */
async function inspectCode({ content, warnings }: ActionExplanation): Promise<Findings> {
  const fault = warnings.find(
    ({ kind }) => kind === "moduleHashMismatch" || kind === "unknownModule",
  );
  if (fault) return problem("invalidModule", fault.message);
  const module = content.kind === "nnsFunction" ? content.code?.module : undefined;
  return module ? inspectModule(module.kind === "whole" ? module.bytes : new Uint8Array()) : {};
}

function draftFunction(input: InputOf<"nnsFunction">): Draft<Action> {
  const id = Number(toNat(input.functionId, "action.functionId", 2n ** 31n - 1n));
  const payload = toBytes(input.payload, "action.payload");
  // A function that is newer than the SDK may have a module too.
  if (
    payload.length > MAX_PAYLOAD_BYTES &&
    nnsFunctionOf(id) &&
    !FUNCTIONS_WITH_MODULE.includes(id)
  ) {
    const cause = `must have at most ${MAX_PAYLOAD_BYTES} bytes, but has ${payload.length}.`;
    throw invalidArgument("action.payload", cause);
  }
  const needsArgument = !FUNCTIONS_WITHOUT_ARGUMENT.includes(id);
  return {
    action: { ExecuteNnsFunction: { nns_function: id, payload } },
    inspect: async (explain) =>
      merge([
        inspectFunction(id),
        needsArgument || payload.length > 0 ? inspectPayload(payload, needsArgument) : {},
        await inspectCode(await explain()),
      ]),
  };
}

export const NNS_DRAFTERS: Drafters<NnsActionInput, Action> = {
  motion: draftMotion,
  installCode: draftNnsInstall,
  updateSettings: draftSettings,
  stopCanister: draftStopOrStart,
  startCanister: draftStopOrStart,
  registerKnownNeuron: draftKnownNeuron,
  nnsFunction: draftFunction,
};

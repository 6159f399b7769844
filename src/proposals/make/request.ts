// From the parameters to the bytes of `manage_neuron`, with every check that needs no request.
import { bytesToHex } from "@noble/hashes/utils";
import { invalidArgument } from "../../core/errors/kit-error.js";
import { checkObject, toChoice, toNat64 } from "../../core/input.js";
import type { Method } from "../../core/service.js";
import { runCommand } from "../../governance/command.js";
import type { OpenGovernance } from "../../governance/either.js";
import { checkNnsMotion, checkSnsMotion } from "../../governance/motion.js";
import { NNS_REASONS } from "../../governance/nns/service.js";
import { SNS_REASONS, toNeuronId } from "../../governance/sns/service.js";
import type { EnumNames } from "../../governance/wire.js";
import type { Draft, Drafters } from "./draft.js";
import { NNS_DRAFTERS } from "./nns-drafts.js";
import { makeNnsService, makeSnsService } from "./service.js";
import { SNS_DRAFTERS } from "./sns-drafts.js";
import type { MakeProposalParameters } from "./types.js";

export interface ProposalRequest {
  texts: { title: string; summary: string; url: string };
  /** In decimal or hex, which is how proposals name their proposer. */
  neuronId: string;
  draft: Draft<object>;
  /** The argument of `manage_neuron`. What is checked and explained is what is sent. */
  bytes: Uint8Array;
  send(): Promise<bigint>;
}

const MIB = 1_048_576;
const MAX_MESSAGE_BYTES = { nns: 3.5 * MIB, sns: 2 * MIB };
// For the envelope, with the signature of a plain key.
const ENVELOPE_BYTES = 512;

function draftOf<Input extends { kind: string }, Action>(
  drafters: Drafters<Input, Action>,
  action: { kind: string },
  otherGovernance: string,
): Draft<Action> {
  const kinds = Object.keys(drafters);
  if (
    !kinds.includes(action.kind) &&
    Object.keys({ ...NNS_DRAFTERS, ...SNS_DRAFTERS }).includes(action.kind)
  ) {
    throw invalidArgument(
      "action.kind",
      `is "${action.kind}", which can be proposed only to ${otherGovernance}.`,
    );
  }
  const kind: Input["kind"] = toChoice(action.kind, "action.kind", kinds);
  return drafters[kind](action as never);
}

function encode<Request extends { command: [] | [object] }>(
  { kind, connection }: OpenGovernance,
  wire: { method: Method<[Request], { command: [] | [object] }>; reasons: EnumNames<string> },
  request: NoInfer<Request>,
  signal: AbortSignal | undefined,
): Pick<ProposalRequest, "bytes" | "send"> {
  const bytes = wire.method.encode([request]);
  const max = MAX_MESSAGE_BYTES[kind] - ENVELOPE_BYTES;
  if (bytes.length > max) {
    throw invalidArgument(
      "action",
      `makes a request of ${bytes.length} bytes, and the network takes at most ${max}.`,
    );
  }
  const method = { ...wire.method, encode: () => bytes };
  return {
    bytes,
    send: () => runCommand(connection, { ...wire, method }, request, { signal }) as Promise<bigint>,
  };
}

export function toRequest(
  open: OpenGovernance,
  parameters: MakeProposalParameters,
): ProposalRequest {
  const { action, neuronId, signal } = parameters;
  checkObject(action, "action");
  const checkTexts = open.kind === "nns" ? checkNnsMotion : checkSnsMotion;
  const { title, summary, url } = checkTexts({ ...parameters, motionText: "" });
  const texts = { title, summary, url };
  if (open.kind === "nns") {
    const id = toNat64(neuronId as string, "neuronId");
    const draft = draftOf(NNS_DRAFTERS, action, "an SNS");
    const wire = { method: makeNnsService("manage_neuron"), reasons: NNS_REASONS };
    return {
      texts,
      neuronId: String(id),
      draft,
      ...encode(
        open,
        wire,
        {
          id: [{ id }],
          command: [{ MakeProposal: { ...texts, title: [title], action: [draft.action] } }],
        },
        signal,
      ),
    };
  }
  const subaccount = toNeuronId(neuronId as string);
  const draft = draftOf(SNS_DRAFTERS, action, "the NNS");
  const wire = { method: makeSnsService("manage_neuron"), reasons: SNS_REASONS };
  return {
    texts,
    neuronId: bytesToHex(subaccount),
    draft,
    ...encode(
      open,
      wire,
      { subaccount, command: [{ MakeProposal: { ...texts, action: [draft.action] } }] },
      signal,
    ),
  };
}

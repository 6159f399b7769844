// `manage_neuron` of the simulated NNS.
import type * as Wire from "../../generated/nns-governance.js";
import { checkNnsMotion } from "../../governance/motion.js";
import { MAX_FOLLOWEES } from "../../governance/nns/commands.js";
import { NEURON_MANAGEMENT_TOPIC, TOPICS } from "../../governance/nns/topics.js";
import { Refused, type Assembly } from "./assembly.js";
import { isOwner, PRIVATE, PUBLIC, type Neuron } from "./nns-neurons.js";

export const NOT_AUTHORIZED = 3;
const [NOT_FOUND, INVALID_COMMAND, HOTKEY, PRECONDITION_FAILED] = [4, 5, 9, 11];

function configure(neuron: Neuron, [operation]: [] | [Wire.Operation]): void {
  if (!operation) throw new Refused(INVALID_COMMAND, "No operation was given.");
  if ("SetVisibility" in operation) {
    const [visibility] = operation.SetVisibility.visibility;
    if (visibility !== PRIVATE && visibility !== PUBLIC) {
      throw new Refused(INVALID_COMMAND, "No valid visibility was given.");
    }
    if (visibility === PRIVATE && neuron.knownName !== undefined) {
      throw new Refused(PRECONDITION_FAILED, "The visibility of known neurons stays public.");
    }
    neuron.visibility = visibility;
    return;
  }
  const adds = "AddHotKey" in operation;
  const [key] = adds ? operation.AddHotKey.new_hot_key : operation.RemoveHotKey.hot_key_to_remove;
  if (!key) throw new Refused(INVALID_COMMAND, "No hotkey was given.");
  const hotkey = key.toText();
  if (neuron.hotkeys.includes(hotkey) === adds) {
    throw adds
      ? new Refused(HOTKEY, "That is a hotkey already.")
      : new Refused(NOT_FOUND, "That is no hotkey.");
  }
  neuron.hotkeys = adds ? [...neuron.hotkeys, hotkey] : neuron.hotkeys.filter((h) => h !== hotkey);
}

export function runCommand(
  assembly: Assembly<bigint, Neuron>,
  neuronId: bigint,
  command: Wire.Command,
  caller: string,
): Wire.Outcome {
  const authorized = (controllerOnly = false): Neuron => {
    const neuron = assembly.neuron(neuronId);
    if (controllerOnly ? neuron.controller === caller : isOwner(neuron, caller)) return neuron;
    throw new Refused(NOT_AUTHORIZED, `${caller} may not do this with neuron ${neuronId}.`);
  };
  if ("Configure" in command) {
    configure(authorized(true), command.Configure.operation);
    return { Configure: {} };
  }

  let outcome: Wire.Outcome = { RefreshVotingPower: {} };
  if ("MakeProposal" in command) {
    const { title, summary, url, action } = command.MakeProposal;
    const motionText = action[0]?.Motion.motion_text as string;
    const content = assembly.checkContent(() =>
      checkNnsMotion({ title: title[0] ?? "", summary, url, motionText }),
    );
    outcome = { MakeProposal: { proposal_id: [{ id: assembly.propose(authorized(), content) }] } };
  } else if ("RegisterVote" in command) {
    assembly.vote(authorized(), command.RegisterVote.proposal[0]?.id, command.RegisterVote.vote);
    outcome = { RegisterVote: {} };
  } else if ("Follow" in command) {
    const { topic, followees } = command.Follow;
    const { following } = authorized(topic === NEURON_MANAGEMENT_TOPIC);
    if (followees.length > MAX_FOLLOWEES) throw new Refused(INVALID_COMMAND, "Too many followees.");
    if (!TOPICS[topic]) throw new Refused(INVALID_COMMAND, `There is no topic ${topic}.`);
    const ids = followees.map(({ id }) => id);
    if (ids.length > 0) following.set(topic, ids);
    else following.delete(topic);
    outcome = { Follow: {} };
  }
  authorized().refreshedAt = assembly.now;
  return outcome;
}

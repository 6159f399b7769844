import { dateFromNs, printable } from "ic-governance-kit";
import { NnsGovernance } from "ic-governance-kit/governance";
import {
  auditControl,
  buildVetoProposal,
  explainCommand,
  fileVeto,
  VetoCanister,
} from "ic-governance-kit/icrc137";
import { auditLines } from "../audit-lines.js";
import { describeBallots, hex, tokens } from "../words.js";
import { simulate } from "./simulation.js";

const heading = (text: string): string => `\n${text}`;
const say = (text: string): string => text.replace(/^(?=.)/gm, "   ");

/** The demo's text, step by step as it happens. */
export async function* story(): AsyncGenerator<string> {
  yield "This demo runs on LocalReplica, a simulator: no network, and no real tokens.";
  yield "For the same on a real network, see ic-governance-kit --help.";

  const { replica, people, ids } = simulate();
  const agent = replica.createAgent({ identity: people.owner });
  const asOwner = NnsGovernance.create({ agent });
  const asStranger = NnsGovernance.create({
    agent: replica.createAgent({ identity: people.stranger }),
  });
  const veto = VetoCanister.create({ agent, canisterId: ids.vetoCanister });

  yield heading("1. Neurons: hidden is not the same as never voted");
  for (const [reader, nns, neuronId] of [
    ["its owner", asOwner, ids.privateNeuron],
    ["a stranger", asStranger, ids.privateNeuron],
    ["a stranger", asStranger, ids.publicNeuron],
  ] as const) {
    const neuron = await nns.getNeuron({ neuronId });
    if (!neuron) throw new Error(`There is no neuron ${neuronId}.`);
    const { visibility, recentBallots } = neuron;
    yield say(
      `Neuron ${neuronId} (${visibility}), read by ${reader}: ${describeBallots(recentBallots)} [${recentBallots.kind}]`,
    );
  }

  yield heading("2. Pending commands, explained from their bytes");
  for await (const command of veto.commands({ status: "pending" })) {
    const { actions, warnings } = explainCommand({ command });
    yield say(
      `Command ${command.id} calls ${printable(command.request.method)} at ${dateFromNs(command.scheduledAtNs).toUTCString()}`,
    );
    for (const action of actions) {
      if (action.kind !== "install") continue;
      yield say(`  ${action.mode} of ${action.targetId}`);
      yield say(`  to module ${hex(action.moduleHash)}`);
    }
    for (const { message } of warnings) yield say(`  WARNING: ${message}`);
  }

  yield heading(`3. A motion to veto command ${ids.suspectCommand}`);
  const proposal = await buildVetoProposal({
    veto,
    commandId: ids.suspectCommand,
    reason: "It was announced as maintenance, but wipes the canister and has no published source.",
  });
  yield say(`${proposal.title}\n\n${proposal.motionText}\n`);
  yield say(
    `Our own computation of the hash ${proposal.hashMatchesComputed ? "agrees" : "differs"}.`,
  );

  yield heading("4. Filing it");
  const { motionId, costs } = await fileVeto({
    veto,
    governance: asOwner,
    neuronId: ids.privateNeuron,
    proposal,
  });
  yield say(
    `Motion ${motionId} is made, with ${tokens(costs.rejectCostE8s ?? 0n)} ICP at stake if it is rejected.`,
  );
  yield say(`The veto is on file, for ${tokens(costs.vetoFee?.total ?? 0n)} tokens with fees.`);

  yield heading("5. The vote");
  const motionStatus = async (): Promise<string | undefined> =>
    (await asStranger.getProposal({ proposalId: motionId }))?.status;
  yield say(`Motion ${motionId} is ${await motionStatus()}.`);
  const asWhale = NnsGovernance.create({ agent: replica.createAgent({ identity: people.whale }) });
  await asWhale.vote({ neuronId: ids.publicNeuron, proposalId: motionId, vote: "yes" });
  yield say(
    `Neuron ${ids.publicNeuron} votes yes, which is a majority: the motion is ${await motionStatus()}.`,
  );

  yield heading("6. Five days later");
  replica.advance({ days: 5 });
  for await (const { id, status, veto: filed } of veto.commands()) {
    yield say(`Command ${id} (${filed ? "opposed" : "unopposed"}): ${status}`);
  }

  yield heading("7. The veto worked. But is a command the only way to change the dapp?");
  yield say(auditLines(await auditControl({ agent, canisterId: ids.dapp })).join("\n"));
}

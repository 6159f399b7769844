import type { HttpAgent, Identity } from "@dfinity/agent";
import { dateFromNs, printable } from "ic-governance-kit";
import { NnsGovernance, type RecentBallots } from "ic-governance-kit/governance";
import {
  buildVetoProposal,
  explainCommand,
  fileVeto,
  VetoCanister,
} from "ic-governance-kit/icrc137";
import { formatAmount } from "ic-governance-kit/ledger";
import { simulate } from "./simulation.js";

const { replica, people, ids } = simulate();
// MAINNET: make this HttpAgent.createSync({ identity }), and use your own keys and ids.
const agentFor = (identity: Identity): HttpAgent => replica.createAgent({ identity });

const heading = (text: string): void => console.log(`\n${text}`);
const say = (text: string): void => console.log(text.replace(/^(?=.)/gm, "   "));
const tokens = (e8s: bigint): string => formatAmount(e8s, { decimals: 8 });

function describe(recent: RecentBallots): string {
  switch (recent.kind) {
    case "voted":
      return `voted ${recent.ballots.map(({ vote, proposalId }) => `${vote} on proposal ${proposalId}`).join(", ")}`;
    case "none":
      return "has never voted";
    case "redacted":
      return "votes are hidden, so it may or may not have voted";
  }
}

console.log("This demo runs on LocalReplica, a simulator: no network, and no real tokens.");
console.log("For mainnet, change the line marked MAINNET in examples/demo/main.ts.");

const agent = agentFor(people.owner);
const asOwner = NnsGovernance.create({ agent });
const asStranger = NnsGovernance.create({ agent: agentFor(people.stranger) });
const veto = VetoCanister.create({ agent, canisterId: ids.vetoCanister });

heading("1. Neurons: hidden is not the same as never voted");
for (const [reader, nns, neuronId] of [
  ["its owner", asOwner, ids.privateNeuron],
  ["a stranger", asStranger, ids.privateNeuron],
  ["a stranger", asStranger, ids.publicNeuron],
] as const) {
  const neuron = await nns.getNeuron({ neuronId });
  if (!neuron) throw new Error(`There is no neuron ${neuronId}.`);
  const { visibility, recentBallots } = neuron;
  say(
    `Neuron ${neuronId} (${visibility}), read by ${reader}: ${describe(recentBallots)} [${recentBallots.kind}]`,
  );
}

heading("2. Pending commands, explained from their bytes");
for await (const command of veto.commands({ status: "pending" })) {
  const { actions, warnings } = explainCommand({ command });
  say(
    `Command ${command.id} calls ${printable(command.request.method)} at ${dateFromNs(command.scheduledAtNs).toUTCString()}`,
  );
  for (const action of actions) {
    if (action.kind !== "install") continue;
    say(`  ${action.mode} of ${action.targetId}`);
    say(`  to module ${Buffer.from(action.moduleHash).toString("hex")}`);
  }
  for (const { message } of warnings) say(`  WARNING: ${message}`);
}

heading(`3. A motion to veto command ${ids.suspectCommand}`);
const proposal = await buildVetoProposal({
  veto,
  commandId: ids.suspectCommand,
  reason: "It was announced as maintenance, but wipes the canister and has no published source.",
});
say(`${proposal.title}\n\n${proposal.motionText}\n`);
say(`Our own computation of the hash ${proposal.hashMatchesComputed ? "agrees" : "differs"}.`);

heading("4. Filing it");
const { motionId, costs } = await fileVeto({
  veto,
  governance: asOwner,
  neuronId: ids.privateNeuron,
  proposal,
});
say(
  `Motion ${motionId} is made, with ${tokens(costs.rejectCostE8s ?? 0n)} ICP at stake if it is rejected.`,
);
say(`The veto is on file, for ${tokens(costs.vetoFee?.total ?? 0n)} tokens with fees.`);

heading("5. The vote");
const motionStatus = async (): Promise<string | undefined> =>
  (await asStranger.getProposal({ proposalId: motionId }))?.status;
say(`Motion ${motionId} is ${await motionStatus()}.`);
const asWhale = NnsGovernance.create({ agent: agentFor(people.whale) });
await asWhale.vote({ neuronId: ids.publicNeuron, proposalId: motionId, vote: "yes" });
say(
  `Neuron ${ids.publicNeuron} votes yes, which is a majority: the motion is ${await motionStatus()}.`,
);

heading("6. Five days later");
replica.advance({ days: 5 });
for await (const { id, status, veto: filed } of veto.commands()) {
  say(`Command ${id} (${filed ? "opposed" : "unopposed"}): ${status}`);
}

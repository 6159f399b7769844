// Compiled as ESM and as CJS against the installed package, and run, by scripts/check-package.mjs.
// bench/test/runtimes.test.ts runs it on Bun, Deno and Cloudflare Workers.
import { isKitError } from "ic-governance-kit";
import { NnsGovernance } from "ic-governance-kit/governance";
import { buildVetoProposal, fileVeto, VetoCanister } from "ic-governance-kit/icrc137";
import {
  LocalReplica,
  SimulatedLedger,
  SimulatedNnsGovernance,
  SimulatedVetoCanister,
  testIdentity,
} from "ic-governance-kit/testing";

function check(actual: unknown, expected: unknown): void {
  if (actual !== expected) throw new Error(`Expected ${expected}, but got ${actual}`);
}

async function main(): Promise<void> {
  const replica = LocalReplica.create();
  const identity = testIdentity(1);
  const controller = identity.getPrincipal();
  const council = SimulatedNnsGovernance.create({ replica });
  const neuronId = council.addNeuron({ controller, stakeE8s: 10n ** 11n });
  const whale = council.addNeuron({ controller, stakeE8s: 10n ** 13n });
  const ledger = SimulatedLedger.create({ replica });
  ledger.mint({ to: controller, amount: 10n ** 9n });
  const vetoFee = { ledgerId: ledger.canisterId, amount: 10n ** 8n };
  const canister = SimulatedVetoCanister.create({ replica, vetoFee });
  const commandId = canister.addCommand({ canisterId: ledger.canisterId, method: "pause" });

  const stranger = NnsGovernance.create({ agent: replica.createAgent() });
  const neuron = await stranger.getNeuron({ neuronId });
  check(neuron?.recentBallots.kind, "redacted");
  // @ts-expect-error Were the types missing, or `any`, this would compile.
  check(neuron?.recentBallots.ballots, undefined);
  const refusal = await stranger.getNeuron({ neuronId: -1 }).catch((error: unknown) => error);
  check(isKitError(refusal, "INVALID_ARGUMENT"), true);

  const agent = replica.createAgent({ identity });
  const governance = NnsGovernance.create({ agent });
  const veto = VetoCanister.create({ agent, canisterId: canister.canisterId });
  const proposal = await buildVetoProposal({ veto, commandId, reason: "No source is published." });
  const { motionId } = await fileVeto({ veto, governance, neuronId, proposal });
  await governance.vote({ neuronId: whale, proposalId: motionId, vote: "yes" });
  replica.advance({ days: 5 });
  check((await veto.getCommand({ commandId }))?.status, "vetoed");
  console.log("The command was vetoed.");
}

export const finished = main();

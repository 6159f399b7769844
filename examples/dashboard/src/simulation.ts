import { proposeUpgrade } from "ic-governance-kit/icrc137";
import {
  LocalReplica,
  SimulatedLedger,
  SimulatedNnsGovernance,
  SimulatedOrchestrator,
  SimulatedVetoCanister,
  testIdentity,
} from "ic-governance-kit/testing";
import type { Source } from "./source.js";

const wasm = (version: number): Uint8Array =>
  Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, version);

/** A small network inside the page, with one honest command and one that is not. */
export function simulate(): Source {
  const replica = LocalReplica.create({ latencyMs: 120 });
  const holder = testIdentity(1).getPrincipal();

  const nns = SimulatedNnsGovernance.create({ replica });
  const addNeuron = (id: bigint, visibility: "private" | "public"): bigint =>
    nns.addNeuron({ id, controller: holder, stakeE8s: 25_000_000_000n, visibility });
  const [secret, idle, active] = [
    addNeuron(1001n, "private"),
    addNeuron(1002n, "public"),
    addNeuron(1003n, "public"),
  ];
  const proposalId = nns.addMotion({
    neuronId: secret,
    title: "A first motion",
    summary: "",
    motionText: "",
  });
  nns.vote({ neuronId: active, proposalId, vote: "yes" });

  const orchestrator = SimulatedOrchestrator.create({ replica });
  const veto = SimulatedVetoCanister.create({ replica });
  const upgrade = {
    orchestratorId: orchestrator.canisterId,
    targetId: orchestrator.addTarget({ module: wasm(1) }),
  };
  const honest = proposeUpgrade({
    ...upgrade,
    module: wasm(2),
    description: "Release 1.2: faster search",
  });
  const disguise = proposeUpgrade({
    ...upgrade,
    module: wasm(2),
    description: '<b>Routine fix</b> <img src="x" onerror="alert(1)">',
  });
  const reinstall = proposeUpgrade({ ...upgrade, module: wasm(66), mode: "reinstall" });
  veto.addCommand({ ...reinstall, metadata: disguise.metadata });
  veto.addCommand({ ...honest, scheduledAtNs: replica.timeNs + 7n * 86_400_000_000_000n });

  const ledger = SimulatedLedger.create({ replica, archive: { threshold: 1000 } });
  for (let amount = 1; amount <= 3000; amount++) ledger.mint({ to: holder, amount });

  return {
    label: "Simulator: nothing leaves this page",
    agent: replica.createAgent(),
    vetoId: veto.canisterId,
    governanceId: nns.canisterId,
    logId: ledger.canisterId,
    sampleNeurons: [
      ["Private", secret],
      ["Public, idle", idle],
      ["Public, active", active],
    ],
  };
}

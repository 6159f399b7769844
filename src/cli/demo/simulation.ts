import { proposeUpgrade } from "ic-governance-kit/icrc137";
import {
  LocalReplica,
  SimulatedLedger,
  SimulatedNnsGovernance,
  SimulatedOrchestrator,
  SimulatedVetoCanister,
  testIdentity,
} from "ic-governance-kit/testing";

const ICP = 100_000_000n;
const wasm = (version: number): Uint8Array =>
  Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, version);

interface Simulation {
  replica: LocalReplica;
  people: Record<"owner" | "whale" | "stranger", ReturnType<typeof testIdentity>>;
  ids: {
    privateNeuron: bigint;
    publicNeuron: bigint;
    vetoCanister: string;
    dapp: string;
    suspectCommand: bigint;
  };
}

/** A network with two neurons, a token, and a veto canister with two pending upgrades. */
export function simulate(): Simulation {
  const replica = LocalReplica.create();
  const [owner, whale, stranger] = [testIdentity(1), testIdentity(2), testIdentity(3)];

  const nns = SimulatedNnsGovernance.create({ replica });
  const privateNeuron = nns.addNeuron({
    id: 1001n,
    controller: owner.getPrincipal(),
    stakeE8s: 100n * ICP,
  });
  const publicNeuron = nns.addNeuron({
    id: 1002n,
    controller: whale.getPrincipal(),
    stakeE8s: 5000n * ICP,
    visibility: "public",
  });
  nns.addMotion({
    neuronId: publicNeuron,
    title: "An earlier motion",
    summary: "",
    motionText: "",
  });

  const ledger = SimulatedLedger.create({ replica });
  ledger.mint({ to: owner.getPrincipal(), amount: 10n * ICP });
  const veto = SimulatedVetoCanister.create({
    replica,
    vetoFee: { ledgerId: ledger.canisterId, amount: ICP },
  });
  const orchestrator = SimulatedOrchestrator.create({ replica, admins: [veto.canisterId] });
  const [dapp, frontend] = [
    orchestrator.addTarget({ module: wasm(1) }),
    orchestrator.addTarget({ module: wasm(1) }),
  ];
  // The admin has kept a key among the veto canister's controllers.
  const admin = testIdentity(4).getPrincipal();
  replica.setControllers({ canisterId: orchestrator.canisterId, controllers: [veto.canisterId] });
  replica.setControllers({ canisterId: veto.canisterId, controllers: [admin] });
  const addUpgrade = (
    targetId: string,
    version: number,
    mode: "upgrade" | "reinstall",
    description: string,
  ): bigint => {
    const moduleHash = orchestrator.addModule({ module: wasm(version) });
    const orchestratorId = orchestrator.canisterId;
    return veto.addCommand(
      proposeUpgrade({ orchestratorId, targetId, moduleHash, mode, description }),
    );
  };
  const suspectCommand = addUpgrade(dapp, 66, "reinstall", "Routine maintenance");
  addUpgrade(frontend, 2, "upgrade", "Release 1.2");

  return {
    replica,
    people: { owner, whale, stranger },
    ids: { privateNeuron, publicNeuron, vetoCanister: veto.canisterId, dapp, suspectCommand },
  };
}

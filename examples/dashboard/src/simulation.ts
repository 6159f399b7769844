import { IDL } from "@icp-sdk/core/candid";
import { Principal } from "@icp-sdk/core/principal";
import { proposeUpgrade, VetoCanister } from "ic-governance-kit/icrc137";
import {
  LocalReplica,
  SimulatedLedger,
  SimulatedNnsGovernance,
  SimulatedOrchestrator,
  SimulatedVetoCanister,
  testIdentity,
} from "ic-governance-kit/testing";
import { demoWallet } from "./demo-wallet.js";
import type { Source } from "./source.js";

const ICP = 100_000_000n;
const REGISTRY = "rwlgt-iiaaa-aaaaa-aaaaa-cai";
const MARKUP = '<b>Routine fix</b> <img src="x" onerror="alert(1)">';

const wasm = (version: number): Uint8Array<ArrayBuffer> =>
  Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, version);

const Action = IDL.Variant({
  InstallCode: IDL.Record({
    canister_id: IDL.Opt(IDL.Principal),
    install_mode: IDL.Opt(IDL.Int32),
    wasm_module: IDL.Opt(IDL.Vec(IDL.Nat8)),
    arg: IDL.Opt(IDL.Vec(IDL.Nat8)),
  }),
  StopOrStartCanister: IDL.Record({
    canister_id: IDL.Opt(IDL.Principal),
    action: IDL.Opt(IDL.Int32),
  }),
});

function addProposals(nns: SimulatedNnsGovernance, neuronId: bigint): void {
  const propose = (title: string, summary: string, action: object): bigint =>
    nns.addProposal({ neuronId, title, summary, action: IDL.encode([Action], [action]) });
  const canister_id = [Principal.fromText(REGISTRY)];
  const install = (mode: number, module: Uint8Array): object => ({
    InstallCode: { canister_id, install_mode: [mode], wasm_module: [module], arg: [[]] },
  });
  const [STOP, REINSTALL, UPGRADE] = [1, 2, 3];
  const summary = `Upgrades ${REGISTRY} to the sample build, with no argument.`;
  propose("Pause the registry", "For maintenance.", {
    StopOrStartCanister: { canister_id, action: [STOP] },
  });
  propose(MARKUP, summary, install(REINSTALL, wasm(66)));
  propose("Upgrade the registry to release 1.2", summary, install(UPGRADE, wasm(2)));
}

/** A small network inside the page, with commands and proposals that are honest, and some that are not. */
export async function simulate(): Promise<Source> {
  const replica = LocalReplica.create({ latencyMs: 120 });
  const holder = testIdentity(1).getPrincipal();
  const visitor = testIdentity(2);

  const nns = SimulatedNnsGovernance.create({ replica });
  const icp = nns.addLedger();
  icp.mint({ to: visitor.getPrincipal(), amount: 10n * ICP });
  const own = nns.addNeuron({
    id: 2001n,
    controller: visitor.getPrincipal(),
    stakeE8s: 100n * ICP,
  });
  // It never votes, so that proposals stay open.
  nns.addNeuron({ id: 1000n, controller: holder, stakeE8s: 1150n * ICP });
  const addNeuron = (id: bigint, visibility: "private" | "public"): bigint =>
    nns.addNeuron({ id, controller: holder, stakeE8s: 250n * ICP, visibility });
  const [secret, idle, active] = [
    addNeuron(1001n, "private"),
    addNeuron(1002n, "public"),
    addNeuron(1003n, "public"),
  ];
  const proposalId = nns.addMotion({
    neuronId: secret,
    title: "A first motion",
    summary: "A motion runs nothing.",
    motionText: "Every release should come with its source.",
  });
  nns.vote({ neuronId: active, proposalId, vote: "yes" });
  addProposals(nns, secret);

  const orchestrator = SimulatedOrchestrator.create({ replica });
  const veto = SimulatedVetoCanister.create({
    replica,
    vetoFee: { ledgerId: icp.canisterId, amount: ICP },
  });
  const upgrade = {
    orchestratorId: orchestrator.canisterId,
    targetId: orchestrator.addTarget({ module: wasm(1) }),
  };
  const honest = proposeUpgrade({
    ...upgrade,
    module: wasm(2),
    description: "Release 1.2: faster search",
  });
  const disguise = proposeUpgrade({ ...upgrade, module: wasm(2), description: MARKUP });
  const reinstall = proposeUpgrade({ ...upgrade, module: wasm(66), mode: "reinstall" });
  veto.addCommand({ ...reinstall, metadata: disguise.metadata });
  veto.addCommand({ ...honest, scheduledAtNs: replica.timeNs + 7n * 86_400_000_000_000n });

  // A second veto canister upgrades the first. The admin has kept a key among its controllers.
  const admin = testIdentity(3);
  const lifeline = SimulatedVetoCanister.create({
    replica,
    admins: [admin.getPrincipal()],
    vetoWindowNs: 0n,
  });
  const control = (canisterId: string, ...controllers: string[]): void =>
    replica.setControllers({ canisterId, controllers });
  control(orchestrator.canisterId, veto.canisterId);
  control(veto.canisterId, lifeline.canisterId);
  control(lifeline.canisterId, veto.canisterId, admin.getPrincipal().toText());
  lifeline.addCommand(honest);
  const asAdmin = {
    agent: replica.createAgent({ identity: admin }),
    canisterId: lifeline.canisterId,
  };
  await VetoCanister.create(asAdmin).requestEmergencyStop({ canisterId: upgrade.targetId });

  const ledger = SimulatedLedger.create({ replica, archive: { threshold: 1000 } });
  for (let amount = 1; amount <= 3000; amount++) ledger.mint({ to: holder, amount });

  return {
    label: "Simulator: nothing leaves this page",
    agent: replica.createAgent(),
    wallet: demoWallet(replica, visitor, own),
    sampleModule: new Blob([wasm(2)]),
    vetoIds: [veto.canisterId],
    auditId: upgrade.targetId,
    governanceId: nns.canisterId,
    logId: ledger.canisterId,
    sampleNeurons: [
      ["Private", secret],
      ["Public, idle", idle],
      ["Public, active", active],
    ],
  };
}

import { createHash } from "node:crypto";
import type { Agent } from "ic-governance-kit";
import { proposeUpgrade, type CommandEvent } from "ic-governance-kit/icrc137";
import {
  LocalReplica,
  SimulatedLedger,
  SimulatedNnsGovernance,
  SimulatedOrchestrator,
  SimulatedVetoCanister,
  testIdentity,
} from "ic-governance-kit/testing";
import { hex } from "../words.js";
import type { Config } from "./config.js";

const ICP = 100_000_000n;

interface Simulation {
  replica: LocalReplica;
  nns: SimulatedNnsGovernance;
  veto: SimulatedVetoCanister;
  whaleId: bigint;
  agent: Agent;
  config: Config;
  /** Makes an admin's key a controller of the veto canister. */
  openBackDoor: () => void;
  /** Moves the clock on once the bot has seen both commands. True when nothing more will happen. */
  proceed: (event: CommandEvent) => boolean;
}

/** A project with two pending upgrades: one to a reviewed module, and one to an unknown module. */
export function simulate(stateDir: string): Simulation {
  const replica = LocalReplica.create();
  const identity = testIdentity(1);
  const nns = SimulatedNnsGovernance.create({ replica });
  const neuronId = nns.addNeuron({ controller: identity.getPrincipal(), stakeE8s: 100n * ICP });
  const whaleId = nns.addNeuron({
    controller: testIdentity(2).getPrincipal(),
    stakeE8s: 1000n * ICP,
  });
  const ledger = SimulatedLedger.create({ replica, mintingAccount: nns.canisterId });
  ledger.mint({ to: identity.getPrincipal(), amount: 10n * ICP });
  const vetoFee = { ledgerId: ledger.canisterId, amount: ICP };
  const veto = SimulatedVetoCanister.create({ replica, vetoFee });
  const orchestrator = SimulatedOrchestrator.create({ replica, admins: [veto.canisterId] });

  const controlVeto = (...controllers: string[]): void =>
    replica.setControllers({ canisterId: veto.canisterId, controllers });
  const openBackDoor = (): void => controlVeto(testIdentity(3).getPrincipal().toText());
  controlVeto();
  replica.setControllers({ canisterId: orchestrator.canisterId, controllers: [veto.canisterId] });

  const targetId = orchestrator.addTarget({ module: "0061736d0100000000" });
  const requestUpgrade = (module: string): string => {
    const moduleHash = orchestrator.addModule({ module });
    veto.addCommand(
      proposeUpgrade({ orchestratorId: orchestrator.canisterId, targetId, moduleHash }),
    );
    return hex(moduleHash);
  };
  const reviewedHash = requestUpgrade("0061736d0100000001");
  requestUpgrade("0061736d0100000002");
  const argsHash = createHash("sha256").update("DIDL\0\0").digest("hex");

  const config: Config = {
    network: "local",
    vetoCanisterIds: [veto.canisterId],
    allowedInstalls: [{ targetId, moduleHash: reviewedHash, mode: "upgrade", argsHash }],
    trustedCanisterIds: [orchestrator.canisterId],
    stateDir,
    pollIntervalMs: 50,
    filing: {
      neuronId: `${neuronId}`,
      maxVetoFee: vetoFee,
      maxRejectCostE8s: { amount: 50n * ICP, ledgerId: ledger.canisterId },
    },
  };

  function proceed(event: CommandEvent): boolean {
    if (!("command" in event) || event.command.id !== 2n) return false;
    if (event.kind === "new") replica.advance({ days: 3, hours: 23, minutes: 30 });
    if (event.kind === "aboutToExecute") replica.advance({ hours: 1 });
    return event.kind === "executed";
  }

  return {
    replica,
    nns,
    whaleId,
    veto,
    agent: replica.createAgent({ identity }),
    config,
    openBackDoor,
    proceed,
  };
}

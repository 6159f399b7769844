import type { MotionCouncil } from "ic-governance-kit/governance";
import {
  buildVetoProposal,
  ICDEVS_ORCHESTRATOR_CANISTER_ID,
  proposeUpgrade,
  VetoCanister,
} from "ic-governance-kit/icrc137";
import { SimulatedVetoCanister, type SimulatedVetoCanisterConfig } from "ic-governance-kit/testing";
import { BALANCE, E8 } from "./ledgers.js";
import type { Network, RealCanister } from "./network.js";
import { who, type Caller } from "./people.js";

export const VETO_FEE = E8;

/** What `startNns` and `startSns` give. */
interface Council<NeuronId, Client> {
  network: Network;
  governance: RealCanister;
  ledger: RealCanister;
  neurons: { mature: NeuronId };
  clientOf(caller: Caller): Client;
}

/**
 * Adds our simulated veto canister, run by `admin`, to a real council. It reads motions from the
 * real governance, and collects its fee on the real ledger.
 *
 * @example
 * const rig = withVeto(startNns());
 * const { filing } = await rig.addCase();
 * const requests = await rig.network.requestsOf(() => fileVeto(filing));
 */
export function withVeto<Rig extends Council<unknown, MotionCouncil<never>>>(
  rig: Rig,
  config: Omit<SimulatedVetoCanisterConfig, "replica"> = {},
) {
  const { network, governance, ledger } = rig;
  const simulated = SimulatedVetoCanister.create({
    replica: network.replica,
    admins: [who.admin],
    governanceCanisterId: governance.canisterId,
    vetoFee: { ledgerId: ledger.canisterId, amount: VETO_FEE },
    ...config,
  });
  const vetoOf = (caller: Caller) =>
    VetoCanister.create(network.configOf(caller, simulated.canisterId));

  /** A pending command, by default an upgrade, and the parameters with which alice vetoes it. */
  async function addCase(
    command: Parameters<typeof simulated.addCommand>[0] = proposeUpgrade({
      orchestratorId: ICDEVS_ORCHESTRATOR_CANISTER_ID,
      targetId: ledger.canisterId,
      moduleHash: "ab".repeat(32),
    }),
    reason = "No source is published.",
  ) {
    const veto = vetoOf("alice");
    const commandId = simulated.addCommand(command);
    const proposal = await buildVetoProposal({ veto, commandId, reason });
    const filing = {
      veto,
      governance: rig.clientOf("alice") as ReturnType<Rig["clientOf"]>,
      neuronId: rig.neurons.mature as Rig["neurons"]["mature"],
      proposal,
    };
    return { commandId, proposal, filing };
  }

  /** By the canisters' own account, not the SDK's. */
  function onRecord() {
    const page = governance.call("anonymous", "list_proposals", { limit: 100 });
    const balanceOf = (owner: string): bigint =>
      ledger.call("anonymous", "icrc1_balance_of", { owner });
    return {
      /** Newest first. */
      proposals: page.proposal_info ?? page.proposals,
      spentByAlice: BALANCE - balanceOf(who.alice),
      heldByVetoCanister: balanceOf(simulated.canisterId),
    };
  }

  return { ...rig, simulated, vetoOf, addCase, onRecord };
}

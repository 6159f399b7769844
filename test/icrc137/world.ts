import { NnsGovernance } from "ic-governance-kit/governance";
import {
  buildVetoProposal,
  proposeUpgrade,
  ICDEVS_ORCHESTRATOR_CANISTER_ID,
  VetoCanister,
} from "ic-governance-kit/icrc137";
import {
  LocalReplica,
  SimulatedLedger,
  SimulatedNnsGovernance,
  SimulatedVetoCanister,
  testIdentity,
  type SimulatedVetoCanisterConfig,
} from "ic-governance-kit/testing";
import { IMPATIENT } from "../support/errors.js";

export const ICP = 100_000_000n;
export const DAY_NS = 86_400_000_000_000n;
export const TARGET = "ryjl3-tyaaa-aaaaa-aaaba-cai";
export const MODULE_HASH = "ab".repeat(32);
export const me = testIdentity(1).getPrincipal().toText();
export const stranger = testIdentity(2).getPrincipal().toText();

export const upgrade = () =>
  proposeUpgrade({
    orchestratorId: ICDEVS_ORCHESTRATOR_CANISTER_ID,
    targetId: TARGET,
    moduleHash: MODULE_HASH,
  });

/** One replica and one agent for a test file. Each test installs canisters of its own on it. */
export function createWorld(agentOptions = {}) {
  const replica = LocalReplica.create();
  const agent = replica.createAgent({ identity: testIdentity(1), retryTimes: 0, ...agentOptions });
  const configFor = (canisterId: string) => ({ agent, canisterId, transport: IMPATIENT });
  const clientOf = (canisterId: string) => VetoCanister.create(configFor(canisterId));

  function addVeto(config: Omit<SimulatedVetoCanisterConfig, "replica"> = {}) {
    const simulated = SimulatedVetoCanister.create({ replica, admins: [me], ...config });
    return { simulated, veto: clientOf(simulated.canisterId) };
  }

  function addLedger(balance = 10n * ICP) {
    const ledger = SimulatedLedger.create({ replica });
    ledger.mint({ to: me, amount: balance });
    return { ledger, spent: () => balance - ledger.balanceOf({ account: me }) };
  }

  /** A council in which my neuron is a minority and the stranger's a majority. */
  function addNns(stakeE8s = 100n * ICP) {
    const { canisterId } = replica.install();
    const council = SimulatedNnsGovernance.create({
      replica,
      canisterId,
      rejectCostE8s: 25n * ICP,
    });
    return {
      council,
      governance: NnsGovernance.create(configFor(canisterId)),
      neuronId: council.addNeuron({ controller: me, stakeE8s }),
      rivalId: council.addNeuron({ controller: stranger, stakeE8s: 500n * ICP }),
      whaleId: council.addNeuron({ controller: stranger, stakeE8s: 10_000n * ICP }),
    };
  }

  /** A pending upgrade, a veto fee of 1 token, and the parameters that file a veto of it. */
  async function addCase({ balance = 10n * ICP, stakeE8s = 100n * ICP, ...config } = {}) {
    const nns = addNns(stakeE8s);
    const { ledger, spent } = addLedger(balance);
    const { simulated, veto } = addVeto({
      governanceCanisterId: nns.council.canisterId,
      vetoFee: { ledgerId: ledger.canisterId, amount: ICP },
      ...config,
    });
    const commandId = simulated.addCommand(upgrade());
    const proposal = await buildVetoProposal({ veto, commandId, reason: "No source." });
    const { governance, neuronId } = nns;
    const filing = { veto, governance, neuronId, proposal };
    return { ...nns, ledger, spent, simulated, veto, commandId, proposal, filing };
  }

  const callsTo = (canisterId: string, method: string) =>
    replica.calls.filter((call) => call.canisterId === canisterId && call.method === method);

  return { replica, agent, configFor, clientOf, addVeto, addLedger, addNns, addCase, callsTo };
}

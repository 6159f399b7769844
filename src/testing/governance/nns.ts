import {
  checkObject,
  toArray,
  toBoolean,
  toChoice,
  toCount,
  toNat64,
  toOpt,
  toPrincipal,
  toText,
  type NatInput,
  type PrincipalInput,
} from "../../core/input.js";
import { idlFactory, type _SERVICE } from "../../generated/nns-governance.js";
import { idlFactory as votingIdl } from "../../generated/voting-nns.js";
import { toVoteCommand, type VoteParameters } from "../../governance/command.js";
import type { MakeMotionParameters } from "../../governance/council.js";
import { checkNnsMotion } from "../../governance/motion.js";
import { MIN_DELAY_TO_PROPOSE_SECONDS } from "../../governance/nns/commands.js";
import {
  NNS_VOTING_PERIOD_SECONDS,
  NNS_WAIT_FOR_QUIET_SECONDS,
} from "../../governance/nns/proposal.js";
import { NNS_GOVERNANCE_CANISTER_ID } from "../../governance/nns/service.js";
import { ICP_LEDGER_CANISTER_ID } from "../../ledger/icp-ledger-id.js";
import { SimulatedLedger } from "../ledger/ledger.js";
import type { Handlers } from "../replica/canister-host.js";
import type { LocalReplica } from "../replica/local-replica.js";
import { motionOf, toAction, type SimulatedProposal } from "./actions.js";
import { answer, Assembly, directly, Refused, type SimulatedStake } from "./assembly.js";
import { exposeNnsCommands } from "./nns-commands.js";
import {
  DECAY_LASTS,
  DECAY_STARTS_AFTER,
  decidingPowerOf,
  freeId,
  fullOf,
  infoOf,
  isOwner,
  knownDataOf,
  NOT_AUTHORIZED,
  pageOf,
  PRIVATE,
  PUBLIC,
  subaccountOfId,
  type Neuron,
} from "./nns-neurons.js";
import { checkNnsContent, historyHandlers, proposalHandlers, propose } from "./nns-proposals.js";
import { nnsStaking } from "./nns-staking.js";
import { exposeProposals } from "./serving.js";
import { FEE, MINIMUM_STAKE, Vault } from "./vault.js";

/** Parameters of {@link SimulatedNnsGovernance.create}. */
export interface SimulatedNnsGovernanceConfig {
  /** The replica to install it on. */
  replica: LocalReplica;
  /** Default the NNS's own id. */
  canisterId?: PrincipalInput | undefined;
  /** Default 25 ICP. */
  rejectCostE8s?: NatInput | undefined;
  /** The most neurons that one page of `list_neurons` has. Default 50. */
  maxNeuronPageSize?: number | undefined;
}

/** Parameters of {@link SimulatedNnsGovernance.addNeuron}. */
export interface SimulatedNnsNeuron extends SimulatedStake {
  /** Default the first free id from 1,001. */
  id?: NatInput | undefined;
  /** The principal that controls it. */
  controller: PrincipalInput;
  /** Default none. */
  hotkeys?: readonly PrincipalInput[] | undefined;
  /** Default `private`. */
  visibility?: "private" | "public" | undefined;
  /** Makes it a known neuron, which is always public. */
  knownName?: string | undefined;
  /** Whether it is in the Neurons' Fund. Default false. */
  inNeuronsFund?: boolean | undefined;
}

/**
 * NNS governance for a {@link LocalReplica}: neurons with redaction, staking, following, and proposals
 * that are decided by a majority or at their deadline. It carries out no action, and has no rewards.
 *
 * @example
 * ```ts
 * const governance = SimulatedNnsGovernance.create({ replica });
 * const neuronId = governance.addNeuron({ controller: identity.getPrincipal() });
 * ```
 */
export class SimulatedNnsGovernance {
  /** The canister's id. */
  readonly canisterId: string;
  readonly #assembly: Assembly<bigint, Neuron>;
  readonly #replica: LocalReplica;
  readonly #vault: Vault<bigint, Neuron>;

  private constructor(config: SimulatedNnsGovernanceConfig) {
    checkObject(config);
    checkObject(config.replica, "replica");
    const rejectCost = toNat64(config.rejectCostE8s ?? 2_500_000_000n, "rejectCostE8s");
    const maxPageSize = toCount(config.maxNeuronPageSize ?? 50, "maxNeuronPageSize");
    const host = config.replica.install({
      canisterId: config.canisterId ?? NNS_GOVERNANCE_CANISTER_ID,
    });
    this.canisterId = host.canisterId;
    this.#assembly = new Assembly(host, {
      rejectCost,
      minDelay: MIN_DELAY_TO_PROPOSE_SECONDS,
      votingPeriod: NNS_VOTING_PERIOD_SECONDS,
      waitForQuiet: NNS_WAIT_FOR_QUIET_SECONDS,
      powerOf: (neuron): bigint => decidingPowerOf(neuron, this.#assembly.now),
      refusals: {
        neuron: [4, "There is no such neuron."],
        proposal: [4, "There is no such proposal."],
        content: [16, ""],
        stake: [14, "The neuron does not have enough stake."],
        delay: [14, "The neuron's dissolve delay is too short."],
        ballot: [3, "Neuron not authorized to vote on proposal."],
        vote: [11, "The vote must be yes or no."],
        voted: [19, "The neuron has already voted."],
        closed: [11, "The deadline has passed."],
        settled: [11, "The deadline has passed."],
      },
    });
    host.expose<_SERVICE>(idlFactory, handlersOf(this.#assembly, maxPageSize));
    host.expose(votingIdl, historyHandlers(this.#assembly));
    exposeProposals(host, idlFactory, (show) => proposalHandlers(this.#assembly, show));
    this.#replica = config.replica;
    this.#vault = new Vault(host, this.#assembly, ICP_LEDGER_CANISTER_ID);
    exposeNnsCommands(host, this.#assembly, nnsStaking(host, this.#assembly, this.#vault));
  }

  /** Installs the canister, with no neurons. */
  static create(config: SimulatedNnsGovernanceConfig): SimulatedNnsGovernance {
    return new SimulatedNnsGovernance(config);
  }

  /** How many proposals have been made. Their ids count from 1. */
  get proposalCount(): number {
    return this.#assembly.matters.length;
  }

  /** Installs the ICP ledger, for staking. Call it first: neurons that are added later have tokens there. */
  addLedger(): SimulatedLedger {
    const config = { replica: this.#replica, icp: true, mintingAccount: this.canisterId };
    return this.#vault.open(() => SimulatedLedger.create(config));
  }

  /** Adds a neuron, and gives its id. */
  addNeuron(neuron: SimulatedNnsNeuron): bigint {
    checkObject(neuron);
    const { neurons, now } = this.#assembly;
    const id = toNat64(neuron.id ?? freeId(neurons), "id");
    const [knownName] = toOpt(neuron.knownName, (name) => toText(name, "knownName"));
    const chosen = toChoice(neuron.visibility ?? "private", "visibility", ["private", "public"]);
    this.#vault.addBacked({
      ...this.#assembly.newMember(id, subaccountOfId(id), neuron),
      controller: toPrincipal(neuron.controller, "controller").toText(),
      hotkeys: toArray(neuron.hotkeys ?? [], "hotkeys").map((key) =>
        toPrincipal(key, "hotkeys").toText(),
      ),
      visibility: chosen === "public" || knownName !== undefined ? PUBLIC : PRIVATE,
      knownName,
      joinedFundAt: toBoolean(neuron.inNeuronsFund ?? false, "inNeuronsFund") ? now : undefined,
      refreshedAt: now,
    });
    return id;
  }

  /** Makes a motion as the neuron's controller would, with no agent, and gives its id. */
  addMotion(parameters: MakeMotionParameters): bigint {
    return this.#act(parameters, (neuron) => {
      const { motionText, ...texts } = checkNnsMotion(parameters);
      return propose(this.#assembly, neuron, { ...texts, action: motionOf(motionText) });
    });
  }

  /** Makes a proposal of any action as the neuron's controller would, with no agent, and gives its id. */
  addProposal(parameters: SimulatedProposal): bigint {
    return this.#act(parameters, (neuron) => {
      const given = { ...parameters, action: toAction(parameters.action) };
      return propose(this.#assembly, neuron, checkNnsContent(this.#assembly, given));
    });
  }

  /** Votes as the neuron's controller would, with no agent. */
  vote(parameters: VoteParameters): void {
    this.#act(parameters, (neuron) => {
      const { proposal, vote } = toVoteCommand(parameters).RegisterVote;
      this.#assembly.vote(neuron, proposal[0].id, vote);
    });
  }

  #act<Result>(parameters: { neuronId: NatInput }, work: (neuron: Neuron) => Result): Result {
    checkObject(parameters);
    return directly(() => {
      const neuron = this.#assembly.neuron(toNat64(parameters.neuronId, "neuronId"));
      const result = work(neuron);
      neuron.refreshedAt = this.#assembly.now;
      return result;
    });
  }
}

type Reply<Name extends keyof _SERVICE> = Awaited<ReturnType<_SERVICE[Name]>>;

function handlersOf(assembly: Assembly<bigint, Neuron>, maxPageSize: number): Handlers<_SERVICE> {
  const { neurons, rules } = assembly;
  return {
    get_neuron_info: ([id], { caller }) =>
      answer<Reply<"get_neuron_info">>(
        () => ({ Ok: infoOf(assembly.neuron(id), caller, assembly.now) }),
        (Err) => ({ Err }),
      ),
    get_full_neuron: ([id], { caller }) =>
      answer<Reply<"get_full_neuron">>(
        () => {
          if (isOwner(assembly.neuron(id), caller)) return { Ok: fullOf(assembly.neuron(id)) };
          throw new Refused(NOT_AUTHORIZED, `${caller} may not read neuron ${id} in full.`);
        },
        (Err) => ({ Err }),
      ),
    list_neurons: ([query], { caller }) =>
      pageOf(neurons, query, { caller, now: assembly.now, maxPageSize }),
    list_known_neurons: () => ({
      known_neurons: [...neurons.values()]
        .filter(({ knownName }) => knownName !== undefined)
        .map((neuron) => ({ id: [{ id: neuron.id }], known_neuron_data: knownDataOf(neuron) })),
    }),
    get_network_economics_parameters: () => ({
      reject_cost_e8s: rules.rejectCost,
      neuron_minimum_stake_e8s: MINIMUM_STAKE,
      transaction_fee_e8s: FEE,
      max_proposals_to_keep_per_topic: 100,
      voting_power_economics: [
        {
          start_reducing_voting_power_after_seconds: [DECAY_STARTS_AFTER],
          clear_following_after_seconds: [DECAY_LASTS],
          neuron_minimum_dissolve_delay_to_vote_seconds: [rules.minDelay],
        },
      ],
    }),
  };
}

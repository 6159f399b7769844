import { connections } from "../../core/clients.js";
import { Connection, type ClientConfig, type ReadOptions } from "../../core/connection.js";
import { toPrincipal, type PrincipalInput } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import type { Command } from "../../generated/nns-governance.js";
import * as keysOf from "../../generated/parameters/governance.js";
import { toVoteCommand, type VoteParameters } from "../command.js";
import type {
  GetNeuronParameters,
  GetProposalParameters,
  MakeMotionParameters,
  Motion,
  MotionCouncil,
  MotionsParameters,
  MotionTerms,
} from "../council.js";
import { listMotions, onDemand } from "../listing.js";
import { toMotion } from "../proposal.js";
import { waitForDecision, type ProposalEvent, type WaitForDecisionParameters } from "../watch.js";
import {
  checkMotion,
  toConfigureCommand,
  toFollowCommand,
  toMotionCommand,
  toVisibilityCommand,
  type FollowParameters,
  type HotkeyParameters,
  type NeuronCommandParameters,
  type SetVisibilityParameters,
} from "./commands.js";
import { readEconomics, type NnsEconomics } from "./economics.js";
import type { FullNnsNeuron, KnownNeuron, NnsNeuron } from "./neuron.js";
import {
  listPendingProposals,
  listProposals,
  readProposal,
  watchNnsProposals,
  type NnsProposal,
  type NnsProposalsParameters,
  type WatchNnsProposalsParameters,
} from "./proposal.js";
import {
  listOwnNeurons,
  readFullNeuron,
  readFullNeurons,
  readKnownNeurons,
  readNeuron,
  readNeurons,
  type GetFullNeuronsResult,
  type GetNeuronsParameters,
  type GetNeuronsResult,
  type OwnNeuronsParameters,
} from "./read-neurons.js";
import { manageNeuron, NNS_GOVERNANCE_CANISTER_ID } from "./service.js";

/** Parameters of {@link NnsGovernance.create}. */
export interface NnsGovernanceConfig extends Omit<ClientConfig, "canisterId"> {
  /** Default {@link NNS_GOVERNANCE_CANISTER_ID}. */
  canisterId?: PrincipalInput | undefined;
}

/**
 * Neurons, proposals and votes on the NNS. What a read shows depends on the agent's identity.
 *
 * @example
 * ```ts
 * const nns = NnsGovernance.create({ agent });
 * ```
 */
export class NnsGovernance implements MotionCouncil {
  /** The governance canister. */
  readonly canisterId: string;
  readonly #connection: Connection;

  private constructor(connection: Connection) {
    this.#connection = connection;
    this.canisterId = connection.canisterId;
    connections.set(this, connection);
  }

  /** Makes a client. Nothing is sent. */
  static create(config: NnsGovernanceConfig): NnsGovernance {
    checkParameters(config, keysOf.createNnsGovernance);
    const { canisterId = NNS_GOVERNANCE_CANISTER_ID } = config;
    return new NnsGovernance(new Connection({ ...config, canisterId }));
  }

  /**
   * Reads a neuron by `get_neuron_info`. If it looks hidden and the caller is signed in,
   * `get_full_neuron` settles whether it is. Through `readAgent` it stays `redacted`.
   *
   * @example
   * ```ts
   * const neuron = await nns.getNeuron({ neuronId: 27n });
   * ```
   */
  async getNeuron(parameters: GetNeuronParameters): Promise<NnsNeuron | undefined> {
    checkParameters(parameters, keysOf.getNeuron, this.#connection);
    return readNeuron(this.#connection, parameters);
  }

  /**
   * Reads any number of neurons by `list_neurons`, and says which ids no neuron has.
   *
   * @example
   * ```ts
   * const { neurons, missingIds } = await nns.getNeurons({ neuronIds: [27n, 28n] });
   * ```
   */
  async getNeurons(parameters: GetNeuronsParameters): Promise<GetNeuronsResult> {
    checkParameters(parameters, keysOf.getNeurons, this.#connection);
    return readNeurons(this.#connection, parameters);
  }

  /**
   * Reads a neuron in full by `list_neurons`. Someone else's private neuron gives
   * `NEURON_NOT_AUTHORIZED`. A private neuron is asked for as the caller, so a wallet prompts.
   *
   * @example
   * ```ts
   * const controller = (await nns.getFullNeuron({ neuronId: 27n }))?.controller;
   * ```
   */
  async getFullNeuron(parameters: GetNeuronParameters): Promise<FullNnsNeuron | undefined> {
    checkParameters(parameters, keysOf.getFullNeuron, this.#connection);
    return readFullNeuron(this.#connection.forCaller(), parameters);
  }

  /**
   * Reads any number of neurons in full by `list_neurons`, public ones included. Private ones are
   * asked for as the caller, so a wallet prompts.
   *
   * @example
   * ```ts
   * const { neurons, withheldIds } = await nns.getFullNeurons({ neuronIds: [27n, 28n] });
   * ```
   */
  async getFullNeurons(parameters: GetNeuronsParameters): Promise<GetFullNeuronsResult> {
    checkParameters(parameters, keysOf.getFullNeurons, this.#connection);
    return readFullNeurons(this.#connection.forCaller(), parameters);
  }

  /**
   * Lists the neurons that the caller controls or is a hotkey of, by `list_neurons`. A wallet
   * prompts for each page.
   *
   * @example
   * ```ts
   * for await (const { id, stakeE8s } of nns.ownNeurons()) console.log(id, stakeE8s);
   * ```
   */
  ownNeurons(parameters: OwnNeuronsParameters = {}): AsyncGenerator<FullNnsNeuron, void> {
    return listOwnNeurons(this.#connection.forCaller(), parameters);
  }

  /**
   * Lists the neurons that have a name, by `list_known_neurons`.
   *
   * @example
   * ```ts
   * for await (const { id, name } of nns.knownNeurons()) console.log(id, name);
   * ```
   */
  async *knownNeurons(parameters: ReadOptions = {}): AsyncGenerator<KnownNeuron, void> {
    checkParameters(parameters, keysOf.knownNeurons, this.#connection);
    yield* await readKnownNeurons(this.#connection, parameters);
  }

  /**
   * Reads the reject cost and other parameters, by `get_network_economics_parameters`.
   *
   * @example
   * ```ts
   * const { rejectCostE8s } = await nns.getEconomics();
   * ```
   */
  async getEconomics(parameters: ReadOptions = {}): Promise<NnsEconomics> {
    checkParameters(parameters, keysOf.getEconomics, this.#connection);
    return readEconomics(this.#connection, parameters);
  }

  /**
   * Reads a proposal by `get_proposal_info`. `undefined` can mean purged, even if it was adopted.
   *
   * @example
   * ```ts
   * const proposal = await nns.getProposal({ proposalId: 138_000n });
   * ```
   */
  async getProposal(parameters: GetProposalParameters): Promise<NnsProposal | undefined> {
    checkParameters(parameters, keysOf.getProposal, this.#connection);
    return readProposal(this.#connection, parameters);
  }

  /**
   * Lists proposals, newest first, by `list_proposals`. Through a `readAgent` of another principal
   * it lacks the proposals to manage a neuron that the caller manages, unless `topics` names
   * `neuronManagement`.
   *
   * @example
   * ```ts
   * for await (const { title } of nns.proposals({ statuses: ["open"] })) console.log(title);
   * ```
   */
  proposals(parameters: NnsProposalsParameters = {}): AsyncGenerator<NnsProposal, void> {
    return onDemand((demand) => listProposals(this.#connection, parameters, demand));
  }

  /**
   * Lists every open proposal, oldest first, by `get_pending_proposals`.
   *
   * @example
   * ```ts
   * const open = await collect(nns.pendingProposals());
   * ```
   */
  pendingProposals(parameters: ReadOptions = {}): AsyncGenerator<NnsProposal, void> {
    return listPendingProposals(this.#connection, parameters);
  }

  /**
   * Polls `get_proposal_info` until the proposal is adopted or rejected, and gives it.
   *
   * @example
   * ```ts
   * const { status } = await nns.waitForDecision({ proposalId, signal });
   * ```
   */
  async waitForDecision(parameters: WaitForDecisionParameters): Promise<NnsProposal> {
    checkParameters(parameters, keysOf.waitForDecision, this.#connection);
    const context = { canisterId: this.canisterId, method: "get_proposal_info" };
    return waitForDecision(parameters, (read) => this.getProposal(read), context);
  }

  /**
   * Polls `list_proposals` and yields each new proposal, oldest first, until `signal` ends it with
   * `ABORTED`. With a `readAgent`, name `neuronManagement` in `topics` to see the proposals to
   * manage a neuron that the caller manages.
   *
   * @example
   * ```ts
   * for await (const event of nns.watchProposals({ cursor, signal })) save(event.cursor);
   * ```
   */
  watchProposals(
    parameters: WatchNnsProposalsParameters = {},
  ): AsyncGenerator<ProposalEvent<NnsProposal>, never> {
    return watchNnsProposals(this.#connection, parameters);
  }

  /**
   * Reads a motion by `get_proposal_info`, in the form that all councils share.
   *
   * @example
   * ```ts
   * const text = (await nns.getMotion({ proposalId }))?.motionText;
   * ```
   */
  async getMotion(parameters: GetProposalParameters): Promise<Motion | undefined> {
    checkParameters(parameters, keysOf.getMotion, this.#connection);
    return toMotion(await readProposal(this.#connection, parameters));
  }

  /**
   * Lists motions, newest first, by `list_proposals`, in the form that all councils share.
   *
   * @example
   * ```ts
   * for await (const { id, motionText } of nns.motions()) console.log(id, motionText);
   * ```
   */
  motions(parameters: MotionsParameters = {}): AsyncGenerator<Motion, void> {
    return listMotions(this.#connection, parameters, (filter) => this.proposals(filter));
  }

  /**
   * Throws what `makeMotion` would, without proposing, and gives the reject cost. It reads
   * `get_full_neuron` and the economics, certified. The voting periods are those of mainnet. Through
   * `readAgent` it reads `list_neurons`, and cannot tell whether a private neuron is the caller's.
   *
   * @example
   * ```ts
   * const { rejectCostE8s } = await nns.checkMotion({ neuronId, title, summary, motionText });
   * ```
   */
  async checkMotion(parameters: MakeMotionParameters): Promise<MotionTerms> {
    checkParameters(parameters, keysOf.checkMotion, this.#connection);
    return checkMotion(this.#connection, parameters);
  }

  /**
   * Makes a motion by `manage_neuron`, with the neuron's yes, and gives its proposal id. Sending it
   * again makes a second one, so after `OUTCOME_UNKNOWN` look in `motions` first.
   *
   * @example
   * ```ts
   * const proposalId = await nns.makeMotion({ neuronId, title, summary, motionText });
   * ```
   */
  async makeMotion(parameters: MakeMotionParameters): Promise<bigint> {
    checkParameters(parameters, keysOf.makeMotion, this.#connection);
    return (await this.#manage(parameters, toMotionCommand)) as bigint;
  }

  /**
   * Votes by `manage_neuron`, as controller or hotkey.
   *
   * @example
   * ```ts
   * await nns.vote({ neuronId, proposalId, vote: "yes" });
   * ```
   */
  async vote(parameters: VoteParameters): Promise<void> {
    checkParameters(parameters, keysOf.vote, this.#connection);
    await this.#manage(parameters, toVoteCommand);
  }

  /**
   * Makes a neuron private or public by `manage_neuron`, as its controller.
   *
   * @example
   * ```ts
   * await nns.setVisibility({ neuronId, visibility: "public" });
   * ```
   */
  async setVisibility(parameters: SetVisibilityParameters): Promise<void> {
    checkParameters(parameters, keysOf.setVisibility, this.#connection);
    await this.#manage(parameters, toVisibilityCommand);
  }

  /**
   * Sets whom a neuron follows on a topic, by `manage_neuron`. A hotkey may, except on
   * `neuronManagement`. Someone else's private neuron gives `FOLLOWEE_IS_PRIVATE`.
   *
   * @example
   * ```ts
   * await nns.follow({ neuronId, topic: "governance", followees: [27n] });
   * ```
   */
  async follow(parameters: FollowParameters): Promise<void> {
    checkParameters(parameters, keysOf.follow, this.#connection);
    await this.#manage(parameters, toFollowCommand);
  }

  /**
   * Restores a neuron's deciding power and puts off its decay, by `manage_neuron`.
   *
   * @example
   * ```ts
   * await nns.refreshVotingPower({ neuronId });
   * ```
   */
  async refreshVotingPower(parameters: NeuronCommandParameters): Promise<void> {
    checkParameters(parameters, keysOf.refreshVotingPower, this.#connection);
    await this.#manage(parameters, () => ({ RefreshVotingPower: {} }));
  }

  /**
   * Adds a hotkey by `manage_neuron`, as the controller. A hotkey can propose, and so can lose
   * stake to reject costs.
   *
   * @example
   * ```ts
   * await nns.addHotkey({ neuronId, hotkey: botPrincipal });
   * ```
   */
  async addHotkey(parameters: HotkeyParameters): Promise<void> {
    checkParameters(parameters, keysOf.addHotkey, this.#connection);
    await this.#manage(parameters, ({ hotkey }) =>
      toConfigureCommand({ AddHotKey: { new_hot_key: [toPrincipal(hotkey, "hotkey")] } }),
    );
  }

  /**
   * Removes a hotkey by `manage_neuron`, as the controller.
   *
   * @example
   * ```ts
   * await nns.removeHotkey({ neuronId, hotkey: botPrincipal });
   * ```
   */
  async removeHotkey(parameters: HotkeyParameters): Promise<void> {
    checkParameters(parameters, keysOf.removeHotkey, this.#connection);
    await this.#manage(parameters, ({ hotkey }) =>
      toConfigureCommand({ RemoveHotKey: { hot_key_to_remove: [toPrincipal(hotkey, "hotkey")] } }),
    );
  }

  #manage<Parameters extends NeuronCommandParameters>(
    parameters: Parameters,
    toCommand: (parameters: Parameters) => Command,
  ): Promise<bigint | undefined> {
    return manageNeuron(this.#connection, parameters, toCommand(parameters));
  }
}

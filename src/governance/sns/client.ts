import { connections } from "../../core/clients.js";
import { Connection, type ClientConfig, type ReadOptions } from "../../core/connection.js";
import { type BytesInput } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import * as keysOf from "../../generated/parameters/governance.js";
import type { VoteParameters } from "../command.js";
import type {
  GetNeuronParameters,
  GetProposalParameters,
  MakeMotionParameters,
  Motion,
  MotionCouncil,
  MotionsParameters,
  MotionTerms,
} from "../council.js";
import { listMotions, onDemand, type ProposalsParameters } from "../listing.js";
import { checkSnsMotion } from "../motion.js";
import { toMotion } from "../proposal.js";
import {
  waitForDecision,
  type ProposalEvent,
  type WaitForDecisionParameters,
  type WatchProposalsParameters,
} from "../watch.js";
import { listNeurons, readNeuron, type SnsNeuron, type SnsNeuronsParameters } from "./neuron.js";
import { checkMotion, readParameters, type SnsParameters } from "./parameters.js";
import {
  listProposals,
  readProposal,
  watchSnsProposals,
  type SnsProposal,
  type SnsProposalsParameters,
  type WatchSnsProposalsParameters,
} from "./proposal.js";
import { manageNeuron } from "./service.js";
import { castVote } from "./vote.js";

/**
 * Neurons, proposals and votes on any SNS. Neuron ids go in as 32 bytes or hex, and come out as hex.
 *
 * @example
 * ```ts
 * const sns = SnsGovernance.create({ agent, canisterId });
 * ```
 */
export class SnsGovernance implements MotionCouncil<BytesInput> {
  /** The SNS's governance canister. */
  readonly canisterId: string;
  readonly #connection: Connection;

  private constructor(connection: Connection) {
    this.#connection = connection;
    this.canisterId = connection.canisterId;
    connections.set(this, connection);
  }

  /** Makes a client. Nothing is sent. */
  static create(config: ClientConfig): SnsGovernance {
    checkParameters(config, keysOf.createSnsGovernance);
    return new SnsGovernance(new Connection(config));
  }

  /**
   * Reads a neuron by `get_neuron`. An SNS hides nothing.
   *
   * @example
   * ```ts
   * const neuron = await sns.getNeuron({ neuronId });
   * ```
   */
  async getNeuron(parameters: GetNeuronParameters<BytesInput>): Promise<SnsNeuron | undefined> {
    checkParameters(parameters, keysOf.getNeuron, this.#connection);
    return readNeuron(this.#connection, parameters);
  }

  /**
   * Lists neurons by `list_neurons`. For one `principal` the canister gives only the first 100; if
   * there may be more, the list ends by throwing `LIST_INCOMPLETE`.
   *
   * @example
   * ```ts
   * for await (const { id } of sns.neurons({ principal })) console.log(id);
   * ```
   */
  neurons(parameters: SnsNeuronsParameters = {}): AsyncGenerator<SnsNeuron, void> {
    return listNeurons(this.#connection, parameters);
  }

  /**
   * Reads the reject cost and other parameters, by `get_nervous_system_parameters`.
   *
   * @example
   * ```ts
   * const { rejectCostE8s } = await sns.getParameters();
   * ```
   */
  async getParameters(parameters: ReadOptions = {}): Promise<SnsParameters> {
    checkParameters(parameters, keysOf.getParameters, this.#connection);
    return readParameters(this.#connection, parameters);
  }

  /**
   * Reads a proposal by `get_proposal`, or by `list_proposals` if its ballots do not fit in a reply.
   * `undefined` can mean purged, even if it was adopted.
   *
   * @example
   * ```ts
   * const proposal = await sns.getProposal({ proposalId: 12n });
   * ```
   */
  async getProposal(parameters: GetProposalParameters): Promise<SnsProposal | undefined> {
    checkParameters(parameters, keysOf.getProposal, this.#connection);
    return readProposal(this.#connection, parameters);
  }

  /**
   * Lists proposals, newest first, by `list_proposals`.
   *
   * @example
   * ```ts
   * for await (const { title } of sns.proposals({ statuses: ["open"] })) console.log(title);
   * ```
   */
  proposals(parameters?: SnsProposalsParameters): AsyncGenerator<SnsProposal, void>;
  /** The same without `topics`, which is the form that `Parameters<>` gives. */
  proposals(parameters?: ProposalsParameters): AsyncGenerator<SnsProposal, void>;
  proposals(parameters: SnsProposalsParameters = {}): AsyncGenerator<SnsProposal, void> {
    return onDemand((demand) => listProposals(this.#connection, parameters, demand));
  }

  /**
   * Polls `get_proposal` until the proposal is adopted or rejected, and gives it.
   *
   * @example
   * ```ts
   * const { status } = await sns.waitForDecision({ proposalId, signal });
   * ```
   */
  async waitForDecision(parameters: WaitForDecisionParameters): Promise<SnsProposal> {
    checkParameters(parameters, keysOf.waitForDecision, this.#connection);
    const context = { canisterId: this.canisterId, method: "get_proposal" };
    return waitForDecision(parameters, (read) => this.getProposal(read), context);
  }

  /**
   * Polls `list_proposals` and yields each new proposal, oldest first, until `signal` ends it with
   * `ABORTED`.
   *
   * @example
   * ```ts
   * for await (const event of sns.watchProposals({ cursor, signal })) save(event.cursor);
   * ```
   */
  watchProposals(
    parameters?: WatchSnsProposalsParameters,
  ): AsyncGenerator<ProposalEvent<SnsProposal>, never>;
  /** The same without `topics`, which is the form that `Parameters<>` gives. */
  watchProposals(
    parameters?: WatchProposalsParameters,
  ): AsyncGenerator<ProposalEvent<SnsProposal>, never>;
  watchProposals(
    parameters: WatchSnsProposalsParameters = {},
  ): AsyncGenerator<ProposalEvent<SnsProposal>, never> {
    return watchSnsProposals(this.#connection, parameters);
  }

  /**
   * Reads a motion as `getProposal` does, in the form that all councils share.
   *
   * @example
   * ```ts
   * const text = (await sns.getMotion({ proposalId }))?.motionText;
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
   * for await (const { id, motionText } of sns.motions()) console.log(id, motionText);
   * ```
   */
  motions(parameters: MotionsParameters = {}): AsyncGenerator<Motion, void> {
    return listMotions(this.#connection, parameters, (filter) => this.proposals(filter));
  }

  /**
   * Throws what `makeMotion` would, without proposing, and gives the reject cost and voting period.
   * It reads `get_neuron` and the parameters, certified.
   *
   * @example
   * ```ts
   * const { rejectCostE8s } = await sns.checkMotion({ neuronId, title, summary, motionText });
   * ```
   */
  async checkMotion(parameters: MakeMotionParameters<BytesInput>): Promise<MotionTerms> {
    checkParameters(parameters, keysOf.checkMotion, this.#connection);
    return checkMotion(this.#connection, parameters);
  }

  /**
   * Makes a motion by `manage_neuron`, with the neuron's yes, and gives its proposal id. Sending it
   * again makes a second one, so after `OUTCOME_UNKNOWN` look in `motions` first.
   *
   * @example
   * ```ts
   * const proposalId = await sns.makeMotion({ neuronId, title, summary, motionText });
   * ```
   */
  async makeMotion(parameters: MakeMotionParameters<BytesInput>): Promise<bigint> {
    checkParameters(parameters, keysOf.makeMotion, this.#connection);
    const { motionText, ...texts } = checkSnsMotion(parameters);
    const proposalId = await manageNeuron(this.#connection, parameters, {
      MakeProposal: { ...texts, action: [{ Motion: { motion_text: motionText } }] },
    });
    return proposalId as bigint;
  }

  /**
   * Votes by `manage_neuron`, as a principal with the neuron's `vote` permission.
   *
   * @example
   * ```ts
   * await sns.vote({ neuronId, proposalId, vote: "yes" });
   * ```
   */
  async vote(parameters: VoteParameters<BytesInput>): Promise<void> {
    checkParameters(parameters, keysOf.vote, this.#connection);
    return castVote(this.#connection, parameters);
  }
}

import type { CallOptions } from "../core/connection.js";
import type { StakingProgress, StakingWarning } from "../core/errors/staking.js";
import type { TimeInput } from "../core/input.js";
import type { Governance, NeuronIdInput, NeuronIdOf } from "../governance/either.js";
import type { TokenLedger } from "../ledger/token-ledger.js";

/** What every operation takes. */
export interface StakingParameters<
  Client extends Governance = Governance,
  DryRun extends boolean = boolean,
> extends CallOptions {
  /** The NNS or an SNS. Its agent's identity acts. */
  governance: Client;
  /** Makes every check and says what would happen, but sends no update. */
  dryRun?: DryRun | undefined;
}

/** What every operation on an existing neuron takes. */
export interface NeuronParameters<
  Client extends Governance = Governance,
  DryRun extends boolean = boolean,
> extends StakingParameters<Client, DryRun> {
  /** The neuron to act on. */
  neuronId: NeuronIdInput<Client>;
}

/** What the operations that move money also take. */
export interface StakingJobOptions {
  /**
   * Names the operation: choose it once, and give it to every try. A stake, a top-up, a spawn and an
   * SNS's split then move their money once, in any process and with no record. The other operations
   * need the same agent or `progress` for that. The first try of a stake or a top-up must come within
   * 24 hours of this time.
   */
  createdAt?: TimeInput | undefined;
  /** Governance's own ledger; any other is refused. By default it is looked up. */
  ledger?: TokenLedger | undefined;
  /** Called, and awaited, before and after the request that moves the money. Save the record here. */
  onProgress?: ((progress: StakingProgress) => unknown) | undefined;
  /**
   * The last record from `onProgress` or from an error, to resume from. The record of another
   * `createdAt` is refused at the steps `sending` and `sent`, and otherwise passed over.
   */
  progress?: StakingProgress | undefined;
  /**
   * How long a resumed run waits for a request that may still be under way, before it gives
   * `OUTCOME_UNKNOWN`. The default of 600,000 outlasts any such request.
   */
  timeoutMs?: number | undefined;
  /** The pause between two looks during that wait. Default 5,000, or all of it if a look is a prompt. */
  pollIntervalMs?: number | undefined;
}

/** What an operation moves and changes. */
export interface StakingEffects {
  /** What arrives in the neuron or with the payee. Maturity is counted before its modulation. */
  receivedE8s: bigint;
  /** The maturity that moves beside that, in a merge, and in an NNS split if reading it is no prompt. */
  maturityE8s: bigint | undefined;
  /** The ledger's fee. */
  feeE8s: bigint;
  /** What the neuron owed for proposals, and is burnt. */
  debtE8s: bigint;
  /** The payee, as an ICRC-1 account or an account identifier, if the money leaves governance. */
  to: string | undefined;
  /** The dissolve delay afterwards: that of the new neuron, where one is made. */
  dissolveDelaySeconds: bigint;
  /** When the maturity is minted, or else when the neuron is dissolved, if it is dissolving. */
  dueAt: Date | undefined;
  /** What cannot be undone, or may surprise. */
  warnings: StakingWarning[];
}

/** What a dry run gives. */
export interface StakingPlan extends StakingEffects {
  /** Nothing was sent. */
  kind: "dryRun";
}

/** What an operation gives. */
export interface StakingReceipt<Client extends Governance = Governance> extends StakingEffects {
  /** It took effect, in this call or before. */
  kind: "done";
  /** The new neuron of a stake, a split or a spawn, and else the one that was named. */
  neuronId: NeuronIdOf<Client>;
}

/** What an operation that moves money gives. */
export interface StakingJobReceipt<
  Client extends Governance = Governance,
> extends StakingReceipt<Client> {
  /**
   * The ledger's block of a stake, a top-up or a disbursal. It is undefined if an earlier try moved
   * the money, and this call could not learn the block.
   */
  blockIndex: bigint | undefined;
  /** Whether an earlier call had moved the money, so that this one moved none. */
  duplicate: boolean;
  /** The final record. Passed as `progress`, it gives this receipt again. */
  progress: StakingProgress;
}

/** The plan of a dry run, or else the receipt. */
export type StakingResult<DryRun extends boolean, Receipt> = DryRun extends true
  ? StakingPlan
  : Receipt;

import { invalidArgument } from "../core/errors/kit-error.js";
import { principalIn, type BytesInput, type NatInput } from "../core/input.js";
import * as keysOf from "../generated/parameters/staking.js";
import type { Governance } from "../governance/either.js";
import { openLedger } from "../icp/service.js";
import type { AmountInput } from "../ledger/amount.js";
import { checkAccountParameters } from "../ledger/parameters.js";
import type { TokenLedger } from "../ledger/token-ledger.js";
import { openContext } from "./context.js";
import { toDelay } from "./delay.js";
import { Deposit } from "./deposit.js";
import { MemoHold } from "./memos.js";
import { runJob } from "./run.js";
import { stakeJob } from "./stake-job.js";
import type {
  StakingJobOptions,
  StakingJobReceipt,
  StakingParameters,
  StakingResult,
} from "./types.js";
import { toWalletCheck, type WalletOptions } from "./wallet.js";

/** Parameters of {@link stakeNeuron}. */
export interface StakeNeuronParameters<
  Client extends Governance = Governance,
  DryRun extends boolean = boolean,
>
  extends StakingParameters<Client, DryRun>, StakingJobOptions, WalletOptions {
  /** Governance's own ledger; any other is refused. Its agent's identity pays. */
  ledger: TokenLedger;
  /** The new neuron's stake. The ledger's fee comes on top. */
  amountE8s: AmountInput;
  /** As `seconds` of {@link setDissolveDelay}. By default seven days on the NNS, and none on an SNS. */
  dissolveDelaySeconds?: NatInput | undefined;
  /** The payer's subaccount that pays. */
  fromSubaccount?: BytesInput | undefined;
}

/**
 * Makes a neuron for the caller: pays the stake, claims it, and sets its dissolve delay. It first
 * checks, by certified reads, what could strand the money. Tries with the same `createdAt` pay
 * once, in any process and at any later time.
 *
 * @example
 * ```ts
 * const createdAt = new Date(); // Keep it for every try of this stake.
 * const { neuronId } = await stakeNeuron({ governance, ledger, amountE8s: 1_000_000_000n, createdAt });
 * ```
 */
export async function stakeNeuron<Client extends Governance, DryRun extends boolean = false>(
  parameters: StakeNeuronParameters<Client, DryRun>,
): Promise<StakingResult<DryRun, StakingJobReceipt<Client>>> {
  checkAccountParameters(parameters, keysOf.stakeNeuron);
  const context = openContext(parameters);
  const { ledger } = parameters;
  openLedger(ledger);
  const deposit = new Deposit(context, parameters);
  const asked = toDelay(parameters.dissolveDelaySeconds ?? 0n, "dissolveDelaySeconds");
  // @icp-sdk/canisters takes one.
  const controller = principalIn((parameters as { controller?: string }).controller);
  const checkWallet = toWalletCheck(context, parameters);
  const hold = new MemoHold(context);
  return runJob(context, parameters, {
    ...stakeJob({ context, deposit, hold, asked, checkWallet }),
    sender: ledger,
    async parameters(caller) {
      if (controller && controller !== caller) {
        const problem = `has "controller", which would be ignored. The neuron is made for ${caller}.`;
        throw invalidArgument("parameters", problem);
      }
      return { ...(await deposit.parameters()), dissolveDelaySeconds: asked };
    },
  }).finally(() => hold.release());
}

// Operations that bring a neuron into a state. Each sends nothing if the neuron is in it already.
import { toBoolean } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/staking.js";
import type { Governance } from "../governance/either.js";
import type { NnsGovernance } from "../governance/nns/client.js";
import type { FullNnsNeuron } from "../governance/nns/neuron.js";
import { checkCaller, checkState, checkVested, inWords, notAuthorized, warnIf } from "./checks.js";
import { configure } from "./commands.js";
import { openContext, openOnly, toId, type Context } from "./context.js";
import { lockOf, readInFull, readNeuron, type Neuron } from "./neurons.js";
import { runSetting } from "./run-setting.js";
import { readTerms } from "./terms.js";
import type { NeuronParameters, StakingReceipt, StakingResult } from "./types.js";

/** Parameters of {@link setAutoStakeMaturity}. */
export interface SetAutoStakeMaturityParameters<
  Client extends Governance = Governance,
  DryRun extends boolean = boolean,
> extends NeuronParameters<Client, DryRun> {
  /** Whether new rewards are to be staked. */
  enabled: boolean;
}

async function checkConfigurable(context: Context, neuron: Neuron): Promise<void> {
  await checkCaller(context, neuron, "configureDissolveState");
  // For its refusal of an SNS that is in its swap.
  if (context.kind === "sns") await readTerms(context);
}

/**
 * Lets a neuron's dissolve delay run down, so that it can be disbursed at `dueAt`. Its age falls to
 * zero, for good. It is safe to repeat.
 *
 * @example
 * ```ts
 * const { dueAt } = await startDissolving({ governance, neuronId });
 * ```
 */
export async function startDissolving<Client extends Governance, DryRun extends boolean = false>(
  parameters: NeuronParameters<Client, DryRun>,
): Promise<StakingResult<DryRun, StakingReceipt<Client>>> {
  checkParameters(parameters, keysOf.startDissolving);
  const context = openContext(parameters);
  const id = toId(context, parameters.neuronId);
  return runSetting(context, id, {
    read: () => readInFull(context, id),
    holds: ({ state }) => state === "dissolving" || state === "dissolved",
    async plan(neuron, isNeeded) {
      await checkConfigurable(context, neuron);
      const command = configure({ StartDissolving: {} });
      if (!isNeeded) return { ...lockOf(neuron), command };
      checkState(context, neuron, "notDissolving");
      checkVested(context, neuron);
      const { ageSeconds = 0n } = neuron;
      const bonus = "access" in neuron ? undefined : neuron.eightYearBonusBaseE8s;
      const warnings = [
        ...warnIf(
          ageSeconds,
          "ageLost",
          `Its age of ${inWords(ageSeconds)} is lost, with its bonus.`,
        ),
        ...warnIf(bonus, "bonusLost", `It loses the eight-year bonus on ${bonus} e8s.`),
      ];
      return { ...lockOf({ ...neuron, state: "dissolving" }), warnings, command };
    },
  });
}

/**
 * Stops a neuron from dissolving. The time that is left becomes its delay. It is safe to repeat.
 *
 * @example
 * ```ts
 * const { dissolveDelaySeconds } = await stopDissolving({ governance, neuronId });
 * ```
 */
export async function stopDissolving<Client extends Governance, DryRun extends boolean = false>(
  parameters: NeuronParameters<Client, DryRun>,
): Promise<StakingResult<DryRun, StakingReceipt<Client>>> {
  checkParameters(parameters, keysOf.stopDissolving);
  const context = openContext(parameters);
  const id = toId(context, parameters.neuronId);
  return runSetting(context, id, {
    read: () => readNeuron(context, id),
    holds: ({ state }) => state === "notDissolving",
    async plan(neuron) {
      await checkConfigurable(context, neuron);
      // The NNS would stop a spawning neuron too, and so lock what it is about to mint.
      checkState(context, neuron, "dissolving", "notDissolving");
      const { dissolveDelaySeconds } = neuron;
      const message = `It stays locked, with ${inWords(dissolveDelaySeconds)} still to dissolve.`;
      const warnings = warnIf(true, "longerLock", message);
      return { dissolveDelaySeconds, warnings, command: configure({ StopDissolving: {} }) };
    },
  });
}

/**
 * Sets whether a neuron's new rewards are staked. It is safe to repeat.
 *
 * @example
 * ```ts
 * await setAutoStakeMaturity({ governance, neuronId, enabled: true });
 * ```
 */
export async function setAutoStakeMaturity<
  Client extends Governance,
  DryRun extends boolean = false,
>(
  parameters: SetAutoStakeMaturityParameters<Client, DryRun>,
): Promise<StakingResult<DryRun, StakingReceipt<Client>>> {
  checkParameters(parameters, keysOf.setAutoStakeMaturity);
  const context = openContext(parameters);
  const id = toId(context, parameters.neuronId);
  const enabled = toBoolean(parameters.enabled, "enabled");
  return runSetting(context, id, {
    read: () => readInFull(context, id),
    holds: ({ autoStakeMaturity = false }) => autoStakeMaturity === enabled,
    async plan(neuron) {
      await checkConfigurable(context, neuron);
      const message = "New rewards are locked until the neuron has dissolved.";
      const ChangeAutoStakeMaturity = { requested_setting_for_auto_stake_maturity: enabled };
      const command = configure({ ChangeAutoStakeMaturity });
      return { ...lockOf(neuron), warnings: warnIf(enabled, "longerLock", message), command };
    },
  });
}

function setMembership<DryRun extends boolean>(
  parameters: NeuronParameters<NnsGovernance, DryRun>,
  joins: boolean,
): Promise<StakingResult<DryRun, StakingReceipt<NnsGovernance>>> {
  const context = openOnly("nns", "which has no Neurons' Fund", parameters);
  const id = toId(context, parameters.neuronId);
  return runSetting(context, id, {
    read: async () => (await readInFull(context, id)) as FullNnsNeuron,
    holds: ({ neuronsFund }) => (neuronsFund.kind === "member") === joins,
    async plan(neuron) {
      const caller = await context.connection.caller();
      if (neuron.controller !== caller && !neuron.hotkeys.includes(caller)) {
        throw notAuthorized(context, `${caller} is neither controller nor hotkey of ${id}.`);
      }
      const message = "The NNS may spend its maturity in SNS swaps. Leaving does not return that.";
      const command = configure(joins ? { JoinCommunityFund: {} } : { LeaveCommunityFund: {} });
      return { ...lockOf(neuron), warnings: warnIf(joins, "maturityAtRisk", message), command };
    },
  });
}

/**
 * Puts an NNS neuron's maturity at the disposal of the Neurons' Fund. It is safe to repeat.
 *
 * @example
 * ```ts
 * await joinNeuronsFund({ governance: nns, neuronId });
 * ```
 */
export async function joinNeuronsFund<DryRun extends boolean = false>(
  parameters: NeuronParameters<NnsGovernance, DryRun>,
): Promise<StakingResult<DryRun, StakingReceipt<NnsGovernance>>> {
  checkParameters(parameters, keysOf.joinNeuronsFund);
  return setMembership(parameters, true);
}

/**
 * Takes an NNS neuron out of the Neurons' Fund. It is safe to repeat.
 *
 * @example
 * ```ts
 * await leaveNeuronsFund({ governance: nns, neuronId });
 * ```
 */
export async function leaveNeuronsFund<DryRun extends boolean = false>(
  parameters: NeuronParameters<NnsGovernance, DryRun>,
): Promise<StakingResult<DryRun, StakingReceipt<NnsGovernance>>> {
  checkParameters(parameters, keysOf.leaveNeuronsFund);
  return setMembership(parameters, false);
}

import { Principal } from "@dfinity/principal";
import { invalidArgument } from "../core/errors/kit-error.js";
import { checkEach, toBoolean, toChoice, toOpt, toPrincipal } from "../core/input.js";
import type { PrincipalInput } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import * as keysOf from "../generated/parameters/staking.js";
import type { Permissions } from "../generated/staking-sns.js";
import type { SnsGovernance } from "../governance/sns/client.js";
import { PERMISSIONS, type SnsNeuron, type SnsPermission } from "../governance/sns/neuron.js";
import { choicesOf } from "../governance/wire.js";
import { checkController, leadTo, notAuthorized, permissionsOf } from "./checks.js";
import { refused, takersOf, warnIf } from "./checks.js";
import { openOnly, toId, type Context } from "./context.js";
import { lockOf, readInFull } from "./neurons.js";
import { runSetting } from "./run-setting.js";
import { readSnsTerms } from "./terms.js";
import type { NeuronParameters, StakingReceipt, StakingResult } from "./types.js";

// Whoever has `manageVotingPermission` may grant and remove these.
const OF_VOTING: SnsPermission[] = ["vote", "submitProposal", "manageVotingPermission"];
const OF_MONEY: SnsPermission[] = ["managePrincipals", "disburse", "disburseMaturity"];

/** Parameters of {@link addNeuronPermissions}. */
export interface NeuronPermissionsParameters<
  DryRun extends boolean = boolean,
> extends NeuronParameters<SnsGovernance, DryRun> {
  /** Whose permissions change. */
  principal: PrincipalInput;
  /** At least one. */
  permissions: readonly Exclude<SnsPermission, "unknown">[];
}

/** Parameters of {@link removeNeuronPermissions}. */
export interface RemoveNeuronPermissionsParameters<
  DryRun extends boolean = boolean,
> extends NeuronPermissionsParameters<DryRun> {
  /** Goes ahead although nobody could ever disburse the neuron afterwards. Default false. */
  allowStranding?: boolean | undefined;
}

interface Change<DryRun extends boolean> {
  context: Context<SnsGovernance, DryRun>;
  id: string;
  principal: string;
  permissions: SnsPermission[];
  read: () => Promise<SnsNeuron>;
}

function toChange<DryRun extends boolean>(
  parameters: NeuronPermissionsParameters<DryRun>,
): Change<DryRun> {
  const context = openOnly("sns", "whose neurons have no permissions. See addHotkey", parameters);
  const id = toId(context, parameters.neuronId);
  const principal = toPrincipal(parameters.principal, "principal").toText();
  const names = checkEach(parameters.permissions, "permissions", (name, argument) =>
    toChoice(name, argument, choicesOf(PERMISSIONS)),
  );
  if (names.length === 0) throw invalidArgument("permissions", "must not be empty.");
  const read = async (): Promise<SnsNeuron> => (await readInFull(context, id)) as SnsNeuron;
  return { context, id, principal, permissions: [...new Set(names)], read };
}

function toWire(permissions: SnsPermission[]): [Permissions] {
  return [{ permissions: Int32Array.from(permissions, (name) => PERMISSIONS.indexOf(name)) }];
}

function mayChange(held: SnsPermission[], changed: SnsPermission): boolean {
  const isOfVoting = held.includes("manageVotingPermission") && OF_VOTING.includes(changed);
  return isOfVoting || held.includes("managePrincipals");
}

async function checkManager(
  context: Context,
  neuron: SnsNeuron,
  changed: SnsPermission[],
): Promise<string> {
  const caller = await context.connection.caller();
  const own = permissionsOf(neuron, caller);
  if (changed.every((name) => mayChange(own, name))) return caller;
  throw notAuthorized(context, `${caller} lacks "managePrincipals" on neuron ${neuron.id}.`);
}

/**
 * Grants a principal permissions on an SNS neuron. It is safe to repeat.
 *
 * @example
 * ```ts
 * await addNeuronPermissions({ governance: sns, neuronId, principal: bot, permissions: ["vote"] });
 * ```
 */
export async function addNeuronPermissions<DryRun extends boolean = false>(
  parameters: NeuronPermissionsParameters<DryRun>,
): Promise<StakingResult<DryRun, StakingReceipt<SnsGovernance>>> {
  checkParameters(parameters, keysOf.addNeuronPermissions);
  const { context, id, principal, permissions, read } = toChange(parameters);
  if (permissions.some((name) => OF_MONEY.includes(name))) checkController(principal, "principal");
  const missingIn = (neuron: SnsNeuron): SnsPermission[] =>
    permissions.filter((name) => !permissionsOf(neuron, principal).includes(name));
  return runSetting(context, id, {
    read,
    holds: (neuron) => missingIn(neuron).length === 0,
    async plan(neuron) {
      const added = missingIn(neuron);
      const caller = await checkManager(context, neuron, added);
      const { grantable, maxPrincipals = Infinity } = await readSnsTerms(context);
      const barred = added.find((name) => grantable?.includes(name) === false);
      if (barred) throw refused(context, "notGrantable", `This SNS lets nobody grant "${barred}".`);
      const isNew = permissionsOf(neuron, principal).length === 0;
      if (isNew && neuron.access.length >= maxPrincipals) {
        throw refused(context, "limitReached", `A neuron may have ${maxPrincipals} principals.`);
      }
      const isShared = principal !== caller && added.some((name) => OF_MONEY.includes(name));
      const principal_id = toOpt(Principal.fromText(principal));
      return {
        ...lockOf(neuron),
        warnings: warnIf(isShared, "controlShared", `${principal} can take its stake or maturity.`),
        command: { AddNeuronPermissions: { principal_id, permissions_to_add: toWire(added) } },
      };
    },
  });
}

/** Who can bring the stake out: a locked neuron also needs someone to start its dissolving. */
function keepersOf(neuron: SnsNeuron, grantable: SnsPermission[] | undefined): string[] {
  const mayDissolve = neuron.access.some(({ permissions }) =>
    leadTo(permissions, "configureDissolveState", grantable),
  );
  return mayDissolve || neuron.state !== "notDissolving" ? takersOf(neuron, grantable) : [];
}

/**
 * Takes permissions on an SNS neuron from a principal. It refuses to leave a neuron that nobody can
 * disburse, unless `allowStranding` is set. It is safe to repeat.
 *
 * @example
 * ```ts
 * await removeNeuronPermissions({ governance: sns, neuronId, principal: bot, permissions: ["vote"] });
 * ```
 */
export async function removeNeuronPermissions<DryRun extends boolean = false>(
  parameters: RemoveNeuronPermissionsParameters<DryRun>,
): Promise<StakingResult<DryRun, StakingReceipt<SnsGovernance>>> {
  checkParameters(parameters, keysOf.removeNeuronPermissions);
  const { context, id, principal, permissions, read } = toChange(parameters);
  const allowStranding = toBoolean(parameters.allowStranding ?? false, "allowStranding");
  const heldIn = (neuron: SnsNeuron): SnsPermission[] =>
    permissionsOf(neuron, principal).filter((name) => permissions.includes(name));
  return runSetting(context, id, {
    read,
    holds: (neuron) => heldIn(neuron).length === 0,
    async plan(neuron) {
      const removed = heldIn(neuron);
      const caller = await checkManager(context, neuron, removed);
      const { grantable } = await readSnsTerms(context);
      const kept = permissionsOf(neuron, principal).filter((name) => !removed.includes(name));
      const access = neuron.access.map((entry) =>
        entry.principal === principal ? { ...entry, permissions: kept } : entry,
      );
      const [before, after] = [
        keepersOf(neuron, grantable),
        keepersOf({ ...neuron, access }, grantable),
      ];
      if (before.length > 0 && after.length === 0 && !allowStranding) {
        const message = `Nobody could ever disburse neuron ${id} again. If you mean that, set \`allowStranding\`.`;
        throw refused(context, "wouldStrand", message);
      }
      const losesStake = before.includes(caller) && !after.includes(caller);
      const isForGood = principal === caller && !kept.includes("managePrincipals");
      const message = `${caller} cannot get back ${losesStake ? "the stake" : "these permissions"}.`;
      const regainable = removed.filter(
        (name) => mayChange(kept, name) && (grantable?.includes(name) ?? true),
      );
      const manages = kept.includes("managePrincipals")
        ? "managePrincipals"
        : "manageVotingPermission";
      const again = `${principal} keeps "${manages}", and so can grant itself ${regainable.join(", ")} again.`;
      const principal_id = toOpt(Principal.fromText(principal));
      const permissions_to_remove = toWire(removed);
      return {
        ...lockOf(neuron),
        warnings: [
          ...warnIf(losesStake || isForGood, "accessLost", message),
          ...warnIf(regainable.length, "canGrantAgain", again),
        ],
        command: { RemoveNeuronPermissions: { principal_id, permissions_to_remove } },
      };
    },
  });
}

import { bytesToHex } from "@noble/hashes/utils";
import { equalBytes } from "../../core/bytes.js";
import type { CallOptions, Connection } from "../../core/connection.js";
import { isKitError } from "../../core/errors/kit-error.js";
import { toNat64, type NatInput } from "../../core/input.js";
import { readModuleHash } from "../../core/module-hash.js";
import { checkParameters } from "../../core/parameters.js";
import * as keysOf from "../../generated/parameters/proposals.js";
import type { ProposalStatus } from "../../governance/council.js";
import { openGovernance, type Governance } from "../../governance/either.js";
import { hashOf } from "../explain/bytes.js";
import { Context } from "../explain/context.js";
import { explainAction } from "../explain/describe.js";
import { Fields } from "../explain/fields.js";
import { codeOf } from "./checks.js";
import type { ProposalVerdict } from "./types.js";
import { readExisting, UNCERTIFIED } from "./verify-proposal.js";

/** Parameters of {@link verifyInstalledModule}. */
export interface VerifyInstalledModuleParameters extends CallOptions {
  /** The NNS or an SNS. */
  governance: Governance;
  /** The proposal's id. */
  proposalId: NatInput;
}

/** Whether a proposal's target runs the proposal's module. */
export interface InstalledModuleVerification {
  /** `matches` and `differs` are only for a proposal that has run. */
  kind: ProposalVerdict;
  /** Why, in one line. */
  message: string;
  /** Where the proposal is in its life. */
  status: ProposalStatus;
  /** The canister that was to get the module. */
  targetId: string | undefined;
  /** The hash of the proposal's module. */
  proposedHash: Uint8Array | undefined;
  /** The hash that the network certifies for the target. An empty canister has none. */
  installedHash: Uint8Array | undefined;
  /** When the network certified that. */
  certifiedAtNs: bigint | undefined;
}

/** The NNS executes an install on a canister that does not exist, too. */
function readTarget(
  { reader }: Connection,
  signal: AbortSignal | undefined,
): Promise<{ hash: Uint8Array | undefined; certifiedAtNs: bigint } | undefined> {
  return readModuleHash(reader, signal).catch((error: unknown) => {
    if (isKitError(error, "CANISTER_NOT_FOUND")) return undefined;
    throw error;
  });
}

/**
 * Checks that a proposal's target runs the proposal's module, by the network's certified state. A
 * proposal counts as executed once its call was answered, even if the install then fails. The hash
 * shows what runs now: not how it got there, and not the argument that it got.
 *
 * @example
 * ```ts
 * const { kind, message } = await verifyInstalledModule({ governance: nns, proposalId });
 * ```
 */
export async function verifyInstalledModule(
  parameters: VerifyInstalledModuleParameters,
): Promise<InstalledModuleVerification> {
  checkParameters(parameters, keysOf.verifyInstalledModule);
  const { signal } = parameters;
  const governance = openGovernance(parameters.governance);
  const context = new Context(governance, { signal, certified: true, withoutReads: true });
  const held = await readExisting(context, toNat64(parameters.proposalId, "proposalId"));
  const code = codeOf((await explainAction(held, context)).content);
  const created = new Fields(held.successValue).principal(
    "CreateCanisterAndInstallCode",
    "canister_id",
  );
  const [targetId, proposedHash] = [code?.targetId ?? created, hashOf(code?.module)];
  const state = targetId ? await readTarget(governance.connection.to(targetId), signal) : undefined;
  const { hash: installedHash, certifiedAtNs } = state ?? {};
  const { status } = held.proposal;
  const as = (kind: ProposalVerdict, message: string): InstalledModuleVerification => ({
    kind,
    message,
    status,
    targetId,
    proposedHash,
    installedHash,
    certifiedAtNs,
  });

  if (!targetId || !proposedHash) {
    return as(
      "cannotTell",
      "The proposal does not show both a module and the canister that gets it.",
    );
  }
  if (held.isUncertified) return as("cannotTell", UNCERTIFIED);
  const isSame = !!installedHash && equalBytes(installedHash, proposedHash);
  const now = `${targetId} ${installedHash ? `runs ${isSame ? "the proposal's module" : bytesToHex(installedHash)}` : state ? "is empty" : "does not exist"}`;
  if (status !== "executed" && (status !== "failed" || isSame)) {
    return as("cannotTell", `The proposal is ${status}, not executed. ${now}.`);
  }
  if (isSame) return as("matches", `${now}.`);
  return as(
    "differs",
    `${now}. The install failed, is still under way, or was followed by another.`,
  );
}

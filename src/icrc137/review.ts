import { bytesToHex } from "@noble/hashes/utils";
import {
  checkEach,
  checkObject,
  toBytes,
  toChoice,
  toPrincipal,
  type BytesInput,
  type PrincipalInput,
} from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import { callsIn } from "../explain/call.js";
import { HASH_BYTES, installActionsOf } from "../explain/effects.js";
import { hashOfBytes } from "../explain/format.js";
import type { CommandWarningKind, InstallAction } from "../explain/types.js";
import { NO_ARGS } from "../core/wasm-module.js";
import * as keysOf from "../generated/parameters/icrc137.js";
import type { InstallMode } from "../icrc120/upgrade.js";
import {
  ICDEVS_LIFELINE_CANISTER_ID,
  ICDEVS_ORCHESTRATOR_CANISTER_ID,
  ICDEVS_VETO_CANISTER_ID,
} from "./constants.js";
import { explainCommand, type ExplainCommandParameters } from "./explain/explain-command.js";

/** An install that you have reviewed. It is allowed only with all four. */
export interface AllowedInstall {
  /** The canister that gets the module. */
  targetId: PrincipalInput;
  /** The module's SHA-256. */
  moduleHash: BytesInput;
  /** What happens to the canister's data. */
  mode: InstallMode;
  /** The SHA-256 of the bytes that the module is started with. */
  argsHash: BytesInput;
}

/** What you accept without an alert. */
export interface CommandPolicy extends Pick<ExplainCommandParameters, "minWindowNs"> {
  /** The installs that you have reviewed. */
  allowedInstalls?: readonly AllowedInstall[] | undefined;
  /**
   * Modules that may go, without arguments, on any canister that is no veto canister, orchestrator
   * or trusted canister. Prefer `allowedInstalls`.
   */
  allowedModuleHashes?: readonly BytesInput[] | undefined;
  /** The orchestrators, ledgers and veto canisters that commands may call. By default none. */
  trustedCanisterIds?: readonly PrincipalInput[] | undefined;
  /** The project's veto canisters, besides the command's own. */
  vetoCanisterIds?: readonly PrincipalInput[] | undefined;
}

/** Parameters of {@link reviewCommand}. */
export interface ReviewCommandParameters extends Pick<ExplainCommandParameters, "command"> {
  /** What you accept. */
  policy: CommandPolicy;
}

/** A reason to look at a command. */
export interface CommandConcern {
  /**
   * What it is about: a warning of `explainCommand`, or an install that the policy does not allow.
   * A `guardianInstall` changes the code of a canister that the veto itself relies on.
   *
   * Later releases may add kinds.
   */
  kind: CommandWarningKind | "unreviewedInstall" | "unreviewedArguments" | "guardianInstall";
  /** One sentence or two. It holds no text of the command's author. */
  message: string;
}

const MODES = ["install", "upgrade", "reinstall"] as const;
/** Whoever allowed each install with its mode and its arguments has answered these. */
const ANSWERED: readonly string[] = ["reinstall", "unreadableModuleArguments", "contentCut"];

function toHash(hash: BytesInput, argument: string): string {
  return bytesToHex(toBytes(hash, argument, HASH_BYTES));
}

function toId(id: PrincipalInput, argument: string): string {
  return toPrincipal(id, argument).toText();
}

function describeAllowed(allowed: AllowedInstall, argument: string): string {
  checkObject(allowed, argument);
  return describe(
    toId(allowed.targetId, `${argument}.targetId`),
    toHash(allowed.moduleHash, `${argument}.moduleHash`),
    toChoice(allowed.mode, `${argument}.mode`, MODES),
    toHash(allowed.argsHash, `${argument}.argsHash`),
  );
}

function describeAction({ targetId, moduleHash, mode, argBytes }: InstallAction): string {
  return describe(targetId, bytesToHex(moduleHash), mode, hashOfBytes(argBytes));
}

/** Equal installs have equal words, which a reviewer can copy into `allowedInstalls`. */
function describe(targetId: string, moduleHash: string, mode: string, argsHash: string): string {
  return `module ${moduleHash} on ${targetId}, in mode ${mode} and with arguments of SHA-256 ${argsHash}`;
}

/**
 * Gives the reasons to look at a command, installs first. None means that the policy allows all that
 * it does. It makes no call, and nothing that an author can put in a command makes it throw.
 *
 * @example
 * ```ts
 * const policy = { trustedCanisterIds: [orchestratorId], allowedInstalls };
 * for (const { message } of reviewCommand({ command, policy })) console.warn(message);
 * ```
 */
export function reviewCommand(parameters: ReviewCommandParameters): CommandConcern[] {
  checkParameters(parameters, keysOf.reviewCommand);
  const { command, policy } = parameters;
  checkObject(policy, "policy");
  const allowed = checkEach(
    policy.allowedInstalls ?? [],
    "policy.allowedInstalls",
    describeAllowed,
  );
  const modules = checkEach(policy.allowedModuleHashes ?? [], "policy.allowedModuleHashes", toHash);
  const trustedCanisterIds = checkEach(
    policy.trustedCanisterIds ?? [],
    "policy.trustedCanisterIds",
    toId,
  );
  const explanation = explainCommand({
    command,
    trustedCanisterIds,
    minWindowNs: policy.minWindowNs,
  });
  const calls = callsIn(explanation);
  const guardians = new Set([
    ...[ICDEVS_VETO_CANISTER_ID, ICDEVS_LIFELINE_CANISTER_ID, ICDEVS_ORCHESTRATOR_CANISTER_ID],
    ...checkEach(policy.vetoCanisterIds ?? [], "policy.vetoCanisterIds", toId),
    ...("vetoCanisterId" in command ? [command.vetoCanisterId] : []),
    ...trustedCanisterIds,
    ...calls.map(({ canisterId }) => canisterId),
  ]);

  const about = (action: InstallAction): CommandConcern[] => {
    const concern = (kind: CommandConcern["kind"], why: string): CommandConcern[] => [
      { kind, message: `It installs ${describeAction(action)}. ${why}` },
    ];
    if (!modules.includes(bytesToHex(action.moduleHash))) {
      return concern("unreviewedInstall", "That is not on our allow-list.");
    }
    if (guardians.has(action.targetId)) {
      return concern(
        "guardianInstall",
        "That is a veto canister, an orchestrator or another that we trust.",
      );
    }
    if (!["", NO_ARGS].includes(bytesToHex(action.argBytes))) {
      return concern(
        "unreviewedArguments",
        "The module is allowed, but the arguments are not on our allow-list.",
      );
    }
    return action.mode === "unknown" ? concern("unreviewedInstall", "The mode is not known.") : [];
  };
  const actions = installActionsOf(calls).filter(
    ({ moduleHash }) => moduleHash.length === HASH_BYTES,
  );
  const unlisted = actions.filter((action) => !allowed.includes(describeAction(action)));
  const untold = explanation.installs.filter(({ moduleHash }) => !moduleHash);
  const isReviewed = actions.length > 0 && unlisted.length + untold.length === 0;
  return [
    ...unlisted.flatMap(about),
    ...[...new Set(untold.map(({ targetId }) => targetId))].map((targetId): CommandConcern => ({
      kind: "unreviewedInstall",
      message: targetId
        ? `It replaces the code of ${targetId}, and the call does not show with which module. Nobody can review that code before it runs.`
        : "The call does not show what it will do, so nobody can rule out that it installs new code.",
    })),
    ...explanation.warnings.filter(({ kind }) => !(isReviewed && ANSWERED.includes(kind))),
  ];
}

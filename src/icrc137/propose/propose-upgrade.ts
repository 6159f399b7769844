import { bytesToHex } from "@noble/hashes/utils";
import { toPrincipal, toText, type PrincipalInput } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import * as keysOf from "../../generated/parameters/icrc137.js";
import { icrc120 } from "../../icrc120/service.js";
import { toWireUpgrade, type Upgrade } from "../../icrc120/upgrade.js";
import type { CommandRequest } from "../types.js";
import { toCommandRequest, type CommandOptions } from "./command-options.js";

/** Parameters of {@link proposeUpgrade}. */
export interface ProposeUpgradeParameters extends Upgrade, CommandOptions {
  /** The ICRC-120 orchestrator that controls the target, and has the module. */
  orchestratorId: PrincipalInput;
  /** A label of your own, such as `veto_canister_upgrade`. Default: the mode. */
  upgradeType?: string | undefined;
}

/**
 * Makes the command that has an orchestrator install a module, by `icrc120_upgrade_to`. Its metadata
 * names the target and the module hash. Nothing is sent until you request it.
 *
 * @example
 * ```ts
 * const request = proposeUpgrade({ orchestratorId, targetId, module, description: "Release 1.2" });
 * const commandId = await veto.requestCommand(request);
 * ```
 */
export function proposeUpgrade(parameters: ProposeUpgradeParameters): CommandRequest {
  checkParameters(parameters, keysOf.proposeUpgrade);
  const canisterId = toPrincipal(parameters.orchestratorId, "orchestratorId").toText();
  const request = toWireUpgrade(parameters);
  const method = icrc120("icrc120_upgrade_to");
  const mode = parameters.mode ?? "upgrade";
  const target = request.canister_id.toText();
  return toCommandRequest(
    { canisterId, method: method.name, args: method.encode([[request]]) },
    parameters,
    {
      upgradeType: toText(parameters.upgradeType ?? mode, "upgradeType"),
      description: `${mode.charAt(0).toUpperCase()}${mode.slice(1)} ${target} through ${canisterId}`,
      target,
      moduleHash: bytesToHex(request.hash),
    },
  );
}

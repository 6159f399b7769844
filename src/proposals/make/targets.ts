// What the network certifies about the canisters that an action needs. Their owners can mend all of
// it while the vote runs, so it gives warnings, which only a dry run shows.
import { readModuleHash } from "../../core/module-hash.js";
import { NNS_ROOT_ID } from "../../governance/nns/root.js";
import { readControllers, unlessDown } from "../../governance/sns/canisters.js";
import { LIFELINE_ID } from "../explain/canister-names.js";
import { merge, warning, type CheckContext, type Findings, type Target } from "./draft.js";

/** Undefined if the network does not tell. */
async function checkTarget(
  { connection, options }: CheckContext,
  { canisterId, needsRoot, mode }: Target,
  rootId: string | undefined,
): Promise<Findings | undefined> {
  const canister = connection.to(canisterId);
  const controllers = await readControllers(canister, options);
  if (!controllers) {
    // A network that has none for governance either, as `LocalReplica`, certifies none at all.
    if (!(await readControllers(connection, options))) return undefined;
    return warning("canisterNotFound", `There is no canister ${canisterId} on this network.`);
  }
  const controller = canisterId === NNS_ROOT_ID ? LIFELINE_ID : rootId;
  if (needsRoot && controller && !controllers.includes(controller)) {
    return warning(
      "notControlled",
      `${controller} would act on ${canisterId}, and does not control it.`,
    );
  }
  if (mode !== "install" && mode !== "upgrade") return {};
  const { hash } = await readModuleHash(canister.reader, options.signal);
  if ((mode === "upgrade") === (hash !== undefined)) return {};
  return warning(
    "wrongMode",
    `${canisterId} ${hash ? "has a" : "has no"} module, so "${mode}" would fail.`,
  );
}

export async function checkTargets(
  context: CheckContext,
  targets: Target[],
  isNns: boolean,
): Promise<Findings> {
  if (targets.length === 0) return {};
  if (context.connection.reader.isWallet) {
    return warning(
      "notChecked",
      "A wallet cannot read who controls a canister. Give a `readAgent`.",
    );
  }
  const rootId = isNns ? NNS_ROOT_ID : (await context.snsCanisters())?.rootId;
  const check = async (target: Target): Promise<Findings> =>
    (await unlessDown(checkTarget(context, target, rootId))) ??
    warning("notChecked", `This network does not say who controls ${target.canisterId}.`);
  return merge(await Promise.all(targets.map(check)));
}

import { hasActions } from "./call.js";
import type { CodeInstall, CommandAction, ExplainedCall, InstallAction } from "./types.js";

export const HASH_BYTES = 32;

export function targetsOf(calls: ExplainedCall[]): string[] {
  const targets = calls.flatMap((call) =>
    hasActions(call)
      ? call.actions.flatMap(({ kind, targetId }) => (kind === "requestCommand" ? [] : [targetId]))
      : [call.canisterId],
  );
  return [...new Set(targets)];
}

function installsBy(action: CommandAction): CodeInstall[] {
  const { targetId } = action;
  if (action.kind === "loadSnapshot") return [{ targetId, moduleHash: undefined }];
  if (action.kind !== "install") return [];
  return [
    {
      targetId,
      moduleHash: action.moduleHash.length === HASH_BYTES ? action.moduleHash : undefined,
    },
  ];
}

export function isFullyRead(call: ExplainedCall): boolean {
  return hasActions(call) && call.unreadPaths.length === 0;
}

export function installsOf(calls: ExplainedCall[]): CodeInstall[] {
  return calls.flatMap((call) => [
    ...call.actions.flatMap(installsBy),
    ...(isFullyRead(call) ? [] : [{ targetId: undefined, moduleHash: undefined }]),
  ]);
}

export function installActionsOf(calls: ExplainedCall[]): InstallAction[] {
  return calls.flatMap(({ actions }) => actions.filter((action) => action.kind === "install"));
}

import type { VetoProgress } from "../../core/errors/veto.js";
import { isAdopted } from "../../governance/council.js";
import { ifReadable } from "../failed-reads.js";
import { isVetoUnknown } from "../motion/verify.js";
import type { Command } from "../types.js";
import type { FilingRequest } from "./request.js";
import { stakeIn } from "./stake.js";
import type { VetoReceipt, VetoWarning } from "./types.js";

export type Report = Omit<VetoReceipt, "kind" | "motionId" | "progress">;

const UNCONFIRMED: VetoWarning = {
  kind: "unreadableCommand",
  message:
    "The command's veto cannot be read. If the canister was reinstalled or rolled back since, none is on file: file again, without this progress.",
};

/** Reports on a veto that an earlier call filed. It stays filed even if its motion cannot be read. */
export async function reportOnFiled(
  request: FilingRequest,
  command: Command | undefined,
  { motionId: proposalId = "", proposer }: VetoProgress,
): Promise<Report> {
  const { governance, signal } = request;
  const motion = await ifReadable(governance.getMotion({ proposalId, certified: true, signal }));
  const [motionStatus, commandStatus] = [motion?.status, command?.status];
  const isOver = [motionStatus, commandStatus].some(
    (status) => status && !["open", "pending", "stopped", "unknown"].includes(status),
  );
  const warning: VetoWarning = {
    kind: "voteIsOver",
    message: `Votes no longer matter: motion ${proposalId} is ${motion && isAdopted(motion.status) ? "adopted" : (motionStatus ?? "unknown")}, and the command is ${commandStatus ?? "unknown"}.`,
  };
  return {
    motionStatus,
    commandStatus,
    costs: { rejectCostE8s: motion && stakeIn(motion, request, proposer), vetoFee: undefined },
    warnings: [
      ...(isOver ? [warning] : []),
      ...(command && isVetoUnknown(command) ? [UNCONFIRMED] : []),
    ],
  };
}

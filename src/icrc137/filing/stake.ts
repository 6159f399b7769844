// What a neuron has at stake in a motion.
import { bytesToHex } from "@noble/hashes/utils";
import { invalidArgument } from "../../core/errors/kit-error.js";
import { ifServed } from "../../core/service.js";
import { isAdopted, type Motion } from "../../governance/council.js";
import { NNS_GOVERNANCE_CANISTER_ID } from "../../governance/nns/service.js";
import { ICP_LEDGER_CANISTER_ID } from "../../ledger/icp-ledger-id.js";
import { ledgerService } from "../../ledger/service.js";
import { checkCap } from "../caps.js";
import type { FilingRequest } from "./request.js";

/** `proposer` is decimal on the NNS and hex on an SNS, and a neuron's id may come in any form. */
function isOwn({ proposer }: Motion, neuronId: unknown): boolean {
  const isBytes = typeof neuronId === "object" && neuronId !== null && "byteLength" in neuronId;
  const text = isBytes ? bytesToHex(new Uint8Array(neuronId as ArrayBuffer)) : String(neuronId);
  const plain = (id: string): string =>
    id
      .trim()
      .toLowerCase()
      .replace(/^(0x)?0*/, "");
  return proposer !== undefined && plain(proposer) === plain(text);
}

/** `proposer` is the neuron that an earlier run made a motion with. */
export function stakeIn(
  motion: Motion,
  request: FilingRequest,
  proposer: string | undefined,
): bigint | undefined {
  const isOurs = isOwn(motion, request.motion.neuronId) || isOwn(motion, proposer);
  return isOurs && !isAdopted(motion.status) ? motion.rejectCostE8s : 0n;
}

/** Governance names no ledger, but it is the minting account of its own. */
export async function checkRejectCost(
  request: FilingRequest,
  amount: bigint | undefined,
): Promise<void> {
  const { connection, governanceCanisterId: asker, maxRejectCostE8s: cap, signal } = request;
  if (!cap) return;
  const { ledgerId, amounts } = cap;
  const isIcp =
    asker === NNS_GOVERNANCE_CANISTER_ID &&
    (ledgerId ?? ICP_LEDGER_CANISTER_ID) === ICP_LEDGER_CANISTER_ID;
  const ledger = ledgerId && connection.to(ledgerId);
  if (isIcp) amounts.expect({ symbol: "ICP", decimals: 8 });
  else if (ledger) await amounts.check(ledger, { signal });
  else if (amounts.tokens.size) {
    throw invalidArgument(cap.argument, "names no ledger. Give { amount, ledgerId }.");
  }
  checkCap(cap, { amount, ledgerId }, asker);
  if (isIcp || !ledger) return;
  const [minter] =
    (await ifServed(
      ledger.read(ledgerService("icrc1_minting_account"), [], { certified: true, signal }),
    )) ?? [];
  if (minter?.owner.toText() !== asker) checkCap(cap, { amount, ledgerId: undefined }, asker);
}

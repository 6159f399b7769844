// How much may leave an SNS's treasury in seven days. Governance applies the cap when a transfer is
// proposed, and again when it is executed.
import { NS_PER_SECOND } from "../../core/time.js";
import type { ListedTransfer } from "../../generated/make-sns.js";
import { pageProposals } from "../../governance/listing.js";
import type { Proposal } from "../../governance/proposal.js";
import { unlessOtherKind } from "../../governance/sns/canisters.js";
import { CYCLES_MINTING_ID } from "../explain/canister-names.js";
import { readSnsFunctions } from "../sns/functions.js";
import { problem, warning, type CheckContext, type Findings } from "./draft.js";
import { makeSnsService } from "./service.js";

/** In the order of their wire numbers, which start at 1. */
export const TREASURIES = ["icp", "snsToken"] as const;
export type Treasury = (typeof TREASURIES)[number];

const TRANSFER_FUNCTION_ID = 9n;
const WEEK_SECONDS = 604_800n;
// 30 days, and twice the longest wait for quiet.
const LONGEST_VOTE_SECONDS = 5_184_000n;
const E8 = 1e8;

function capOf(treasuryE8s: bigint, xdrPerToken: number): bigint {
  const xdr = (Number(treasuryE8s) / E8) * xdrPerToken;
  if (xdr <= 100_000) return treasuryE8s;
  if (xdr <= 1_200_000) return treasuryE8s / 4n;
  return BigInt(Math.floor((300_000 * E8) / xdrPerToken));
}

async function readPrice(context: CheckContext, treasury: Treasury): Promise<number | undefined> {
  const { connection, options } = context;
  const minting = connection.to(CYCLES_MINTING_ID);
  const rate = await unlessOtherKind(
    minting.read(makeSnsService("get_average_icp_xdr_conversion_rate"), [null], options),
  );
  // Governance takes ICP to be worth at least one XDR.
  const xdrPerIcp = rate && Math.max(1, Number(rate.data.xdr_permyriad_per_icp) / 10_000);
  if (!xdrPerIcp || treasury === "icp") return xdrPerIcp;
  const swapId = (await context.snsCanisters())?.swapId;
  if (!swapId) return undefined;
  const swap = await unlessOtherKind(
    connection.to(swapId).read(makeSnsService("get_derived_state"), [{}], options),
  );
  const tokensPerIcp = swap?.sns_tokens_per_icp[0];
  return tokensPerIcp && tokensPerIcp > 0 ? xdrPerIcp / tokensPerIcp : undefined;
}

/** What was paid in the last seven days, and what open proposals would pay. */
async function readOutflow(
  { connection, options }: CheckContext,
  treasury: Treasury,
): Promise<{ paidE8s: bigint; openE8s: bigint }> {
  const { functions, reservedIds } = await readSnsFunctions(connection, options);
  const ids = [...functions.map(({ id }) => id), ...reservedIds];
  const exclude_type = BigUint64Array.from(ids.filter((id) => id !== TRANSFER_FUNCTION_ID));
  const since = (await connection.nowNs(options)) / NS_PER_SECOND - WEEK_SECONDS;
  const listed = pageProposals(
    connection,
    { ...options, statuses: ["open", "executed"] },
    async (page) => {
      const { proposals } = await connection.read(
        makeSnsService("list_proposals"),
        [{ ...page, exclude_type }],
        options,
      );
      // The pager looks at nothing but the id.
      return proposals.map(
        (wire) => ({ id: wire.id[0]?.id ?? 0n, wire }) as Proposal & { wire: ListedTransfer },
      );
    },
  );
  const outflow = { paidE8s: 0n, openE8s: 0n };
  for await (const { wire } of listed) {
    if (wire.proposal_creation_timestamp_seconds < since - LONGEST_VOTE_SECONDS) break;
    const transfer = wire.proposal[0]?.action[0]?.TransferSnsTreasuryFunds;
    if (!transfer || TREASURIES[transfer.from_treasury - 1] !== treasury) continue;
    if (wire.executed_timestamp_seconds === 0n) outflow.openE8s += transfer.amount_e8s;
    else if (wire.executed_timestamp_seconds >= since) outflow.paidE8s += transfer.amount_e8s;
  }
  return outflow;
}

export async function checkWeeklyCap(
  context: CheckContext,
  {
    treasury,
    amountE8s,
    treasuryE8s,
  }: { treasury: Treasury; amountE8s: bigint; treasuryE8s: bigint },
): Promise<Findings> {
  const [price, { paidE8s, openE8s }] = await Promise.all([
    readPrice(context, treasury),
    readOutflow(context, treasury),
  ]);
  const cap = capOf(treasuryE8s, price ?? 0);
  // Since 2025 governance divides the swap's price by the growth of the supply, which takes the
  // ledger's first blocks to know. So only what even a doubled supply would not permit is refused.
  const highestCap = treasury === "icp" ? cap : capOf(treasuryE8s, (price ?? 0) / 2);
  const about = `${treasury === "icp" ? "At most" : "At the swap's price, at most"} ${cap} e8s may leave the treasury in seven days. ${paidE8s} have, and this is ${amountE8s} more.`;
  if (paidE8s + amountE8s > highestCap) return problem("treasuryCapExceeded", about);
  if (paidE8s + amountE8s + openE8s > cap) {
    return warning("mayFail", `${about} Open proposals ask for ${openE8s}.`);
  }
  return price
    ? {}
    : warning(
        "notChecked",
        "The treasury's worth in XDR, which sets its cap for seven days, cannot be read.",
      );
}

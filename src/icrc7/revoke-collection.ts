import { collect } from "../core/collect.js";
import { fromWireAccount, sameAccount } from "../ledger/account.js";
import { listCollectionApprovals } from "./lists.js";
import type { CollectionRevocation, NftRevokeParameters } from "./parameters.js";
import type { Ledger } from "./traits.js";
import type { NftApproval, NftUpdateResult } from "./types.js";
import { updateBatch } from "./update-batch.js";
import { toCollectionRevocations } from "./update-items.js";

/**
 * ORIGYN's core_nft ignores `from_subaccount` here: it revokes for the default account and answers
 * Ok, while the approval that was meant stays in force. So such an Ok is checked against the list.
 */
export async function revokeCollection(
  ledger: Ledger,
  parameters: NftRevokeParameters<CollectionRevocation>,
): Promise<NftUpdateResult[]> {
  const connection = ledger.connection.forCaller();
  const update = toCollectionRevocations(parameters);
  const results = await updateBatch(ledger, update, parameters);
  const lists = new Map<string, NftApproval[] | undefined>();
  const readList = async (subaccount: Uint8Array): Promise<NftApproval[]> => {
    const owner = { owner: await connection.caller(), subaccount };
    // Certified, since a query may be answered from before the revocation.
    const options = { owner, certified: true, signal: parameters.signal };
    return collect(listCollectionApprovals(ledger, options));
  };

  for (const [position, item] of update.items.entries()) {
    const { spender, from_subaccount } = item.toWire({ memo: [], created_at_time: [] });
    const [subaccount] = from_subaccount;
    const result = results[position];
    if (!subaccount || result?.kind !== "ok") continue;
    const key = subaccount.join();
    // Without the list, the ledger's word stands.
    if (!lists.has(key)) lists.set(key, await readList(subaccount).catch(() => undefined));
    const isMeant = (approval: NftApproval): boolean =>
      !spender[0] || sameAccount(approval.spender, fromWireAccount(spender[0]));
    if (!lists.get(key)?.some((approval) => !approval.isExpired && isMeant(approval))) continue;
    const error = connection.unexpectedReply(
      update.method.name,
      "says Ok, but the approval is still in force, and that of the default account may have been revoked instead. Move the tokens out of the subaccount.",
    );
    results[position] = { kind: "unknown", error, createdAtNs: result.createdAtNs };
  }
  return results;
}

import { leafAt } from "./certificate/hash-tree.js";
import type { CallOptions, Connection } from "./connection.js";
import { KitError } from "./errors/kit-error.js";
import { checkFreshness } from "./transport/clock.js";
import { verifyFor } from "./transport/route.js";

/**
 * Verifies a canister's data certificate, its age included, and gives the certified data. As a
 * method of `Connection` it would be in the bundle of every client.
 */
export async function certifiedData(
  { reader, canisterId }: Connection,
  certificate: Uint8Array,
  options: CallOptions = {},
): Promise<{ data: Uint8Array; certifiedAtNs: bigint }> {
  const { tree, timeNs } = verifyFor(reader, certificate);
  const data = leafAt(tree, ["canister", reader.canister.toUint8Array(), "certified_data"]);
  if (!data) {
    throw new KitError(
      "CERTIFICATE_WRONG_CANISTER",
      `The certificate holds no data of ${canisterId}. Do not trust this reply.`,
      { details: {}, canisterId },
    );
  }
  await checkFreshness(reader, timeNs, options.signal);
  return { data, certifiedAtNs: timeNs };
}

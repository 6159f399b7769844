// For reads whose failure must not fail the whole call. An abort, and a bug, are still thrown.
import { isKitError, type KitError } from "../core/errors/kit-error.js";

/** Returns the error of a read in place of throwing it. */
export function orFailure<Reply>(read: Promise<Reply>): Promise<Reply | KitError> {
  return read.catch((error: unknown) => {
    if (!isKitError(error) || error.code === "ABORTED") throw error;
    return error;
  });
}

/** Returns undefined if the read fails. */
export async function ifReadable<Reply>(read: Promise<Reply>): Promise<Reply | undefined> {
  const reply = await orFailure(read);
  return isKitError(reply) ? undefined : reply;
}

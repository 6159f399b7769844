import { Principal } from "@dfinity/principal";
import { KitError } from "../errors/kit-error.js";
import type { PrincipalLike } from "../input.js";
import { principalOf, type Route } from "./route.js";

export function checkSame(expected: string, actual: string): void {
  if (actual === expected) return;
  const message = `The agent's identity changed from ${expected} to ${actual} during the call.`;
  throw new KitError("IDENTITY_CHANGED", message, { details: { expected, actual } });
}

export async function checkSigner(route: Route, expected: string): Promise<void> {
  checkSame(expected, await principalOf(route));
}

/** A wallet's agent picks its account when its own queue moves, so only its reply says which. */
export function checkWalletSender(
  sender: PrincipalLike | Uint8Array | undefined,
  expected: string,
): void {
  if (sender) checkSame(expected, Principal.from(sender).toText());
}

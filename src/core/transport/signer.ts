import { Principal } from "@dfinity/principal";
import type { PrincipalLike } from "../input.js";
import { identityChanged } from "./agent-errors.js";
import { principalOf, type Route } from "./route.js";

export async function checkSigner(route: Route, expected: string): Promise<void> {
  const actual = await principalOf(route);
  if (actual !== expected) throw identityChanged(expected, actual);
}

/** A wallet's agent picks its account when its own queue moves, so only its reply says which. */
export function checkWalletSender(
  sender: PrincipalLike | Uint8Array | undefined,
  expected: string,
): void {
  const actual = sender && Principal.from(sender).toText();
  if (actual && actual !== expected) throw identityChanged(expected, actual);
}

import * as identities3 from "@dfinity/identity";
import { testIdentity } from "ic-governance-kit/testing";

/** A login as Internet Identity gives it: a session key that `root` trusts until `expiresAt`. */
export async function logIn(root, expiresAt: Date, identities = identities3) {
  const session = testIdentity(99);
  const chain = await identities.DelegationChain.create(root, session.getPublicKey(), expiresAt);
  return identities.DelegationIdentity.fromDelegation(session, chain);
}

/** An identity that asks a person, as a device does. `ask` may wait, or throw to decline. */
export function prompting(inner, ask: (request) => unknown) {
  return {
    getPrincipal: () => inner.getPrincipal(),
    transformRequest: async (request) => (await ask(request), inner.transformRequest(request)),
  };
}

/** Lets an agent retry as it does by default, but without its pauses of a second or so. */
export const backoffStrategy = () => ({ next: () => 0 });

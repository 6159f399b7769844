import { testIdentity } from "ic-governance-kit/testing";

// The first six have the seeds that they have in the recordings.
const NAMES = [
  "alice",
  "bob",
  "carol",
  "dave",
  "hotkey",
  "stranger",
  "collector",
  "admin",
] as const;

export type Person = (typeof NAMES)[number];
export type Caller = Person | "anonymous";

/** Those to whom every rig's ledger gives tokens. */
export const FUNDED: Person[] = ["alice", "bob", "carol", "dave"];

export function identityOf(person: Person) {
  return testIdentity(NAMES.indexOf(person) + 1);
}

/** Everyone's principal, as text. */
export const who = Object.fromEntries([
  ...NAMES.map((person) => [person, identityOf(person).getPrincipal().toText()]),
  ["anonymous", "2vxsx-fae"],
]) as Record<Caller, string>;

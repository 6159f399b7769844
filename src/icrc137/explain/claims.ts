import { bytesToHex } from "@noble/hashes/utils";
import { toBytes } from "../../core/input.js";
import { asArray, asBlob, asPrincipal, asText } from "../../icrc16/readers.js";
import type { Icrc16Map, Icrc16Value } from "../../icrc16/value.js";
import { METADATA_KEYS } from "../propose/metadata-keys.js";
import { hasActions } from "../../explain/call.js";
import { HASH_BYTES, installsOf, isFullyRead, targetsOf } from "../../explain/effects.js";
import { listOf } from "../../explain/format.js";
import { attempt } from "../../explain/messages.js";
import type { CommandWarning, ExplainedCall } from "../../explain/types.js";

function asHash(value: Icrc16Value): string | undefined {
  return attempt(() =>
    bytesToHex(toBytes(asBlob(value) ?? asText(value) ?? "", "hash", HASH_BYTES)),
  );
}

/** Every entry counts: a dashboard may show the last of two, where another shows the first. */
function claimsUnder(metadata: Icrc16Map, key: string): Icrc16Value[] {
  return metadata.flatMap(([name, value]) => (name === key ? (asArray(value) ?? [value]) : []));
}

/** Compares what the author says with what the bytes hold. Naming only some of them is a mismatch. */
export function checkClaims(metadata: Icrc16Map, calls: ExplainedCall[]): CommandWarning[] {
  const installs = installsOf(calls);
  const hashes = installs.flatMap(({ moduleHash }) => (moduleHash ? [bytesToHex(moduleHash)] : []));
  const subjects = [
    {
      kind: "moduleHashMismatch",
      noun: "module hash",
      claims: claimsUnder(metadata, METADATA_KEYS.moduleHash).map(asHash),
      facts: hashes,
      possible: hashes,
      isComplete: hashes.length === installs.length,
    },
    {
      kind: "targetMismatch",
      noun: "target",
      claims: claimsUnder(metadata, METADATA_KEYS.target).map(asPrincipal),
      facts: targetsOf(calls.filter(hasActions)),
      // The callee of an unknown method may be the target, or may act on another canister.
      possible: targetsOf(calls),
      isComplete: calls.every(isFullyRead),
    },
  ] as const;
  return subjects.flatMap(
    ({ kind, noun, claims, facts, possible, isComplete }): CommandWarning[] => {
      const [claimed, real] = [new Set(claims), new Set<string | undefined>(possible)];
      const unnamed = facts.filter((fact) => !claimed.has(fact));
      const unfounded = claims.filter((claim) => !real.has(claim));
      if (claims.length === 0 || unnamed.length + unfounded.length === 0) return [];
      const says = `The metadata gives the ${noun} as ${listOf(claims.map((claim) => claim ?? `something that is no ${noun}`))}`;
      if (!isComplete && unnamed.length === 0) {
        return [
          { kind: "unconfirmedClaim", message: `${says}, which the call's bytes do not confirm.` },
        ];
      }
      const has = facts.length > 0 ? listOf([...unnamed, ...facts]) : "none";
      return [{ kind, message: `${says}, but the call's bytes have ${has}.` }];
    },
  );
}

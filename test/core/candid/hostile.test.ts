import { IDL } from "@dfinity/candid";
import fc from "fast-check";
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { decodeCandid, decodeTolerant } from "../../../src/core/candid/decode.js";
import { decodeUntyped } from "../../../src/core/candid/untyped.js";
import { mutationsOf } from "../../support/mutate.js";
import { messages } from "./arbitrary.js";
import { recordedMessages, thrownBy, typesOnTheWire } from "./support.js";

function outcomesUnderHeapCap(group, megabytes) {
  const script = fileURLToPath(new URL("hostile-messages.ts", import.meta.url));
  const flags = [`--max-old-space-size=${megabytes}`, "--disallow-code-generation-from-strings"];
  const output = execFileSync(process.execPath, [...flags, "--import=tsx", script, group], {
    encoding: "utf8",
    timeout: 110_000,
  });
  return Object.fromEntries(
    output
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  );
}

// An outcome is a limit's name, an error code or "ok"; a list gives strict, tolerant and untyped.
test("hostile messages get a named refusal in a heap of 64 MB", () => {
  expect(outcomesUnderHeapCap("small", 64)).toEqual({
    "2^32 nulls": "work",
    "2^200 empty records, skipped": "work",
    "many vectors of many nulls": "work",
    "records that double 60 times": "work",
    "empty records read as wide ones": ["work", "work", "ok"],
    "a blob of 2^40 bytes": "CANDID_MALFORMED",
    "a text of 2^40 bytes": "CANDID_MALFORMED",
    "a record that holds itself": "depth",
    "1,024 opts": "ok",
    "1,025 opts": "depth",
    "nested vectors": "depth",
    "nested variants": "depth",
    "a chain of 20,000 types": "depth",
    "an integer of 1,024 bytes": "ok",
    "an integer of 1,025 bytes": "integerBytes",
    "an endless integer": "integerBytes",
    "an endless length": "integerBytes",
    "a table of a million types": "typeTableBytes",
    "a table that claims 2^40 types": "CANDID_MALFORMED",
    "three million null values": "typeTableBytes",
    "a message of 17 MB": "messageBytes",
    "500 retries of a long text": ["work", "work", "ok"],
    "one wide variant planned for 500 types": ["work", "work", "ok"],
    "a function whose result nests 10,000 types": "ok",
  });
});

test("the densest replies of up to 3 MB fit in a heap of 384 MB", () => {
  expect(outcomesUnderHeapCap("large", 384)).toEqual({
    "empty records": "work",
    "small integers": "ok",
    principals: "work",
    "unknown cases": ["CANDID_TYPE_MISMATCH", "work", "ok"],
  });
});

test("only KitError escapes from mutated messages, and the modes agree on what is valid", () => {
  const recorded = recordedMessages().flatMap(({ messages }) =>
    messages.filter(({ length }) => length < 5000).filter((_, index) => index % 8 === 1),
  );
  const samples = [
    ...recorded.map((bytes) => ({ types: typesOnTheWire(bytes), bytes })),
    ...fc.sample(messages(IDL), 100),
  ];
  const mutated = fc
    .noBias(fc.constantFrom(...samples))
    .chain(({ types, bytes }) => fc.tuple(fc.constant(types), mutationsOf([bytes])));
  const seen = new Set();
  fc.assert(
    fc.property(mutated, ([types, bytes]) => {
      const [strict, tolerant, skipped, untyped] = [
        () => decodeCandid(types, bytes),
        () => decodeTolerant(types, bytes),
        () => decodeCandid([], bytes),
        () => decodeUntyped(bytes),
      ].map((decode) => {
        const error = thrownBy(decode);
        if (error && error.name !== "KitError") throw error;
        seen.add(error?.code);
        // The modes count work differently, so one may stop where another goes on.
        fc.pre(error?.code !== "CANDID_LIMIT_EXCEEDED");
        return error === undefined;
      });
      return skipped === untyped && (!strict || tolerant) && (!tolerant || untyped);
    }),
    { numRuns: 10_000 },
  );
  expect(seen).toEqual(
    new Set([undefined, "CANDID_MALFORMED", "CANDID_TYPE_MISMATCH", "CANDID_LIMIT_EXCEEDED"]),
  );
});

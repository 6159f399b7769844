import { IDL as IDL5 } from "@icp-sdk/core/candid";
import fc from "fast-check";
import { IDL as IDL6 } from "icp-sdk-core-6/candid";
import { createRequire } from "node:module";
import { describe, expect, test } from "vitest";
import { decodeCandid } from "../../src/core/candid/decode.js";
import { toJson } from "../../src/core/json.js";
import { messages } from "../../test/core/candid/arbitrary.js";
import { recordedMessages, typesOnTheWire } from "../../test/core/candid/support.js";

const require = createRequire(import.meta.url);

// Each version has its own Principal class; JSON compares all else exactly, array classes included.
function expectAgreement(IDL, types, bytes) {
  expect(toJson(decodeCandid(types, bytes))).toBe(toJson(IDL.decode(types, bytes)));
}

describe.each([
  ["5", IDL5],
  ["6", IDL6],
  ["5 as CommonJS", require("@icp-sdk/core/candid").IDL],
  ["6 as CommonJS", require("icp-sdk-core-6/candid").IDL],
])("with the types of @icp-sdk/core %s", (_, IDL) => {
  test("agrees with its IDL.decode on generated values", () => {
    fc.assert(
      fc.property(messages(IDL), ({ types, bytes }) => expectAgreement(IDL, types, bytes)),
      { numRuns: 300 },
    );
  });

  test("agrees on recorded messages, whose types are recursive", () => {
    for (const bytes of recordedMessages().flatMap(({ messages }) => messages.slice(0, 6))) {
      expectAgreement(IDL, typesOnTheWire(bytes, IDL), bytes);
    }
  });
});

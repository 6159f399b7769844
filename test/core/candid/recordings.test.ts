import { IDL } from "@dfinity/candid";
import assert from "node:assert";
import { expect, test } from "vitest";
import { decodeCandid, decodeTolerant } from "../../../src/core/candid/decode.js";
import { decodeUntyped } from "../../../src/core/candid/untyped.js";
import { recordedMessages, typesOnTheWire } from "./support.js";

test.each(recordedMessages())("agrees with IDL.decode on $name", ({ messages }) => {
  expect(messages.length).toBeGreaterThan(0);
  for (const bytes of messages) {
    const types = typesOnTheWire(bytes);
    const expected = IDL.decode(types, bytes);
    assert.deepStrictEqual(decodeCandid(types, bytes), expected);
    assert.deepStrictEqual(decodeTolerant(types, bytes), expected);
    expect(decodeUntyped(bytes)).toHaveLength(types.length);
  }
});

import assert from "node:assert";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { decodeCandid } from "../../../src/core/candid/decode.js";
import { decodeUntyped } from "../../../src/core/candid/untyped.js";
import { publicTestPath } from "../../support/public-tests.js";
import { readSuite } from "./suite-reader.js";
import { thrownBy } from "./support.js";

const folder = publicTestPath("candid");

describe.skipIf(!folder).each(["prim", "construct", "reference", "subtypes"])("%s", (file) => {
  const source = folder ? readFileSync(`${folder}/${file}.test.did`, "utf8") : "";
  const cases = folder ? readSuite(source) : [];

  test("every binary case is read", () => {
    const uncommented = source.replace(/\/\*[^]*?\*\//g, "");
    expect(cases).toHaveLength(uncommented.match(/^assert blob/gm).length);
  });

  test.each(cases)("%#: $name", ({ bytes, types, isValid, relation, other }) => {
    if (!isValid) {
      expect(thrownBy(() => decodeCandid(types, bytes))?.code).toMatch(/^CANDID_/);
      return;
    }
    const values = decodeCandid(types, bytes);
    expect(values).toHaveLength(types.length);
    expect(() => decodeUntyped(bytes)).not.toThrow();
    const compare = relation === "==" ? assert.deepStrictEqual : assert.notDeepStrictEqual;
    if (relation) compare(values, other.values ?? decodeCandid(types, other.bytes));
  });
});

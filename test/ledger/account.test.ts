import { Principal } from "@dfinity/principal";
import fc from "fast-check";
import { isKitError } from "ic-governance-kit";
import { formatAccount, parseAccount } from "ic-governance-kit/ledger";
import { describe, expect, it } from "vitest";
import { kitErrorOf } from "../support/errors.js";
import { mutationsOf } from "../support/mutate.js";
import { subaccount } from "./support.js";

const OWNER = "k2t6j-2nvnp-4zjm3-25dtz-6xhaa-c7boj-5gayf-oj3xs-i43lp-teztq-6ae";
const COUNTING = Uint8Array.from({ length: 32 }, (_, i) => i + 1);
const COUNTING_TEXT = `${OWNER}-dfxgiyy.102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f20`;

describe("the examples of ICRC-1", () => {
  it.each([
    [OWNER, { owner: OWNER }],
    [`${OWNER}-6cc627i.1`, { owner: OWNER, subaccount: subaccount(1) }],
    [COUNTING_TEXT, { owner: OWNER, subaccount: COUNTING }],
  ])("reads and writes %s", (text, account) => {
    expect(parseAccount(text)).toStrictEqual(account);
    expect(formatAccount(account)).toBe(text);
  });

  it("writes an all-zero subaccount as the owner alone", () => {
    expect(formatAccount({ owner: OWNER, subaccount: new Uint8Array(32) })).toBe(OWNER);
  });

  it.each([
    [`${OWNER}-q6bn32y.`, "spells out the default subaccount"],
    [`${OWNER}-6cc627i.01`, "leading zero"],
    [`${OWNER}.1`, "lacks the seven-character checksum"],
    ["k2t6j2nvnp4zjm3-25dtz6xhaac7boj5gayfoj3xs-i43lp-teztq-6ae", "groups of five"],
  ])("refuses %s", async (text, cause) => {
    expect((await kitErrorOf(() => parseAccount(text))).message).toContain(cause);
  });
});

describe("accounts as people give them", () => {
  const padded = Buffer.concat([Buffer.from([9, 9]), COUNTING, Buffer.from([9])]);
  const hex = Buffer.from(COUNTING).toString("hex");

  it.each([
    ["spaces and upper case", ` ${COUNTING_TEXT.toUpperCase()}\n`],
    ["a Principal and hex", { owner: Principal.fromText(OWNER), subaccount: hex }],
    ["hex with 0x", { owner: ` ${OWNER} `, subaccount: `0x${hex.toUpperCase()}` }],
    ["a view into a Buffer", { owner: OWNER, subaccount: padded.subarray(2, 34) }],
  ])("takes %s", (_, account) => {
    expect(formatAccount(account)).toBe(COUNTING_TEXT);
  });

  it.each([
    [`${OWNER}-6cc627i.2`, "bad checksum"],
    [OWNER.replace("k2t6j", "k2t6k"), "bad checksum"],
    ["d4685b31b51450508aff0331584df7692a84467b680326f5c5f7d30ae711682f", "ICP account id"],
    [`${OWNER}-6cc627i.${"1".repeat(65)}`, "at most 64 hex digits"],
    [`${OWNER} -6cc627i.1`, "has a space"],
    [{ owner: OWNER, subaccount: new Uint8Array(31) }, "`account.subaccount` must have 32 bytes"],
    [{ owner: OWNER, subAccount: COUNTING }, 'Name it "subaccount"'],
    [{ owner: OWNER, subaccount: [COUNTING] }, "must be bytes or hex"],
    [null, "must be an account"],
    [{}, "must be an account"],
  ])("names what is wrong with %j", async (account, cause) => {
    const error = await kitErrorOf(() => formatAccount(account));
    expect(error.code).toBe("INVALID_ARGUMENT");
    expect(error.message).toContain(cause);
  });
});

it("reads back any account that it wrote", () => {
  const tails = fc.uint8Array({ minLength: 1, maxLength: 32 }).filter((tail) => tail.some(Boolean));
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 29 }), tails, (id, tail) => {
      const account = {
        owner: Principal.fromUint8Array(id).toText(),
        subaccount: Uint8Array.of(...new Uint8Array(32 - tail.length), ...tail),
      };
      expect(parseAccount(formatAccount(account))).toEqual(account);
    }),
  );
});

it("refuses damaged text with a KitError, and never reads it as another account", () => {
  const samples = [OWNER, `${OWNER}-6cc627i.1`, COUNTING_TEXT];
  fc.assert(
    fc.property(mutationsOf(samples), (bytes) => {
      let read;
      try {
        read = formatAccount(parseAccount(bytes.toString()));
      } catch (error) {
        return isKitError(error, "INVALID_ARGUMENT");
      }
      return samples.includes(read);
    }),
    { numRuns: 3000 },
  );
});

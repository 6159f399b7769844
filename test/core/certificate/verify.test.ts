import { readFileSync } from "node:fs";
import { BLS12_381_G2_OID, Cbor, IC_ROOT_KEY, reconstruct, wrapDER } from "@dfinity/agent";
import { lebEncode } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { bls12_381 as bls } from "@noble/curves/bls12-381";
import { concatBytes, hexToBytes, utf8ToBytes } from "@noble/hashes/utils";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isKitError } from "ic-governance-kit";
import { parseHashTree, rootHashOf } from "../../../src/core/certificate/hash-tree.js";
import { verifyCertificate } from "../../../src/core/certificate/verify.js";
import { publicTestPath } from "../../support/public-tests.js";

// Certificates here are built with the agent's own tree hash, not with the code under test.
const keyOf = (n) => {
  const secret = new Uint8Array(32).fill(n);
  return { secret, der: wrapDER(bls.getPublicKeyForShortSignatures(secret), BLS12_381_G2_OID) };
};
const [root, subnet, stranger] = [1, 2, 3].map(keyOf);
const subnetId = Uint8Array.of(9, 9);
const canisterNumber = (n) => Uint8Array.of(0, 0, 0, 0, 0, 0, n >> 8, n & 255, 1, 1);
const label = (name, tree) => [2, typeof name === "string" ? utf8ToBytes(name) : name, tree];
const fork = (...trees) => trees.reduce((left, right) => [1, left, right]);
const leaf = (bytes) => [3, bytes];
const time = label("time", leaf(lebEncode(1234n)));
const ranges = (...pairs) => leaf(Cbor.encode(pairs.map((pair) => pair.map(canisterNumber))));

async function sign(tree, key, delegation?) {
  const message = concatBytes(utf8ToBytes("\x0dic-state-root"), await reconstruct(tree));
  const signature = bls.signShortSignature(message, key.secret);
  const rest = delegation ? { delegation: { subnet_id: subnetId, certificate: delegation } } : {};
  return Cbor.encode({ tree, signature, ...rest });
}

const subnetKey = label("public_key", leaf(subnet.der));
const flat = fork(
  label(
    "subnet",
    label(subnetId, fork(label("canister_ranges", ranges([256, 511], [1024, 1030])), subnetKey)),
  ),
  time,
);
const shardedUnder = (id) =>
  fork(
    label(
      "canister_ranges",
      label(
        id,
        fork(
          [4, new Uint8Array(32)],
          label(canisterNumber(256), ranges([256, 511], [1024, 1030])),
          [4, new Uint8Array(32)],
        ),
      ),
    ),
    label("subnet", label(subnetId, subnetKey)),
    time,
  );

function verdict(certificate, canister = canisterNumber(300), options = {}) {
  try {
    return verifyCertificate({
      certificate,
      rootKey: root.der,
      canister: Principal.fromUint8Array(canister),
      ...options,
    }).timeNs;
  } catch (error) {
    if (!isKitError(error)) throw error;
    return error.code;
  }
}

describe.each([
  ["flat", flat],
  ["sharded", shardedUnder(subnetId)],
])("a %s delegation", (_, tree) => {
  it("covers its ranges, both ends included, and nothing else", async () => {
    const certificate = await sign(time, subnet, await sign(tree, root));
    const memo = {};
    const verdicts = (numbers) =>
      numbers.map((n) => verdict(certificate, canisterNumber(n), { memo }));
    expect(verdicts([256, 511, 1024, 1030])).toEqual(Array(4).fill(1234n));
    expect(verdicts([255, 512, 1023, 1031])).toEqual(Array(4).fill("CERTIFICATE_WRONG_CANISTER"));
    expect(verdict(certificate, canisterNumber(256), { memo, rootKey: stranger.der })).toBe(
      "CERTIFICATE_BAD_SIGNATURE",
    );
  });

  it("must be signed by the root, and the certificate by the subnet", async () => {
    expect(verdict(await sign(time, subnet, await sign(tree, stranger)))).toBe(
      "CERTIFICATE_BAD_SIGNATURE",
    );
    expect(verdict(await sign(time, root, await sign(tree, root)))).toBe(
      "CERTIFICATE_BAD_SIGNATURE",
    );
  });

  it("may not itself be delegated", async () => {
    const twice = await sign(tree, subnet, await sign(tree, root));
    expect(verdict(await sign(time, subnet, twice))).toBe("CERTIFICATE_MALFORMED");
  });
});

it("takes no ranges from another subnet's shards", async () => {
  const delegation = await sign(shardedUnder(Uint8Array.of(8, 8)), root);
  expect(verdict(await sign(time, subnet, delegation))).toBe("CERTIFICATE_WRONG_CANISTER");
});

it("reads a view into a larger buffer, and needs a time", async () => {
  expect(verdict(concatBytes(Uint8Array.of(7), await sign(time, root)).subarray(1))).toBe(1234n);
  expect(verdict(await sign(label("other", leaf(Uint8Array.of(1))), root))).toBe(
    "CERTIFICATE_MALFORMED",
  );
});

const mainnet = publicTestPath("mainnet-certificates.json");
it.skipIf(!mainnet)("gives the published verdicts on mainnet certificates", () => {
  const { certificates } = JSON.parse(readFileSync(mainnet, "utf8"));
  expect(certificates).toHaveLength(2);
  for (const { certificate, time, validFor, notValidFor } of certificates) {
    const verdictFor = (id) =>
      verdict(hexToBytes(certificate), Principal.fromText(id).toUint8Array(), {
        rootKey: hexToBytes(IC_ROOT_KEY),
      });
    expect(validFor.map(verdictFor)).toEqual(validFor.map(() => BigInt(time)));
    expect(notValidFor.map(verdictFor)).toEqual(
      notValidFor.map(() => "CERTIFICATE_WRONG_CANISTER"),
    );
  }
});

const delegations = publicTestPath("mainnet-delegations.json");
it.skipIf(!delegations)("gives the published verdicts on mainnet's delegations", () => {
  const { certificates } = JSON.parse(readFileSync(delegations, "utf8"));
  expect(certificates.map(({ delegation }) => delegation)).toEqual([
    "sharded",
    "ranges pruned",
    "flat",
    "ranges pruned",
  ]);
  for (const { name, certificate, validFor, notValidFor } of certificates) {
    const verdictFor = (id) =>
      verdict(hexToBytes(certificate), Principal.fromText(id).toUint8Array(), {
        rootKey: hexToBytes(IC_ROOT_KEY),
      });
    for (const id of validFor) expect(verdictFor(id), name).toBeTypeOf("bigint");
    for (const id of notValidFor) expect(verdictFor(id), name).toBe("CERTIFICATE_WRONG_CANISTER");
  }
});

describe("hostile bytes", () => {
  it.each([
    ["nested arrays that each claim 30 million items", "9a01c9c380".repeat(400)],
    ["endless nesting", "81".repeat(100_000)],
    ["an array without an end", "9f" + "00".repeat(200_000)],
    ["a string longer than the message", "5b00000fffffffffff"],
    ["nothing", ""],
  ])("refuses %s", (_, hex) => {
    expect(verdict(hexToBytes(hex))).toBe("CERTIFICATE_MALFORMED");
  });

  const mutations = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const mutate = (bytes, edits) => {
    const copy = bytes.slice();
    for (const [at, byte] of edits) copy[at % copy.length] = byte;
    return copy;
  };

  it("lets only KitError escape from a mutated certificate, and certifies no other time", async () => {
    const certificate = await sign(time, subnet, await sign(shardedUnder(subnetId), root));
    const memo = {};
    fc.assert(
      fc.property(mutations, (edits) => {
        const result = verdict(mutate(certificate, edits), undefined, { memo });
        expect(String(result)).toMatch(/^(CERTIFICATE_\w+|1234)$/);
      }),
      { numRuns: 200 },
    );
  });

  it("lets only KitError escape from a mutated hash tree", () => {
    const cbor = Cbor.encode(shardedUnder(subnetId));
    fc.assert(
      fc.property(mutations, (edits) => {
        try {
          return rootHashOf(parseHashTree(mutate(cbor, edits))).length === 32;
        } catch (error) {
          return isKitError(error, "CERTIFICATE_MALFORMED");
        }
      }),
      { numRuns: 5000 },
    );
  });
});

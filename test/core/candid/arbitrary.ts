import { Principal } from "@dfinity/principal";
import fc from "fast-check";

const principal = fc.uint8Array({ maxLength: 29 }).map((bytes) => Principal.fromUint8Array(bytes));
// IDL.decode drops a leading byte-order mark, so it is no reference for such text.
const text = fc
  .oneof(fc.string(), fc.string({ unit: "binary" }), fc.string({ minLength: 20, maxLength: 70 }))
  .filter((value) => !value.startsWith("\uFEFF"));
const label = fc.oneof(
  fc.stringMatching(/^[a-z][a-z_]{0,3}$/),
  fc.constantFrom("Nat", "Blob", "Text", "Map", "Array", "☃", "_7_", "_4294967295_"),
);

function fixed(bits, signed) {
  const min = signed ? -(2n ** BigInt(bits - 1)) : 0n;
  const values = fc.bigInt({ min, max: min + 2n ** BigInt(bits) - 1n });
  return bits === 64 ? values : values.map(Number);
}

const anySize = fc
  .integer({ min: 0, max: 200 })
  .chain((bits) => fixed(64, true).map((n) => (n << 140n) >> BigInt(bits)));

/** `{ type, value }`: a type made with `IDL`, and an arbitrary for its values. */
export function typesWithValues(IDL) {
  const leaves = [
    [IDL.Null, fc.constant(null)],
    [IDL.Reserved, fc.constant(null)],
    [IDL.Bool, fc.boolean()],
    [IDL.Nat, anySize.map((n) => (n < 0n ? -n : n))],
    [IDL.Int, anySize],
    [IDL.Float32, fc.float()],
    [IDL.Float64, fc.double()],
    [IDL.Text, text],
    [IDL.Principal, principal],
    [IDL.Vec(IDL.Nat8), fc.uint8Array({ maxLength: 100, size: "max" })],
    [IDL.Func([IDL.Nat], [IDL.Opt(IDL.Text)], ["query"]), fc.tuple(principal, text)],
    [IDL.Service({ run: IDL.Func([], [], ["oneway"]) }), principal],
    ...[8, 16, 32, 64].flatMap((bits) => [
      [IDL[`Nat${bits}`], fixed(bits, false)],
      [IDL[`Int${bits}`], fixed(bits, true)],
    ]),
  ].map(([type, value]) => ({ type, value }));
  const pick = (members, key) => Object.fromEntries(members.map(([name, m]) => [name, m[key]]));

  return fc.letrec((tie) => {
    const members = (minLength) =>
      fc.uniqueArray(fc.tuple(label, tie("any")), {
        minLength,
        maxLength: 4,
        selector: ([n]) => n,
      });
    return {
      any: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(...leaves),
        tie("any").map(({ type, value }) => ({
          type: IDL.Opt(type),
          value: fc.array(value, { maxLength: 1 }),
        })),
        tie("any").map(({ type, value }) => ({
          type: IDL.Vec(type),
          value: fc.array(value, { maxLength: 4 }),
        })),
        fc.array(tie("any"), { minLength: 1, maxLength: 3 }).map((items) => ({
          type: IDL.Tuple(...items.map(({ type }) => type)),
          value: fc.tuple(...items.map(({ value }) => value)),
        })),
        members(0).map((fields) => ({
          type: IDL.Record(pick(fields, "type")),
          value: fc.record(pick(fields, "value"), { noNullPrototype: true }),
        })),
        members(1).map((cases) => ({
          type: IDL.Variant(pick(cases, "type")),
          value: fc.oneof(...cases.map(([name, { value }]) => value.map((v) => ({ [name]: v })))),
        })),
      ),
    };
  }).any;
}

/** `{ types, bytes }`: a message that `IDL` encoded. */
export function messages(IDL) {
  return fc.array(typesWithValues(IDL), { maxLength: 3 }).chain((items) => {
    const types = items.map(({ type }) => type);
    return fc
      .tuple(...items.map(({ value }) => value))
      .map((values) => ({ types, bytes: new Uint8Array(IDL.encode(types, values)) }));
  });
}

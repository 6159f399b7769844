// Run by hostile.test.ts as a child process with a small heap. It prints one line of JSON for each
// message of the group that its argument names: the outcome in strict, tolerant and untyped mode.
import { IDL, lebEncode, slebEncode } from "@dfinity/candid";
import { decodeCandid, decodeTolerant } from "../../../src/core/candid/decode.js";
import { decodeUntyped } from "../../../src/core/candid/untyped.js";

const [NULL, BOOL, NAT, NAT8, TEXT, PRINCIPAL] = [0x7f, 0x7e, 0x7d, 0x7b, 0x71, 0x68];
const [OPT, VEC, RECORD, VARIANT, FUNC] = [0x6e, 0x6d, 0x6c, 0x6b, 0x6a];
const MILLIONS = 3_000_000;

const join = (parts) =>
  Buffer.concat(parts.flat(9).map((part) => (typeof part === "number" ? Buffer.of(part) : part)));
const times = (length, make) => Array.from({ length }, (_, index) => make(index));
const leb = lebEncode;
const ref = slebEncode;
const filled = (length, ...pattern) => Buffer.alloc(length, Buffer.from(pattern));
const vector = (length, ...item) => [leb(length), filled(length * item.length, ...item)];
/** A message with one value, of the table's first type unless `type` says otherwise. */
const message = (table, value, type = 0) =>
  join([Buffer.from("DIDL"), leb(table.length), table, 1, type, value]);

function recursive(make) {
  const type = IDL.Rec();
  type.fill(make(type));
  return type;
}
const Opts = recursive(IDL.Opt);
const Case = IDL.Variant({ _0_: IDL.Null });

const small = {
  "2^32 nulls": () => [IDL.Vec(IDL.Null), message([[VEC, NULL]], leb(2 ** 32))],
  "2^200 empty records, skipped": () => [
    IDL.Reserved,
    message(
      [
        [VEC, 1],
        [RECORD, 0],
      ],
      leb(2n ** 200n),
    ),
  ],
  "many vectors of many nulls": () => [
    IDL.Vec(IDL.Vec(IDL.Opt(IDL.Nat))),
    message(
      [
        [VEC, 1],
        [VEC, NULL],
      ],
      vector(1000, ...leb(60_000)),
    ),
  ],
  "records that double 60 times": () => [
    IDL.Record({}),
    message([...times(60, (i) => [RECORD, 2, 0, i + 1, 1, i + 1]), [RECORD, 0]], []),
  ],
  "empty records read as wide ones": () => [
    IDL.Vec(IDL.Record(Object.fromEntries(times(200, (i) => [`f${i}`, IDL.Opt(IDL.Nat)])))),
    message(
      [
        [VEC, 1],
        [RECORD, 0],
      ],
      leb(60_000),
    ),
  ],
  "a blob of 2^40 bytes": () => [IDL.Vec(IDL.Nat8), message([[VEC, NAT8]], leb(2 ** 40))],
  "a text of 2^40 bytes": () => [IDL.Text, message([], leb(2 ** 40), TEXT)],
  "a record that holds itself": () => [recursive(IDL.Tuple), message([[RECORD, 1, 0, 0]], [])],
  "1,024 opts": () => [Opts, message([[OPT, 0]], [filled(1024, 1), 0])],
  "1,025 opts": () => [Opts, message([[OPT, 0]], [filled(1025, 1), 0])],
  "nested vectors": () => [recursive(IDL.Vec), message([[VEC, 0]], filled(MILLIONS, 1))],
  "nested variants": () => [
    recursive((self) => IDL.Variant({ _0_: self })),
    message([[VARIANT, 1, 0, 0]], filled(MILLIONS, 0)),
  ],
  "a chain of 20,000 types": () => [
    Opts,
    message(
      times(20_000, (i) => [OPT, ref((i + 1) % 20_000)]),
      filled(20_000, 1),
    ),
  ],
  "an integer of 1,024 bytes": () => [IDL.Nat, message([], [filled(1023, 0xff), 1], NAT)],
  "an integer of 1,025 bytes": () => [IDL.Nat, message([], [filled(1024, 0xff), 1], NAT)],
  "an endless integer": () => [IDL.Nat, message([], filled(MILLIONS, 0xff), NAT)],
  "an endless length": () => [IDL.Text, message([], filled(MILLIONS, 0x80), TEXT)],
  "a table of a million types": () => [
    IDL.Null,
    join([Buffer.from("DIDL"), vector(1e6, OPT, 0), 0]),
  ],
  "a table that claims 2^40 types": () => [IDL.Null, join([Buffer.from("DIDL"), leb(2 ** 40)])],
  "three million null values": () => [
    IDL.Null,
    join([Buffer.from("DIDL"), 0, vector(MILLIONS, NULL)]),
  ],
  "a message of 17 MB": () => [IDL.Vec(IDL.Nat8), message([[VEC, NAT8]], vector(17e6, 0))],
  // Each level finds its misfit only after reading all that is inside it.
  "500 retries of a long text": () => [
    recursive((self) => IDL.Opt(IDL.Tuple(self, IDL.Text, IDL.Nat))),
    message(
      [
        [OPT, 1],
        [RECORD, 3, 0, 0, 1, TEXT, 2, BOOL],
      ],
      [filled(500, 1), 0, vector(MILLIONS, 0x61), 0, filled(2 * 499, 0)],
    ),
  ],
  "one wide variant planned for 500 types": () => [
    IDL.Tuple(...times(500, () => IDL.Variant({ _0_: IDL.Null }))),
    message(
      [
        [RECORD, leb(500), times(500, (i) => [leb(i), 1])],
        [VARIANT, leb(50_000), times(50_000, (i) => [leb(i), NULL])],
      ],
      filled(500, 0),
    ),
  ],
  "a function whose result nests 10,000 types": () => [
    IDL.Func([], [recursive(IDL.Vec)]),
    message(
      [[FUNC, 0, 1, 1, 0], ...times(10_000, (i) => [VEC, ref(1 + ((i + 1) % 10_000))])],
      [1, 1, 0, 0],
    ),
  ],
};

// As many values as a reply of the network's largest size can make the decoder build.
const large = {
  "empty records": () => [
    IDL.Vec(IDL.Vec(IDL.Record({}))),
    message(
      [
        [VEC, 1],
        [VEC, 2],
        [RECORD, 0],
      ],
      vector(MILLIONS, 0x7f),
    ),
  ],
  "small integers": () => [IDL.Vec(IDL.Nat), message([[VEC, NAT]], vector(MILLIONS, 1))],
  principals: () => [
    IDL.Vec(IDL.Principal),
    message([[VEC, PRINCIPAL]], vector(MILLIONS / 2, 1, 0)),
  ],
  "unknown cases": () => [
    IDL.Vec(Case),
    message(
      [
        [VEC, 1],
        [VARIANT, 1, 1, NULL],
      ],
      vector(MILLIONS / 2, 0),
    ),
  ],
};

function outcomeOf(decode) {
  try {
    decode();
    return "ok";
  } catch (error) {
    return error.details?.limit ?? error.code ?? String(error);
  }
}

for (const [name, make] of Object.entries({ small, large }[process.argv[2]])) {
  const [type, bytes] = make();
  const outcomes = [
    outcomeOf(() => decodeCandid([type], bytes)),
    outcomeOf(() => decodeTolerant([type], bytes)),
    outcomeOf(() => decodeUntyped(bytes)),
  ];
  console.log(JSON.stringify([name, new Set(outcomes).size > 1 ? outcomes : outcomes[0]]));
}

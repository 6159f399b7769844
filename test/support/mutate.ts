import fc from "fast-check";

const edit = fc.record({
  kind: fc.constantFrom("replace", "replace", "replace", "insert", "delete", "repeat", "cut"),
  place: fc.noBias(fc.nat()),
  byte: fc.oneof(fc.noBias(fc.nat(255)), fc.constantFrom(0, 1, 0x7f, 0x80, 0xff)),
  span: fc.integer({ min: 1, max: 16 }),
});

function apply(bytes: Buffer, { kind, place, byte, span }): Buffer {
  const at = place % (bytes.length + 1);
  const [middle, resumeAt] = {
    replace: [[byte], at + 1],
    insert: [[byte], at],
    delete: [[], at + span],
    repeat: [bytes.subarray(at, at + span), at],
    cut: [[], bytes.length],
  }[kind];
  return Buffer.concat([bytes.subarray(0, at), Buffer.from(middle), bytes.subarray(resumeAt)]);
}

/** One of `samples` with up to three small edits, for fuzzing a reader. */
export function mutationsOf(samples: (Uint8Array | string)[]): fc.Arbitrary<Buffer> {
  return fc
    .tuple(fc.noBias(fc.constantFrom(...samples)), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([sample, edits]) => edits.reduce(apply, Buffer.from(sample)));
}

import { lebEncode } from "@dfinity/candid";

/** A field's number, with a varint, bytes, text, a message or a fixed64. Undefined is left out. */
export type ProtobufField = [
  number,
  bigint | Uint8Array | string | ProtobufField[] | { fixed64: bigint } | undefined,
];

const WIRE_TYPE = { varint: 0, fixed64: 1, lengthDelimited: 2 };

/** The NNS builds of 2024 take their init argument in Protocol Buffers, not in Candid. */
export function encodeProtobuf(fields: ProtobufField[]): Uint8Array {
  const parts = fields.flatMap(([number, value]): Uint8Array[] => {
    const tag = (wireType: number) => lebEncode(number * 8 + wireType);
    if (value === undefined) return [];
    if (typeof value === "bigint") return [tag(WIRE_TYPE.varint), lebEncode(value)];
    if (typeof value === "object" && "fixed64" in value) {
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(value.fixed64);
      return [tag(WIRE_TYPE.fixed64), bytes];
    }
    const bytes = Array.isArray(value) ? encodeProtobuf(value) : Buffer.from(value);
    return [tag(WIRE_TYPE.lengthDelimited), lebEncode(bytes.length), bytes];
  });
  return new Uint8Array(Buffer.concat(parts));
}

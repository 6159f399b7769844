import { IDL } from "@dfinity/candid";

/** The 24 cases that deployed canisters have, written apart from the SDK's interface. */
export function deployedValueType(extraCases = {}) {
  const V = IDL.Rec();
  const scalars = "Nat Nat8 Nat16 Nat32 Nat64 Int Int8 Int16 Int32 Int64 Bool Text Principal";
  V.fill(
    IDL.Variant({
      ...Object.fromEntries(scalars.split(" ").map((name) => [name, IDL[name]])),
      Float: IDL.Float64,
      Floats: IDL.Vec(IDL.Float64),
      Blob: IDL.Vec(IDL.Nat8),
      Bytes: IDL.Vec(IDL.Nat8),
      Nats: IDL.Vec(IDL.Nat),
      Array: IDL.Vec(V),
      Set: IDL.Vec(V),
      Option: IDL.Opt(V),
      Map: IDL.Vec(IDL.Tuple(IDL.Text, V)),
      ValueMap: IDL.Vec(IDL.Tuple(V, V)),
      Class: IDL.Vec(IDL.Record({ name: IDL.Text, value: V, immutable: IDL.Bool })),
      ...extraCases,
    }),
  );
  return V;
}

/** A value in the notation of a recording's `expect`. */
export function asRecorded(value: unknown) {
  if (typeof value === "bigint") return value.toString();
  if (typeof value !== "object" || value === null) return value;
  if (value instanceof Uint8Array) return Buffer.from(value).toString("hex");
  if ("_isPrincipal" in value) return value.toString();
  if (Array.isArray(value)) return value.map(asRecorded);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, asRecorded(item)]));
}

// Candid values as a test likes to write them: an optional is the value or undefined, a principal
// may be text, and a field that is left out is null, empty, false or 0.
import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the shape is known only at run time
export type Plain = any;

export function encodePlain(types: IDL.Type[], values: Plain[]): Uint8Array {
  const used = types.map((type, index) => usedPartOf(type, values[index]));
  const wire = used.map((type, index) => toWire(type, values[index]));
  return IDL.encode(used, wire);
}

export function decodePlain(types: IDL.Type[], bytes: Uint8Array): Plain[] {
  const values = IDL.decode(types, new Uint8Array(bytes));
  return types.map((type, index) => fromWire(type, values[index]));
}

function resolve(type: IDL.Type): IDL.Type {
  return type instanceof IDL.RecClass ? resolve(type.getType()!) : type;
}

type Composite = IDL.RecordClass | IDL.VariantClass;

function isComposite(type: IDL.Type): type is Composite {
  return type instanceof IDL.RecordClass || type instanceof IDL.VariantClass;
}

function mapFields<Result>(
  fields: [string, IDL.Type][],
  convert: (type: IDL.Type, name: string) => Result,
): Record<string, Result> {
  return Object.fromEntries(fields.map(([name, type]) => [name, convert(type, name)]));
}

/** All the fields of a record, or the one case of a variant. */
function fieldsIn(type: Composite, value: Plain): [string, IDL.Type][] {
  if (type instanceof IDL.RecordClass) return type._fields;
  return type._fields.filter(([name]) => name in value);
}

/** Drops unused cases and optional fields: governance's whole type table is slow to encode. */
function usedPartOf(declared: IDL.Type, value: Plain): IDL.Type {
  const type = resolve(declared);
  if (value == null || type instanceof IDL.TupleClass) return declared;
  if (type instanceof IDL.OptClass) return IDL.Opt(usedPartOf(type._type, value));
  if (!isComposite(type)) return declared;
  const used = fieldsIn(type, value).filter(
    ([name, field]) => name in value || !(field instanceof IDL.OptClass),
  );
  const fields = mapFields(used, (field, name) => usedPartOf(field, value[name]));
  if (type instanceof IDL.RecordClass) checkFields(type, value);
  return type instanceof IDL.VariantClass ? IDL.Variant(fields) : IDL.Record(fields);
}

/** A misspelt field would otherwise be dropped without a word. */
function checkFields(type: Composite, value: Plain): void {
  const known = type._fields.map(([name]) => name);
  const unknown = Object.keys(value).find((key) => value[key] != null && !known.includes(key));
  if (unknown) throw new Error(`The interface has no field ${unknown}`);
}

function toWire(declared: IDL.Type, value: Plain): unknown {
  const type = resolve(declared);
  if (type instanceof IDL.OptClass) return value == null ? [] : [toWire(type._type, value)];
  if (type instanceof IDL.VecClass) {
    if (ArrayBuffer.isView(value)) return value;
    return (value ?? []).map((item: Plain) => toWire(type._type, item));
  }
  if (type instanceof IDL.TupleClass) {
    return type._fields.map(([, field], index) => toWire(field, value[index]));
  }
  if (isComposite(type)) {
    checkFields(type, value ?? {});
    return mapFields(fieldsIn(type, value), (field, name) => toWire(field, value?.[name]));
  }
  if (type === IDL.Principal) return Principal.from(value);
  if (type === IDL.Null) return null;
  if (type === IDL.Bool) return value ?? false;
  return value ?? (type === IDL.Text ? "" : 0);
}

function fromWire(declared: IDL.Type, value: Plain): Plain {
  const type = resolve(declared);
  if (type instanceof IDL.OptClass) {
    return value.length > 0 ? fromWire(type._type, value[0]) : undefined;
  }
  if (type instanceof IDL.VecClass) {
    if (value instanceof Uint8Array) return value;
    return Array.from(value, (item) => fromWire(type._type, item));
  }
  if (type instanceof IDL.TupleClass) {
    return type._fields.map(([, field], index) => fromWire(field, value[index]));
  }
  if (isComposite(type)) {
    return mapFields(fieldsIn(type, value), (field, name) => fromWire(field, value[name]));
  }
  return type === IDL.Principal ? value.toText() : value;
}

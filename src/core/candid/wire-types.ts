import { compareBytes } from "../bytes.js";
import type { Cursor } from "./cursor.js";
import { limitExceeded, MAX_TYPE_TABLE_BYTES } from "./limits.js";
import {
  byPosition,
  EMPTY,
  FUNC,
  FUTURE,
  OPT,
  PRINCIPAL,
  RECORD,
  SERVICE,
  Type,
  VARIANT,
  VEC,
  type Member,
} from "./type.js";

const DIDL = 0x4449444c;

/** Reads all that precedes the values of a message, and gives the values' types. */
export function readWireTypes(cursor: Cursor): Type[] {
  if (cursor.bytes.length < 4 || cursor.view.getUint32(cursor.take(4)) !== DIDL) {
    cursor.fail('it does not start with "DIDL"');
  }
  const tableLength = cursor.count();
  // An entry may name a later one, so each is made when first named and filled in when reached.
  const types = new Map<number, Type>();
  const methods: Type[] = [];

  function typeAt(index: number): Type {
    let type = types.get(index);
    if (!type) types.set(index, (type = new Type(index < 0 ? -index : 0)));
    return type;
  }

  function reference(): Type {
    const index = Number(cursor.integer(true));
    if (index >= tableLength || (index < -EMPTY && index !== -PRINCIPAL)) {
      cursor.fail("a type is neither primitive nor in the table");
    }
    return typeAt(index);
  }

  function list<Item>(read: (index: number) => Item, length = cursor.count()): Item[] {
    const items: Item[] = [];
    while (items.length < length) {
      items.push(read(items.length));
      if (cursor.position > MAX_TYPE_TABLE_BYTES) {
        throw limitExceeded("typeTableBytes", MAX_TYPE_TABLE_BYTES);
      }
    }
    return items;
  }

  function readFields(): Member[] {
    let previous = -1;
    return list(() => {
      const hash = cursor.count();
      if (hash <= previous || hash >= 2 ** 32) cursor.fail("a field id is out of order or range");
      previous = hash;
      return { hash, label: "", type: reference() };
    });
  }

  function readMethods(): Member[] {
    let previous: Uint8Array | undefined;
    return list(() => {
      const start = cursor.position;
      // Names are sorted by their UTF-8 bytes. JavaScript orders strings differently.
      const name = cursor.blob(cursor.count());
      if (previous && compareBytes(name, previous) <= 0) cursor.fail("a method is out of order");
      previous = name;
      cursor.position = start;
      const method = { hash: 0, label: cursor.text(), type: reference() };
      methods.push(method.type);
      return method;
    });
  }

  function readEntry(index: number): void {
    const type = typeAt(index);
    const code = -Number(cursor.integer(true));
    if (code < OPT || code === PRINCIPAL) cursor.fail("the type table holds a primitive type");
    type.code = Math.min(code, FUTURE);
    if (code === OPT || code === VEC) type.inner = reference();
    else if (code === RECORD || code === VARIANT) type.members = readFields();
    else if (code === SERVICE) type.members = readMethods();
    else if (code === FUNC) {
      type.members = byPosition(list(reference));
      type.results = byPosition(list(reference));
      for (const annotation of list(() => cursor.byte())) {
        if (annotation < 1 || annotation > 3) cursor.fail("a function's annotation is unknown");
        type.annotations |= 1 << annotation;
      }
    } else cursor.take(cursor.count());
  }

  list(readEntry, tableLength);
  if (methods.some(({ code }) => code !== FUNC)) cursor.fail("a method is not a function");
  return list(reference);
}

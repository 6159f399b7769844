import type { BytesInput, NatInput, PrincipalInput } from "../core/input.js";
import { fromWireValue } from "./from-wire.js";
import { toWireValue } from "./to-wire.js";
import type { Icrc16MapInput, Icrc16Property, Icrc16Value, Icrc16ValueInput } from "./value.js";

function build(value: object): Icrc16Value {
  return fromWireValue(toWireValue(value as Icrc16ValueInput, "value"));
}

/**
 * Builds each ICRC-16 value that can be sent, from input as people give it, and refuses what does
 * not fit the case. A literal such as `{ Nat: 1n }` does as well, and is checked when it is sent.
 *
 * @example
 * ```ts
 * icrc16.map({ version: icrc16.text("1.2.0"), commit: icrc16.blob("0x63f25d37") });
 * ```
 */
export const icrc16 = {
  /** A natural number of any size. */
  nat: (value: NatInput): Icrc16Value => build({ Nat: value }),
  /** A number from 0 to 255. */
  nat8: (value: NatInput): Icrc16Value => build({ Nat8: value }),
  /** A natural number of 16 bits. */
  nat16: (value: NatInput): Icrc16Value => build({ Nat16: value }),
  /** A natural number of 32 bits. */
  nat32: (value: NatInput): Icrc16Value => build({ Nat32: value }),
  /** A natural number of 64 bits. */
  nat64: (value: NatInput): Icrc16Value => build({ Nat64: value }),
  /** An integer of any size. */
  int: (value: NatInput): Icrc16Value => build({ Int: value }),
  /** A number from -128 to 127. */
  int8: (value: NatInput): Icrc16Value => build({ Int8: value }),
  /** An integer of 16 bits. */
  int16: (value: NatInput): Icrc16Value => build({ Int16: value }),
  /** An integer of 32 bits. */
  int32: (value: NatInput): Icrc16Value => build({ Int32: value }),
  /** An integer of 64 bits. */
  int64: (value: NatInput): Icrc16Value => build({ Int64: value }),
  /** A floating-point number. */
  float: (value: number): Icrc16Value => build({ Float: value }),
  /** True or false. */
  bool: (value: boolean): Icrc16Value => build({ Bool: value }),
  /** Text. */
  text: (value: string): Icrc16Value => build({ Text: value }),
  /** A principal. */
  principal: (value: PrincipalInput): Icrc16Value => build({ Principal: value }),
  /** Bytes, given as such or as hex. Standards use this case rather than `Bytes`. */
  blob: (value: BytesInput): Icrc16Value => build({ Blob: value }),
  /** Bytes under the case `Bytes`, which a canister tells apart from `Blob`. */
  bytes: (value: BytesInput): Icrc16Value => build({ Bytes: value }),
  /** A list of natural numbers. */
  nats: (items: Iterable<NatInput>): Icrc16Value => build({ Nats: items }),
  /** A list of floating-point numbers. */
  floats: (items: Iterable<number>): Icrc16Value => build({ Floats: items }),
  /** A value, or with no argument its absence. */
  option: (value?: Icrc16ValueInput | null): Icrc16Value =>
    build({ Option: value == null ? [] : [value] }),
  /** A list of values. */
  array: (items: Iterable<Icrc16ValueInput>): Icrc16Value => build({ Array: items }),
  /** A set of values. They are sent as given, repeats included. */
  set: (items: Iterable<Icrc16ValueInput>): Icrc16Value => build({ Set: items }),
  /** Values by text key. */
  map: (entries: Icrc16MapInput): Icrc16Value => build({ Map: entries }),
  /** Values by keys that are values too. */
  valueMap: (entries: Iterable<readonly [Icrc16ValueInput, Icrc16ValueInput]>): Icrc16Value =>
    build({ ValueMap: entries }),
  /** Named properties. */
  class: (properties: Iterable<Icrc16Property<PrincipalInput>>): Icrc16Value =>
    build({ Class: properties }),
};

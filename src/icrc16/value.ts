import type { UnknownCase } from "../core/candid/unknown.js";
import type { PrincipalInput } from "../core/input.js";

/**
 * An ICRC-16 value in its Candid shape, such as `{ Nat: 1n }`. A principal is text in what the SDK
 * gives you; `Id` is what may stand for one.
 *
 * Two cases can be read but not sent. `Ints` makes deployed canisters trap. `Unknown` is not on the
 * wire: it holds a case that is newer than this SDK, or whose payload has another type.
 */
export type Icrc16Value<Id = string> =
  | { Nat: bigint }
  | { Nat8: number }
  | { Nat16: number }
  | { Nat32: number }
  | { Nat64: bigint }
  | { Int: bigint }
  | { Int8: number }
  | { Int16: number }
  | { Int32: number }
  | { Int64: bigint }
  | { Float: number }
  | { Bool: boolean }
  | { Text: string }
  | { Principal: Id }
  | { Blob: Uint8Array }
  | { Bytes: Uint8Array }
  | { Nats: bigint[] }
  | { Ints: bigint[] }
  | { Floats: number[] }
  | { Option: [] | [Icrc16Value<Id>] }
  | { Array: Icrc16Value<Id>[] }
  | { Set: Icrc16Value<Id>[] }
  | { Map: [string, Icrc16Value<Id>][] }
  | { ValueMap: [Icrc16Value<Id>, Icrc16Value<Id>][] }
  | { Class: Icrc16Property<Id>[] }
  | { Unknown: UnknownCase };

/** A member of a `Class` value. */
export interface Icrc16Property<Id = string> {
  /** Its name. */
  name: string;
  /** What it holds. */
  value: Icrc16Value<Id>;
  /** Whether its holder promises never to change it. */
  immutable: boolean;
}

/** Metadata: entries in the canister's order. Nothing stops a key from occurring twice. */
export type Icrc16Map = [string, Icrc16Value][];

/** A value to send. A principal in it is text, or a `Principal` of any agent version. */
export type Icrc16ValueInput = Icrc16Value<PrincipalInput>;

/** Metadata to send: an object by key, or entries, such as an {@link Icrc16Map} or a `Map`. */
export type Icrc16MapInput =
  Readonly<Record<string, Icrc16ValueInput>> | Iterable<readonly [string, Icrc16ValueInput]>;

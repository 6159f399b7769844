import type { UnknownCase } from "../core/candid/unknown.js";
import type { PrincipalInput } from "../core/input.js";

/**
 * An ICRC-16 value in its Candid shape, such as `{ Nat: 1n }`. A principal is text in what the SDK
 * gives you.
 *
 * @typeParam Id - What may stand for a principal.
 */
export type Icrc16Value<Id = string> =
  | {
      /** A natural number of any size. */
      Nat: bigint;
    }
  | {
      /** A natural number of 8 bits. */
      Nat8: number;
    }
  | {
      /** A natural number of 16 bits. */
      Nat16: number;
    }
  | {
      /** A natural number of 32 bits. */
      Nat32: number;
    }
  | {
      /** A natural number of 64 bits. */
      Nat64: bigint;
    }
  | {
      /** An integer of any size. */
      Int: bigint;
    }
  | {
      /** An integer of 8 bits. */
      Int8: number;
    }
  | {
      /** An integer of 16 bits. */
      Int16: number;
    }
  | {
      /** An integer of 32 bits. */
      Int32: number;
    }
  | {
      /** An integer of 64 bits. */
      Int64: bigint;
    }
  | {
      /** A floating-point number. */
      Float: number;
    }
  | {
      /** True or false. */
      Bool: boolean;
    }
  | {
      /** Unicode text. */
      Text: string;
    }
  | {
      /** A principal. */
      Principal: Id;
    }
  | {
      /** Bytes. */
      Blob: Uint8Array;
    }
  | {
      /** Bytes, which a canister tells apart from `Blob`. */
      Bytes: Uint8Array;
    }
  | {
      /** Natural numbers. */
      Nats: bigint[];
    }
  | {
      /** Integers. Deployed canisters trap on this case, so it can be read but not sent. */
      Ints: bigint[];
    }
  | {
      /** Floating-point numbers. */
      Floats: number[];
    }
  | {
      /** A value, or none. */
      Option: [] | [Icrc16Value<Id>];
    }
  | {
      /** Values in order. */
      Array: Icrc16Value<Id>[];
    }
  | {
      /** A set of values. */
      Set: Icrc16Value<Id>[];
    }
  | {
      /** Values by text key. */
      Map: [string, Icrc16Value<Id>][];
    }
  | {
      /** Values by keys that are values too. */
      ValueMap: [Icrc16Value<Id>, Icrc16Value<Id>][];
    }
  | {
      /** Named properties. */
      Class: Icrc16Property<Id>[];
    }
  | {
      /** Not a wire case: one that is newer than this SDK, or of another type. It cannot be sent. */
      Unknown: UnknownCase;
    };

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

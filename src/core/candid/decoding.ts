import { Cursor } from "./cursor.js";
import { skip } from "./skip.js";
import type { Type } from "./type.js";
import type { Dictionary } from "./untyped.js";

/**
 * Reads one value. No Candid value decodes to undefined, so that stands for a value that does not
 * fit, which leaves the position anywhere inside it. Throwing would cost far more.
 */
export type Reader = (decoding: Decoding, depth: number) => unknown;

/** The readers made so far for one type table. Both modes share them. */
export interface Plan {
  /** By expected type, then by wire type. */
  readers: Map<Type, Map<Type, Reader>>;
  /** Roughly the number of readers and fields held. */
  size: number;
}

/** The state of one typed decoding. */
export class Decoding extends Cursor {
  plan: Plan = { readers: new Map(), size: 0 };
  /** Set in tolerant mode only. Lazy, since most messages hold nothing unknown. */
  names: (() => Dictionary) | undefined;
  /** Unset in tolerant mode, where the type of a reference is not checked. */
  isSubtype: ((cursor: Cursor, wire: Type, expected: Type) => boolean) | undefined;
  /** Why the last value that did not fit did not, and the path to it so far. */
  problem = "";
  path = "";

  /** Lets another mode stand between a reader and its callers. Such a plan is never kept. */
  guard?(read: Reader, wire: Type, expected: Type): Reader;

  skip(type: Type, depth: number): void {
    skip(this, type, depth);
  }

  misfit(problem: string): undefined {
    this.problem = problem;
    this.path = "";
  }

  /** Passes a misfit on to the enclosing value. */
  within(step: string): undefined {
    this.path = step + this.path;
  }
}

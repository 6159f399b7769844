import { misfitOf } from "../../core/candid/unknown.js";
import { mustBe, toArray, toBoolean, toNat64, type NatInput } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import * as keysOf from "../../generated/parameters/governance.js";
import type { Vote } from "../proposal.js";
import { dateFromSeconds, nameOf, type EnumNames } from "../wire.js";

/** Who may see a neuron's ballots and its membership of the Neurons' Fund. */
export type Visibility = "private" | "public" | "unknown";

/**
 * A visibility in any form: a name, a wire number or a Candid `opt`. Null, undefined and `[]` come
 * from a canister that hides nothing.
 */
export type VisibilityInput =
  Visibility | number | readonly [] | readonly [number] | null | undefined;

/** What else is known about a reply. */
export interface RedactionOptions {
  /** Whether the reply was given to the neuron's controller or to a hotkey. Default false. */
  callerOwnsNeuron?: boolean | undefined;
}

/** A vote that a neuron cast, itself or by following. */
export interface Ballot {
  /** The proposal. */
  proposalId: bigint;
  /** The vote. */
  vote: Vote;
  /** The vote's wire number. */
  rawVote: number;
}

/** A neuron's recent ballots, or why there are none to show. */
export type RecentBallots<Item = Ballot> =
  | {
      /** The neuron has voted. */
      kind: "voted";
      /** At most 100, the latest cast first, which is not the order of proposal ids. */
      ballots: Item[];
    }
  | {
      /** The neuron has not voted. */
      kind: "none";
    }
  | {
      /** The caller cannot tell whether the neuron has voted. */
      kind: "redacted";
    };

/** Whether a neuron is in the Neurons' Fund. */
export type NeuronsFundMembership =
  | {
      /** It is in the fund. */
      kind: "member";
      /** When it joined. */
      joinedAt: Date;
    }
  | {
      /** It is not in the fund. */
      kind: "notMember";
    }
  | {
      /** The caller cannot tell. */
      kind: "redacted";
    };

export const VISIBILITIES: EnumNames<"private" | "public"> = [undefined, "private", "public"];

function unwrap(value: unknown): unknown {
  return (Array.isArray(value) && value.length <= 1 ? value[0] : value) ?? undefined;
}

export function toVisibility(input: VisibilityInput): Visibility | undefined {
  if (misfitOf(input)) return "unknown";
  const value = unwrap(input);
  if (typeof value === "number") return nameOf(VISIBILITIES, value);
  if (value === undefined || value === "private" || value === "public" || value === "unknown") {
    return value;
  }
  throw mustBe("visibility", `"private", "public", a wire number, a Candid opt or null`, input);
}

/** Whether an empty field really is empty. A future visibility may hide it from anyone. */
function isFaceValue(input: VisibilityInput, options: RedactionOptions): boolean {
  const owns = toBoolean(options.callerOwnsNeuron ?? false, "callerOwnsNeuron");
  const visibility = toVisibility(input);
  return visibility === "private" ? owns : visibility !== "unknown";
}

/**
 * Says what the `recent_ballots` of a `NeuronInfo` mean, for replies that you got by other means.
 * `NnsGovernance` does this for you.
 *
 * @example
 * ```ts
 * interpretRecentBallots("private", []); // { kind: "redacted" }
 * interpretRecentBallots("private", [], { callerOwnsNeuron: true }); // { kind: "none" }
 * ```
 */
export function interpretRecentBallots<Item = Ballot>(
  visibility: VisibilityInput,
  ballots: readonly Item[] = [],
  options: RedactionOptions = {},
): RecentBallots<Item> {
  checkParameters(options, keysOf.interpretRecentBallots);
  const faceValue = isFaceValue(visibility, options);
  const given = Array.isArray(ballots) ? (ballots as Item[]) : toArray(ballots, "ballots");
  if (given.length > 0) return { kind: "voted", ballots: given };
  return { kind: faceValue ? "none" : "redacted" };
}

/**
 * Says what the `joined_community_fund_timestamp_seconds` of a `NeuronInfo` means. `joinedAt` is a
 * `Date`, or seconds since 1970 as the canister gives them, bare or in a Candid `opt`.
 *
 * @example
 * ```ts
 * interpretNeuronsFund("private", undefined); // { kind: "redacted" }
 * interpretNeuronsFund("public", undefined); // { kind: "notMember" }
 * ```
 */
export function interpretNeuronsFund(
  visibility: VisibilityInput,
  joinedAt?: Date | NatInput | readonly [] | readonly [bigint] | null,
  options: RedactionOptions = {},
): NeuronsFundMembership {
  checkParameters(options, keysOf.interpretNeuronsFund);
  const faceValue = isFaceValue(visibility, options) && !misfitOf(joinedAt);
  const time = unwrap(joinedAt);
  if (time === undefined) return { kind: faceValue ? "notMember" : "redacted" };
  if (time instanceof Date && !Number.isNaN(time.getTime()))
    return { kind: "member", joinedAt: time };
  return { kind: "member", joinedAt: dateFromSeconds(toNat64(time as NatInput, "joinedAt")) };
}

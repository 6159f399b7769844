import { invalidArgument } from "../../core/errors/kit-error.js";
import {
  describeValue,
  toNat,
  toOpt,
  toText,
  type NatInput,
  type TimeInput,
} from "../../core/input.js";
import { toTimestampNs } from "../../core/time.js";
import { fromWireMap } from "../../icrc16/from-wire.js";
import { toWireMap } from "../../icrc16/to-wire.js";
import type { Icrc16Map, Icrc16MapInput } from "../../icrc16/value.js";
import type { CommandRequest } from "../types.js";
import { METADATA_KEYS } from "./metadata-keys.js";

/** What any proposed command can carry. */
export interface CommandOptions {
  /** What the command is for, in words for the community. */
  description?: string | undefined;
  /** More metadata, such as a link to the source. */
  metadata?: Icrc16MapInput | undefined;
  /** When it should run. The veto window still applies. */
  scheduledAt?: TimeInput | undefined;
  /** Cycles to send with the call. */
  cycles?: NatInput | undefined;
}

/** `facts` become metadata under the mainnet keys, in the mainnet order. */
export function toCommandRequest(
  call: Pick<CommandRequest, "canisterId" | "method" | "args">,
  options: CommandOptions,
  facts: Partial<Record<keyof typeof METADATA_KEYS, string>> = {},
): CommandRequest {
  const [description = facts.description] = toOpt(options.description, (text) =>
    toText(text, "description"),
  );
  const texts: Record<string, string | undefined> = { ...facts, description };
  const own = Object.entries(METADATA_KEYS).flatMap(([name, key]): Icrc16Map => {
    const text = texts[name];
    return text === undefined ? [] : [[key, { Text: text }]];
  });
  const extra = fromWireMap(toWireMap(options.metadata ?? [], "metadata"));
  const repeated = extra.find(([key]) => own.some(([taken]) => taken === key));
  if (repeated) {
    throw invalidArgument(
      "metadata",
      `has ${describeValue(repeated[0])}, which is set from the other parameters. Leave it out.`,
    );
  }
  return {
    ...call,
    metadata: [...own, ...extra],
    scheduledAtNs: toOpt(options.scheduledAt, (at) => toTimestampNs(at, "scheduledAt"))[0],
    cycles: toOpt(options.cycles, (cycles) => toNat(cycles, "cycles"))[0],
  };
}

import { idlFactory, type _SERVICE } from "../generated/icrc10.js";
import type { Connection, ReadOptions } from "./connection.js";
import { defineService } from "./service.js";

/** A standard that a canister declares. Match on `name`: URLs differ between implementations. */
export interface SupportedStandard {
  /** Such as `ICRC-7`. */
  name: string;
  /** Whatever the canister gives. Untrusted, and not always a URL. */
  url: string;
}

export const icrc10 = /* @__PURE__ */ defineService<_SERVICE>("ICRC-10", idlFactory);

export function readSupportedStandards(
  connection: Connection,
  options: ReadOptions = {},
): Promise<SupportedStandard[]> {
  return connection.read(icrc10("icrc10_supported_standards"), [], options);
}

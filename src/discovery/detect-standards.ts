import { Principal } from "@dfinity/principal";
import { Connection, type ClientConfig, type ReadOptions } from "../core/connection.js";
import { isKitError } from "../core/errors/kit-error.js";
import { icrc10, type SupportedStandard } from "../core/icrc10.js";
import { checkParameters } from "../core/parameters.js";
import { defineService, type ArgsOf } from "../core/service.js";
import { idlFactory, type _SERVICE } from "../generated/discovery.js";
import * as keysOf from "../generated/parameters/index.js";

/** Parameters of {@link detectStandards}. `certified` covers the lists; a probe is always a query. */
export interface DetectStandardsParameters extends ClientConfig, ReadOptions {}

/** A standard that a canister serves, or says that it serves. */
export interface DetectedStandard {
  /** Such as `ICRC-7`. Other spellings of an ICRC number are brought to this one. */
  name: string;
  /**
   * `declared`: the canister lists it, which is not checked. `probed`: it does not, but has one of
   * the standard's methods.
   */
  source: "declared" | "probed";
  /** What the canister gives with a declared standard. Untrusted, and not always a URL. */
  url: string | undefined;
}

const LISTS = [
  "icrc10_supported_standards",
  "icrc1_supported_standards",
  "icrc7_supported_standards",
];

const probes = /* @__PURE__ */ defineService<_SERVICE>("the probed standard", idlFactory);

/**
 * Finds the ICRC standards of a canister, in order of number. It reads `icrc10_supported_standards`
 * and the older `icrc1_` and `icrc7_` lists. Real canisters leave standards out of those, so it
 * also sends one query that changes nothing for each of ICRC-1, 2, 3, 7, 37, 120, 127 and 137 that
 * is not declared. A canister that cannot be reached is an error, never an empty list.
 *
 * @example
 * ```ts
 * const standards = await detectStandards({ agent, canisterId });
 * const hasBlockLog = standards.some(({ name }) => name === "ICRC-3");
 * ```
 */
export async function detectStandards(
  parameters: DetectStandardsParameters,
): Promise<DetectedStandard[]> {
  checkParameters(parameters, keysOf.detectStandards);
  const connection = new Connection(parameters);
  const found = new Map<string, DetectedStandard>();
  const add = (name: string, source: DetectedStandard["source"], url?: string): void => {
    if (!found.has(name)) found.set(name, { name, source, url });
  };
  const probe = async <Label extends keyof _SERVICE>(
    label: Label,
    args: ArgsOf<_SERVICE[Label]>,
  ): Promise<void> => {
    const name = normalName(label.slice(0, label.indexOf("_")));
    if (found.has(name)) return;
    try {
      await connection.readBytes(probes(label), args, { signal: parameters.signal });
    } catch (error) {
      if (isKitError(error, "STANDARD_NOT_SUPPORTED")) return;
      if (!cameFromMethod(error)) throw error;
    }
    add(name, "probed");
  };

  const lists = await Promise.all(LISTS.map((method) => readList(connection, method, parameters)));
  for (const { name, url } of lists.flatMap((list) => list ?? [])) {
    add(normalName(name), "declared", url);
  }
  if (lists[0]) add("ICRC-10", "probed");

  const nobody = { owner: Principal.anonymous() };
  await Promise.all([
    probe("icrc1_decimals", []),
    probe("icrc2_allowance", [{ account: nobody, spender: nobody }]),
    probe("icrc3_get_blocks", [[]]),
    probe("icrc7_symbol", []),
    probe("icrc37_is_approved", [[]]),
    probe("icrc120_get_events", [{ take: [1n] }]),
    probe("icrc127_get_bounty", [0n]),
    probe("icrc137_get_veto_hash", [0n]),
  ]);
  const { compare } = new Intl.Collator("en", { numeric: true });
  return [...found.values()].sort((a, b) => compare(a.name, b.name));
}

/** A list that is missing or broken declares nothing, and the probes still run. */
async function readList(
  connection: Connection,
  method: string,
  options: ReadOptions,
): Promise<SupportedStandard[] | undefined> {
  try {
    return await connection.read(icrc10("icrc10_supported_standards", method), [], options);
  } catch (error) {
    const isUnreadable = isKitError(error) && error.code.startsWith("CANDID_");
    if (isUnreadable || cameFromMethod(error) || isKitError(error, "STANDARD_NOT_SUPPORTED")) {
      return undefined;
    }
    throw error;
  }
}

/** Only a method that exists can trap, as on arguments of another shape, or reject its caller. */
function cameFromMethod(error: unknown): boolean {
  if (isKitError(error, "CANISTER_REJECTED")) return error.details.rejectCode === 4;
  return isKitError(error, "CANISTER_TRAPPED") || isKitError(error, "REPLY_TOO_LARGE");
}

function normalName(name: string): string {
  return name.trim().replace(/^icrc[-_ ]?(\d+)$/i, "ICRC-$1");
}

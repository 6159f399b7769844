import { Principal } from "@dfinity/principal";
import { invalidArgument } from "../../core/errors/kit-error.js";
import { checkObject, toChoice, toCount, toOpt, type PrincipalInput } from "../../core/input.js";
import { toJson } from "../../core/json.js";
import { NS_PER_MS } from "../../core/time.js";
import * as icrc10 from "../../generated/icrc10.js";
import { idlFactory, type _SERVICE } from "../../generated/icrc127.js";
import { fromWireValue } from "../../icrc16/from-wire.js";
import type { Icrc16Value } from "../../icrc16/value.js";
import { SimulatedBlockLog } from "../icrc3/block-log.js";
import type { LocalReplica } from "../replica/local-replica.js";
import { Escrow, type Judge } from "./escrow.js";
import { exposeListing } from "./listing.js";

/** Judges a submission. `pending` records the claim with no verdict; a throw is a trap. */
export type BountyValidator = (claim: {
  /** The bounty's id. */
  bountyId: bigint;
  /** Who submitted. */
  caller: string;
  /** What the bounty asks for. */
  challenge: Icrc16Value;
  /** The answer. */
  submission: Icrc16Value;
}) => "valid" | "invalid" | "pending";

/** Parameters of {@link SimulatedBountyBoard.create}. */
export interface SimulatedBountyBoardConfig {
  /** The replica to install it on. */
  replica: LocalReplica;
  /** Its id. By default a free one. */
  canisterId?: PrincipalInput | undefined;
  /** By default a submission is valid if it equals the challenge. */
  validate?: BountyValidator | undefined;
  /** Whether the listing takes one record or three arguments. Default `record`. */
  listSignature?: "record" | "positional" | undefined;
  /** How long after its deadline a bounty is refunded and deleted. Default 0. */
  refundDelayMs?: number | undefined;
}

/**
 * An ICRC-127 canister that behaves as icrc127.mo does: it holds rewards on a
 * {@link SimulatedLedger}, pays valid claims, and refunds and deletes a bounty at its deadline.
 *
 * @example
 * ```ts
 * const { canisterId } = SimulatedBountyBoard.create({
 *   replica,
 *   validate: ({ submission }) => (asNat(submission) === 83n ? "valid" : "invalid"),
 * });
 * ```
 */
export class SimulatedBountyBoard {
  /** The canister's id. */
  readonly canisterId: string;
  /** Its certified log. */
  readonly log: SimulatedBlockLog;
  readonly #escrow: Escrow;

  private constructor(config: SimulatedBountyBoardConfig) {
    checkObject(config);
    const { replica, validate = equalsChallenge } = config;
    checkObject(replica, "replica");
    if (typeof validate !== "function") throw invalidArgument("validate", "must be a function.");
    const signature = toChoice(config.listSignature ?? "record", "listSignature", [
      "record",
      "positional",
    ]);
    const delayNs = BigInt(toCount(config.refundDelayMs ?? 0, "refundDelayMs", 0)) * NS_PER_MS;
    const host = replica.install({ canisterId: config.canisterId });
    const { canisterId } = host;
    this.canisterId = canisterId;
    this.log = SimulatedBlockLog.create({ replica, canisterId, implementation: "motokoLegacy" });
    const escrow = (this.#escrow = new Escrow(host, this.log, judgeBy(validate), delayNs));

    host.expose<_SERVICE>(idlFactory, {
      icrc127_metadata: () => [["icrc127:canister_type", { Text: "bounty" }]],
      icrc127_create_bounty: ([request], { caller }) =>
        escrow.create(Principal.fromText(caller), request),
      icrc127_submit_bounty: ([request], { caller }) =>
        escrow.submit(Principal.fromText(caller), request),
      icrc127_get_bounty: ([id]) => toOpt(escrow.bounties.get(id)),
    });
    exposeListing(host, signature, escrow.bounties);
    host.expose<icrc10._SERVICE>(icrc10.idlFactory, {
      icrc10_supported_standards: () =>
        ["ICRC-10", "ICRC-127"].map((name) => ({ name, url: "..." })),
    });
  }

  /** Installs a canister with no bounties. */
  static create(config: SimulatedBountyBoardConfig): SimulatedBountyBoard {
    return new SimulatedBountyBoard(config);
  }

  /** The ids of the bounties that it holds: those that are open or were won. */
  get bountyIds(): bigint[] {
    return [...this.#escrow.bounties.keys()];
  }
}

function equalsChallenge({
  challenge,
  submission,
}: Parameters<BountyValidator>[0]): "valid" | "invalid" {
  return toJson(challenge) === toJson(submission) ? "valid" : "invalid";
}

function judgeBy(validate: BountyValidator): Judge {
  return (bounty, claim) => {
    const given = validate({
      bountyId: bounty.bounty_id,
      caller: claim.caller.toText(),
      challenge: fromWireValue(bounty.challenge_parameters),
      submission: fromWireValue(claim.submission),
    });
    const verdict = toChoice(given, "validate()", ["valid", "invalid", "pending"]);
    if (verdict === "pending") return undefined;
    return {
      result: verdict === "valid" ? { Valid: null } : { Invalid: null },
      metadata: { Map: [["icrc127:submission_status", { Text: verdict }]] },
      trx_id: [],
    };
  };
}

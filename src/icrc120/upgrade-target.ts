import { bytesToHex } from "@noble/hashes/utils";
import { equalBytes } from "../core/bytes.js";
import { unknownCaseOf, type UnknownCase } from "../core/candid/unknown.js";
import { Connection, type CallOptions, type ClientConfig } from "../core/connection.js";
import { isKitError, KitError } from "../core/errors/kit-error.js";
import { toBytes, toCount, toOpt, type BytesInput, type TimeInput } from "../core/input.js";
import { readModuleHash } from "../core/module-hash.js";
import { checkParameters } from "../core/parameters.js";
import { pollUntil, toPolling } from "../core/poll.js";
import { excerpt } from "../core/text.js";
import { toTimestampNs } from "../core/time.js";
import { checkCallOptions } from "../core/transport/options.js";
import { openRoute, type Route } from "../core/transport/route.js";
import { withDeadline } from "../core/wait.js";
import type { UpgradeStatus as WireStatus } from "../generated/icrc120.js";
import * as keysOf from "../generated/parameters/icrc120.js";
import { readAsUpdate } from "./metadata.js";
import { icrc120 } from "./service.js";

/** What a canister says about its own latest upgrade. */
export type UpgradeStatus =
  | {
      /** The new module is still setting itself up. */
      kind: "inProgress";
      /** When the upgrade began. */
      startedAtNs: bigint;
    }
  | {
      /** The canister reports success. */
      kind: "succeeded";
      /** When the upgrade ended. Some canisters give the present time. */
      finishedAtNs: bigint;
    }
  | {
      /** The canister reports a failure. */
      kind: "failed";
      /** When the upgrade ended. A canister that follows the draft does not say. */
      finishedAtNs: bigint | undefined;
      /** The canister's reason. Untrusted text. */
      message: string;
    }
  | {
      /** A status that is newer than this SDK. */
      kind: "unknown";
      /** The status as it came. */
      raw: UnknownCase;
    };

/** Parameters of {@link UpgradeTarget.waitForUpgrade}. */
export interface WaitForUpgradeParameters extends CallOptions {
  /** Stands in for `since`, so that the result of `scheduleUpgrade` can be spread in. */
  requestedAtNs?: TimeInput | undefined;
  /** The hash of the module that the target should come to run. */
  moduleHash: BytesInput;
  /**
   * When the upgrade was requested. A report from before then is ignored, which matters when the
   * target runs this module already. Once the wait has seen the module change, a success of any time
   * counts. Default: the `requestedAtNs` of a scheduled upgrade that is spread in.
   */
  since?: TimeInput | undefined;
  /** The pause between two looks. Default 2,000. */
  pollIntervalMs?: number | undefined;
  /** When to give up with `TIMEOUT`. Default 600,000. */
  timeoutMs?: number | undefined;
  /** Told of each outage that the wait rides out, such as the target being stopped. */
  onError?: ((error: KitError) => void) | undefined;
}

const METHOD = "icrc120_upgrade_finished";

function fromWireStatus(wire: WireStatus): UpgradeStatus {
  if ("InProgress" in wire) return { kind: "inProgress", startedAtNs: wire.InProgress };
  if ("Success" in wire) return { kind: "succeeded", finishedAtNs: wire.Success };
  const raw = unknownCaseOf(wire);
  if (!raw) return { kind: "failed", finishedAtNs: wire.Failed[0], message: wire.Failed[1] };
  if (raw.name !== "Failed") return { kind: "unknown", raw };
  // The draft's Failed is bare text.
  const message = raw.payload.kind === "text" ? raw.payload.value : "";
  return { kind: "failed", finishedAtNs: undefined, message };
}

/**
 * A client of a canister that an orchestrator upgrades. The canister reports on its upgrade itself:
 * its orchestrator cannot be asked.
 *
 * @example
 * ```ts
 * const target = UpgradeTarget.create({ agent, canisterId: targetId });
 * ```
 */
export class UpgradeTarget {
  /** The target's id. */
  readonly canisterId: string;
  readonly #connection: Connection;
  readonly #route: Route;

  private constructor(config: ClientConfig) {
    this.#connection = new Connection(config);
    this.#route = openRoute(config);
    this.canisterId = this.#connection.canisterId;
  }

  /** Makes a client. Nothing is sent. */
  static create(config: ClientConfig): UpgradeTarget {
    checkParameters(config, keysOf.createUpgradeTarget);
    return new UpgradeTarget(config);
  }

  /**
   * Asks `icrc120_upgrade_finished`, always as a certified read. `succeeded` alone proves little:
   * some canisters say so at any time, even before an upgrade has begun.
   *
   * @example
   * ```ts
   * const { kind } = await target.getUpgradeStatus();
   * ```
   */
  async getUpgradeStatus(options: CallOptions = {}): Promise<UpgradeStatus> {
    checkParameters(options, keysOf.getUpgradeStatus, this.#connection);
    return fromWireStatus(await this.#connection.read(icrc120(METHOD), [], readAsUpdate(options)));
  }

  /**
   * The hash of the module that the canister runs, from the network's certified state
   * (`read_state`). It works for any canister, and gives `undefined` for an empty one.
   *
   * @example
   * ```ts
   * const moduleHash = await target.getModuleHash();
   * ```
   */
  async getModuleHash(options: CallOptions = {}): Promise<Uint8Array | undefined> {
    checkParameters(options, keysOf.getModuleHash, this.#connection);
    return (await readModuleHash(this.#route, checkCallOptions(options).signal)).hash;
  }

  /**
   * Waits until the network certifies `moduleHash` for the canister and its
   * `icrc120_upgrade_finished` reports success. It throws `UPGRADE_FAILED` if that reports a failure
   * or the module is replaced again. An install that the network refuses ends in `TIMEOUT`.
   *
   * @example
   * ```ts
   * const { finishedAtNs } = await target.waitForUpgrade({ moduleHash, since: requestedAtNs });
   * ```
   */
  async waitForUpgrade(
    parameters: WaitForUpgradeParameters,
  ): Promise<Extract<UpgradeStatus, { kind: "succeeded" }>> {
    checkParameters(parameters, keysOf.waitForUpgrade, this.#connection);
    const since = parameters.since ?? parameters.requestedAtNs;
    const polling = toPolling(parameters, 2000);
    const moduleHash = toBytes(parameters.moduleHash, "moduleHash", 32);
    const [sinceNs = 0n] = toOpt(since, (time) => toTimestampNs(time, "since"));
    const timeoutMs = toCount(parameters.timeoutMs ?? 600_000, "timeoutMs");
    let lastSeen = "it could not be reached";
    let installedAtNs: bigint | undefined;
    let hasSeenOtherModule = false;

    const runsModule = async (signal: AbortSignal): Promise<boolean> => {
      const { hash, certifiedAtNs } = await readModuleHash(this.#route, signal);
      lastSeen = hash ? `it runs module ${bytesToHex(hash)}` : "it is empty";
      if (hash && equalBytes(hash, moduleHash)) {
        installedAtNs ??= certifiedAtNs;
        return true;
      }
      hasSeenOtherModule ||= installedAtNs === undefined;
      // An older certificate comes from a node that lags, and shows no rollback.
      if (installedAtNs === undefined || certifiedAtNs <= installedAtNs) return false;
      throw this.#failed("replaced", `the module was installed, but now ${lastSeen}.`);
    };
    const look = async (
      signal: AbortSignal,
    ): Promise<(UpgradeStatus & { kind: "succeeded" }) | undefined> => {
      // Prometheus's targets always answer Success, so the old module must not be believed.
      if (!(await runsModule(signal))) return undefined;
      const status = await this.getUpgradeStatus({ signal });
      lastSeen += ", and has not reported the end of this upgrade";
      if (!("finishedAtNs" in status)) return undefined;
      // Some targets keep the time of their first install in every later Success.
      const isFromNewModule = hasSeenOtherModule && status.kind === "succeeded";
      if (!isFromNewModule && (status.finishedAtNs ?? sinceNs) < sinceNs) {
        const report =
          status.kind === "failed" ? `failure "${excerpt(status.message, 200)}"` : "success";
        lastSeen += ` (its ${report} is older than \`since\`; some targets never renew that time)`;
        return undefined;
      }
      if (status.kind === "failed") {
        throw this.#failed("reported", excerpt(status.message, 500), status.message);
      }
      // After a rollback between the two reads, the answer would be the old module's.
      return (await runsModule(signal)) ? status : undefined;
    };

    try {
      return await withDeadline({ timeoutMs, signal: polling.signal }, (signal) =>
        pollUntil({ ...polling, signal }, () => look(signal)),
      );
    } catch (error) {
      if (!isKitError(error, "TIMEOUT")) throw error;
      throw new KitError(
        "TIMEOUT",
        `The upgrade of ${this.canisterId} did not end within ${timeoutMs} ms: ${lastSeen}. It may still run; see the orchestrator's events.`,
        { details: { timeoutMs }, canisterId: this.canisterId, method: METHOD },
      );
    }
  }

  #failed(reason: "reported" | "replaced", cause: string, errorMessage?: string): KitError {
    const { canisterId } = this;
    const message = `The upgrade of ${canisterId} failed: ${cause}`;
    return new KitError("UPGRADE_FAILED", message, {
      details: { reason, errorMessage },
      canisterId,
      method: METHOD,
    });
  }
}

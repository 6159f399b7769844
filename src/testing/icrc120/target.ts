import { hexToBytes } from "@noble/hashes/utils";
import type { Rejection } from "../../core/errors/call.js";
import { idlFactory, type _SERVICE, type UpgradeStatus } from "../../generated/icrc120.js";
import type { CanisterSettings } from "../../icrc120/settings.js";
import { CanisterRejection, rejections } from "../replica/calls.js";
import type { CanisterHost } from "../replica/canister-host.js";

/** A canister that a {@link SimulatedOrchestrator} manages, as it is now. */
export interface SimulatedTargetState {
  /** The module that it runs, unless it is empty. */
  moduleHash: Uint8Array | undefined;
  /** The arguments that the module was installed with. */
  args: Uint8Array | undefined;
  /** Whether the orchestrator has it started. Only `icrc120_upgrade_finished` heeds this. */
  isRunning: boolean;
  /** The settings that the orchestrator has changed. */
  settings: CanisterSettings;
  /** The ids of its snapshots, oldest first. */
  snapshotIds: Uint8Array[];
}

/** What a snapshot keeps. */
export interface Installation {
  moduleHash: Uint8Array;
  args: Uint8Array | undefined;
  status: UpgradeStatus;
}

export class Target {
  isRunning = true;
  settings: CanisterSettings = {};
  /** By id, in hex. */
  readonly snapshots = new Map<string, Installation | undefined>();
  readonly #host: CanisterHost;
  #installation: Installation | undefined;

  constructor(host: CanisterHost) {
    this.#host = host;
    host.expose<_SERVICE>(idlFactory, {
      icrc120_upgrade_finished: (_, call) => {
        if (this.#installation && this.isRunning) return this.#installation.status;
        const refusal = this.#installation ? rejections.stopped(call) : rejections.notFound(call);
        const { rejectMessage, rejectCode, errorCode } = refusal as Rejection;
        throw new CanisterRejection(rejectMessage, rejectCode, errorCode);
      },
    });
  }

  get installation(): Installation | undefined {
    return this.#installation;
  }

  set installation(installation: Installation | undefined) {
    this.#installation = installation;
    this.#host.setModuleHash(installation?.moduleHash);
  }

  get state(): SimulatedTargetState {
    return structuredClone({
      moduleHash: this.#installation?.moduleHash,
      args: this.#installation?.args,
      isRunning: this.isRunning,
      settings: this.settings,
      snapshotIds: [...this.snapshots.keys()].map((id) => hexToBytes(id)),
    });
  }
}

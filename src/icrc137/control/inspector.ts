// Reads what an audit needs to know of one principal.
import { Principal } from "@dfinity/principal";
import type { CallOptions, Connection } from "../../core/connection.js";
import { isKitError, type KitError } from "../../core/errors/kit-error.js";
import { NAT64_MAX } from "../../core/input.js";
import { readModuleHash } from "../../core/module-hash.js";
import { ANONYMOUS } from "../../core/principal.js";
import { MANAGEMENT_CANISTER_ID } from "../../explain/call.js";
import { NNS_ROOT_ID } from "../../governance/nns/root.js";
import {
  isCanisterId,
  readCertifiedControllers,
  readDeployed,
  readRoot,
  unlessOtherKind,
  type SnsFramework,
} from "../../governance/sns/canisters.js";
import { readMetadata as readOrchestratorMetadata } from "../../icrc120/metadata.js";
import { icrc120 } from "../../icrc120/service.js";
import { ifReadable, orFailure } from "../failed-reads.js";
import { readMetadata, type VetoMetadata } from "../metadata.js";
import { commandsOf } from "../records.js";
import type { ControlNode } from "./types.js";

/** What the network certifies of a canister. */
export interface CertifiedState {
  /** Sorted. Undefined if the network has no record of the canister. */
  controllers: string[] | undefined;
  moduleHash: Uint8Array | undefined;
  /** The time of the older of the two certificates. */
  certifiedAtNs: bigint | undefined;
}

/** What a canister's own methods show. */
export interface Probe {
  role: ControlNode["role"];
  /** A veto canister can be an orchestrator too, whose admins then need no command. */
  isOrchestrator: boolean;
  /** Why one of the questions got no answer, so that the role may be incomplete. */
  failure: KitError | undefined;
}

// The last byte of a principal gives its class. This class is derived from a public key.
const SELF_AUTHENTICATING = 2;

/** The role that follows from the id alone. It is undefined for a canister that has to be asked. */
export function roleOfId(id: string): ControlNode["role"] | undefined {
  if (id === NNS_ROOT_ID) return "nnsRoot";
  if (id === ANONYMOUS) return "anyone";
  if (id === MANAGEMENT_CANISTER_ID) return "nobody";
  if (isCanisterId(id)) return undefined;
  const bytes = Principal.fromText(id).toUint8Array();
  return bytes.length === 29 && bytes.at(-1) === SELF_AUTHENTICATING ? "key" : "unknown";
}

/** Makes the reads of one audit or one poll. Each read is certified, and is made only once. */
export class Inspector {
  readonly options: CallOptions & { certified: true };
  readonly #reads = new Map<string, Promise<unknown>>();

  constructor(
    readonly connection: Connection,
    { signal }: CallOptions,
  ) {
    this.options = { signal, certified: true };
  }

  state(canisterId: string): Promise<CertifiedState> {
    return this.#once(`state ${canisterId}`, async () => {
      const canister = this.connection.to(canisterId);
      const [control, module] = await Promise.all([
        readCertifiedControllers(canister, this.options),
        unlessOtherKind(readModuleHash(canister.reader, this.options.signal)),
      ]);
      const [first, second] = [control?.certifiedAtNs, module?.certifiedAtNs];
      return {
        controllers: control?.controllers && [...new Set(control.controllers)].sort(),
        moduleHash: module?.hash,
        certifiedAtNs: first && second && (first < second ? first : second),
      };
    });
  }

  /** The terms that a veto canister states for commands to `calleeId`. */
  metadata(vetoCanisterId: string, calleeId: string): Promise<VetoMetadata> {
    return this.#once(`metadata ${vetoCanisterId} ${calleeId}`, () =>
      readMetadata(this.connection.to(vetoCanisterId), Principal.fromText(calleeId), this.options),
    );
  }

  /** The SNSes that SNS-W lists. The list is empty if SNS-W cannot be read, so no SNS is trusted then. */
  listedSnses(): Promise<SnsFramework[]> {
    return this.#once("snses", async () => {
      return (await ifReadable(readDeployed(this.connection, this.options))) ?? [];
    });
  }

  /**
   * Calls a method of each standard, since a list of standards is easier to fake, and often wrong. It
   * returns failures and does not throw them, so that no controller can fail an audit by misbehaving.
   */
  probe(canisterId: string): Promise<Probe> {
    return this.#once(`probe ${canisterId}`, async () => {
      const canister = this.connection.to(canisterId);
      const { options } = this;
      const noFilter = { filter: [] as [], prev: [] as [], take: [1n] as [bigint] };
      const answers = await Promise.all([
        orFailure(commandsOf(canister).pages({ by_id: NAT64_MAX }, options).next()),
        orFailure(readOrchestratorMetadata(canister, options)),
        orFailure(canister.readBytes(icrc120("icrc120_get_events"), [noFilter], options)),
        orFailure(readRoot(canister, canisterId, options)),
      ]);
      const [commands, declared, events, sns] = answers;
      const isOrchestrator =
        !isKitError(events) || (!isKitError(declared) && declared.isOrchestrator);
      const failure = answers.find(
        (answer): answer is KitError =>
          isKitError(answer) && answer.code !== "STANDARD_NOT_SUPPORTED",
      );
      let role: Probe["role"] = isOrchestrator ? "orchestrator" : "unknown";
      if (!isKitError(commands)) role = "vetoCanister";
      if (!isKitError(sns)) role = "snsRoot";
      return { role, isOrchestrator, failure };
    });
  }

  #once<Reply>(key: string, read: () => Promise<Reply>): Promise<Reply> {
    if (!this.#reads.has(key)) this.#reads.set(key, read());
    return this.#reads.get(key) as Promise<Reply>;
  }
}

import { Principal } from "@dfinity/principal";
import {
  checkObject,
  toArray,
  toBytes,
  toNat,
  toOpt,
  toPrincipal,
  type NatInput,
  type PrincipalInput,
} from "../../core/input.js";
import { toTimestampNs } from "../../core/time.js";
import * as icrc10 from "../../generated/icrc10.js";
import type { Icrc16Map } from "../../generated/icrc137.js";
import { NNS_GOVERNANCE_CANISTER_ID } from "../../governance/nns/service.js";
import { SUGGESTED_PERIOD_NS, toPeriodNs } from "../../icrc137/propose/timeline.js";
import { toWireCommand, type CommandRequestInput } from "../../icrc137/requests.js";
import { toWireMap } from "../../icrc16/to-wire.js";
import type { Icrc16MapInput } from "../../icrc16/value.js";
import { SimulatedBlockLog } from "../icrc3/block-log.js";
import type { ReplicaCall } from "../replica/calls.js";
import type { LocalReplica } from "../replica/local-replica.js";
import { commandMatches, Commands } from "./commands.js";
import { Context, toValue, type Fee, type Terms } from "./context.js";
import { interfaceOf, Refusal, toWireRefusal, type SimulatedService } from "./interface.js";
import { pageOf } from "./listing.js";
import { stopMatches, Stops } from "./stops.js";
import { toVariant, type VetoCanisterVariant } from "./variant.js";

/** An amount that a simulated veto canister collects by ICRC-2. */
export interface SimulatedFee {
  /** A ledger on the same replica. */
  ledgerId: PrincipalInput;
  /** In the token's smallest unit. */
  amount: NatInput;
}

/** Parameters of {@link SimulatedVetoCanister.create}. */
export interface SimulatedVetoCanisterConfig {
  /** The replica to install it on. */
  replica: LocalReplica;
  /** Its id. By default a free one. */
  canisterId?: PrincipalInput | undefined;
  /** Who may request and cancel commands, and stop canisters. */
  admins?: readonly PrincipalInput[] | undefined;
  /** The NNS or SNS that votes on vetoes. By default the NNS's id. */
  governanceCanisterId?: PrincipalInput | undefined;
  /** The orchestrator through which an emergency stop halts a canister. Without one it is only recorded. */
  orchestratorId?: PrincipalInput | undefined;
  /** What a veto costs. It is returned, less the ledger's fee, if the motion is adopted. */
  vetoFee?: SimulatedFee | undefined;
  /** What an emergency stop must deposit. */
  stopDeposit?: SimulatedFee | undefined;
  /** How long a command waits. Default four days. */
  vetoWindowNs?: NatInput | undefined;
  /** Other windows, by method. */
  methodWindowsNs?: Readonly<Record<string, NatInput>> | undefined;
  /** Metadata to publish in place of what the settings above give. It changes no behaviour. */
  metadata?: Icrc16MapInput | undefined;
  /** How it settles what the draft leaves open. */
  variant?: VetoCanisterVariant | undefined;
}

const BLOCK_TYPES = [
  "137new_command",
  "137command_cancel",
  "137veto_request",
  "137command_executed",
  "137command_vetoed",
  "137emergency_stop",
  "137emergency_stop_refund",
  "137metadata_update",
];

function toFee(fee: SimulatedFee | undefined, argument: string): Fee | undefined {
  if (fee === undefined) return undefined;
  checkObject(fee, argument);
  return {
    ledgerId: toPrincipal(fee.ledgerId, `${argument}.ledgerId`).toText(),
    amount: toNat(fee.amount, `${argument}.amount`),
  };
}

function toTerms(config: SimulatedVetoCanisterConfig): Terms {
  const { governanceCanisterId = NNS_GOVERNANCE_CANISTER_ID, methodWindowsNs = {} } = config;
  const windows = Object.entries(methodWindowsNs);
  return {
    governanceCanisterId: toPrincipal(governanceCanisterId, "governanceCanisterId").toText(),
    orchestratorId: toOpt(config.orchestratorId, (id) =>
      toPrincipal(id, "orchestratorId").toText(),
    )[0],
    admins: toArray(config.admins ?? [], "admins").map((id) => toPrincipal(id, "admins").toText()),
    vetoFee: toFee(config.vetoFee, "vetoFee"),
    stopDeposit: toFee(config.stopDeposit, "stopDeposit"),
    defaultWindowNs: toPeriodNs(config.vetoWindowNs ?? SUGGESTED_PERIOD_NS, "vetoWindowNs"),
    windowsNs: new Map(windows.map(([method, ns]) => [method, toPeriodNs(ns, "methodWindowsNs")])),
  };
}

function metadataOf({ terms, self }: Context): Icrc16Map {
  const feeEntries = (prefix: string, fee: Fee | undefined): Icrc16Map =>
    fee
      ? [
          [`${prefix}_amount`, { Nat: fee.amount }],
          [`${prefix}_ledger`, { Principal: Principal.fromText(fee.ledgerId) }],
          [
            `${prefix}_account`,
            { Array: [{ Blob: self.toUint8Array() }, { Blob: new Uint8Array(32) }] },
          ],
        ]
      : [];
  return [
    ["icrc137_governance_canister", { Principal: Principal.fromText(terms.governanceCanisterId) }],
    ["icrc137_default_veto_window", { Nat: terms.defaultWindowNs }],
    ...[...terms.windowsNs].map(([method, Nat]): Icrc16Map[0] => [
      `icrc137_veto_window_${method}`,
      { Nat },
    ]),
    ...feeEntries("icrc137_veto_fee", terms.vetoFee),
    ...feeEntries("icrc137_stop_fee", terms.stopDeposit),
  ];
}

/**
 * An ICRC-137 canister, by our reading of the draft, with a certified ICRC-3 log. It makes a
 * command's call when the replica's clock reaches its time, and looks at a veto's motion once an
 * hour, so advance the clock after a vote.
 *
 * @example
 * ```ts
 * const simulated = SimulatedVetoCanister.create({ replica });
 * const commandId = simulated.addCommand({ canisterId, method: "pause" });
 * replica.advance({ days: 4 });
 * ```
 */
export class SimulatedVetoCanister {
  /** The canister's id. */
  readonly canisterId: string;
  /** Its log, with a block for all that happens. */
  readonly log: SimulatedBlockLog;
  readonly #context: Context;
  readonly #commands: Commands;

  private constructor(config: SimulatedVetoCanisterConfig) {
    checkObject(config);
    const { replica } = config;
    checkObject(replica, "replica");
    const [terms, variant] = [toTerms(config), toVariant(config.variant)];
    const [metadata] = toOpt(config.metadata, (entries) => toWireMap(entries, "metadata"));
    const host = replica.install({ canisterId: config.canisterId });
    const { canisterId } = host;
    this.canisterId = canisterId;
    this.log = SimulatedBlockLog.create({ replica, canisterId, blockTypes: BLOCK_TYPES });
    const context = (this.#context = new Context(host, this.log, terms, variant));
    const commands = (this.#commands = new Commands(context));
    const stops = new Stops(context, commands);

    const listed = (records: object[]): unknown[] =>
      variant.commandShape === "draft" ? records.map((record) => [record]) : records;
    const each =
      <Item>(action: (item: Item, caller: string) => bigint) =>
      ([items]: [Item[]], { caller }: ReplicaCall): object[] =>
        items.map((item) => {
          try {
            return { Ok: action(item, caller) };
          } catch (error) {
            if (error instanceof Refusal) return toWireRefusal(error, variant);
            throw error;
          }
        });
    host.expose<SimulatedService>(interfaceOf(variant), {
      icrc137_get_command_info: (args) => {
        const [page, count] = pageOf(commands.all, args, commandMatches, variant);
        return [listed(page.map((command) => commands.toWire(command))), count];
      },
      icrc137_get_emergency_stop_info: (args) => {
        const [page, count] = pageOf(stops.all, args, stopMatches, variant);
        return [listed(page), count];
      },
      icrc137_get_veto_hash: ([id]) => toOpt(commands.find(id), (found) => commands.hashOf(found)),
      icrc137_canister_metadata: ([canisters]) =>
        canisters.map(() => metadata ?? metadataOf(context)),
      icrc137_request_command: each((request, caller) => {
        context.checkAdmin(caller);
        return context.once("command", caller, request, () => commands.add(request, caller));
      }),
      icrc137_request_veto: each((request, caller) =>
        context.once("veto", caller, request, () => commands.fileVeto(request, caller)),
      ),
      icrc137_cancel_command: each((id, caller) => {
        context.checkAdmin(caller);
        return commands.cancel(id, caller);
      }),
      icrc137_emergency_stop: each((request, caller) => {
        context.checkAdmin(caller);
        return context.once("stop", caller, request, () => stops.add(request, caller));
      }),
      icrc137_check_and_resolve_emergency_stops: ([canister], { caller }) =>
        stops.resolve(canister, caller),
    });
    host.expose<icrc10._SERVICE>(icrc10.idlFactory, {
      icrc10_supported_standards: () =>
        [3, 10, 137].map((n) => ({ name: `ICRC-${n}`, url: "https://github.com/dfinity/ICRC" })),
    });
  }

  /** Installs a veto canister with no commands. */
  static create(config: SimulatedVetoCanisterConfig): SimulatedVetoCanister {
    return new SimulatedVetoCanister(config);
  }

  /** Adds a pending command, as the first admin would, and gives its id. Ids count from 1. */
  addCommand(request: CommandRequestInput): bigint {
    checkObject(request);
    const wire = {
      ...toWireCommand(request, ""),
      memo: toOpt(request.memo, (memo) => toBytes(memo, "memo")),
      requested_at: toOpt(request.requestedAtNs, (at) => toTimestampNs(at, "requestedAtNs")),
    };
    return this.#commands.add(wire, this.#context.terms.admins[0] ?? this.canisterId);
  }

  /** Changes the veto fee, and logs the change. */
  setVetoFee(fee: SimulatedFee): void {
    const { terms, self, host } = this.#context;
    checkObject(fee);
    const { amount, ledgerId } = (terms.vetoFee = toFee(fee, "fee") as Fee);
    this.#context.record("137metadata_update", {
      updater: self,
      canister: self,
      changed_keys: { Array: ["icrc137_veto_fee_amount", "icrc137_veto_fee_ledger"].map(toValue) },
      new_values: { Array: [amount, Principal.fromText(ledgerId)].map(toValue) },
      timestamp: host.timeNs,
    });
  }
}

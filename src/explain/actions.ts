import type { Principal } from "@dfinity/principal";
import { sha256 } from "@noble/hashes/sha2";
import type { ArgsOf } from "../core/service.js";
import type { _SERVICE as Icrc120, InstallMode } from "../generated/icrc120.js";
import type { _SERVICE as Ledger } from "../generated/ledger.js";
import type { _SERVICE as Management, Settings } from "../generated/management.js";
import { readSettings } from "../icrc120/settings.js";
import { fromWireMap } from "../icrc16/from-wire.js";
import type { Icrc16Map, Icrc16Value } from "../icrc16/value.js";
import { accountOf, type Account, type WireAccount } from "../ledger/account.js";
import type { Messages } from "./messages.js";
import type {
  CanisterAction,
  CommandAction,
  ConfigureAction,
  ExplainedCall,
  InstallAction,
  OrchestratorSteps,
  SnapshotAction,
  TokenAction,
} from "./types.js";

export interface Call {
  canisterId: string;
  method: string;
  args: Uint8Array | undefined;
  cycles?: bigint | undefined;
}

export interface CallContext {
  /** The canister that is called. */
  calleeId: string;
  messages: Messages;
  readNested: (call: Call) => ExplainedCall;
}

/** Turns the first argument of each method into what it asks for. */
export type ActionReaders<Service> = {
  [Name in keyof Service]?: (
    request: ArgsOf<Service[Name]>[0],
    context: CallContext,
  ) => CommandAction[];
};

interface Targeted {
  canister_id: Principal;
}

function install(
  request: Targeted & { mode: InstallMode; hash: Uint8Array; args: Uint8Array },
  { messages }: CallContext,
  steps?: OrchestratorSteps,
): InstallAction {
  const { mode } = request;
  const options = "upgrade" in mode ? mode.upgrade[0] : undefined;
  const persistence = options?.wasm_memory_persistence[0] ?? {};
  return {
    kind: "install",
    targetId: request.canister_id.toText(),
    moduleHash: request.hash,
    mode: (["install", "upgrade", "reinstall"] as const).find((tag) => tag in mode) ?? "unknown",
    wasmMemoryPersistence: (["keep", "replace"] as const).find((tag) => tag in persistence),
    skipPreUpgrade: options?.skip_pre_upgrade[0] ?? false,
    argBytes: request.args,
    args: messages.read(request.args),
    steps,
  };
}

function onCanister(kind: CanisterAction["kind"]): (request: Targeted) => CanisterAction {
  return (request) => ({ kind, targetId: request.canister_id.toText() });
}

function onSnapshot(
  kind: SnapshotAction["kind"],
): (
  request: Targeted & { snapshot_id?: Uint8Array | undefined; restart?: boolean },
) => SnapshotAction {
  return ({ canister_id, snapshot_id, restart }) => ({
    kind,
    targetId: canister_id.toText(),
    snapshotId: snapshot_id,
    restart,
  });
}

function configure(target: Principal, entries: Icrc16Map): ConfigureAction {
  return { kind: "configure", targetId: target.toText(), ...readSettings(entries) };
}

export const orchestratorActions: ActionReaders<Icrc120> = {
  icrc120_upgrade_to: (requests, context) =>
    requests.flatMap((request) => {
      const { stop, snapshot, restart, timeout } = request;
      const action = install(request, context, { stop, snapshot, restart, timeoutNs: timeout });
      const entries = fromWireMap(request.parameters[0] ?? []);
      return entries.length > 0 ? [action, configure(request.canister_id, entries)] : [action];
    }),
  icrc120_create_snapshot: (requests) => requests.map(onSnapshot("createSnapshot")),
  icrc120_clean_snapshot: (requests) => requests.map(onSnapshot("deleteSnapshot")),
  icrc120_revert_snapshot: (requests) => requests.map(onSnapshot("loadSnapshot")),
  icrc120_start_canister: (requests) => requests.map(onCanister("start")),
  icrc120_stop_canister: (requests) => requests.map(onCanister("stop")),
  icrc120_config_canister: (requests) =>
    requests.map(({ canister_id, configs }) => configure(canister_id, fromWireMap(configs))),
};

function principals(ids: Principal[]): Icrc16Value {
  return { Array: ids.map((id) => ({ Principal: id.toText() })) };
}

/** ICRC-120's `sys:` keys are the management canister's field names, so one reader serves both. */
function toEntries(settings: Settings): Icrc16Map {
  const { controllers, log_visibility, environment_variables, ...amounts } = settings;
  const values: Record<string, Icrc16Value[]> = {
    controllers: controllers.map(principals),
    log_visibility: log_visibility.map((choice) =>
      "allowed_viewers" in choice
        ? principals(choice.allowed_viewers)
        : { Text: Object.keys(choice)[0] ?? "" },
    ),
    environment_variables: environment_variables.map((variables) => ({
      Map: variables.map(({ name, value }) => [name, { Text: value }]),
    })),
  };
  for (const [name, amount] of Object.entries(amounts))
    values[name] = amount.map((Nat) => ({ Nat }));
  return Object.entries(values).flatMap(([name, [value]]): Icrc16Map =>
    value ? [[`sys:${name}`, value]] : [],
  );
}

export const managementActions: ActionReaders<Management> = {
  install_code: (request, context) => [
    install({ ...request, hash: sha256(request.wasm_module), args: request.arg }, context),
  ],
  // The network refuses chunks that do not add up to this hash.
  install_chunked_code: ({ target_canister, wasm_module_hash, mode, arg }, context) => [
    install({ canister_id: target_canister, hash: wasm_module_hash, mode, args: arg }, context),
  ],
  update_settings: ({ canister_id, settings }) => [configure(canister_id, toEntries(settings))],
  take_canister_snapshot: ({ canister_id, replace_snapshot, uninstall_code }) => [
    onSnapshot("createSnapshot")({ canister_id, snapshot_id: replace_snapshot[0] }),
    ...(uninstall_code[0] ? [onCanister("uninstall")({ canister_id })] : []),
  ],
  load_canister_snapshot: (request) => [onSnapshot("loadSnapshot")(request)],
  delete_canister_snapshot: (request) => [onSnapshot("deleteSnapshot")(request)],
  uninstall_code: (request) => [onCanister("uninstall")(request)],
  delete_canister: (request) => [onCanister("delete")(request)],
  start_canister: (request) => [onCanister("start")(request)],
  stop_canister: (request) => [onCanister("stop")(request)],
  deposit_cycles: (request) => [onCanister("depositCycles")(request)],
};

function toAccount({ owner, subaccount }: WireAccount): Account {
  return accountOf(owner.toText(), subaccount[0]);
}

function tokens(
  kind: TokenAction["kind"],
  request: Omit<ArgsOf<Ledger["icrc1_transfer"]>[0], "created_at_time"> & {
    from?: WireAccount;
    expires_at?: [] | [bigint];
  },
  { calleeId }: CallContext,
): TokenAction[] {
  return [
    {
      kind,
      targetId: calleeId,
      from: request.from && toAccount(request.from),
      callerSubaccount: request.from_subaccount[0],
      to: toAccount(request.to),
      amount: request.amount,
      fee: request.fee[0],
      memo: request.memo[0],
      expiresAtNs: request.expires_at?.[0],
    },
  ];
}

export const ledgerActions: ActionReaders<Ledger> = {
  icrc1_transfer: (request, context) => tokens("transfer", request, context),
  icrc2_approve: (request, context) =>
    tokens("approve", { ...request, to: request.spender }, context),
  icrc2_transfer_from: (request, context) =>
    tokens("transfer", { ...request, from_subaccount: request.spender_subaccount }, context),
};

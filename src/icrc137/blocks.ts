import { optional, parseBlock, required } from "../icrc3/parse-block.js";
import {
  asArray,
  asBlob,
  asMap,
  asNat,
  asPrincipal,
  asText,
  fieldOf,
  type Value,
} from "../icrc3/value.js";
import type { LoggedRequest, VetoBlockEvent } from "./block-events.js";

type Reader<Field> = (value: Value | undefined) => Field | undefined;

function asTexts(value: Value | undefined): string[] | undefined {
  const texts = asArray(value)?.map(asText);
  return texts?.every((text) => text !== undefined) ? texts : undefined;
}

function readEvent(btype: string | undefined, block: Value): VetoBlockEvent | undefined {
  const tx = fieldOf(block, "tx");
  const need = <Field>(key: string, read: Reader<Field>): Field => required(read(fieldOf(tx, key)));
  const may = <Field>(key: string, read: Reader<Field>): Field | undefined =>
    optional(fieldOf(tx, key), read);
  const loggedAtNs = optional(fieldOf(block, "ts"), asNat);
  const requestedAtNs = may("requested_at", asNat);
  const attached = (): LoggedRequest => ({
    metadata: may("metadata", asMap) ?? [],
    memo: may("memo", asBlob),
    requestedAtNs,
  });

  switch (btype) {
    case "137new_command":
      return {
        kind: "newCommand",
        loggedAtNs,
        commandId: may("command_id", asNat),
        requester: need("requester", asPrincipal),
        canisterId: need("canister", asPrincipal),
        method: need("method", asText),
        args: may("method_args", asBlob),
        scheduledAtNs: need("scheduled_for", asNat),
        ...attached(),
      };
    case "137command_cancel":
      return {
        kind: "commandCanceled",
        loggedAtNs,
        commandId: need("command_id", asNat),
        canceler: need("canceller", asPrincipal),
        reason: may("reason", asText),
        requestedAtNs,
      };
    case "137veto_request":
      return {
        kind: "vetoRequested",
        loggedAtNs,
        commandId: need("command_id", asNat),
        requester: need("veto_requester", asPrincipal),
        motionId: need("motion_id", asNat),
        governanceCanisterId: need("governance_canister", asPrincipal),
        ...attached(),
      };
    case "137command_executed":
      return {
        kind: "commandExecuted",
        loggedAtNs,
        commandId: need("command_id", asNat),
        executor: need("executor", asPrincipal),
        canisterId: need("canister", asPrincipal),
        method: need("method", asText),
        resultHash: fieldOf(tx, "result_hash"),
        requestedAtNs,
      };
    case "137command_vetoed":
      return {
        kind: "commandVetoed",
        loggedAtNs,
        commandId: need("command_id", asNat),
        resolver: need("veto_resolver", asPrincipal),
        motionId: need("veto_motion_id", asNat),
        yesPower: need("veto_approve", asNat),
        noPower: need("veto_reject", asNat),
        fee: need("fee_amount", asNat),
        feeRefunded: need("fee_refunded", asNat),
        resolvedAtNs: may("timestamp", asNat),
      };
    case "137emergency_stop":
      return {
        kind: "emergencyStop",
        loggedAtNs,
        stopper: need("stop_requester", asPrincipal),
        canisterId: need("canister", asPrincipal),
        deposit: need("deposit_amount", asNat),
        ...attached(),
      };
    case "137emergency_stop_refund":
      return {
        kind: "emergencyStopRefund",
        loggedAtNs,
        stopId: need("stop_request_id", asNat),
        resolver: need("resolver", asPrincipal),
        canisterId: need("canister", asPrincipal),
        refund: need("refund_amount", asNat),
        resolvedAtNs: may("timestamp", asNat),
      };
    case "137metadata_update":
      return {
        kind: "metadataUpdate",
        loggedAtNs,
        updater: need("updater", asPrincipal),
        canisterId: need("canister", asPrincipal),
        changedKeys: need("changed_keys", asTexts),
        newValues: need("new_values", asArray),
        updatedAtNs: may("timestamp", asNat),
      };
    default:
      return undefined;
  }
}

/**
 * Reads a block of an ICRC-137 canister's log: any of the draft's eight types. It never throws.
 *
 * @example
 * ```ts
 * for await (const { block } of log.blocks()) {
 *   const event = parseVetoBlock(block);
 *   if (event.kind === "commandVetoed") console.log(event.commandId, event.motionId);
 * }
 * ```
 */
export function parseVetoBlock(block: Value): VetoBlockEvent {
  return parseBlock(block, readEvent);
}

/**
 * ICP: account identifiers, payments to them, and the ledger's verified log.
 *
 * @module icp
 */
export {
  deriveAccountIdentifier,
  parseAccountIdentifier,
  type AccountIdentifierInput,
} from "./account-identifier.js";
export { getIcpBalance, type GetIcpBalanceParameters } from "./balance.js";
export { ICP_LEDGER_CANISTER_ID } from "../ledger/icp-ledger-id.js";
export { transferIcp, type TransferIcpParameters } from "./transfer.js";
export { IcpBlockLog } from "./log.js";
export type { IcpLedgerEvent, IcpLedgerEventBase } from "./log-event.js";
export type {
  IcpBlock,
  IcpBlockEvent,
  IcpBlockLogConfig,
  UnverifiedIcpBlock,
  VerifiedIcpBlock,
} from "./log-types.js";

/** Token ledgers */
export interface LedgerErrors {
  /**
   * The account cannot cover the amount and the fees, and this try paid nothing. Top it up.
   * `required` is known where the SDK checked before sending. On this and each of the ledger's other
   * refusals, `mayBeRepeat` says that an earlier try may have been paid, as when you gave `createdAt`:
   * look in the ledger's blocks first.
   */
  INSUFFICIENT_FUNDS: { balance: bigint; required: bigint | undefined; mayBeRepeat?: boolean };
  /** The allowance does not cover the amount and the fee. Have the owner approve both. */
  INSUFFICIENT_ALLOWANCE: { allowance: bigint; mayBeRepeat?: boolean };
  /**
   * The allowance is not the expected one: it was spent or replaced meanwhile, and no fee was
   * charged. Read it, and decide again.
   */
  ALLOWANCE_CHANGED: { currentAllowance: bigint; mayBeRepeat?: boolean };
  /** The approval's expiry has passed by the ledger's clock. Give a later `expiresAt`. */
  APPROVAL_EXPIRED: { ledgerTimeNs: bigint; mayBeRepeat?: boolean };
  /** The ledger's fee is not the one that was named, or it needs one named. Give `expectedFee` as `fee`. */
  BAD_FEE: { expectedFee: bigint; mayBeRepeat?: boolean };
  /** A transfer to the minting account burns, and this one is below the minimum. Burn more. */
  BAD_BURN: { minBurnAmount: bigint; mayBeRepeat?: boolean };
  /**
   * `createdAt` lies before the ledger's deduplication window. If this was a repeat, the first
   * attempt may have run: look in the ledger's blocks before you send it with a new time.
   */
  TRANSACTION_TOO_OLD: { mayBeRepeat?: boolean };
  /** `createdAt` is ahead of the ledger's clock. Leave it out, or wait. */
  TRANSACTION_IN_FUTURE: { ledgerTimeNs: bigint; mayBeRepeat?: boolean };
  /** The ledger is too busy, and did nothing. Try again later. */
  LEDGER_UNAVAILABLE: { mayBeRepeat?: boolean };
  /** The ledger refused for a reason of its own. See `errorMessage`. */
  LEDGER_REFUSED: { errorCode: bigint | undefined; errorMessage: string; mayBeRepeat?: boolean };
}

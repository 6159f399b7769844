/** Token ledgers */
export interface LedgerErrors {
  /**
   * The account cannot cover the amount and the fees, and nothing was paid. Top it up. `required`
   * is known where the SDK checked before sending.
   */
  INSUFFICIENT_FUNDS: { balance: bigint; required: bigint | undefined };
  /** The allowance does not cover the amount and the fee. Have the owner approve both. */
  INSUFFICIENT_ALLOWANCE: { allowance: bigint };
  /**
   * The allowance is not the expected one: it was spent or replaced meanwhile, and no fee was
   * charged. Read it, and decide again.
   */
  ALLOWANCE_CHANGED: { currentAllowance: bigint };
  /** The approval's expiry has passed by the ledger's clock. Give a later `expiresAt`. */
  APPROVAL_EXPIRED: { ledgerTimeNs: bigint };
  /** The ledger's fee is not the one that was named. Name `expectedFee`, or leave `fee` out. */
  BAD_FEE: { expectedFee: bigint };
  /** A transfer to the minting account burns, and this one is below the minimum. Burn more. */
  BAD_BURN: { minBurnAmount: bigint };
  /**
   * `createdAt` lies before the ledger's deduplication window. If this was a repeat, the first
   * attempt may have run: look in the ledger's blocks before you send it with a new time.
   */
  TRANSACTION_TOO_OLD: Record<string, never>;
  /** `createdAt` is ahead of the ledger's clock. Leave it out, or wait. */
  TRANSACTION_IN_FUTURE: { ledgerTimeNs: bigint };
  /** The ledger is too busy, and did nothing. Try again later. */
  LEDGER_UNAVAILABLE: Record<string, never>;
  /** The ledger refused for a reason of its own. See `errorMessage`. */
  LEDGER_REFUSED: { errorCode: bigint | undefined; errorMessage: string };
}

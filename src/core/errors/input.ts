/** Input */
export interface InputErrors {
  /** An argument is not valid, and nothing was sent. Correct the one that `argument` names. */
  INVALID_ARGUMENT: { argument: string };
  /**
   * A saved cursor, checkpoint or progress record comes from a newer release. Upgrade the SDK; do
   * not delete the record.
   */
  STORED_VERSION_UNSUPPORTED: { argument: string; version: number };
}

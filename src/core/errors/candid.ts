/** Candid messages */
export interface CandidErrors {
  /**
   * The bytes are not a Candid message; `offset` is where reading stopped. Check that they are
   * complete and come from a Candid method.
   */
  CANDID_MALFORMED: { offset: number };
  /**
   * The message is valid Candid, but the value at `path` does not have the expected type. Check the
   * canister id, and that the canister follows the interface.
   */
  CANDID_TYPE_MISMATCH: { path: string };
  /**
   * The message passes one of the decoder's limits, which lie above what real canisters send. Ask
   * for less at a time, and distrust the sender.
   */
  CANDID_LIMIT_EXCEEDED: {
    limit: "messageBytes" | "typeTableBytes" | "integerBytes" | "depth" | "work";
    max: number;
  };
}

/** Block logs */
export interface BlockLogErrors {
  /**
   * The tip's `hash_tree` is no hash tree, or lacks a usable block index or hash, as in ORIGYN's
   * core_nft. The log can only be read with `verify: false`.
   */
  TIP_MALFORMED: Record<string, never>;
  /**
   * The tip's hash tree is not what the canister certified. Try another host; if it persists, the
   * fault is the canister's, and the log can only be read with `verify: false`.
   */
  TIP_TREE_MISMATCH: Record<string, never>;
  /**
   * The blocks served do not end in the certified tip. Try another host; if it persists, the log
   * can only be read with `verify: false`.
   */
  TIP_BLOCK_MISMATCH: Record<string, never>;
  /**
   * Block `id` does not fit the chain of hashes that leads to the tip. Try another host, and do not
   * trust that block or any before it.
   */
  BLOCK_CHAIN_BROKEN: { id: bigint };
  /**
   * Neither the log nor its archives gave block `id`. If `logLength`, as last reported, is not above
   * `id`, the node is behind: try again. Otherwise the log has a gap.
   */
  BLOCK_MISSING: { id: bigint; logLength: bigint };
  /** The blocks of one page are too large to hold in memory together. Lower `pageSize`. */
  BLOCK_PAGE_TOO_LARGE: { maxBytes: number };
  /**
   * Archives refer to each other for block `id` in a circle, or without end. Report it to the
   * canister's author.
   */
  ARCHIVE_LOOP: { id: bigint; canisterIds: string[] };
  /**
   * The certified log no longer begins with the `checkpointLength` blocks of your checkpoint: the
   * canister was reinstalled or its history changed. Discard what you derived, and start afresh.
   */
  HISTORY_REWRITTEN: { checkpointLength: bigint; length: bigint };
}

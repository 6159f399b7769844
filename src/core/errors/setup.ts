/** Networks, keys and files */
export interface SetupErrors {
  /**
   * No network was named, or nothing says where the named one is. Pass `network`, and declare a
   * deployment such as `staging` in `networks`, icp.yaml or dfx.json.
   */
  NETWORK_UNKNOWN: { network: string | undefined; known: string[] };
  /**
   * No source has the canister's id for this network. Deploy it, or add its id to one of the places
   * in `searched`.
   */
  CANISTER_ID_MISSING: { canister: string; network: string; searched: string[] };
  /**
   * A project's file, a variable or the cookie cannot be understood, or two of them disagree.
   * Correct the one that `source` names.
   */
  CONFIG_INVALID: { source: string };
  /** A private key is encrypted. Export it without a password, as the message shows. */
  KEY_ENCRYPTED: Record<string, never>;
  /** The text is not one secp256k1, P-256 or Ed25519 private key in PEM. Export the key again. */
  KEY_INVALID: Record<string, never>;
  /**
   * A file could not be read or written; `systemCode` is the system's, such as `EACCES`. Check the
   * path, its permissions and the free space.
   */
  FILE_ACCESS_FAILED: { path: string; systemCode: string | undefined };
  /**
   * A store's file holds something that the store did not write. Restore it from a backup; delete
   * it only if starting over is safe.
   */
  STORE_CORRUPT: { path: string };
}

/** Certificates */
export interface CertificateErrors {
  /** A certificate or hash tree cannot be read. Do not trust the reply; try another host. */
  CERTIFICATE_MALFORMED: Record<string, never>;
  /**
   * A certificate or query reply is not signed by this network. On a local network, give the agent
   * its root key; on mainnet, do not trust the host.
   */
  CERTIFICATE_BAD_SIGNATURE: Record<string, never>;
  /** A certificate does not speak for this canister. Do not trust the reply; try another host. */
  CERTIFICATE_WRONG_CANISTER: Record<string, never>;
  /** A certificate is too old, or from the future. Check this device's clock, then try again. */
  CERTIFICATE_STALE: { certifiedAtNs: bigint; nowNs: bigint };
  /** The canister gave no certificate. Its data can only be read unverified. */
  CERTIFICATE_MISSING: Record<string, never>;
}

/** The draft names no keys for a command's metadata. These are the ones that ICDevs uses on mainnet. */
export const METADATA_KEYS = {
  upgradeType: "icrc137_upgrade_type",
  description: "icrc137_description",
  target: "icrc137_target_canister",
  moduleHash: "icrc137_wasm_hash",
} as const;

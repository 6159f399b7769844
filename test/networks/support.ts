import { IC_ROOT_KEY } from "@dfinity/agent";
import { Principal } from "@dfinity/principal";

/** A distinct canister id for each number. */
export const id = (n) =>
  Principal.fromUint8Array(Uint8Array.of(0, 0, 0, 0, 0, 0, 0, n, 1, 1)).toText();

export const MAINNET_KEY = IC_ROOT_KEY;
export const OTHER_KEY = `${IC_ROOT_KEY.slice(0, -2)}00`;

export function cookieWith(rootKey, ids = {}) {
  const pairs = Object.entries(ids).map(([name, text]) => `PUBLIC_CANISTER_ID:${name}=${text}`);
  const value = encodeURIComponent([`ic_root_key=${rootKey}`, ...pairs].join("&"));
  return `theme=dark; my_ic_env=other; ic_env=${value}; last=a=b`;
}

export const dotEnvFor = (network, text) => `
# DFX CANISTER ENVIRONMENT VARIABLES
DFX_VERSION='0.29.1'
DFX_NETWORK='${network}'
CANISTER_ID_MY_VETO='${text}'
CANISTER_ID='${text}'
# END DFX CANISTER ENVIRONMENT VARIABLES
`;

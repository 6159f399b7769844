/** The ICP ledger on mainnet, and on local networks that install the NNS. */
export const ICP_LEDGER_CANISTER_ID = "ryjl3-tyaaa-aaaaa-aaaba-cai";

/** The canister through which the NNS controls other canisters. */
export const NNS_ROOT_ID = "r7inp-6aaaa-aaaaa-aaabq-cai";

import { IDL } from "@dfinity/candid";
import type { Network } from "./network.js";

const CYCLES_MINTING_ID = "rkp4c-7iaaa-aaaaa-aaaca-cai";

/** Governance spawns and disburses no maturity until that canister has told it the modulation. */
export function stubCyclesMinting({ replica }: Network, basisPoints = 0): void {
  const reply = IDL.encode([IDL.Variant({ Ok: IDL.Int32 })], [{ Ok: basisPoints }]);
  replica
    .install({ canisterId: CYCLES_MINTING_ID })
    .exposeBytes("neuron_maturity_modulation", "query", () => reply);
}

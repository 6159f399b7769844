import { NNS_ROOT_ID } from "../../governance/nns/root.js";
import { NNS_GOVERNANCE_CANISTER_ID } from "../../governance/nns/service.js";
import { SNS_W_CANISTER_ID } from "../../governance/sns/canisters.js";
import { ICP_LEDGER_CANISTER_ID } from "../../ledger/icp-ledger-id.js";

export const REGISTRY_ID = "rwlgt-iiaaa-aaaaa-aaaaa-cai";
export const CYCLES_MINTING_ID = "rkp4c-7iaaa-aaaaa-aaaca-cai";
export const LIFELINE_ID = "rno2w-sqaaa-aaaaa-aaacq-cai";
export const SUBNET_RENTAL_ID = "qvhpv-4qaaa-aaaaa-aaagq-cai";
export const MIGRATION_ID = "sbzkb-zqaaa-aaaaa-aaaiq-cai";

/** What these principals are on mainnet. */
export const CANISTER_NAMES: ReadonlyMap<string, string> = /* @__PURE__ */ new Map([
  ["aaaaa-aa", "the management canister"],
  ["2vxsx-fae", "the anonymous principal, which anyone can act as"],
  [REGISTRY_ID, "NNS registry"],
  [NNS_GOVERNANCE_CANISTER_ID, "NNS governance"],
  [ICP_LEDGER_CANISTER_ID, "ICP ledger"],
  [NNS_ROOT_ID, "NNS root"],
  [CYCLES_MINTING_ID, "cycles minting canister"],
  [LIFELINE_ID, "NNS lifeline"],
  ["renrk-eyaaa-aaaaa-aaada-cai", "genesis token canister"],
  ["rdmx6-jaaaa-aaaaa-aaadq-cai", "Internet Identity"],
  ["qoctq-giaaa-aaaaa-aaaea-cai", "NNS dapp"],
  ["qjdve-lqaaa-aaaaa-aaaeq-cai", "ICP archive"],
  [SNS_W_CANISTER_ID, "SNS-W"],
  ["qhbym-qaaaa-aaaaa-aaafq-cai", "ICP index"],
  [SUBNET_RENTAL_ID, "subnet rental canister"],
  ["sgymv-uiaaa-aaaaa-aaaia-cai", "node rewards canister"],
  [MIGRATION_ID, "migration canister"],
  ["3r4gx-wqaaa-aaaaq-aaaia-cai", "SNS aggregator"],
  ["um5iw-rqaaa-aaaaq-qaaba-cai", "cycles ledger"],
  ["uf6dk-hyaaa-aaaaq-qaaaq-cai", "exchange rate canister"],
  ["ghsi2-tqaaa-aaaan-aaaca-cai", "Bitcoin canister"],
  ["mxzaz-hqaaa-aaaar-qaada-cai", "ckBTC ledger"],
  ["mqygn-kiaaa-aaaar-qaadq-cai", "ckBTC minter"],
  ["ss2fx-dyaaa-aaaar-qacoq-cai", "ckETH ledger"],
  ["sv3dd-oaaaa-aaaar-qacoa-cai", "ckETH minter"],
  ["xevnm-gaaaa-aaaar-qafnq-cai", "ckUSDC ledger"],
  ["7hfb6-caaaa-aaaar-qadga-cai", "EVM RPC canister"],
]);

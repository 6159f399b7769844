/** The ICDevs veto canister on mainnet. The NNS votes on its vetoes. */
export const ICDEVS_VETO_CANISTER_ID = "anj66-3yaaa-aaaai-atlcq-cai";

/** The ICDevs lifeline on mainnet: a second veto canister, which upgrades the first. */
export const ICDEVS_LIFELINE_CANISTER_ID = "akiyk-waaaa-aaaai-atlca-cai";

/** The ICDevs ICRC-120 orchestrator on mainnet, through which both of those upgrade. */
export const ICDEVS_ORCHESTRATOR_CANISTER_ID = "a7pjh-xiaaa-aaaai-atlbq-cai";

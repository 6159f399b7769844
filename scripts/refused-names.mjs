// The fixed list of keys that a call refuses. Any other unused key only gives a warning.
//
// A name belongs here only if it can mean nothing but a parameter of that call, and if its loss gives
// a wrong answer, or sends money elsewhere, twice or for real. Never add a name for a call that is
// released: a program that passes the name today would stop working.
//
// A row has the calls, the parameter, the names that are refused in its place, and the parameter's
// defaults, which are never refused. "transfer.transfers" is the object or the items under that key.
// Case, "_" and "-" make no difference in a name.

const TOKENS = "TokenLedger.transfer TokenLedger.transferFrom TokenLedger.approve";
const ALLOWANCES = "TokenLedger.approve planAllowance ensureAllowance";
const NFT_APPROVALS = "approveTokens.approvals approveCollection.approvals";
const NFT_REVOCATIONS = "revokeTokenApprovals.revocations revokeCollectionApprovals.revocations";
const NFT_ITEMS = `NftCollection.transfer.transfers NftCollection.transferFrom.transfers ${NFT_APPROVALS} ${NFT_REVOCATIONS}`;
const BALANCES = "getBalance getAllowance getIcpBalance";
const REQUESTS = "requestCommand requestCommands.requests";
const UPGRADES = "scheduleUpgrade scheduleUpgrades.upgrades proposeUpgrade";
const LISTINGS = "proposals explainProposals";
const PAYOUTS = "disburseNeuron disburseMaturity";
const DEPOSITS = "stakeNeuron topUpNeuron";
const SHARES = "stakeMaturity disburseMaturity spawnNeuron";
const STAKING_JOBS = `${DEPOSITS} ${SHARES} disburseNeuron splitNeuron mergeNeurons`;
const ARGS = "arg argBytes initArgs upgradeArgs";

/** The parameter of a row whose calls cannot pay from a subaccount at all. */
export const NO_SUBACCOUNT = "none";

// prettier-ignore
export const REFUSED_NAMES = {
  "Payments and balances": [
    [`${TOKENS} ensureAllowance transferIcp ${NFT_ITEMS}`, "createdAt", "created_at_time"],
    [`transferIcp ${NFT_ITEMS}`, "createdAt", "createdAtNs"],
    [`${TOKENS} ${NFT_ITEMS}`, "memo", "icrc1Memo"],
    [`${TOKENS} ${NFT_ITEMS}`, "memoText", "memo_text textMemo"],
    ["transferIcp", "memo", "icrc1Memo memoText textMemo"],
    [`TokenLedger.transfer ${ALLOWANCES} transferIcp ${DEPOSITS} NftCollection.transfer.transfers ${NFT_APPROVALS} ${NFT_REVOCATIONS} isApproved.approvals`, "fromSubaccount", "from_subaccount subaccount"],
    [`${ALLOWANCES} ${NFT_APPROVALS} ${NFT_REVOCATIONS}`, "fromSubaccount", "account"],
    ["TokenLedger.transferFrom NftCollection.transferFrom.transfers", "spenderSubaccount", "spender_subaccount subaccount"],
    ["TokenLedger.transferFrom NftCollection.transferFrom.transfers", "from.subaccount", "fromSubaccount"],
    ["TokenLedger.transfer TokenLedger.transferFrom transferIcp NftCollection.transfer.transfers NftCollection.transferFrom.transfers", "to.subaccount", "toSubaccount"],
    [`withdraw ${PAYOUTS} makeProposal.action`, "to.subaccount", "toSubaccount subaccount"],
    [`${ALLOWANCES} getAllowance ${NFT_APPROVALS} ${NFT_REVOCATIONS} isApproved.approvals`, "spender.subaccount", "spenderSubaccount"],
    [`TokenLedger.approve ensureAllowance ${NFT_APPROVALS}`, "expiresAt", "expires_at expiresAtNs"],
    ["TokenLedger.approve", "expectedAllowance", "expected_allowance"],
    [`${BALANCES} submit`, "account", "owner"],
    [BALANCES, "account", "principal accountId accountIdentifier fromSubaccount"],
    ["getIcpBalance", "account", "identifier address"],
    ["submit", "account", "to recipient"],
    [`${BALANCES} submit`, "account.subaccount", "subaccount accountSubaccount"],
    ["planBounty createBounty fundCalls withdraw fileVeto requestEmergencyStop", NO_SUBACCOUNT, "fromSubaccount"],
    ["createBounty", "validator", "validation_canister_id validationCanister"],
    ["createBounty", "metadata", "bounty_metadata"],
    ["TokenLedger.create NftCollection.create BountyBoard.create McpCanister.create", "safeRecipients", "safe_recipients", "false"],
  ],
  "Keys that stand beside a batch, and belong in its items": [
    ["NftCollection.transfer NftCollection.transferFrom approveTokens approveCollection revokeTokenApprovals revokeCollectionApprovals", "[].createdAt", "created_at_time"],
    ["NftCollection.transfer approveTokens approveCollection revokeTokenApprovals revokeCollectionApprovals isApproved", "[].fromSubaccount", "fromSubaccount"],
    ["NftCollection.transferFrom", "[].spenderSubaccount", "spenderSubaccount"],
    ["approveTokens approveCollection", "[].expiresAt", "expiresAt expiresAtNs"],
    ["requestCommands scheduleUpgrades", "[].args", "args argBytes"],
    ["requestCommands", "[].scheduledAtNs", "scheduledAtNs scheduled_time"],
    ["requestCommands", "[].requestedAtNs", "created_at_time"],
    ["scheduleUpgrades", "[].mode", "install_mode", "upgrade"],
    ["scheduleUpgrades", "[].wasmMemoryPersistence", "wasmMemoryPersistence"],
  ],
  Staking: [
    ["*", "dryRun", "dry_run isDryRun", "false"],
    [STAKING_JOBS, "progress", "resume", "false"],
    [STAKING_JOBS, "onProgress", "on_progress"],
    [STAKING_JOBS, "ledger", "ledgerCanister ledgerCanisterId ledgerId"],
    [PAYOUTS, "to", "to_account toAccountId toAccountIdentifier account recipient destination"],
    ["disburseNeuron", "amountE8s", "amount amount_e8s percentage"],
    [SHARES, "percentage", "percent percentage_to_stake percentage_to_spawn percentage_to_disburse amount amountE8s"],
    ["spawnNeuron", "controller", "new_controller to"],
    ["stakeNeuron", "dissolveDelaySeconds", "dissolve_delay_seconds dissolveDelay dissolveDelayMs dissolveDelayDays additional_dissolve_delay_seconds"],
    ["claimStake listUnclaimedStakes", "controller", "owner principal"],
  ],
  "Vetoes and upgrades": [
    ["fileVeto", "maxVetoFee", "max_veto_fee maxVetoFeeE8s maxFee maxFeeE8s"],
    ["fileVeto", "maxRejectCostE8s", "max_reject_cost_e8s maxRejectCost maxRejectionFee maxRejectionFeeE8s"],
    ["fileVeto", "motionId", "motion_id proposalId"],
    ["fileVeto", "progress", "resume", "false true"],
    ["fileVeto", "onProgress", "on_progress"],
    ["requestEmergencyStop", "maxDeposit", "max_deposit maxDepositE8s maxCollateral maxAmount"],
    [`${REQUESTS} requestVeto requestEmergencyStop`, "requestedAtNs", "created_at_time"],
    [`${REQUESTS} explainCommand.command reviewCommand.command`, "args", "method_args arg argBytes"],
    [REQUESTS, "scheduledAtNs", "scheduled_time"],
    ["proposeCall proposeUpgrade planTimeline", "scheduledAt", "scheduled_time scheduledAtNs"],
    ["VetoCanister.getMetadata getVetoWindowNs", "canisterId", "canister targetCanister"],
    ["explainCommand buildVetoProposal reviewCommand.policy", "minWindowNs", "min_window_ns minVetoWindowNs"],
    ["reviewCommand", "policy.minWindowNs", "minWindowNs"],
    [UPGRADES, "args", ARGS],
    [`${UPGRADES} makeProposal.action verifyProposal`, "mode", "install_mode", "upgrade"],
    [UPGRADES, "wasmMemoryPersistence", "wasm_memory_persistence"],
    [UPGRADES, "skipPreUpgrade", "skip_pre_upgrade", "false"],
    [UPGRADES, "snapshot", "takeSnapshot", "false"],
    [`${UPGRADES} configureCanister`, "settings", "configs"],
  ],
  Proposals: [
    ["makeProposal.action", "args", `${ARGS} canister_upgrade_arg`],
    ["makeProposal.action", "skipStopping", "skip_stopping skip_stopping_before_installing", "false"],
    ["makeProposal.action", "chunks", "chunked_canister_wasm"],
    ["makeProposal.action", "committedTopics", "committed_topics"],
    ["makeProposal.action", "settings.controllers", "controllers"],
    ["makeProposal", "action.mode", "mode install_mode", "upgrade"],
    ["makeProposal", "action.args", "args"],
    ["makeProposal", "action.memo", "memo"],
    ["makeProposal", "action.chunks", "chunks"],
    ["makeProposal", "action.skipStopping", "skipStopping", "false"],
    ["verifyProposal", "targetId", "target_id target_canister_id"],
    ["verifyProposal", "module", "wasm wasm_module new_canister_wasm"],
    ["verifyProposal", "moduleHash", "hash module_hash wasmHash wasm_module_hash"],
    ["verifyProposal", "args", `${ARGS} arg_hash canister_upgrade_arg`],
    ["verifyProposal", "payload", "payloadBytes payloadHash"],
    ["verifyProposal", "functionId", "function_id nns_function nnsFunctionId"],
    ["verifyProposal", "method", "method_name target_method"],
  ],
  "Lists, logs and clients": [
    [LISTINGS, "statuses", "include_status include_reward_status"],
    [`${LISTINGS} watchProposals`, "topics", "include_topics exclude_topic"],
    ["proposals", "topics", "exclude_type"],
    [`${LISTINGS} listNeuronVotes`, "beforeProposalId", "before_proposal before_proposal_id"],
    ["neurons", "principal", "of_principal"],
    ["ownNeurons", "includeEmpty", "include_empty_neurons include_empty_neurons_readable_by_caller", "false"],
    ["tokens", "owner", "account"],
    ["tokens collectionApprovals", "owner.subaccount", "subaccount ownerSubaccount"],
    ["bounties", "claimedBy", "claimed_by"],
    ["bounties", "validator", "validation_canister validation_canister_id"],
    ["bounties", "createdAfter", "created_after"],
    ["bounties", "createdBefore", "created_before"],
    ["events", "kinds", "event_types"],
    ["commands emergencyStops", "canisterId", "by_canister"],
    ["commands emergencyStops", "status", "by_status"],
    ["commands", "commandId", "by_id"],
    ["commands", "requester", "by_requestor requestor"],
    ["emergencyStops", "stopId", "by_id"],
    ["emergencyStops", "stopper", "by_stopper"],
    ["watchProposals", "cursor", "lastProposalId"],
    ["watch watchCommands", "cursor", "checkpoint"],
    ["verify", "checkpoint", "cursor"],
    ["NnsGovernance.create", "canisterId", "governanceCanisterId", "rrkah-fqaaa-aaaaa-aaaaq-cai"],
    ["IcpBlockLog.create", "canisterId", "ledgerId ledgerCanisterId", "ryjl3-tyaaa-aaaaa-aaaba-cai"],
  ],
};

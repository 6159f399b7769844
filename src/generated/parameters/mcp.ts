// Generated from the public types by `npm run parameters`. Do not edit.
import type { Call } from "../../core/parameters.js";
const s0 = [{ takes: "readTimeoutMs updateTimeoutMs retries retryDelayMs pollIntervalMs maxConcurrency maxCertificateAgeMs" }];
const s1 = "creator token reward challenge metadata validator validationTimeoutNs deadlineAtNs|id state payoutFee name description category createdAtNs claims winner unreadPaths kind startsAtNs amendsBountyId,kind creator token reward challenge metadata validator validationTimeoutNs deadlineAtNs startsAtNs amendsBountyId blockIndex,amount fee memo loggedAtNs createdAtNs feeCollector feeCollectorBlockIndex kind|from spender expectedAllowance expiresAtNs to,kind receivedE8s maturityE8s feeE8s debtE8s to dissolveDelaySeconds dueAt warnings|blockIndex progress neuronId,loggedAtNs createdAtNs memo kind tokenId to from|metadata spender,agent name host rootKey canisterIds sources,kind bountyId caller submission account blockIndex,kind bountyId claimId blockIndex|verdict validatorMetadata errorMessage,kind bountyId refundBlockIndex refundError blockIndex,id name principal scopes createdAtNs,bountyId blockIndex totalCost approval,kind btype block blockIndex,blockIndex duplicate createdAtNs,blockIndex duplicate,amount expiresAtNs,apiKey id";
const s2 = [{ needs: "owner", takes: "owner subaccount" }];
export const createMcpCanister: Call = { name: "McpCanister.create", takes: "agent readAgent canisterId transport onWarning safeRecipients", refuses: {"safeRecipients":"saferecipients =false"}, inner: { transport: s0 }, results: s1 };
export const createApiKey: Call = { name: "createApiKey", takes: "name scopes signal", results: s1 };
export const apiKeys: Call = { name: "apiKeys", takes: "certified signal", results: s1 };
export const revokeApiKey: Call = { name: "revokeApiKey", takes: "id apiKey signal", results: s1 };
export const getEndpoint: Call = { name: "getEndpoint", takes: "apiKey gateway path", results: s1 };
export const fundCalls: Call = { name: "fundCalls", takes: "token price calls minValidityMs signal", refuses: {"none":"fromsubaccount"}, results: s1 };
export const getOwner: Call = { name: "getOwner", takes: "certified signal", results: s1 };
export const setOwner: Call = { name: "setOwner", takes: "owner signal", results: s1 };
export const getTreasuryBalance: Call = { name: "getTreasuryBalance", takes: "token certified signal", results: s1 };
export const withdraw: Call = { name: "withdraw", takes: "token amount to signal", refuses: {"to.subaccount":"tosubaccount subaccount","none":"fromsubaccount"}, inner: { to: s2 }, results: s1 };

// Generated from the public types by `npm run parameters`. Do not edit.
import type { Call } from "../../core/parameters.js";
const s0 = [{ takes: "readTimeoutMs updateTimeoutMs retries retryDelayMs pollIntervalMs maxConcurrency maxCertificateAgeMs" }];
const s1 = "creator token reward challenge metadata validator validationTimeoutNs deadlineAtNs|id state payoutFee name description category createdAtNs claims winner unreadPaths kind startsAtNs amendsBountyId,kind receivedE8s maturityE8s feeE8s debtE8s to dissolveDelaySeconds dueAt warnings|blockIndex duplicate progress neuronId,kind creator token reward challenge metadata validator validationTimeoutNs deadlineAtNs startsAtNs amendsBountyId blockIndex,memo loggedAtNs createdAtNs kind from|amount fee feeCollector feeCollectorBlockIndex spender expectedAllowance expiresAtNs icrc1Memo to tokenId,approval ledgerId account balance fee currentAllowance requiredAllowance needsApproval totalCost shortfall,token symbol amountE8s to memo treasuryE8s shareOfTreasury kind actionName otherFields|code,kind targetId from callerSubaccount to amount fee memo expiresAtNs,amount memo loggedAtNs createdAtNs kind to|fee feeCollector feeCollectorBlockIndex icrc1Memo,loggedAtNs createdAtNs memo kind tokenId to from metadata,amount ledgerId spender ledgerFee symbol decimals|total balance kind,agent name host rootKey canisterIds sources,amountE8s startedAt dueAt to toAccountIdentifier,id name principal scopes createdAtNs,blockIndex duplicate createdAtNs,apiKey id";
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

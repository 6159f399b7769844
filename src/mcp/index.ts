/**
 * Canisters that serve the Model Context Protocol: API keys, paid calls and the treasury.
 *
 * @module mcp
 */
export { McpCanister } from "./mcp-canister.js";
export type {
  ApiKey,
  CreateApiKeyParameters,
  CreatedApiKey,
  FundCallsParameters,
  GetEndpointParameters,
  GetTreasuryBalanceParameters,
  McpEndpoint,
  RevokeApiKeyParameters,
  SetOwnerParameters,
  Withdrawal,
  WithdrawParameters,
} from "./types.js";

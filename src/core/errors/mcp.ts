/** MCP canisters */
export interface McpErrors {
  /** Only the server's owner may do this. Sign as the principal that `getOwner` gives. */
  MCP_NOT_OWNER: Record<string, never>;
  /**
   * The caller has no such API key on this server, so nothing was revoked. It may be revoked
   * already, or belong to another principal: see `apiKeys`.
   */
  API_KEY_NOT_FOUND: Record<string, never>;
}

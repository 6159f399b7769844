/** MCP canisters */
export interface McpErrors {}

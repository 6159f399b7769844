export { toAgentOptions, type AgentOptions } from "./agent-options.js";
export { connectNetwork } from "./connect.js";
export type { AgentIdentity, ConnectedNetwork, ConnectNetworkParameters } from "./connect.js";
export { resolveNetwork } from "./resolve.js";
export type {
  DfxFiles,
  Network,
  NetworkDefinition,
  ProjectFiles,
  ResolveNetworkParameters,
  RootKeyPolicy,
} from "./types.js";

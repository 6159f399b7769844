import { invalidArgument } from "../core/errors/kit-error.js";
import type { Agent } from "../core/transport/agent.js";
import { toApiKey } from "./api-key.js";
import type { GetEndpointParameters, McpEndpoint } from "./types.js";

const MAINNET_GATEWAY = "https://icp0.io";
const MAINNET_HOST = /(^|\.)(icp-api\.io|icp0\.io|ic0\.app)$/;
const LOOPBACK_HOST = /^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost)$/;

export function endpointOf(
  agent: Agent,
  canisterId: string,
  parameters: GetEndpointParameters,
): McpEndpoint {
  const { apiKey, path = "/mcp" } = parameters;
  const headers: McpEndpoint["headers"] = apiKey == null ? {} : { "x-api-key": toApiKey(apiKey) };
  if (typeof path !== "string" || !/^\/[\w\-./~%]*$/.test(path)) {
    throw invalidArgument("path", 'must be a plain path, such as "/mcp".');
  }
  const { protocol, host, hostname, port } = toGateway(parameters.gateway ?? gatewayOf(agent));
  if (!LOOPBACK_HOST.test(hostname)) {
    return { url: `${protocol}//${canisterId}.${host}${path}`, headers };
  }
  // Not every system resolves names under localhost, so a local gateway is told in the query.
  const local = hostname.replace(/.+\.localhost$/, "localhost") + (port && `:${port}`);
  return { url: `${protocol}//${local}${path}?canisterId=${canisterId}`, headers };
}

/** Guessing mainnet for another network would send the key to whoever has the same id there. */
function gatewayOf(agent: Agent): string {
  const host = parseUrl((agent as { host?: unknown }).host);
  if (host && LOOPBACK_HOST.test(host.hostname)) return host.origin;
  if (host && MAINNET_HOST.test(host.hostname)) return MAINNET_GATEWAY;
  throw invalidArgument(
    "gateway",
    `is needed, since the agent does not show which network it is on. For mainnet give "${MAINNET_GATEWAY}".`,
  );
}

function toGateway(gateway: string): URL {
  const url = parseUrl(gateway);
  if (!url || url.href !== `${url.origin}/` || !/^https?:$/.test(url.protocol)) {
    throw invalidArgument("gateway", `must be an origin, such as "${MAINNET_GATEWAY}".`);
  }
  if (LOOPBACK_HOST.test(url.hostname)) return url;
  if (url.protocol === "http:") {
    throw invalidArgument("gateway", "must use https, or the key would travel in the clear.");
  }
  if (/^[\d.]+$|^\[/.test(url.hostname)) {
    throw invalidArgument("gateway", "must have a domain name, to put the canister's id before.");
  }
  return url;
}

function parseUrl(value: unknown): URL | undefined {
  try {
    return new URL(value as string);
  } catch {
    return undefined;
  }
}

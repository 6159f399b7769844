import { invalidArgument } from "../core/errors/kit-error.js";
import { describeValue, toText } from "../core/input.js";

export const MAINNET_HOST = "https://icp-api.io";
const MAINNET_DOMAINS = /(^|\.)(icp-api\.io|icp0\.io|ic0\.app|icp\.net)\.?$/;

export function isMainnetHost(host: string): boolean {
  return MAINNET_DOMAINS.test(new URL(host).hostname);
}

/** The message leaves out the value, since a URL may hold a password. */
export function toHost(value: string, argument: string): string {
  const text = toText(value, argument).trim();
  let url: URL | undefined;
  try {
    if (/^https?:\/\//i.test(text)) url = new URL(text);
  } catch {
    // Refused below.
  }
  // An agent would drop a path or credentials without a word.
  if (!url || url.href !== `${url.origin}/` || url.port === "0") {
    throw invalidArgument(
      argument,
      `must be a URL with a scheme and no path, such as http://127.0.0.1:4943 or ${MAINNET_HOST}.`,
    );
  }
  return url.origin;
}

/** Where to call a replica that listens on `bind`, an address with a port. */
export function hostOfBind(bind: string, argument: string): string {
  const address = toText(bind, argument).trim();
  const reachable = address.replace(/^0\.0\.0\.0:/, "127.0.0.1:").replace(/^\[::]:/, "[::1]:");
  if (/^[^/]+:[1-9]\d*$/.test(reachable)) return toHost(`http://${reachable}`, argument);
  const problem = `must be an address with a fixed port, but is ${describeValue(bind)}.`;
  throw invalidArgument(argument, problem);
}

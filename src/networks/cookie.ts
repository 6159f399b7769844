import { equalBytes } from "../core/bytes.js";
import { toText } from "../core/input.js";
import { checkedIn, configInvalid } from "./config.js";
import { toRootKeyPolicy } from "./root-key.js";
import type { RootKeyPolicy } from "./types.js";

export const COOKIE_SOURCE = "the ic_env cookie";
// Not "ic", even with mainnet's key: the page may belong to a test deployment, and must not be
// given the ids that a project's files have for production.
export const COOKIE_NETWORK = "ic_env";

/** What an asset canister under icp-cli tells its pages. */
export interface CanisterCookie {
  rootKey: RootKeyPolicy;
  values: ReadonlyMap<string, string>;
}

/** The cookie names no network, so its root key has to show where it comes from. */
export function isCookieOf(rootKey: RootKeyPolicy, { rootKey: own }: CanisterCookie): boolean {
  return own.kind === "pinned" && rootKey.kind === "pinned"
    ? equalBytes(own.key, rootKey.key)
    : (own.kind === "mainnet") === (rootKey.kind === "mainnet");
}

function splitPair(pair: string): [string, string] {
  const [name = "", ...value] = pair.split("=");
  return [name.trim(), value.join("=").trim()];
}

/** Finds `ic_env` among the cookies of `document.cookie`. */
export function parseCookie(cookies: string): CanisterCookie | undefined {
  const pairs = toText(cookies, "cookie").split(";").map(splitPair);
  // The cookie is set with no path, so each folder of a site gets a copy. Browsers put that of the
  // deepest folder first, which is the one that came with the page; the others may be stale.
  const encoded = pairs.find(([name]) => name === "ic_env")?.[1];
  if (encoded === undefined) return undefined;
  let values: Map<string, string>;
  try {
    values = new Map(decodeURIComponent(encoded).split("&").map(splitPair));
  } catch (cause) {
    throw configInvalid(COOKIE_SOURCE, "the value is not URL-encoded.", cause);
  }
  const key = values.get("ic_root_key") ?? "";
  return { rootKey: checkedIn(COOKIE_SOURCE, () => toRootKeyPolicy(key, "ic_root_key")), values };
}

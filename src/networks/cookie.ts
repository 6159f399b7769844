import { toText } from "../core/input.js";
import { checkedIn, configInvalid } from "./config.js";
import { toRootKeyPolicy } from "./root-key.js";
import type { RootKeyPolicy } from "./types.js";

export const COOKIE_SOURCE = "the ic_env cookie";

/** What an asset canister under icp-cli tells its pages. */
export interface CanisterCookie {
  rootKey: RootKeyPolicy;
  values: ReadonlyMap<string, string>;
}

function splitPair(pair: string): [string, string] {
  const [name = "", ...value] = pair.split("=");
  return [name.trim(), value.join("=").trim()];
}

/** Finds `ic_env` among the cookies of `document.cookie`. */
export function parseCookie(cookies: string): CanisterCookie | undefined {
  const pairs = toText(cookies, "cookie").split(";").map(splitPair);
  const [encoded, other] = new Set(pairs.filter(([name]) => name === "ic_env").map(([, v]) => v));
  if (encoded === undefined) return undefined;
  if (other !== undefined) {
    throw configInvalid(COOKIE_SOURCE, "two values compete. Clear this site's cookies.");
  }
  let values: Map<string, string>;
  try {
    values = new Map(decodeURIComponent(encoded).split("&").map(splitPair));
  } catch (cause) {
    throw configInvalid(COOKIE_SOURCE, "the value is not URL-encoded.", cause);
  }
  const key = values.get("ic_root_key") ?? "";
  return { rootKey: checkedIn(COOKIE_SOURCE, () => toRootKeyPolicy(key, "ic_root_key")), values };
}

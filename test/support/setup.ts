import fc from "fast-check";
import { afterEach, expect } from "vitest";
import { takeWarnings } from "./warnings.js";
import "./known-signatures.js";

fc.configureGlobal({ seed: 137 });

// An HttpAgent that is given no `fetch` and no host talks to mainnet.
const platformFetch = globalThis.fetch;
globalThis.fetch = (input, init) => {
  const { hostname } = new URL(input instanceof Request ? input.url : input);
  if (!["127.0.0.1", "localhost", "[::1]"].includes(hostname)) {
    throw new Error(`Tests may reach loopback only, not ${hostname}`);
  }
  return platformFetch(input, init);
};

// A job that passed its own parameters on to another call would warn users of keys that it does use.
afterEach(() => expect(takeWarnings()).toEqual([]));

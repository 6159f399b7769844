import { checkNames } from "../core/names.js";
import type { Network, ResolveNetworkParameters } from "./types.js";

const NAMES = {
  network: "environment networkName name",
  canisters: "canisterNames",
  networks: "",
  env: "",
  envPrefix: "",
  files: "projectFiles dfxFiles",
  cookie: "cookies",
  origin: "",
};

/** Runs before the network is `resolved` and after, since a key that names the same one is not lost. */
export function checkNetworkNames(parameters: ResolveNetworkParameters, resolved?: string): void {
  checkNames(parameters, NAMES, undefined, (key, value, name) => {
    if (name !== "network") return true;
    const { env, files, cookie, networks } = parameters;
    if (resolved ? value === resolved : (env ?? files ?? cookie)) return false;
    // Too many objects have a `name` for it to count, unless it is a network's.
    return (
      key !== "name" || ["local", "ic", ...Object.keys(networks ?? {})].includes(value as string)
    );
  });
}

/** Refuses a part of a definition at the top level, unless it says what was resolved anyway. */
export function checkDefinitionParts(parameters: object, network: Network): void {
  const { name, host, rootKey, canisterIds } = network;
  const key = String("key" in rootKey && rootKey.key);
  const agrees: Record<string, (value: never) => boolean> = {
    host: (given: string) => String(given).replace(/\/$/, "") === host,
    rootKey: (given: { kind?: string; key?: Uint8Array }) =>
      given.kind
        ? given.kind === rootKey.kind && String(given.key ?? false) === key
        : ArrayBuffer.isView(given) && (given as Uint8Array).join() === key,
    isLocal: (given: boolean) => rootKey.kind === "pinned" || given === (rootKey.kind === "fetch"),
    canisterIds: (given: Record<string, string>) =>
      Object.entries(canisterIds).every(([canister, id]) => String(given[canister] ?? id) === id),
  };
  for (const [part, isSame] of Object.entries(agrees)) {
    const names = { [`networks.${name}.${part}`]: part };
    checkNames(parameters, names, undefined, (_, value) => !isSame(value as never));
  }
}

import type { BytesInput, PrincipalInput } from "../core/input.js";

/** Where a network is. With nothing set, it is one more deployment on mainnet. */
export interface NetworkDefinition {
  /** The URL of the replica or API node. By default the project's, then its tool's, or mainnet's. */
  host?: string | undefined;
  /** Declares a replica that you run yourself, whose root key may be fetched from `host`. */
  isLocal?: boolean | undefined;
  /** The root key of a network other than mainnet: 133 bytes of DER. */
  rootKey?: BytesInput | undefined;
  /** Canister ids by name. They come before every other source. */
  canisterIds?: Readonly<Record<string, PrincipalInput>> | undefined;
}

/** The files of a dfx or icp-cli project by their path in it. JSON may be text or parsed. */
export interface DfxFiles {
  /** Gives `networks`, and the ids of remote canisters. */
  "dfx.json"?: string | object | undefined;
  /** Gives ids by canister and network. */
  "canister_ids.json"?: string | object | undefined;
  /** The text of the file of variables that dfx writes. */
  ".env"?: string | undefined;
  /** The text of the project's own `.env`, where dfx writes to another file. */
  "./.env"?: string | undefined;
  /** Gives the ids on the network that its folder is named for. */
  [path: `.dfx/${string}/canister_ids.json`]: string | object | undefined;
  /** Tells when a playground lent each canister. */
  [path: `.dfx/${string}/canister_timestamps.json`]: string | object | undefined;
  /** Gives `environments` and `networks`. It has to be parsed. */
  "icp.yaml"?: object | undefined;
  /** Gives the ids in the environment that it is named for. */
  [path: `.icp/${"cache" | "data"}/mappings/${string}.ids.json`]: string | object | undefined;
  /** Gives the port of a network that icp-cli is running. */
  [path: `.icp/cache/networks/${string}/descriptor.json`]: string | object | undefined;
}

/** The same as {@link DfxFiles}, which also holds icp-cli's. */
export type ProjectFiles = DfxFiles;

/** Parameters of {@link resolveNetwork}. Only what is passed here is searched. */
export interface ResolveNetworkParameters<Canister extends string = string> {
  /**
   * `"local"`, `"ic"`, or a declared network or environment. By default `ICP_ENVIRONMENT` or
   * `DFX_NETWORK`, then the cookie's network.
   */
  network?: string | undefined;
  /** The canisters to find ids for, by their names in the project. */
  canisters?: readonly Canister[] | undefined;
  /** Declares networks by name, or amends `local`, `ic` and those of the project. */
  networks?: Readonly<Record<string, NetworkDefinition>> | undefined;
  /** Variables, such as `process.env` or `import.meta.env`. */
  env?: object | undefined;
  /** A bundler's prefix besides `VITE_`, `NEXT_PUBLIC_`, `REACT_APP_` and `PUBLIC_`. */
  envPrefix?: string | undefined;
  /** A project's files: imported by a bundler, or from `readProject` in Node. */
  files?: DfxFiles | undefined;
  /** `document.cookie`, for the `ic_env` cookie of an asset canister. */
  cookie?: string | undefined;
  /** The host for a cookie whose root key is not mainnet's. By default the page's origin. */
  origin?: string | undefined;
}

/**
 * The key that a network's certificates are verified against: mainnet's, which agents have built
 * in; a given one; or, for a local network only, whichever the host presents.
 */
export type RootKeyPolicy =
  { kind: "mainnet" } | { kind: "pinned"; key: Uint8Array } | { kind: "fetch" };

/** A network, and the canisters on it. */
export interface Network<Canister extends string = string> {
  /** Its name; `"ic_env"` if only the cookie told of it. */
  name: string;
  /** The origin to send requests to. */
  host: string;
  /** How its root key is known. For an agent, pass the network to `toAgentOptions`. */
  rootKey: RootKeyPolicy;
  /** The id of each canister asked for. */
  canisterIds: Record<Canister, string>;
  /** Where each id was found, for a log. */
  sources: Record<Canister, string>;
}

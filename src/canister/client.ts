import type { IDL } from "@dfinity/candid";
import { methodsOf, type IdlFactory } from "../core/candid/idl.js";
import type { TypedIdlFactory } from "../core/candid/typed-idl.js";
import { Connection, type ClientConfig, type ReadOptions } from "../core/connection.js";
import { invalidArgument, messageOf } from "../core/errors/kit-error.js";
import { toBoolean } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import { checkCallOptions } from "../core/transport/options.js";
import * as keysOf from "../generated/parameters/index.js";
import { callMethod, type CallSettings } from "./call.js";

/** How a canister client makes its calls. `certified` and `asCaller` concern only queries. */
export interface CanisterCallOptions extends ReadOptions {
  /**
   * For a query whose answer depends on who asks: it goes through `agent` even if there is a
   * `readAgent` of another principal, and then as a certified call. Default false.
   */
  asCaller?: boolean | undefined;
  /**
   * A variant's case that the interface lacks comes as `{}`, **which its type does not show**, for
   * {@link unknownCaseOf} to read. By default it empties the `opt` around it, or fails the reply.
   */
  tolerant?: boolean | undefined;
}

/** Parameters of {@link createCanisterClient}. Its options hold for every call. */
export interface CanisterClientConfig<Service = unknown> extends ClientConfig, CanisterCallOptions {
  /** From the canister's generated bindings, or from `ic-governance-kit/idl`, which types the client. */
  idlFactory: IdlFactory | TypedIdlFactory<Service>;
}

/** One method of a canister. Several results come as a tuple, and none as `undefined`. */
export interface CanisterMethod<Args extends unknown[] = unknown[], Result = unknown> {
  /** Calls the method. */
  (...args: Args): Promise<Result>;
  /**
   * The same method, with these settings in place of the client's.
   *
   * @example
   * ```ts
   * const balance = await app.balance.withOptions({ certified: true, signal })(account);
   * ```
   */
  withOptions(
    options: CanisterCallOptions & Partial<ClientConfig>,
  ): (...args: Args) => Promise<Result>;
}

/** The methods of a service, and nothing else, so that no name is taken. */
export type CanisterClient<Service = Record<string, CanisterMethod>> = {
  [Name in keyof Service]: Service[Name] extends (...args: infer Args) => Promise<infer Result>
    ? CanisterMethod<Args, Result>
    : never;
};

type Options = CanisterCallOptions & Partial<ClientConfig>;
// Options of an Actor that change what is sent.
const UNSUPPORTED = ["effectiveCanisterId", "nonce", "callTransform", "queryTransform"];

function toCallSettings(config: ClientConfig & CanisterCallOptions): CallSettings {
  for (const name of UNSUPPORTED) {
    if (config[name as keyof Options] != null) throw invalidArgument(name, "needs an Actor.");
  }
  return {
    connection: new Connection(config),
    ...checkCallOptions(config),
    asCaller: toBoolean(config.asCaller ?? false, "asCaller"),
    tolerant: toBoolean(config.tolerant ?? false, "tolerant"),
  };
}

function toMethods(idlFactory: IdlFactory): ReadonlyMap<string, IDL.FuncClass> {
  try {
    return methodsOf(idlFactory);
  } catch (error) {
    const { cause } = error as Error;
    const problem = `must be that of a canister's bindings (${messageOf(cause)}).`;
    throw invalidArgument("idlFactory", problem, cause);
  }
}

/**
 * `await` takes anything with a `then` for a promise, and would call a canister's method of that
 * name. No Candid value is a function, so that call is told apart, and gives the client.
 */
function keepFromAwait(client: Record<string, unknown>): void {
  const method = client.then as CanisterMethod;
  const then = (...args: unknown[]): unknown => {
    if (typeof args[0] !== "function") return method(...args);
    // Resolving looks for `then` once more, at once.
    client.then = undefined;
    try {
      return (args[0] as (client: object) => unknown)(client);
    } finally {
      client.then = then;
    }
  };
  client.then = Object.assign(then, method);
}

/**
 * Makes a client of any canister, which is called as an `Actor` is. An update runs at most once, a
 * query is retried, and arguments are checked before anything is sent. Making it sends nothing.
 *
 * @example
 * ```ts
 * const app = createCanisterClient<_SERVICE>({ agent, canisterId, idlFactory });
 * const greeting = await app.greet("world");
 * ```
 */
export function createCanisterClient<Service = Record<string, CanisterMethod>>(
  parameters: CanisterClientConfig<Service>,
): CanisterClient<Service> {
  checkParameters(parameters, keysOf.createCanisterClient);
  const config = { ...parameters };
  const usual = toCallSettings(config);

  const toMethod = (name: string, func: IDL.FuncClass): CanisterMethod =>
    Object.assign((...args: unknown[]) => callMethod(name, func, args, usual), {
      withOptions(options: Options) {
        checkParameters(
          options,
          { ...keysOf.createCanisterClient, name: "withOptions" },
          usual.connection,
        );
        // An option that is undefined must not undo the client's `certified`.
        const given = Object.entries(options).filter(([, value]) => value != null);
        const settings = toCallSettings({ ...config, ...Object.fromEntries(given) });
        return (...args: unknown[]) => callMethod(name, func, args, settings);
      },
    });
  const methods = toMethods(config.idlFactory);
  const client = Object.fromEntries(
    [...methods].map(([name, func]) => [name, toMethod(name, func)]),
  );
  if (methods.has("then")) keepFromAwait(client);
  return client as CanisterClient<Service>;
}

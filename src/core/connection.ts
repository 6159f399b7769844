import { isKitError, KitError } from "./errors/kit-error.js";
import { checkCallback, type PrincipalInput } from "./input.js";
import type { Method } from "./service.js";
import type { Agent } from "./transport/agent.js";
import { canisterNowNs } from "./transport/clock.js";
import { checkCallOptions, type TransportOptions } from "./transport/options.js";
import { sendRead } from "./transport/read.js";
import { isTransient } from "./transport/retry.js";
import { callerRoute, openSigningRoute, principalOf, type Route } from "./transport/route.js";
import { checkSigner } from "./transport/signer.js";
import { outcomeUnknown, sendUpdate } from "./transport/update.js";

/** What every client's `create` takes. */
export interface ClientConfig {
  /** An agent of @dfinity/agent 3, of @icp-sdk/core 5 or 6, or from a wallet. */
  agent: Agent;
  /**
   * Makes the reads in place of `agent`, so that they are no prompts in a wallet. An anonymous
   * `HttpAgent` of the same network will do. The caller is still the principal of `agent`.
   */
  readAgent?: Agent | undefined;
  /** The canister to talk to. */
  canisterId: PrincipalInput;
  /** Deadlines, retries and concurrency. The defaults suit mainnet. */
  transport?: TransportOptions | undefined;
  /**
   * Called once for each key that a call ignores. A function that takes this client reports its unused
   * keys here too. The default is `console.warn`. If the callback throws, the call fails with that
   * error and sends nothing.
   */
  onWarning?: ((message: string) => void) | undefined;
}

/** What every method accepts. */
export interface CallOptions {
  /**
   * Stops the wait at once, with `ABORTED`. An update that was already sent cannot be recalled, and
   * gives `OUTCOME_UNKNOWN`.
   */
  signal?: AbortSignal | undefined;
}

/** What every read accepts. */
export interface ReadOptions extends CallOptions {
  /**
   * Reads through consensus and verifies the subnet's certificate, which takes a second or two.
   * By default a read is a query, which one node answers and signs.
   */
  certified?: boolean | undefined;
}

// Carries the caller of a job through the config of a client that the job makes for itself.
const CALLER = /* @__PURE__ */ Symbol();
type Config = ClientConfig & { [CALLER]?: Promise<string> };

/** One canister through a client's agents: all that a client needs of the network. */
export class Connection {
  readonly canisterId: string;
  readonly #config: Config;
  /** The route of updates, and of reads that need the caller. */
  readonly route: Route;
  /** The route of reads that anyone may make. */
  readonly reader: Route;
  readonly onWarning: ClientConfig["onWarning"];

  constructor(config: Config) {
    checkCallback((this.onWarning = config.onWarning ?? undefined), "onWarning");
    this.#config = { ...config };
    this.route = openSigningRoute(config);
    this.reader = this.route.reader ?? this.route;
    this.canisterId = this.route.canisterId;
  }

  /**
   * A connection whose updates are signed by the agent's present principal, or not at all, as are
   * its reads that need the caller, and those of clients made from its `configFor`. A method that
   * awaits anything before either takes one first.
   */
  forCaller(): Connection {
    return new Connection({ ...this.#config, [CALLER]: this.caller() });
  }

  /** The config for a client of another canister, through the same agents. */
  configFor(canisterId: PrincipalInput): ClientConfig {
    return { ...this.#config, canisterId };
  }

  /** Another canister, through the same agents and for the same caller. */
  to(canisterId: PrincipalInput): Connection {
    return new Connection(this.configFor(canisterId));
  }

  /** A query, or a certified call if asked. Either is retried, so it must change nothing. */
  async read<Args extends unknown[], Reply>(
    method: Method<Args, Reply>,
    args: NoInfer<Args>,
    options: ReadOptions = {},
  ): Promise<Reply> {
    return method.decode(await this.readBytes(method, args, options), this.canisterId);
  }

  /** For a reply that comes in several shapes: decode the bytes with one method after another. */
  async readBytes<Args extends unknown[]>(
    method: Method<Args, unknown>,
    args: NoInfer<Args>,
    options: ReadOptions = {},
  ): Promise<Uint8Array> {
    const { signal, certified } = checkCallOptions(options);
    const { name, standard, needsCaller } = method;
    const caller = needsCaller ? this.#config[CALLER] : undefined;
    const request = { method: name, standard, needsCaller, caller, arg: method.encode(args) };
    const route = needsCaller ? await callerRoute(this.route) : this.reader;
    // Wallets and devices sign only updates.
    const reply = await sendRead(route, request, certified || route !== this.reader, signal);
    // No pin holds a query to its signer.
    if (caller) await this.checkCaller();
    return reply;
  }

  /** Whether reads are answered as to the caller, so that they show what is private. */
  async readsAsCaller(): Promise<boolean> {
    return (await callerRoute(this.route)) === this.reader;
  }

  /**
   * Runs an update at most once. Any error but `OUTCOME_UNKNOWN` means that it was never run, or
   * that the network rejected it.
   */
  update<Args extends unknown[], Reply>(
    method: Method<Args, Reply>,
    args: NoInfer<Args>,
    options: CallOptions = {},
  ): Promise<Reply> {
    return this.updateWith(method, args, options, (reply) => method.decode(reply, this.canisterId));
  }

  /**
   * Like `update`, with a reader of its own for the reply. The call has run by then, so whatever
   * the reader throws becomes `OUTCOME_UNKNOWN`: throw a canister's refusal outside it. Unless
   * `isPinned`, the agent may have signed the update twice, and the reply may be to the second.
   */
  async updateWith<Args extends unknown[], Result>(
    method: Method<Args, unknown>,
    args: NoInfer<Args>,
    options: CallOptions,
    readReply: (reply: Uint8Array, isPinned: boolean) => Result,
  ): Promise<Result> {
    const { signal } = checkCallOptions(options);
    const request = { method: method.name, standard: method.standard, arg: method.encode(args) };
    const { reply, requestId, isPinned } = await sendUpdate(
      this.route,
      request,
      this.caller(),
      signal,
    );
    try {
      return readReply(reply, isPinned);
    } catch (cause) {
      throw outcomeUnknown(this.route, method.name, requestId, cause);
    }
  }

  /** The principal that the agent signs as, as text. */
  caller(): Promise<string> {
    const caller = this.#config[CALLER] ?? principalOf(this.route);
    // It may be noted long before it is awaited. The step that needs it reports a logged-out agent.
    caller.catch(() => undefined);
    return caller;
  }

  /** For a step that a job leaves to a client of the user's. Throws if the caller has changed. */
  async checkCaller(): Promise<void> {
    await checkSigner(this.route, await this.caller());
  }

  /** The time as canisters see it, even if this device's clock is off. */
  nowNs(options: CallOptions = {}): Promise<bigint> {
    return canisterNowNs(this.reader, options.signal);
  }

  /** `problem` continues a sentence that begins with the method's reply. */
  unexpectedReply(method: string, problem: string): KitError<"UNEXPECTED_REPLY"> {
    const { canisterId } = this;
    const message = `The reply of ${method} on ${canisterId} ${problem}`;
    return new KitError("UNEXPECTED_REPLY", message, { details: {}, canisterId, method });
  }
}

/** Whether a watcher should wait and ask again after this error of a read, rather than end. */
export function isOutage(error: unknown): error is KitError {
  if (!isKitError(error)) return false;
  // A boundary node answers a temporary block with HTTP 403.
  if (isKitError(error, "REQUEST_REFUSED")) return error.details.httpStatus === 403;
  return (
    isTransient(error) || ["TIMEOUT", "CANISTER_STOPPED", "CERTIFICATE_STALE"].includes(error.code)
  );
}

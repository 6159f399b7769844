import { requestIdOf } from "@dfinity/agent";
import { equalBytes } from "../bytes.js";
import { KitError } from "../errors/kit-error.js";
import { NS_PER_MS } from "../time.js";
import type { Envelope, Expiry, Paths, Unsigned, WireAgent } from "./agent.js";
import { loginExpired } from "./agent-errors.js";
import { HARMLESS_SKEW_MS, nowNs } from "./clock.js";
import { checkSame } from "./signer.js";

const MAX_LIFETIME_MS = 300_000;

/**
 * One update, held to a single signer and request id however often it is signed.
 *
 * On some errors an HttpAgent signs an update anew, with a new nonce and expiry, and the network
 * runs it a second time. Restoring both keeps the request id, which the network runs once. That
 * also makes resending safe.
 */
export class Pin {
  /** A copy that no other call has, by which the agent's hooks recognise this one. */
  readonly arg: Uint8Array;
  /** The id of what was sent, which an identity may have added to. */
  requestId: Uint8Array | undefined;
  /** Whether the update came by. It does not if a transform copies `arg`, or another agent sends it. */
  isHeld = false;
  /** Proves that nothing went out only if `isHeld`. */
  mayBeSent = false;
  /** Rejects if the login or the request had expired, when the agent would still be retrying. */
  readonly refusal: Promise<never>;
  #refuse: (error: Error) => void = () => undefined;
  readonly #agent: WireAgent;
  readonly #clockOffsetMs: number;
  readonly #signerCheck: Promise<void>;
  #first: Unsigned["body"] | undefined;
  #isReleased = false;

  /** `signerCheck` must begin in the same tick as the call, to see the identity that it takes. */
  constructor(agent: WireAgent, arg: Uint8Array, signerCheck: Promise<void>, clockOffsetMs = 0) {
    this.arg = new Uint8Array(arg);
    this.refusal = new Promise((_, reject) => (this.#refuse = reject));
    this.#agent = agent;
    this.#signerCheck = signerCheck;
    signerCheck.catch(() => undefined);
    this.#clockOffsetMs = clockOffsetMs;
  }

  /** Undefined until the update goes to the identity for signing. */
  get expiresAtNs(): bigint | undefined {
    return this.#first?.ingress_expiry.toBigInt();
  }

  /** From here on the agent cannot sign or send this update, even if it is still trying to. */
  release(): void {
    this.#isReleased = true;
  }

  /** Puts a request on the network's clock. `syncTime` would, but an agent syncs itself only once. */
  correctExpiry(body: Unsigned["body"]): void {
    const skewMs = this.#clockOffsetMs - (this.#agent.getTimeDiffMsecs?.() ?? 0);
    if (Math.abs(skewMs) <= HARMLESS_SKEW_MS) return;
    const expiry = body.ingress_expiry;
    const SameClass = expiry.constructor as new (ns: bigint) => Expiry;
    body.ingress_expiry = new SameClass(expiry.toBigInt() + BigInt(skewMs) * NS_PER_MS);
  }

  async beforeSigning({ body, request }: Unsigned): Promise<void> {
    this.isHeld = true;
    await this.#signerCheck;
    this.#throwIfReleased();
    if (!this.#first) this.correctExpiry(body);
    const first = (this.#first ??= body);
    checkSame(first.sender.toText(), body.sender.toText());
    body.nonce = first.nonce;
    body.ingress_expiry = first.ingress_expiry;
    // Whatever an identity makes of the body, nothing goes out before this has been read.
    const { method } = request;
    Object.defineProperty(request, "method", {
      get: () => {
        this.#throwIfReleased();
        this.mayBeSent = true;
        return method;
      },
    });
  }

  beforeSending({ content, sender_delegation: chain }: Envelope): void {
    const now = nowNs(this.#clockOffsetMs);
    if (!this.mayBeSent) {
      if (chain?.some(({ delegation }) => delegation.expiration < now)) this.#stop(loginExpired());
      if ((this.expiresAtNs ?? now) < now) {
        const message = "The request expired while it was being signed, and was not sent.";
        this.#stop(new KitError("TIMEOUT", message, { details: { timeoutMs: MAX_LIFETIME_MS } }));
      }
    }
    this.#throwIfReleased();
    const id = requestIdOf(content);
    if (!equalBytes(id, (this.requestId ??= id))) throw new Error("The update has changed.");
  }

  #stop(error: KitError): void {
    this.release();
    this.#refuse(error);
  }

  #throwIfReleased(): void {
    if (this.#isReleased) throw new Error("The update was given up.");
  }
}

/** The SDK's hooks in one HttpAgent. They leave alone every request that is not ours. */
class Pins {
  /** How many queries and `read_state` requests have passed the app's transforms. */
  readsPassed = 0;
  readonly #agent: WireAgent;
  readonly #byArg = new WeakMap<Uint8Array, Pin>();
  readonly #byPaths = new WeakMap<Paths["paths"], (body: Unsigned["body"]) => Promise<void>>();

  constructor(agent: WireAgent) {
    this.#agent = agent;
    const pin = (unsigned: Unsigned): Promise<void> =>
      Promise.resolve(this.#byArg.get(unsigned.body.arg)?.beforeSigning(unsigned));
    const park = ({ body }: Unsigned): Promise<void> => {
      this.readsPassed++;
      return Promise.resolve(this.#byPaths.get(body.paths)?.(body));
    };
    agent.addTransform?.("update", pin, -Infinity);
    agent.addTransform?.("query", park, -Infinity);
    // Transforms run before the identity. Only the log shows a request as it is sent.
    agent.log?.subscribe((_, sent) =>
      this.#byArg
        .get(sent?.body?.content?.arg as Uint8Array)
        ?.beforeSending(sent?.body as Envelope),
    );
  }

  create(arg: Uint8Array, signerCheck: Promise<void>, clockOffsetMs: number | undefined): Pin {
    const pin = new Pin(this.#agent, arg, signerCheck, clockOffsetMs);
    this.#byArg.set(pin.arg, pin);
    return pin;
  }

  /**
   * Begins a `read_state` request, which takes the agent's present identity, and parks it short of
   * signing. So that identity can be asked later, and a device shows no prompt unless it is.
   */
  reserveQuestion(pin: Pin): (path: Uint8Array[]) => Promise<unknown> | undefined {
    const paths: Paths["paths"] = [];
    let proceed: () => void;
    const parked = new Promise<void>((resolve) => (proceed = resolve));
    this.#byPaths.set(paths, (body) => (pin.correctExpiry(body), parked));
    const question = this.#agent.createReadStateRequest?.({ paths });
    question?.catch(() => undefined);
    return (path) => {
      paths[0] = path;
      proceed();
      return question;
    };
  }
}

const hooked = /* @__PURE__ */ new WeakMap<WireAgent, Pins>();

/** Gives nothing for an agent without transforms, such as a wallet's. */
export function pinsOf(agent: WireAgent): Pins | undefined {
  if (agent.addTransform && !hooked.has(agent)) hooked.set(agent, new Pins(agent));
  return hooked.get(agent);
}

import { requestIdOf } from "@dfinity/agent";
import type { CallContent, WireAgent } from "./agent.js";

/** One update, held to a single request id however often it is signed. */
export class Pin {
  /** A copy that no other call has, by which the agent's transform recognises this one. */
  readonly arg: Uint8Array;
  #first: CallContent | undefined;
  #isReleased = false;

  constructor(arg: Uint8Array) {
    this.arg = new Uint8Array(arg);
  }

  get requestId(): Uint8Array | undefined {
    return this.#first && requestIdOf(this.#first);
  }

  get expiresAtNs(): bigint | undefined {
    return this.#first?.ingress_expiry.toBigInt();
  }

  /** From here on the agent cannot sign this update, even if it is still trying to. */
  release(): void {
    this.#isReleased = true;
  }

  hold(content: CallContent): void {
    if (this.#isReleased) throw new Error("The update was given up before it was signed.");
    const first = (this.#first ??= content);
    if (content.sender.toText() !== first.sender.toText()) {
      throw new Error("The agent's identity changed during the update.");
    }
    content.nonce = first.nonce;
    content.ingress_expiry = first.ingress_expiry;
  }
}

/**
 * On some errors an HttpAgent signs an update anew, with a new nonce and expiry, and the network
 * runs it a second time. A transform that restores both keeps the request id, which the network
 * runs once. That also makes resending safe, and tells the id before any response has come.
 * The transform leaves alone every request that is not ours.
 */
export class Pins {
  readonly #agent: WireAgent;
  #byArg: WeakMap<Uint8Array, Pin> | undefined;

  constructor(agent: WireAgent) {
    this.#agent = agent;
  }

  /** Gives nothing for an agent without transforms, such as a wallet's. */
  create(arg: Uint8Array): Pin | undefined {
    if (!this.#agent.addTransform) return undefined;
    if (!this.#byArg) {
      const byArg = (this.#byArg = new WeakMap<Uint8Array, Pin>());
      const transform = ({ body }: { body: CallContent }): Promise<void> =>
        Promise.resolve(byArg.get(body.arg)?.hold(body));
      this.#agent.addTransform("update", transform, -Infinity);
    }
    const pin = new Pin(arg);
    this.#byArg.set(pin.arg, pin);
    return pin;
  }
}

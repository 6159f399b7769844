// A small ICRC-49 signer of our own, behind the real `Signer` and `SignerAgent`.
import { Cbor, HttpAgent } from "@icp-sdk/core/agent";
import { Principal } from "@icp-sdk/core/principal";
import { Signer } from "@icp-sdk/signer";
import { SignerAgent } from "@icp-sdk/signer/agent";

// The library needs this, which Node has from version 22 on.
Promise.withResolvers ??= () => {
  const resolvers = {};
  const promise = new Promise((resolve, reject) => Object.assign(resolvers, { resolve, reject }));
  return { promise, ...resolvers };
};

const base64 = (bytes) => Buffer.from(bytes).toString("base64");

export class Wallet {
  /** The method of each call that was put to the user. */
  prompts: string[] = [];
  /** The user: may take time, and gives an ICRC-25 error code to answer with, or nothing to sign. */
  decide: (method: string) => unknown = () => undefined;
  /** An error code to answer with after the call has run. */
  errorAfterCall: number | undefined;
  /** Opens the wallet's window. */
  open: () => unknown = () => undefined;
  readonly agent: SignerAgent;
  readonly #network;
  readonly #identities;

  /** The first identity is the account that the app has chosen. */
  constructor({ host, rootKey, fetch }, ...identities) {
    this.#network = { host, rootKey, fetch, retryTimes: 0 };
    this.#identities = identities;
    const transport = { establishChannel: async () => (await this.open(), this.#channel()) };
    this.agent = SignerAgent.createSync({
      signer: new Signer({ transport, autoCloseTransportChannel: false }),
      account: accountOf(identities[0]),
      agent: HttpAgent.createSync(this.#network),
    });
  }

  #channel() {
    const listeners = { response: new Set(), close: new Set() };
    return {
      closed: false,
      close: async () => listeners.close.forEach((listener) => listener()),
      addEventListener(event, listener) {
        listeners[event].add(listener);
        return () => listeners[event].delete(listener);
      },
      send: async ({ id, params }) => {
        const answer = { jsonrpc: "2.0", id, ...(await this.#answer(params)) };
        listeners.response.forEach((listener) => listener(answer));
      },
    };
  }

  async #answer({ canisterId, sender, method, arg }) {
    const refusal = (code) => ({ error: { code, message: `Error ${code}` } });
    this.prompts.push(method);
    const code = await this.decide(method);
    if (code) return refusal(code);
    const identity = this.#identities.find((one) => one.getPrincipal().toText() === sender);
    const agent = HttpAgent.createSync({ ...this.#network, identity });
    const fields = { methodName: method, arg: new Uint8Array(Buffer.from(arg, "base64")) };
    const { requestDetails, response } = await agent.call(canisterId, fields);
    if (this.errorAfterCall) return refusal(this.errorAfterCall);
    const contentMap = base64(Cbor.encode(requestDetails));
    return { result: { contentMap, certificate: base64(response.body.certificate) } };
  }
}

export function accountOf(identity): Principal {
  return Principal.fromText(identity.getPrincipal().toText());
}

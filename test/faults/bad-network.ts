import { LocalReplica, testIdentity } from "ic-governance-kit/testing";
import { logIn, prompting } from "../support/logins.js";

const USER = testIdentity(1);
const STRANGER = testIdentity(7);
const LOGIN = await logIn(USER, new Date(Date.now() + 86_400_000));
const EXPIRED_LOGIN = await logIn(USER, new Date(Date.now() - 86_400_000));

// These last until the user signs in again.
const OF_THE_LOGIN = [
  { kind: "loginExpires" },
  { kind: "expiredLogin" },
  { kind: "otherIdentity" },
];
const EVERYWHERE = [
  ...OF_THE_LOGIN,
  { kind: "loseRequest" },
  { kind: "loseResponse" },
  { kind: "httpError", status: 429 },
  { kind: "httpError", status: 503 },
  { kind: "forgedCertificate" },
];
const ON_CALLS = [...EVERYWHERE, { kind: "stopped" }, { kind: "trap" }, { kind: "replyTooLarge" }];
const FAULTS = {
  readState: EVERYWHERE,
  query: ON_CALLS,
  update: [
    ...ON_CALLS,
    { kind: "accepted", polls: 2 },
    { kind: "processing" },
    { kind: "missingStatus" },
    { kind: "sleepPastExpiry" },
    { kind: "outage" },
    { kind: "abort" },
    { kind: "late" },
    { kind: "overtaken" },
  ],
};
const KINDS = { query: "query", call: "update", read_state: "readState" };
const PAYING =
  /manage_neuron|icrc2_approve|icrc137_request_veto|icrc127_create_bounty|transfer(?!s)/;

/** A linear congruential generator, stirred so that neighbouring seeds part at once. */
function randomFrom(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}

/** A replica behind a network that strikes requests at random, and those that pay most of all. */
export class BadNetwork {
  replica;
  agent;
  identity = USER;
  isCalm = false;
  #random;
  #tally;
  #late = [];
  #outage = 0;
  #loginExpiredAt;
  #controller = new AbortController();

  constructor(seed, tally) {
    this.#random = randomFrom(seed);
    this.#tally = tally;
    this.replica = LocalReplica.create({ delegation: this.pick(["none", "flat", "sharded"]) });
    this.replica.setClientClockError({ ms: this.pick([0, 0, 600_000, -600_000]) });
    this.restart();
  }

  /** Makes a new agent, as a program does after a crash or a reload. */
  restart() {
    this.agent = this.replica.createAgent({
      fetch: (url, init) => this.#fetch(url, init),
      retryTimes: this.pick([0, 3]),
      backoffStrategy: () => ({ next: () => 0 }),
    });
    this.signIn();
  }

  /** Gives the agent a fresh login, whose user now and then declines to sign a payment. */
  signIn() {
    this.#loginExpiredAt = undefined;
    const ask = ({ body }) => {
      if (this.isCalm || !PAYING.test(body.method_name) || this.#random() > 0.1) return;
      this.#tally("fault declined");
      throw new Error("The user declined");
    };
    this.agent.replaceIdentity(prompting(LOGIN, ask));
  }

  /** The payments that someone other than the user has signed. */
  get strangersPayments() {
    const stranger = STRANGER.getPrincipal().toText();
    return this.replica.calls.filter(
      ({ caller, method }) => caller === stranger && PAYING.test(method),
    );
  }

  pick(choices) {
    return choices[Math.floor(this.#random() * choices.length)];
  }

  /** A signal for one operation, which the network may fire while a request is under way. */
  signal() {
    return (this.#controller = new AbortController()).signal;
  }

  /** Delivers what was held up, then lets every request expire. After this the state is final. */
  async settle() {
    await new Promise((resolve) => setTimeout(resolve, 5));
    for (const deliver of this.#late.splice(0)) await deliver();
    const aheadMs = Number(this.replica.timeNs / 1_000_000n) - Date.now();
    this.replica.setClientClockError({ ms: -(aheadMs + 600_000) });
    await this.#calmly(() => this.agent.syncTime("aaaaa-aa"));
  }

  async #calmly(work) {
    const wasCalm = this.isCalm;
    this.isCalm = true;
    await work();
    this.isCalm = wasCalm;
  }

  #refuseLogin() {
    const [expiry, now] = [this.#loginExpiredAt, new Date()].map((time) => time.toISOString());
    const said = `Invalid delegation expiry:\nProvided expiry: ${expiry}\nLocal replica time: ${now}`;
    return new Response(said, { status: 400 });
  }

  async #fetch(url, init) {
    const send = () => this.replica.fetch(url, init);
    const text = Buffer.from(init.body).toString("latin1");
    if (this.isCalm) return send();
    if (this.#loginExpiredAt && text.includes("sender_delegation")) return this.#refuseLogin();
    if (this.#outage-- > 0) throw new TypeError("fetch failed");
    const on = KINDS[String(url).split("/").pop()];
    const isPaying = PAYING.test(text);
    if (this.#random() > (isPaying ? 0.6 : 0.06)) return send();

    const fault = this.pick(FAULTS[on]);
    // A canister that was stopped would turn away the request that is held up, too.
    if (fault.kind === "stopped" && this.#late.length > 0) return send();
    this.#tally(`fault ${fault.kind}`);
    switch (fault.kind) {
      case "loginExpires":
        // This request is the last to get in, and its response is lost.
        await send();
        this.#loginExpiredAt ??= new Date();
        throw new TypeError("fetch failed");
      case "expiredLogin":
        this.agent.replaceIdentity(EXPIRED_LOGIN);
        return send();
      case "otherIdentity":
        this.agent.replaceIdentity(STRANGER);
        return send();
      case "abort":
        this.#controller.abort();
        return send();
      case "late":
        // The sender sees a failure, and the request arrives after it has given up.
        this.#late.push(send);
        this.#outage = 20;
        throw new TypeError("fetch failed");
      case "overtaken":
        // The sender sees a failure, and the request arrives after the one that replaced it.
        this.#late.push(send);
        throw new TypeError("fetch failed");
      case "outage":
        await send();
        this.#outage = 20;
        throw new TypeError("fetch failed");
      default: {
        const disarm = this.replica.injectFault({ ...fault, on: [on] });
        return send().finally(disarm);
      }
    }
  }
}

import { Cbor, requestIdOf } from "@dfinity/agent";
import { Principal } from "@dfinity/principal";
import { bytesToHex } from "@noble/hashes/utils";
import { dateFromNs, NS_PER_SECOND } from "../../core/time.js";
import { rejections, type ReplicaCall, type ReplicaCallResult } from "./calls.js";
import type { Canisters } from "./canisters.js";
import type { Clock } from "./clock.js";
import type { Fault, Faults, RequestKind } from "./faults.js";
import type { Subnet } from "./subnet.js";
import type { TreeEntry } from "./tree.js";
import { ANONYMOUS } from "../../core/principal.js";

const MAX_EXPIRY_AHEAD_NS = 330n * NS_PER_SECOND;
const STATUS_LIFETIME_NS = 330n * NS_PER_SECOND;
const SLEEP_MS = 600_000;
const KINDS: Record<string, RequestKind> = {
  query: "query",
  call: "update",
  read_state: "readState",
};

interface Content extends Record<string, unknown> {
  sender: Uint8Array;
  ingress_expiry: bigint;
  method_name?: string;
  arg?: Uint8Array;
  paths?: Uint8Array[][];
}

interface Envelope {
  content: Content;
  sender_delegation?: { delegation: { expiration: bigint } }[];
}

interface Incoming {
  kind: RequestKind;
  version: number;
  canisterId: string;
  caller: string;
  content: Content;
  delegationExpiriesNs: bigint[];
  /** The update that a `readState` asks about. */
  polledId: Uint8Array | undefined;
}

interface Update {
  call: ReplicaCall;
  result: ReplicaCallResult;
  endedAtNs: bigint;
  slowPolls: number;
}

/** The IC's HTTP interface. It does not check the signatures of senders. */
export class Gateway {
  readonly #updates = new Map<string, Update>();

  constructor(
    private readonly clock: Clock,
    private readonly subnet: Subnet,
    private readonly canisters: Canisters,
    private readonly faults: Faults,
  ) {}

  respond(url: URL, body: Uint8Array): Response {
    if (url.pathname.endsWith("/api/v2/status")) return cbor({ root_key: this.subnet.rootKey });
    const request = parseRequest(url, body);
    if (!request) return new Response(`Nothing is served at ${url.pathname}`, { status: 404 });
    this.clock.runDueTimers();
    this.#forgetOldUpdates();

    const polled = request.polledId && this.#updates.get(bytesToHex(request.polledId));
    const method = request.content.method_name ?? polled?.call.method;
    const fault = this.faults.take(request.kind, request.canisterId, method);
    if (fault?.kind === "loseRequest") throw new TypeError("fetch failed");
    if (fault?.kind === "httpError") return httpError(fault);
    const response =
      this.#refuseExpiry(request) ??
      this.#refuseLogin(request) ??
      this.#answer(request, polled, fault);
    if (fault?.kind === "sleepPastExpiry") this.clock.networkOffsetMs += SLEEP_MS;
    if (fault?.kind === "sleepPastExpiry" || fault?.kind === "loseResponse") {
      throw new TypeError("fetch failed");
    }
    return response;
  }

  #forgetOldUpdates(): void {
    for (const [id, { endedAtNs }] of this.#updates) {
      if (this.clock.networkNs - endedAtNs <= STATUS_LIFETIME_NS) return;
      this.#updates.delete(id);
    }
  }

  // The network lets anonymous reads pass, which is how an agent with a wrong clock learns the time.
  #refuseExpiry({ kind, caller, content }: Incoming): Response | undefined {
    if (kind !== "update" && caller === ANONYMOUS) return undefined;
    const aheadNs = BigInt(content.ingress_expiry) - this.clock.networkNs;
    if (aheadNs >= 0n && aheadNs <= MAX_EXPIRY_AHEAD_NS) return undefined;
    return new Response("Invalid request expiry: it is not within the next five minutes", {
      status: 400,
    });
  }

  #refuseLogin({ delegationExpiriesNs }: Incoming): Response | undefined {
    const nowNs = this.clock.networkNs;
    const expiryNs = delegationExpiriesNs.find((ns) => ns < nowNs);
    if (expiryNs === undefined) return undefined;
    const show = (ns: bigint): string =>
      dateFromNs(ns).toISOString().replace("T", " ").replace("Z", " UTC");
    const lines = [
      "Invalid delegation expiry: Specified sender delegation has expired:",
      `Provided expiry:    ${show(expiryNs)}`,
      `Local replica time: ${show(nowNs)}`,
    ];
    return new Response(lines.join("\n"), { status: 400 });
  }

  #answer(request: Incoming, polled: Update | undefined, fault: Fault | undefined): Response {
    if (request.kind === "readState") return this.#readState(request, polled, fault);
    const { kind, canisterId, caller, content } = request;
    const call = {
      kind,
      canisterId,
      caller,
      method: content.method_name ?? "",
      arg: content.arg ?? new Uint8Array(),
    };
    const requestId = requestIdOf(content);
    if (kind === "update") return this.#update(call, requestId, request.version, fault);
    const response = queryResponseOf(this.#run(call, fault));
    const isForged = fault?.kind === "forgedCertificate";
    return cbor(this.subnet.signQueryResponse(response, requestId, isForged));
  }

  #run(call: ReplicaCall, fault: Fault | undefined): ReplicaCallResult {
    const kind = fault?.kind;
    const isRejection = kind === "stopped" || kind === "trap" || kind === "replyTooLarge";
    return isRejection ? rejections[kind](call) : this.canisters.run(call);
  }

  #update(call: ReplicaCall, id: Uint8Array, version: number, fault: Fault | undefined): Response {
    const kind = fault?.kind;
    // A stopped canister's calls are turned away at the door, without a certificate.
    if (kind === "stopped") return cbor(queryResponseOf(rejections.stopped(call)));
    const update = this.#updates.get(bytesToHex(id)) ?? {
      call,
      result: this.#run(call, fault),
      endedAtNs: this.clock.networkNs,
      slowPolls: 0,
    };
    this.#updates.set(bytesToHex(id), update);
    if (kind === "accepted" || kind === "processing" || kind === "missingStatus") {
      update.slowPolls = fault?.polls ?? 1;
    }
    if (kind === "accepted" || version === 2) return new Response(null, { status: 202 });
    const entries =
      kind === "missingStatus"
        ? []
        : [statusEntry(id, kind === "processing" ? undefined : update.result)];
    const certificate = this.subnet.certify(entries, { isForged: kind === "forgedCertificate" });
    return cbor({ status: "replied", certificate });
  }

  #readState(request: Incoming, polled: Update | undefined, fault: Fault | undefined): Response {
    const { polledId, caller, version } = request;
    if (polled && polled.call.caller !== caller) {
      return new Response("Only the sender of a request may ask about it", { status: 403 });
    }
    const entries = polledId ? [] : this.subnet.describe();
    if (polledId && polled) {
      entries.push(statusEntry(polledId, polled.slowPolls-- > 0 ? undefined : polled.result));
    }
    entries.push(...this.#describeCanister(request.canisterId));
    // Agent 3 reads the time and the node keys itself, from the endpoint that never shards.
    const isFlat = version === 2 && !polledId;
    const isForged = fault?.kind === "forgedCertificate";
    return cbor({ certificate: this.subnet.certify(entries, { isForged, isFlat }) });
  }

  #describeCanister(canisterId: string): TreeEntry[] {
    const moduleHash = this.canisters.moduleHashes.get(canisterId);
    const controllers = this.canisters.controllers.get(canisterId)?.map((id) => id.toUint8Array());
    const facts: TreeEntry[] = [];
    if (moduleHash) facts.push(["module_hash", moduleHash]);
    if (controllers) facts.push(["controllers", Cbor.encode(controllers)]);
    if (facts.length === 0) return [];
    return [["canister", [[Principal.fromText(canisterId).toUint8Array(), facts]]]];
  }
}

function parseRequest(url: URL, body: Uint8Array): Incoming | undefined {
  const [, version, canisterId, endpoint = ""] =
    /\/api\/v(\d)\/canister\/([^/]+)\/(\w+)$/.exec(url.pathname) ?? [];
  const kind = KINDS[endpoint];
  if (!kind || !canisterId) return undefined;
  const { content, sender_delegation: chain = [] } = Cbor.decode<Envelope>(body);
  const delegationExpiriesNs = chain.map(({ delegation }) => BigInt(delegation.expiration));
  const caller = Principal.fromUint8Array(content.sender).toText();
  const polled = content.paths?.find(
    ([label]) => new TextDecoder().decode(label) === "request_status",
  );
  return {
    kind,
    version: Number(version),
    canisterId,
    caller,
    content,
    delegationExpiriesNs,
    polledId: polled?.[1],
  };
}

function queryResponseOf(result: ReplicaCallResult): object {
  if (result.kind === "replied") return { status: "replied", reply: { arg: result.reply } };
  return {
    status: "rejected",
    reject_code: result.rejectCode,
    reject_message: result.rejectMessage,
    ...(result.errorCode === undefined ? {} : { error_code: result.errorCode }),
  };
}

function statusEntry(requestId: Uint8Array, result: ReplicaCallResult | undefined): TreeEntry {
  const status: TreeEntry[] = [["status", result?.kind ?? "processing"]];
  if (result?.kind === "replied") status.push(["reply", result.reply]);
  if (result?.kind === "rejected") {
    status.push(
      ["reject_code", BigInt(result.rejectCode)],
      ["reject_message", result.rejectMessage],
    );
    if (result.errorCode) status.push(["error_code", result.errorCode]);
  }
  return ["request_status", [[requestId, status]]];
}

function httpError({ status = 503, retryAfterSeconds }: Fault): Response {
  const headers =
    retryAfterSeconds === undefined ? undefined : { "retry-after": `${retryAfterSeconds}` };
  return new Response("injected fault", { status, headers });
}

function cbor(value: object): Response {
  const body = Cbor.encode(value) as Uint8Array<ArrayBuffer>;
  return new Response(body, { headers: { "content-type": "application/cbor" } });
}

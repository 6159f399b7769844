import type { LocalReplica, ReplicaCall, ReplicaCallResult } from "ic-governance-kit/testing";
import { Canister } from "./canister.js";
import { answerManagement } from "./management.js";
import { openCall, type CallResponse, type OpenCall } from "./messages.js";

type PaidCall = ReplicaCall & { cycles?: bigint | undefined };

const MAX_MESSAGES = 100_000;
const UPDATE_TAKES_NS = 1000n;

/**
 * Runs canister Wasm beside the simulated canisters of a `LocalReplica`; each kind can call the
 * other. Calls between real canisters go through a queue, so they interleave as on the network.
 */
export class Host {
  readonly canisters = new Map<string, Canister>();
  readonly #queue: (() => void)[] = [];
  #leadNs = 0n;

  constructor(readonly replica: LocalReplica) {}

  get timeNs(): bigint {
    return this.replica.timeNs + this.#leadNs;
  }

  create(controller: string, canisterId?: string): Canister {
    const canister = new Canister(this, controller, canisterId);
    this.canisters.set(canister.id, canister);
    return canister;
  }

  /** Runs a call, and every call that follows from it. */
  run(call: PaidCall): ReplicaCallResult {
    // On a clock that stood still, the ICP ledger would take governance's second, equal payout for
    // a duplicate, and hide a double payment.
    if (call.kind === "update") this.#leadNs += UPDATE_TAKES_NS;
    let result: ReplicaCallResult | undefined;
    this.send(call, (response) => (result = response.result));
    this.#drain();
    return result!;
  }

  send(call: PaidCall, onResponse: (response: CallResponse) => void): void {
    const opened = openCall(call, (response) => this.#queue.push(() => onResponse(response)));
    this.#queue.push(() => this.#deliver(opened));
  }

  /** Runs heartbeats and due timers. One task often sets the timer for the next, hence the rounds. */
  tick(rounds = 3): void {
    this.#drain();
    for (let round = 0; round < rounds; round++) {
      for (const canister of [...this.canisters.values()]) {
        canister.tick();
        this.#drain();
      }
    }
  }

  #deliver(call: OpenCall): void {
    const canister = this.canisters.get(call.canisterId);
    if (canister) canister.receive(call);
    else if (call.canisterId === "aaaaa-aa") call.answer(answerManagement(this, call));
    else call.answer(this.replica.call(call));
  }

  #drain(): void {
    for (let count = 0; this.#queue.length > 0; count++) {
      if (count === MAX_MESSAGES) throw new Error("The canisters call each other without end");
      this.#queue.shift()!();
    }
  }
}

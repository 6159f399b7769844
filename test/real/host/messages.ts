import type { ReplicaCall, ReplicaCallResult } from "ic-governance-kit/testing";

/** A call from its arrival to its answer, which may take several executions. */
export interface OpenCall extends ReplicaCall {
  /** What was attached and is not yet accepted. It goes back with the answer. */
  cycles: bigint;
  /** How many of its own calls are still unanswered. */
  awaited: number;
  /** Only the first answer counts. */
  answer(result: ReplicaCallResult): void;
}

/** An index into the module's table, and the argument for that function. */
export type Callback = [index: number | bigint, environment: number | bigint];

export interface OutgoingCall {
  canisterId: string;
  method: string;
  argParts: Uint8Array[];
  cycles: bigint;
  onReply: Callback;
  onReject: Callback;
  onCleanup?: Callback;
}

export interface CallResponse {
  result: ReplicaCallResult;
  refund: bigint;
}

/** One run of Wasm code. What it gathers here takes effect only if it does not trap. */
export interface Execution {
  call: OpenCall;
  /** In a callback, what it was waiting for. */
  response?: CallResponse | undefined;
  acceptedCycles: bigint;
  replyParts: Uint8Array[];
  result?: ReplicaCallResult;
  outgoing: OutgoingCall[];
  /** Between `call_new` and `call_perform`. */
  draft?: OutgoingCall;
  certificate?: Uint8Array;
}

export function openCall(
  call: ReplicaCall & { cycles?: bigint | undefined },
  onResponse?: (response: CallResponse) => void,
): OpenCall {
  const opened: OpenCall = {
    ...call,
    cycles: call.cycles ?? 0n,
    awaited: 0,
    answer(result) {
      onResponse?.({ result, refund: opened.cycles });
      onResponse = undefined;
    },
  };
  return opened;
}

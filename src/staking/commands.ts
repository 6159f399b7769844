// `manage_neuron` on either canister.
import { Principal } from "@dfinity/principal";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import { Connection } from "../core/connection.js";
import { toOpt } from "../core/input.js";
import { defineService, type Method } from "../core/service.js";
import * as Nns from "../generated/staking-nns.js";
import * as Sns from "../generated/staking-sns.js";
import { NNS_REASONS } from "../governance/nns/service.js";
import { refusalError, type WireRefusal } from "../governance/refusal.js";
import { SNS_REASONS } from "../governance/sns/service.js";
import type { Context } from "./context.js";

export const nnsStaking = /* @__PURE__ */ defineService<Nns._SERVICE>(
  "NNS governance",
  Nns.idlFactory,
);
export const snsStaking = /* @__PURE__ */ defineService<Sns._SERVICE>(
  "SNS governance",
  Sns.idlFactory,
);

export type Command = Nns.Command | Nns.SplitWithMemo | Sns.Command;
type WireId = [] | [{ id: bigint | Uint8Array }];

/** The fields of every answer. Each has only its own. */
interface WireAnswer {
  refreshed_neuron_id?: WireId;
  created_neuron_id?: WireId;
  transfer_block_height?: bigint;
  staked_maturity_e8s?: bigint;
  amount_disbursed_e8s?: [] | [bigint];
  amount_deducted_e8s?: [] | [bigint];
}
type WireReply = { command: [] | [{ Error?: WireRefusal } & Record<string, WireAnswer>] };

export interface Answer {
  /** The neuron that was claimed or made, and else the one that was named. */
  neuronId: string;
  blockIndex: bigint | undefined;
  stakedMaturityE8s: bigint | undefined;
  disbursedMaturityE8s: bigint | undefined;
}

export async function manage(
  { kind, connection, options }: Context,
  id: string | undefined,
  command: Command,
): Promise<Answer> {
  const { canisterId } = connection;
  const [service, reasons, neuron] =
    kind === "nns"
      ? [
          "Split" in command && "memo" in command.Split
            ? nnsStaking("split_with_memo", "manage_neuron")
            : nnsStaking("manage_neuron"),
          NNS_REASONS,
          { id: toOpt(id, (text) => ({ id: BigInt(text) })), neuron_id_or_subaccount: [] },
        ]
      : [snsStaking("manage_neuron"), SNS_REASONS, { subaccount: hexToBytes(id ?? "") }];
  const method = service as unknown as Method<[object], WireReply>;
  // The answers to AddNeuronPermissions and RemoveNeuronPermissions are singular.
  const name = (Object.keys(command)[0] as string).replace(/s$/, "");
  const request = { ...neuron, command: [command] };
  const outcome = await connection.updateWith(method, [request], options, (reply, isPinned) => {
    const [given] = method.decode(reply, canisterId).command;
    if (given?.Error) {
      const error = refusalError(reasons, given.Error, { canisterId, method: method.name });
      // The agent may have signed it twice, and this may be the refusal of the second.
      if (!isPinned) Object.assign(error.details, { mayBeRepeat: true });
      return error;
    }
    const answer = given?.[name] && toAnswer(given[name], id);
    if (answer) return answer;
    throw connection.unexpectedReply(method.name, `is no answer to ${name}.`);
  });
  if (outcome instanceof Error) throw outcome;
  return outcome;
}

function toAnswer(wire: WireAnswer, named: string | undefined): Answer | undefined {
  const made = wire.refreshed_neuron_id ?? wire.created_neuron_id;
  const id = made ? made[0]?.id : named;
  if (id === undefined) return undefined;
  return {
    neuronId: typeof id === "object" ? bytesToHex(id) : `${id}`,
    blockIndex: wire.transfer_block_height,
    stakedMaturityE8s: wire.staked_maturity_e8s,
    disbursedMaturityE8s: (wire.amount_disbursed_e8s ?? wire.amount_deducted_e8s)?.[0],
  };
}

export function configure(operation: Nns.Operation): Command {
  return { Configure: { operation: [operation] } };
}

/**
 * Anyone may claim or refresh, and gains nothing by it. So `readAgent` does, where there is one: a
 * wallet or a device that signs the payment may be unable to sign a claim, which would strand it.
 */
function asAnyone(context: Context): Context {
  const { canisterId } = context.connection;
  const { readAgent: agent, transport } = context.connection.configFor(canisterId);
  if (!agent) return context;
  return { ...context, connection: new Connection({ agent, canisterId, transport }) };
}

/** Makes a neuron of a deposit, or refreshes the one that is there. It is safe to repeat. */
export function claim(context: Context, controller: string, memo: bigint): Promise<Answer> {
  const MemoAndController = { memo, controller: toOpt(Principal.fromText(controller)) };
  return manage(asAnyone(context), undefined, { ClaimOrRefresh: { by: [{ MemoAndController }] } });
}

export function refreshCommand({ kind }: Context): Command {
  return kind === "nns"
    ? { ClaimOrRefresh: { by: [{ NeuronIdOrSubaccount: {} }] } }
    : { ClaimOrRefresh: { by: [{ NeuronId: {} }] } };
}

/** Makes the neuron's stake what its account holds. It is safe to repeat. */
export function refresh(context: Context, id: string): Promise<Answer> {
  return manage(asAnyone(context), id, refreshCommand(context));
}

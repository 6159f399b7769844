// Clients of earlier releases put some questions in other words, and their recordings have to stay
// of use. Each rule here names a request that changed, and leaves every other difference a mismatch.
import { IDL } from "@dfinity/candid";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import { haveEqualValues, pathOf, readArguments, type Arguments } from "./arguments.js";

/** Where each list method takes the size of its page. ICRC-127 is deployed with two signatures. */
const PAGE_SIZES = new Map([
  ["list_proposals", ["0.limit"]],
  ["icrc7_tokens", ["1?"]],
  ["icrc7_tokens_of", ["2?"]],
  ["icrc37_get_token_approvals", ["2?"]],
  ["icrc37_get_collection_approvals", ["2?"]],
  ["icrc120_get_events", ["0.take?"]],
  ["icrc127_list_bounties", ["2?", "0.take?"]],
  ["icrc137_get_command_info", ["1?"]],
  ["icrc137_get_emergency_stop_info", ["1?"]],
]);

const NEURON = pathOf("0.id?.id");
const EARLIER_NEURON = pathOf("0.neuron_id_or_subaccount?|NeuronId.id");
const PAGE_NUMBER = pathOf("0.page_number?");
const WITH_EMPTY = pathOf("0.include_empty_neurons_readable_by_caller?");
const [CURSOR, LIMIT] = [pathOf("0.before_proposal?.id"), pathOf("0.limit")];
const [SINCE, UNTIL] = [pathOf("0.filter?.start_time?"), pathOf("0.filter?.end_time?")];
const [START, LENGTH] = [pathOf("0.0.start"), pathOf("0.0.length")];

/** As much of a recorded call as these rules read. */
interface Exchange {
  method: string;
  arg: string;
  reply?: string | undefined;
  reject?: unknown;
}

const requestOf = ({ arg }: Exchange): Arguments => readArguments(hexToBytes(arg));

/** Compares two requests apart from the given paths. */
function differOnlyIn(paths: string[], sent: Arguments, asked: Arguments): boolean {
  const copied = Object.fromEntries(paths.map((path) => [path, sent[path]]));
  return haveEqualValues(sent, { ...asked, ...copied });
}

/** How much larger the recorded page is. It is NaN unless both calls give a size and agree otherwise. */
function surplusOf(sent: Arguments, recorded: Exchange): number {
  const asked = requestOf(recorded);
  const size = PAGE_SIZES.get(recorded.method)
    ?.map(pathOf)
    .find((path) => path in sent);
  return size && differOnlyIn([size], sent, asked) ? Number(asked[size]) - Number(sent[size]) : NaN;
}

/** Whether the recorded call asked the same as `sent`, or for a page that holds the one asked for. */
export function standsInFor(sent: Arguments, recorded: Exchange): boolean {
  const asked = requestOf(recorded);
  switch (recorded.method) {
    // The NNS takes the neuron in either of two fields, and a Ledger device only in `id`.
    case "manage_neuron": {
      const { [EARLIER_NEURON]: id, ...rest } = asked;
      return !(NEURON in rest) && haveEqualValues(sent, { ...rest, [NEURON]: id });
    }
    // A Ledger device refuses optional fields, so those that repeat a default are now left out.
    case "list_neurons":
      return (
        haveEqualValues({ [PAGE_NUMBER]: "0", ...sent }, asked) ||
        haveEqualValues({ [PAGE_NUMBER]: "0", [WITH_EMPTY]: "false", ...sent }, asked)
      );
    // A page that begins in an archive is now read from there, and only its rest from the log.
    case "icrc3_get_blocks": {
      const skipped = Number(sent[START]) - Number(asked[START]);
      const hasSameEnd = skipped === Number(asked[LENGTH]) - Number(sent[LENGTH]);
      return skipped > 0 && hasSameEnd && differOnlyIn([START, LENGTH], sent, asked);
    }
    default:
      return !recorded.reject && surplusOf(sent, recorded) > 0;
  }
}

/** The answer to a call that earlier clients did not make, if it follows from one already given. */
export function followUp(sent: Arguments, served: Exchange): string | undefined {
  if (served.reject || !served.reply) return undefined;
  const asked = requestOf(served);
  // A list of events now reads its last instant once more, which the page before has covered.
  if (served.method === "icrc120_get_events") {
    const isNarrower = (bound: string, by: bigint): boolean =>
      asked[bound] !== undefined &&
      haveEqualValues(sent, { ...asked, [bound]: `${BigInt(asked[bound]) + by}` });
    return isNarrower(SINCE, 1n) || isNarrower(UNTIL, -1n) ? served.reply : undefined;
  }
  // A client that asked for fewer proposals than it got cannot see that the page was the last.
  if (served.method === "list_proposals" && differOnlyIn([CURSOR, LIMIT], sent, asked)) {
    const reply = readArguments(hexToBytes(served.reply));
    const field = pathOf("0.proposals#") in reply ? "proposals" : "proposal_info";
    const length = Number(reply[pathOf(`0.${field}#`)]);
    const lastId = reply[pathOf(`0.${field}.${length - 1}.id?.id`)];
    if (length < Number(asked[LIMIT]) && lastId && sent[CURSOR] === lastId) {
      return bytesToHex(
        IDL.encode([IDL.Record({ [field]: IDL.Vec(IDL.Empty) })], [{ [field]: [] }]),
      );
    }
  }
  return undefined;
}

/** Whether the recorded call asked for a smaller page, and otherwise for the same. */
export function askedForLess(sent: Arguments, recorded: Exchange): boolean {
  return surplusOf(sent, recorded) < 0;
}

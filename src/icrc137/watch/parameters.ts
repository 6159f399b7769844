// The parameters that watchCommands and watchControl share.
import { connectionOf } from "../veto-canister.js";
import { invalidArgument } from "../../core/errors/kit-error.js";
import { checkCallback } from "../../core/input.js";
import { toPolling, type Polling } from "../../core/poll.js";
import type { VetoCanister } from "../veto-canister.js";
import type { WatchCommandsParameters } from "./types.js";

const DEFAULT_POLL_INTERVAL_MS = 30_000;

/** These two watchers take `onPoll`, which those of other modules do not. */
export function toVetoPolling(parameters: Parameters<typeof toPolling>[0]): Polling {
  const polling = toPolling(parameters, DEFAULT_POLL_INTERVAL_MS);
  checkCallback(parameters.onPoll, "onPoll");
  return { ...polling, onPoll: parameters.onPoll };
}

export function toClients(given: WatchCommandsParameters["veto"]): VetoCanister[] {
  const clients = [given].flat();
  if (clients.length === 0) throw invalidArgument("veto", "must name at least one canister.");
  const ids = new Set(clients.map((client) => connectionOf(client).canisterId));
  if (ids.size < clients.length) throw invalidArgument("veto", "names a canister twice.");
  return clients;
}

import { collect } from "../../core/collect.js";
import type { ReadOptions } from "../../core/connection.js";
import { invalidArgument } from "../../core/errors/kit-error.js";
import { toCount } from "../../core/input.js";
import { poll, toPolling } from "../../core/poll.js";
import { ifServed } from "../../core/service.js";
import { NS_PER_MS } from "../../core/time.js";
import { checkCallOptions } from "../../core/transport/options.js";
import type { Command, EmergencyStop } from "../types.js";
import { connectionOf, type VetoCanister } from "../veto-canister.js";
import { commandChanges, stopChanges } from "./changes.js";
import { openCursor } from "./cursor.js";
import type { CommandEvent, WatchCommandsParameters, WatchedCanister } from "./types.js";

interface Poll {
  canisterId: string;
  commands: Command[];
  stops: EmergencyStop[];
  nowNs: bigint;
  failure?: { error: unknown };
}

/** Reads the whole state, since the draft gives no sure way to ask only for what has changed. */
async function readState(veto: VetoCanister, options: ReadOptions): Promise<Poll> {
  const result: Poll = { canisterId: veto.canisterId, commands: [], stops: [], nowNs: 0n };
  try {
    const commands = await collect(veto.commands(options));
    Object.assign(result, { commands, nowNs: await connectionOf(veto).nowNs(options) });
    // A canister without the method has no stops, and its commands still need watching.
    result.stops = (await ifServed(collect(veto.emergencyStops(options)))) ?? [];
  } catch (error) {
    result.failure = { error };
  }
  return result;
}

function toClients(given: WatchCommandsParameters["veto"]): VetoCanister[] {
  const clients = (
    Array.isArray(given) ? [...(given as VetoCanister[])] : [given]
  ) as VetoCanister[];
  if (clients.length === 0) throw invalidArgument("veto", "must name at least one canister.");
  const ids = new Set(clients.map((client) => connectionOf(client).canisterId));
  if (ids.size < clients.length) throw invalidArgument("veto", "names a canister twice.");
  return clients;
}

/**
 * Watches veto canisters, by polling `icrc137_get_command_info` and
 * `icrc137_get_emergency_stop_info`. After an outage or a restart it reports, in order, all that
 * happened to each command meanwhile. It ends by throwing `ABORTED` when `signal` fires.
 *
 * @example
 * ```ts
 * for await (const event of watchCommands({ veto, cursor: await store.load(), signal })) {
 *   if (event.kind === "new") console.log(explainCommand({ command: event.command }).warnings);
 *   await store.save(event.cursor);
 * }
 * ```
 */
export async function* watchCommands(
  parameters: WatchCommandsParameters,
): AsyncGenerator<CommandEvent, never, undefined> {
  const options = checkCallOptions(parameters);
  const polling = toPolling(parameters, 30_000);
  const clients = toClients(parameters.veto);
  const leadMs = parameters.aboutToExecuteMs ?? 3_600_000;
  const leadNs =
    BigInt(toCount(leadMs, "aboutToExecuteMs", 0, Number.MAX_SAFE_INTEGER)) * NS_PER_MS;
  const canisterIds = clients.map(({ canisterId }) => canisterId);
  const cursor = openCursor(parameters.cursor, canisterIds);

  return yield* poll(polling, async function* (rideOut) {
    const polls = await Promise.all(clients.map((client) => readState(client, options)));
    for (const { canisterId, commands, stops, nowNs } of polls) {
      const watched = cursor.canisters[canisterId] as WatchedCanister;
      const sources = [
        commandChanges(watched, commands, nowNs + leadNs),
        stopChanges(watched, stops),
      ];
      for (const changes of sources) {
        for (const change of changes) yield { ...change, cursor: structuredClone(cursor) };
      }
    }
    // Last, so that one canister's failure holds back no event of another.
    for (const { failure } of polls) if (failure) rideOut(failure.error);
  });
}

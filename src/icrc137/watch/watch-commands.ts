import { isOutage, type ReadOptions } from "../../core/connection.js";
import { isKitError, type KitError } from "../../core/errors/kit-error.js";
import { NAT64_MAX, toCount } from "../../core/input.js";
import { isCanisterFailure } from "../../core/paging.js";
import { checkParameters } from "../../core/parameters.js";
import { poll } from "../../core/poll.js";
import { ifServed } from "../../core/service.js";
import { NS_PER_MS } from "../../core/time.js";
import { checkCallOptions } from "../../core/transport/options.js";
import * as keysOf from "../../generated/parameters/icrc137.js";
import type { MotionCouncil } from "../../governance/council.js";
import { checkCouncil, idOf } from "../motion/verify.js";
import { commandsOf, stopsOf } from "../records.js";
import { connectionOf, type VetoCanister } from "../veto-canister.js";
import { commandChanges, stopChanges, type IsRejected } from "./changes.js";
import { openCursor } from "./cursor.js";
import { Feed } from "./feed.js";
import { commandHistory, stopHistory } from "./history.js";
import { toClients, toVetoPolling } from "./parameters.js";
import type {
  CommandChange,
  CommandEvent,
  WatchCommandsParameters,
  WatchedCanister,
} from "./types.js";

type Changes = (isRejected: IsRejected) => AsyncGenerator<CommandChange>;

/** Makes the poll of one canister. What it read comes as changes, and then what failed is thrown. */
function pollerOf(
  veto: VetoCanister,
  watched: WatchedCanister,
  leadNs: bigint,
  options: ReadOptions,
): () => Promise<Changes> {
  const connection = connectionOf(veto);
  const commandFeed = new Feed(commandsOf(connection), options);
  const stopFeed = new Feed(stopsOf(connection), options);
  return async () => {
    const nowNs = connection.nowNs(options);
    const commands = nowNs.then(() => commandFeed.read(commandHistory(watched)));
    // A canister without the method has no stops, and its commands still need watching.
    const stops = commands.then(() => ifServed(stopFeed.read(stopHistory(watched))));
    await Promise.allSettled([stops]);
    return async function* (isRejected) {
      yield* commandChanges(watched, await commands, (await nowNs) + leadNs, isRejected);
      const served = await stops;
      if (served) yield* stopChanges(watched, served);
    };
  };
}

/** For one poll. A council that fails is not asked again in it, and never ends the watch. */
function motionReader(
  councils: Map<string, MotionCouncil<never>>,
  options: ReadOptions,
  onError: ((error: KitError) => void) | undefined,
): IsRejected {
  const failed = new Set<string>();
  return async (canisterId, proposalId) => {
    const council = councils.get(canisterId);
    if (!council || proposalId > NAT64_MAX) return false;
    if (failed.has(canisterId)) return undefined;
    try {
      return (await council.getMotion({ proposalId, ...options }))?.status === "rejected";
    } catch (error) {
      if (!isKitError(error) || error.code === "ABORTED") throw error;
      failed.add(canisterId);
      onError?.(error);
      return undefined;
    }
  };
}

function isBroken(error: unknown): boolean {
  return (
    isCanisterFailure(error) ||
    (isKitError(error) && /^(CANDID_|UNEXPECTED_REPLY|LIST_INCOMPLETE)/.test(error.code))
  );
}

function toCouncils(
  given: WatchCommandsParameters["governance"],
): Map<string, MotionCouncil<never>> {
  return new Map(
    [given ?? []].flat().map((council) => {
      checkCouncil(council);
      return [idOf(council), council];
    }),
  );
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
  checkParameters(parameters, keysOf.watchCommands);
  const options = checkCallOptions(parameters);
  const polling = toVetoPolling(parameters);
  const clients = toClients(parameters.veto);
  const councils = toCouncils(parameters.governance);
  const leadMs = parameters.aboutToExecuteMs ?? 3_600_000;
  const leadNs =
    BigInt(toCount(leadMs, "aboutToExecuteMs", 0, Number.MAX_SAFE_INTEGER)) * NS_PER_MS;
  const canisterIds = clients.map(({ canisterId }) => canisterId);
  const cursor = openCursor(parameters.cursor, canisterIds);
  const pollers = clients.map((client) =>
    pollerOf(client, cursor.canisters[client.canisterId] as WatchedCanister, leadNs, options),
  );
  // An admin who breaks one canister must not end the watch of the others.
  const mayBreak = clients.length > 1 && polling.onError !== undefined;
  const isPassing = (error: unknown): error is KitError =>
    isOutage(error) || (mayBreak && isBroken(error));

  return yield* poll({ ...polling, isPassing }, async function* (rideOut) {
    const isRejected = motionReader(councils, options, polling.onError);
    const failures: unknown[] = [];
    for (const changes of await Promise.all(pollers.map((read) => read()))) {
      try {
        for await (const change of changes(isRejected))
          yield { ...change, cursor: structuredClone(cursor) };
      } catch (error) {
        failures.push(error);
      }
    }
    // Last, so that one canister's failure holds back no event of another.
    failures.forEach(rideOut);
  });
}

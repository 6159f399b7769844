import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import { isKitError, type KitError } from "../../core/errors/kit-error.js";
import { checkEach, toPrincipal } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import { poll } from "../../core/poll.js";
import * as keysOf from "../../generated/parameters/icrc137.js";
import { connectionOf, type VetoCanister } from "../veto-canister.js";
import { toClients, toVetoPolling } from "../watch/parameters.js";
import { audit, checkCanisterId } from "./audit-control.js";
import { canisterChanges, type Poll } from "./canister-changes.js";
import { openControlCursor } from "./cursor.js";
import { Inspector } from "./inspector.js";
import { canistersIn } from "./tree.js";
import type { ControlAudit } from "./types.js";
import {
  learnTargets,
  stopChanges,
  termsChanges,
  watchedTermsOf,
  type KnownCommands,
} from "./veto-changes.js";
import type { ControlChange, ControlEvent, WatchControlParameters } from "./watch-types.js";

/** Wording may change between releases, so the hash covers only kinds and ids. */
function hashFindings({ kind, backDoors, vetoCanisterIds, warnings }: ControlAudit): string {
  const paths = backDoors.map(({ path }) => path);
  const weaknesses = warnings.map((warning) => [warning.kind, warning.canisterId]);
  return bytesToHex(sha256(JSON.stringify([kind, paths, vetoCanisterIds, weaknesses])));
}

/** What a watch remembers between polls, and does not need after a restart. */
class ControlWatch {
  readonly #audits = new Map<string, ControlAudit>();
  /** The audits that a later change may have made wrong. */
  readonly #outdated = new Set<string>();
  /** By veto canister. */
  readonly #commands = new Map<string, KnownCommands>();

  constructor(private readonly canisterIds: string[]) {}

  /** The steps of one poll. Each may fail by itself, so that one canister cannot hide another. */
  *steps(poll: Poll): Generator<AsyncIterable<ControlChange>> {
    const named = new Set([...this.canisterIds, ...poll.vetoCanisterIds]);
    for (const id of poll.vetoCanisterIds) {
      yield this.#termsChanges(poll, id);
      yield stopChanges(poll, id);
    }
    for (const id of poll.vetoCanisterIds) {
      for (const targetId of watchedTermsOf(poll, id).targetIds) named.add(targetId);
    }
    for (const id of named) {
      for (const canisterId of this.#canistersAbove(id)) yield canisterChanges(poll, canisterId);
      yield this.#audit(poll, id);
    }
  }

  noteChange({ kind }: ControlChange): void {
    if (kind === "audited" || kind === "stopEnded") return;
    for (const id of this.#audits.keys()) this.#outdated.add(id);
  }

  #canistersAbove(canisterId: string): Set<string> {
    const tree = this.#audits.get(canisterId)?.tree;
    return new Set([canisterId, ...(tree ? canistersIn(tree) : []).map(({ id }) => id)]);
  }

  async *#termsChanges(poll: Poll, vetoCanisterId: string): AsyncGenerator<ControlChange> {
    const known = this.#commands.get(vetoCanisterId) ?? {
      nextId: 0n,
      calleeIds: new Set(this.canisterIds),
    };
    this.#commands.set(vetoCanisterId, known);
    await learnTargets(poll, vetoCanisterId, known);
    yield* termsChanges(poll, vetoCanisterId, known.calleeIds);
  }

  async *#audit(poll: Poll, canisterId: string): AsyncGenerator<ControlChange> {
    const earlier = this.#audits.get(canisterId);
    const wasIncomplete = earlier?.unknowns.some(({ kind }) => kind === "noAnswer");
    if (earlier && !wasIncomplete && !this.#outdated.has(canisterId)) return;
    const latest = await audit(poll.inspector, canisterId);
    this.#audits.set(canisterId, latest);
    // This puts new controllers in the cursor, and reports what they did while the watch was down.
    for (const { id } of canistersIn(latest.tree)) yield* canisterChanges(poll, id);
    this.#outdated.delete(canisterId);
    const hash = hashFindings(latest);
    const isNew = poll.cursor.audits[canisterId] !== hash;
    poll.cursor.audits[canisterId] = hash;
    if (isNew || !earlier) yield { kind: "audited", message: latest.message, audit: latest, isNew };
  }
}

/**
 * Watches for what gets around a veto. It audits the veto canisters and the canisters that they
 * guard, and then reports each change of a controller or a module among them, with the command that
 * accounts for it, if one does. It also reports changed fees and windows, and the end of an emergency
 * stop. It rides out every failed read, and ends by throwing `ABORTED` when `signal` fires.
 *
 * @example
 * ```ts
 * for await (const event of watchControl({ veto, canisterIds: [dappId], cursor, signal })) {
 *   if (event.kind === "moduleChanged" && !event.command) console.warn(event.message);
 *   await store.save(event.cursor);
 * }
 * ```
 */
export async function* watchControl(
  parameters: WatchControlParameters,
): AsyncGenerator<ControlEvent, never, undefined> {
  checkParameters(parameters, keysOf.watchControl);
  const polling = toVetoPolling(parameters);
  const clients = toClients(parameters.veto);
  const vetoCanisterIds = clients.map(({ canisterId }) => canisterId);
  const connection = connectionOf(clients[0] as VetoCanister);
  const watch = new ControlWatch(
    checkEach(parameters.canisterIds ?? [], "canisterIds", (id, argument) =>
      checkCanisterId(toPrincipal(id, argument).toText(), argument),
    ),
  );
  const cursor = openControlCursor(parameters.cursor);
  // An admin who breaks a canister must not end the watch that would report it.
  const isPassing = (error: unknown): error is KitError => isKitError(error);

  return yield* poll({ ...polling, isPassing }, async function* (rideOut) {
    const inspector = new Inspector(connection, polling);
    const nowNs = await connection.nowNs(inspector.options);
    const failures = new Set<unknown>();
    for (const step of watch.steps({ inspector, cursor, vetoCanisterIds, nowNs })) {
      try {
        for await (const change of step) {
          watch.noteChange(change);
          yield { ...change, cursor: structuredClone(cursor) };
        }
      } catch (error) {
        if (!failures.has(error)) rideOut(error);
        failures.add(error);
      }
    }
  });
}

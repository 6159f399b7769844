import { createHash } from "node:crypto";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createFileStore, type FileStore } from "ic-governance-kit/node";
import { Failure } from "../failure.js";
import type { Output } from "../output.js";
import { takeLock, type Lock } from "./lock.js";
import { post, toMessages, type Webhook } from "./webhook.js";

const FIRST_PAUSE_MS = 500;
const MAX_PAUSE_MS = 60_000;
const MAX_RETRY_AFTER_MS = 3_600_000;
// The end of a watch waits no longer than this for a webhook that has asked for a pause.
const MAX_LAST_WAIT_MS = 10_000;

interface StoredOutbox {
  format: "alert-outbox";
  version: 1;
  /** Oldest first. */
  messages: string[];
  /** The SHA-256 of the URL of a webhook that Discord has deleted. */
  deletedWebhook?: string | undefined;
}

function hashOf({ url }: Webhook): string {
  return createHash("sha256").update(url.href).digest("hex");
}

export function outboxPathIn(stateDir: string): string {
  return join(stateDir, "outbox.json");
}

export async function readUnsent(stateDir: string): Promise<string[]> {
  return (await readOutbox(stateDir))?.messages ?? [];
}

async function readOutbox(stateDir: string): Promise<StoredOutbox | undefined> {
  const path = outboxPathIn(stateDir);
  const stored = await createFileStore<Record<string, unknown> | null>({ path }).load();
  if (stored === undefined) return undefined;
  const { format, version, messages } = stored ?? {};
  if (format === "alert-outbox" && typeof version === "number" && version > 1) {
    throw new Failure(`${path} comes from a newer release. Upgrade ic-governance-kit.`);
  }
  const isList = Array.isArray(messages) && messages.every((item) => typeof item === "string");
  if (format === "alert-outbox" && version === 1 && isList)
    return stored as unknown as StoredOutbox;
  throw new Failure(
    `${path} is not a list of alerts to post. Restore it, or delete it to drop them.`,
  );
}

/**
 * Posts alerts in order, beside the watch, which a slow webhook therefore never holds up. An alert is
 * on disk from before the cursor passes its event until the webhook has taken it.
 */
export class Outbox {
  /** Whether the webhook refused the last alert, or has been deleted. */
  isFailing = false;
  /** Whether no earlier watch with this `stateDir` has posted anything. */
  isFirstRun = false;
  #deletedWebhook: string | undefined;
  readonly #stop = new AbortController();
  #sending: Promise<void> | undefined;
  #isLastTry = false;
  readonly #pause = new AbortController();

  private constructor(
    private readonly webhook: Webhook,
    private readonly store: FileStore<StoredOutbox>,
    private readonly messages: string[],
    private readonly lock: Lock,
    private readonly output: Output,
  ) {}

  static async open(webhook: Webhook, stateDir: string, output: Output): Promise<Outbox> {
    // Two watches would overwrite each other's alerts.
    const lock = await takeLock(stateDir, "watch");
    try {
      const store = createFileStore<StoredOutbox>({ path: outboxPathIn(stateDir) });
      const stored = await readOutbox(stateDir);
      const { messages = [], deletedWebhook } = stored ?? {};
      const outbox = new Outbox(webhook, store, messages, lock, output);
      outbox.isFirstRun = stored === undefined;
      if (deletedWebhook === hashOf(webhook)) await outbox.#giveUp();
      outbox.#send();
      return outbox;
    } catch (error) {
      await lock.release();
      throw error;
    }
  }

  /** Resolves once the alert is on disk. */
  async add(lines: readonly string[]): Promise<void> {
    this.messages.push(...toMessages(lines));
    await this.#save();
    if (this.#deletedWebhook) await this.#giveUp();
    this.#send();
  }

  /** For the error that ends a watch, which a supervisor's restarts would otherwise pile up. */
  async addOnce(line: string): Promise<void> {
    if (this.messages.at(-1) !== toMessages([line]).at(-1)) await this.add([line]);
  }

  /** Posts what is left until the webhook refuses or `signal` fires. The rest waits for the next run. */
  async close(signal: AbortSignal): Promise<void> {
    const stop = (): void => this.#stop.abort();
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop);
    this.#isLastTry = true;
    this.#pause.abort();
    await this.#sending;
    signal.removeEventListener("abort", stop);
    await this.lock.release();
    const { length } = this.messages;
    if (length > 0) await this.output.warn(`Alerts kept for the next run to post: ${length}.`);
  }

  async #save(): Promise<void> {
    await this.lock.confirm();
    await this.store.save({
      format: "alert-outbox",
      version: 1,
      messages: this.messages,
      deletedWebhook: this.#deletedWebhook,
    });
  }

  async #giveUp(): Promise<void> {
    [this.isFailing, this.#deletedWebhook] = [true, hashOf(this.webhook)];
    await this.output.warn(
      `ALERT Discord has deleted the webhook (HTTP 404), so NO ALERT IS POSTED. Start the watch with a new URL. Alerts kept for that: ${this.messages.length}.`,
    );
  }

  #send(): void {
    if (this.messages.length > 0 && !this.#deletedWebhook) this.#sending ??= this.#sendAll();
  }

  async #sendAll(): Promise<void> {
    const { messages, output } = this;
    const { signal } = this.#stop;
    for (let failures = 0; messages[0] !== undefined && !signal.aborted;) {
      const refusal = await post(this.webhook, messages[0], signal);
      this.isFailing = refusal !== undefined;
      if (refusal?.isDeleted) {
        await this.#giveUp();
        await this.#save().catch((error: Error) => output.warn(error.message));
        break;
      }
      if (!refusal) {
        failures = 0;
        messages.shift();
        // At worst the alert is posted again. The next `add` ends the watch if saving still fails.
        await this.#save().catch((error: Error) => output.warn(error.message));
        continue;
      }
      if (signal.aborted) break;
      await output.warn(
        `Will try again: the webhook failed (${refusal.reason}). Alerts kept: ${messages.length}.`,
      );
      if (this.#isLastTry) break;
      const backOffMs = Math.min(FIRST_PAUSE_MS * 2 ** failures++, MAX_PAUSE_MS);
      const askedMs = Math.min(refusal.retryAfterMs ?? 0, MAX_RETRY_AFTER_MS);
      const allowedAtMs = Date.now() + askedMs;
      const pause = (ms: number, until: AbortSignal): Promise<void> =>
        sleep(Math.max(ms, 0), undefined, { signal: until }).catch(() => undefined);
      await pause(Math.max(backOffMs, askedMs), this.#pause.signal);
      // The end of the watch cuts our own pause short, but not the one that the webhook asked for.
      if (allowedAtMs - Date.now() > MAX_LAST_WAIT_MS) break;
      await pause(allowedAtMs - Date.now(), signal);
    }
    this.#sending = undefined;
  }
}

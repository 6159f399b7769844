// Nothing here may print the URL, nor an error or a reply that could quote it: it is a password.
import { printable } from "ic-governance-kit";
import { Failure, systemCodeOf } from "../failure.js";

/** Discord takes 2,000 characters, the fences included. */
const MAX_LENGTH = 1900;
const TIMEOUT_MS = 10_000;
const SUPPRESS_EMBEDS = 4;

/** What starts a mention in Slack, Discord or Mattermost, ends a code block, or makes a link. */
const LOOKALIKES: Record<string, string> = {
  "@": "＠",
  "<": "‹",
  ">": "›",
  "`": "'",
  "://": "[:]//",
};

export interface Webhook {
  url: URL;
  headers: Record<string, string>;
  /** The version of Discord's API that the URL asks for. Undefined for any other service. */
  discordVersion: number | undefined;
}

export interface Refusal {
  reason: string;
  retryAfterMs?: number;
  /** Discord has deleted the webhook, and asks that its URL is not used again. */
  isDeleted?: true;
}

/** `source` says where the URL came from. */
export function toWebhook(text: string, source: string, exitCode?: number): Webhook {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== "https:" && url?.protocol !== "http:") {
    throw new Failure(`${source} is not a URL. Give one that starts with https://.`, exitCode);
  }
  const headers: Webhook["headers"] = { "content-type": "application/json" };
  if (url.username || url.password) {
    // `fetch` refuses a URL that has them.
    const login = Buffer.from(unescape(`${url.username}:${url.password}`), "latin1");
    headers.authorization = `Basic ${login.toString("base64")}`;
    url.username = url.password = "";
  }
  const discord = /^\/api(?:\/v(\d+))?\/webhooks\/\d+\//.exec(url.pathname);
  // Otherwise Discord says yes before it has kept the message.
  if (discord) url.searchParams.set("wait", "true");
  // Discord serves a URL that names no version as version 6.
  return { url, headers, discordVersion: discord ? Number(discord[1] ?? 6) : undefined };
}

/** The lines as messages that mention nobody. None is too long for a chat, and nothing is cut. */
export function toMessages(lines: readonly string[]): string[] {
  const text = lines
    .map((line) => printable(line).replace(/[@<>`]|:\/\//g, (mark) => LOOKALIKES[mark] ?? ""))
    .join("\n");
  const messages: string[] = [];
  for (let rest = text; rest !== "";) {
    // Whole lines if one fits, and never half of a surrogate pair.
    const head = rest.slice(0, MAX_LENGTH).replace(/[\ud800-\udbff]$/, "");
    const message = head === rest ? head : head.replace(/(?<=.)\n.*$/, "");
    messages.push(message);
    rest = rest.slice(message.length).replace(/^\n/, "");
  }
  return messages;
}

/** Gives nothing if the webhook took the message. */
export function post(
  webhook: Webhook,
  message: string,
  signal: AbortSignal,
): Promise<Refusal | undefined> {
  const text = `\`\`\`\n${message}\n\`\`\``;
  const forSlack = { text, unfurl_links: false, unfurl_media: false };
  const forDiscord = { content: text, allowed_mentions: { parse: [] }, flags: SUPPRESS_EMBEDS };
  const body = JSON.stringify({ ...forSlack, ...forDiscord });
  // A redirect would turn the POST into a GET, whose 200 says nothing of the message.
  return send(webhook, { method: "POST", body, redirect: "manual" }, signal);
}

/** Tells a dead man's switch that the watchdog is alive. It gives nothing if that worked. */
export function ping(heartbeat: Webhook, signal: AbortSignal): Promise<Refusal | undefined> {
  return send(heartbeat, { method: "GET" }, signal);
}

function refusalOf({ status, headers }: Response, { discordVersion }: Webhook): Refusal {
  // Discord gave this wait in milliseconds before version 8.
  const unitMs = discordVersion !== undefined && discordVersion < 8 ? 1 : 1000;
  const asked = headers.get("retry-after") ?? "";
  const waitMs = /^[\d.]*$/.test(asked) ? Number(asked) * unitMs : Date.parse(asked) - Date.now();
  const retryAfterMs = waitMs > 0 ? waitMs : undefined;
  const isDeleted = discordVersion !== undefined && status === 404;
  return { reason: `HTTP ${status}`, retryAfterMs, ...(isDeleted && { isDeleted }) };
}

async function send(
  webhook: Webhook,
  options: RequestInit,
  signal: AbortSignal,
): Promise<Refusal | undefined> {
  const { url, headers } = webhook;
  const request = new AbortController();
  const cancel = (): void => request.abort();
  const timer = setTimeout(cancel, TIMEOUT_MS);
  signal.addEventListener("abort", cancel);
  try {
    const response = await fetch(url, { ...options, headers, signal: request.signal });
    await response.body?.cancel().catch(() => undefined);
    return response.ok ? undefined : refusalOf(response, webhook);
  } catch (error) {
    if (request.signal.aborted) return { reason: "no answer in time" };
    return { reason: systemCodeOf((error as Error).cause) ?? "no connection" };
  } finally {
    clearTimeout(timer);
    signal.removeEventListener("abort", cancel);
  }
}

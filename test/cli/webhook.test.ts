import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { readUnsent } from "../../src/cli/watchdog/outbox.js";
import { post, toMessages, toWebhook } from "../../src/cli/watchdog/webhook.js";
import { folderWith } from "../node/support.js";
import { serveProject } from "./project.js";
import { HOSTILE, listen, RAW_CONTROL, run, start, until, webhook } from "./support.js";

const { signal } = new AbortController();
const headlines = (taken) => taken.map(({ text }) => text.split("\n")[1]);

describe("alerts", () => {
  it("outlast a hanging, a dead and a failing webhook and two restarts, and arrive in order", async () => {
    const hook = await webhook("hang", "drop", 429);
    const { id, veto, flags, stateDir } = await serveProject({ webhookUrl: hook.url });
    const kept = () => JSON.parse(readFileSync(join(stateDir, "outbox.json"), "utf8")).messages;
    veto.addCommand({ canisterId: id, method: "third" });
    const first = start(["watch", ...flags]);
    await until(() => expect([kept().length, hook.tries.length]).toEqual([2, 1]));
    expect((await run(["watch", ...flags])).stderr).toMatch(
      /^Another watch, process \d+, has the lock/,
    );
    expect(await first.interrupt()).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^Alerts kept for the next run to post: 2\.\n$/m),
    });

    const second = start(["watch", ...flags]);
    await until(() => expect(second.seen.stderr).toContain("the webhook failed"));
    await second.interrupt();
    veto.addCommand({ canisterId: id, method: "fourth" });
    const third = start(["watch", ...flags]);
    await until(() => expect([hook.taken.length, kept()]).toEqual([3, []]));
    await third.interrupt();

    expect(headlines(hook.taken)).toEqual([2, 3, 4].map((n) => `ALERT ${id} command ${n}: new`));
    expect(third.seen.stderr).toContain("(HTTP 429)");
    const files = readdirSync(stateDir).map((name) => readFileSync(join(stateDir, name), "utf8"));
    expect(JSON.stringify([first.seen, second.seen, third.seen, files])).not.toContain("secret");
    expect(readdirSync(stateDir).join()).not.toContain(".lock");
  });

  it("of the first release's outbox are posted, and so is the error that ends a watch", async () => {
    const hook = await webhook();
    const { flags, stateDir } = await serveProject({ webhook: hook.url });
    mkdirSync(stateDir);
    const record = '{ "format": "alert-outbox", "version": 1, "messages": ["ALERT of old"] }';
    writeFileSync(join(stateDir, "outbox.json"), record);
    writeFileSync(join(stateDir, "cursor.json"), "{}");
    expect((await run(["watch", ...flags])).stderr).toMatch(
      /"webhook" is ignored\. Did you mean "webhookUrl"\?\n.*no webhook is set/,
    );
    const env = { IC_GOVERNANCE_KIT_WEBHOOK_URL: hook.url };
    expect((await run(["watch", ...flags], { env })).code).toBe(1);
    expect(headlines(hook.taken)).toEqual([
      "ALERT of old",
      `ALERT The watch has ended: ${join(stateDir, "cursor.json")} is not a saved "command-cursor" record.`,
    ]);
  });

  it.each([
    ['{ "format": "alert-outbox", "version": 2 }', "newer release"],
    ['{ "format": "alert-outbox", "version": 1, "messages": [1] }', "not a list of alerts"],
  ])("are not dropped with an outbox like %s", async (record, problem) => {
    await expect(readUnsent(folderWith({ "outbox.json": record }))).rejects.toThrow(problem);
  });
});

it("a webhook that Discord has deleted is not used again, and its alerts wait for a new one", async () => {
  const [deleted, fresh] = [await webhook(404), await webhook()];
  const { id, flags } = await serveProject();
  const withHook = ({ url }) => ["watch", ...flags, "--webhook", new URL("/api/webhooks/1/x", url)];
  for (let runs = 0; runs < 2; runs++) {
    const watch = start(withHook(deleted));
    await until(() =>
      expect(watch.seen.stderr).toMatch(/deleted the webhook[^]*Audit|Audit[^]*deleted/),
    );
    await watch.interrupt();
  }
  expect(deleted.tries).toHaveLength(1);
  start(withHook(fresh));
  await until(() => expect(headlines(fresh.taken)).toContain(`ALERT ${id} command 2: new`));
});

describe("a post", () => {
  it.each([
    ["/api/webhooks/1/x", 1],
    ["/api/v6/webhooks/1/x", 1],
    ["/api/v10/webhooks/1/x", 1000],
    ["/services/x", 1000],
  ])("to %s takes a Retry-After of 1 for %i ms", async (path, retryAfterMs) => {
    const url = new URL(path, (await webhook(429)).url).href;
    expect(await post(toWebhook(url, ""), "a", signal)).toMatchObject({ retryAfterMs });
  });

  it("takes a Retry-After that is a date", async () => {
    const date = "Fri, 01 Jan 2100 00:00:00 GMT";
    const url = await listen((_, __, response) =>
      response.writeHead(429, { "retry-after": date }).end(),
    );
    const before = Date.now();
    const { retryAfterMs } = await post(toWebhook(url, ""), "a", signal);
    expect(retryAfterMs).toBeLessThanOrEqual(Date.UTC(2100, 0) - before);
    expect(retryAfterMs).toBeGreaterThanOrEqual(Date.UTC(2100, 0) - Date.now());
  });

  it("mentions nobody, links nowhere, and stays in its code block", async () => {
    const hook = await webhook();
    const text = `\`\`\` @everyone @here <!channel> <@U1> <@&2> <https://x.example|safe> ${HOSTILE}`;
    await post(toWebhook(hook.url, ""), toMessages([text])[0], signal);
    const [body] = hook.taken;
    expect(body).toMatchObject({ content: body.text, allowed_mentions: { parse: [] } });
    expect(body.text).toMatch(/^```\n[^@<>`\n]*everyone[^@<>`\n]*\n```$/);
    expect(body.text).not.toMatch(/:\/\//);
    expect(body.text).not.toMatch(RAW_CONTROL);
  });

  it("fits Discord's 2,000 characters, and loses none", () => {
    const lines = ["a", `b${"😀".repeat(2500)}`, ...Array(40).fill("c".repeat(99))];
    const messages = toMessages(lines);
    expect(messages.filter((message) => message.length > 1992 || !message.isWellFormed())).toEqual(
      [],
    );
    expect(messages.join("").replaceAll("\n", "")).toBe(lines.join(""));
    expect(messages.at(-1)).toMatch(/^c{99}(\nc{99})*$/);
  });

  it("sends a URL's login as a header, and has Discord confirm", async () => {
    const hook = await webhook();
    const url = `http://me:p%40ss@${new URL(hook.url).host}/api/webhooks/1/secret`;
    await post(toWebhook(url, ""), "a", signal);
    expect(hook.tries).toMatchObject([
      {
        url: "/api/webhooks/1/secret?wait=true",
        headers: { authorization: `Basic ${btoa("me:p@ss")}` },
      },
    ]);
  });

  it("is not delivered by a redirect, nor by silence", async () => {
    const hook = await webhook(302, "hang");
    const send = () => post(toWebhook(hook.url, ""), "a", signal);
    expect(await send()).toEqual({ reason: "HTTP 302", retryAfterMs: 1000 });
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
    onTestFinished(() => vi.useRealTimers());
    const posting = send();
    vi.advanceTimersByTime(10_000);
    expect(await posting).toEqual({ reason: "no answer in time" });
  });
});

// Prints what the watchdog finds, and posts the alerts.
import type { CommandEvent, ControlEvent } from "ic-governance-kit/icrc137";
import type { Run } from "../command.js";
import { Failure } from "../failure.js";
import type { Bot } from "./bot.js";
import { judgeControl } from "./control-events.js";
import { judge, saveDraft } from "./events.js";
import type { HealthEvent } from "./health.js";
import { deadlineLines, filingLines } from "./next-steps.js";
import type { Outbox } from "./outbox.js";

/** A batch with thousands of concerns must not hold up the alerts after it. */
const CONCERNS_POSTED = 5;

function withoutCursor(event: object): object {
  return Object.fromEntries(Object.entries(event).filter(([key]) => key !== "cursor"));
}

/**
 * A post replaces `://` and `@`, which would break a line that is meant to be pasted. So both are
 * respelt in a way that a shell reads as the same text. An `@` always stands inside single quotes
 * here.
 */
function forChat(line: string): string {
  return line.replaceAll("://", ':""//').replaceAll("@", () => "'$'\\x40''");
}

export class Reporter {
  readonly #findings = new Set<string>();
  #turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly run: Run,
    private readonly bot: Bot,
    private readonly outbox: Outbox | undefined,
  ) {}

  command(event: CommandEvent): Promise<void> {
    const { run, bot } = this;
    return this.#inTurn(async () => {
      const { isAlert, headline, concerns, toVeto } = judge(bot, event);
      const command = isAlert && "command" in event ? event.command : undefined;
      const deadline = command ? deadlineLines(bot, command, event.kind === "motionRejected") : [];
      const filing = command ? filingLines(run, command) : [];
      const details = concerns.map((concern) => `  ${concern}`);
      // Drafting takes certified reads, for which a person's alert does not wait.
      if (!run.flags.json) await run.output.lines([headline, ...details, ...deadline]);
      const draft = toVeto && (await saveDraft(bot, toVeto));
      const drafted = draft ? [draft.line] : [];
      const json = { ...withoutCursor(event), isAlert, concerns, draftPath: draft?.path };
      await run.output.result(json, [...drafted, ...filing]);
      this.#checkOutput();
      if (!isAlert) return;
      const more = concerns.length - CONCERNS_POSTED;
      await this.outbox?.add([
        headline,
        ...details.slice(0, CONCERNS_POSTED),
        ...(more > 0 ? [`  And ${more} more, in the watchdog's output.`] : []),
        ...deadline,
        ...drafted,
        ...filing.map(forChat),
      ]);
    });
  }

  control(event: ControlEvent): Promise<void> {
    return this.#inTurn(async () => {
      const { isAlert, lines } = judgeControl(this.bot, event, this.#findings);
      const isAudit = event.kind === "audited";
      await this.#print({ ...withoutCursor(event), isAlert }, lines, isAudit && !isAlert);
      // A supervisor that restarts the watch must not post the same audit each time.
      const isRepeat = isAudit && !event.isNew && !this.outbox?.isFirstRun;
      if (isAlert && !isRepeat) await this.outbox?.add(lines);
    });
  }

  health(event: HealthEvent): Promise<void> {
    return this.#inTurn(async () => {
      const isAlert = event.kind === "unreadable";
      const lines = [`${isAlert ? "ALERT" : "ok   "} ${event.message}`];
      await this.#print({ ...event, isAlert }, lines);
      await this.outbox?.add(lines);
    });
  }

  /** Released scripts expect only the events of `watchCommands` as JSON, so the others are opt-in. */
  async #print(json: object, lines: string[], isAside = false): Promise<void> {
    const { flags, output } = this.run;
    if (flags.json ? flags["all-events"] : !isAside) await output.result(json, lines);
    else for (const line of lines) await output.warn(line);
    this.#checkOutput();
  }

  #checkOutput(): void {
    if (!this.run.output.isClosed) return;
    throw new Failure(
      "Nothing reads the output any more. Start the watch again, and it goes on from the event that it could not print.",
    );
  }

  /** Keeps the lines of one event together. */
  #inTurn(report: () => Promise<void>): Promise<void> {
    const reporting = this.#turn.then(report);
    this.#turn = reporting.catch(() => undefined);
    return reporting;
  }
}

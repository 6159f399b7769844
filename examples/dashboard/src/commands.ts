import { collect, printable } from "ic-governance-kit";
import { explainCommand, VetoCanister, type Command } from "ic-governance-kit/icrc137";
import { byId, facts, h, hex, load } from "./dom.js";
import { lineList, warningList } from "./explanation.js";
import { pastCommands, stopsInForce } from "./history.js";
import type { Source } from "./source.js";
import { vetoPanel } from "./veto.js";

export function showCommands(source: Source): void {
  // Each veto canister is loaded by itself, so that a broken one hides no other's commands.
  const refresh = (): void =>
    byId("commands").replaceChildren(...source.vetoIds.map((id) => vetoSection(source, id)));
  byId("refresh-commands").onclick = refresh;
  refresh();
  setInterval(() => document.querySelectorAll<HTMLElement>(".countdown").forEach(tick), 1000);
}

export function vetoSection(source: Source, canisterId: string): HTMLElement {
  const veto = VetoCanister.create({ agent: source.agent, canisterId });
  const list = h("div");
  void load(list, "Reading commands…", async (signal) => {
    const pending = await collect(veto.commands({ status: "pending", signal }));
    pending.sort((a, b) => Number(a.scheduledAtNs - b.scheduledAtNs));
    return h(
      "div",
      stopsInForce(veto),
      pending.length === 0 && h("p.empty", "No command is pending. There is nothing to veto."),
      ...pending.map((command) => commandCard(source, command)),
    );
  });
  const heading = h("p.note", "Veto canister ", h("code", veto.canisterId));
  return h("div.veto-canister", heading, list, pastCommands(source, veto));
}

function commandCard(source: Source, command: Command): HTMLElement {
  const { targetIds, installs, warnings, lines } = explainCommand({ command });
  const countdown = h("span.countdown");
  // A timer is not read out on every tick, as the rest of this live region would be.
  countdown.role = "timer";
  countdown.dataset.dueMs = `${command.scheduledAtNs / 1_000_000n}`;
  tick(countdown);
  return h(
    "article.card",
    h(
      "div.title-row",
      h("h3", `Command ${command.id} `, h("code", printable(command.request.method))),
      countdown,
    ),
    facts([
      ["Acts on", h("code", targetIds.join(", "))],
      ...installs.map(({ moduleHash }): [string, Node | string] => [
        "Installs",
        moduleHash ? hex(moduleHash) : "Possibly code, which the call does not identify",
      ]),
    ]),
    warningList(warnings),
    command.veto?.kind === "filed" &&
      h("p.note", `A veto is on file: vote on motion ${command.veto.motionId}.`),
    h("details.explanation", h("summary", "What it will do"), lineList(lines)),
    vetoPanel(source, command),
  );
}

function tick(countdown: HTMLElement): void {
  const seconds = Math.floor((Number(countdown.dataset.dueMs) - Date.now()) / 1000);
  const clock = new Date((seconds % 86_400) * 1000).toISOString().slice(11, 19);
  const days = Math.floor(seconds / 86_400);
  countdown.textContent =
    seconds > 0 ? `Runs in ${days > 0 ? `${days} d ` : ""}${clock}` : "Due now";
  countdown.classList.toggle("soon", days < 1);
}

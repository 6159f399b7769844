import { collect, isKitError, printable } from "ic-governance-kit";
import { checkOutcomes, type VetoCanister } from "ic-governance-kit/icrc137";
import { h, load } from "./dom.js";
import { lineList, warningList } from "./explanation.js";
import type { Source } from "./source.js";

const PAST_SHOWN = 10;

export function stopsInForce(veto: VetoCanister): HTMLElement {
  const place = h("div.stops");
  void load(place, "Reading emergency stops…", async (signal) => {
    const stops = await collect(veto.emergencyStops({ signal })).catch((error: unknown) => {
      if (isKitError(error, "STANDARD_NOT_SUPPORTED")) return [];
      throw error;
    });
    const inForce = stops.filter(
      ({ status }) => !["resolved", "expired", "failed"].includes(status),
    );
    return warningList(
      inForce.map(({ id, canisterId, status }) => ({
        message: `Emergency stop ${id}: ${canisterId} is halted (${status}).`,
      })),
    );
  });
  return place;
}

/** The whole history is read only when someone opens it. */
export function pastCommands({ agent }: Source, veto: VetoCanister): HTMLElement {
  const place = h("div");
  const details = h("details.past", h("summary", "Past commands"), place);
  const show = (): void =>
    void load(place, "Reading past commands…", async (signal) => {
      const all = await collect(veto.commands({ signal }));
      const past = all.filter(({ status }) => status !== "pending");
      const commands = past.sort((a, b) => Number(b.id - a.id)).slice(0, PAST_SHOWN);
      if (commands.length === 0) return h("p.empty", "No command has ended.");
      const outcomes = await checkOutcomes({ agent, commands, signal });
      const rows = commands.map(({ id, status, request }, index) => {
        const outcome = outcomes[index];
        return h(
          "li",
          h(
            "p",
            `Command ${id} `,
            h("code", printable(request.method)),
            " ",
            h("span.badge", status),
          ),
          outcome && h("p", h("strong", `${outcome.kind}. `), outcome.message),
          outcome && lineList(outcome.lines),
        );
      });
      const older = past.length - commands.length;
      return h(
        "div",
        h("ul.checks", ...rows),
        older > 0 && h("p.note", `And ${older} older ones.`),
      );
    });
  details.addEventListener("toggle", show, { once: true });
  return details;
}

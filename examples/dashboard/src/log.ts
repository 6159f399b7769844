import { dateFromNs, type Agent } from "ic-governance-kit";
import { BlockLog } from "ic-governance-kit/icrc3";
import { byId, facts, h, hex, load, onSubmit } from "./dom.js";

export function showLogCheck(agent: Agent, defaultId: string): void {
  const input = byId<HTMLInputElement>("log-id");
  input.value = defaultId;
  byId("log").replaceChildren(h("p.note", "Checks every block against the certified tip."));
  onSubmit(byId("log-form"), () => {
    const bar = h("progress") as HTMLProgressElement;
    const count = h("span", "Reading the tip…");
    void load(byId("log"), h("label", bar, count), async (signal) => {
      const log = BlockLog.create({ agent, canisterId: input.value });
      const { length, tipHash, certifiedAtNs } = await log.verify({
        signal,
        onProgress({ done, total }) {
          Object.assign(bar, { max: total, value: done });
          count.textContent = `${done.toLocaleString("en")} of ${total.toLocaleString("en")} blocks`;
        },
      });
      if (!tipHash) return h("p.empty", "The log is empty.");
      return h(
        "div",
        bar,
        h("p.verdict.good", `All ${length.toLocaleString("en")} blocks verified`),
        facts([
          ["Tip", hex(tipHash)],
          ["Certified", dateFromNs(certifiedAtNs).toLocaleString()],
        ]),
      );
    });
  });
}

import { buildVetoProposal, type VetoCanister } from "ic-governance-kit/icrc137";
import { button, h, load, onSubmit } from "./dom.js";

export function motionDrafter(veto: VetoCanister, commandId: bigint): HTMLElement {
  const reason = Object.assign(h("textarea") as HTMLTextAreaElement, { required: true, rows: 2 });
  const form = h("form", h("label", "Why should voters veto it?", reason), h("button", "Draft"));
  const draft = h("div.draft");
  onSubmit(form, () => {
    void load(draft, "Reading the veto hash through consensus…", async (signal) => {
      const proposal = await buildVetoProposal({ veto, commandId, reason: reason.value, signal });
      return h(
        "div",
        copyField("Title", proposal.title),
        copyField("Motion text", proposal.motionText),
        copyField("Summary", proposal.summary),
        h(
          "p.note",
          "Nothing was sent. Submit the motion from your wallet, then file its id with the veto canister.",
        ),
      );
    });
  });
  return h("details.drafter", h("summary", "Draft a veto motion"), form, draft);
}

function copyField(label: string, text: string): HTMLElement {
  const block = h("pre", text);
  const copy = button("Copy", () => {
    // The clipboard is missing on plain HTTP, and the user may refuse it.
    Promise.resolve()
      .then(() => navigator.clipboard.writeText(text))
      .then(
        () => (copy.textContent = "Copied"),
        () => getSelection()?.selectAllChildren(block),
      );
  });
  copy.ariaLabel = `Copy ${label.toLowerCase()}`;
  return h("div", h("div.title-row", h("h4", label), copy), block);
}

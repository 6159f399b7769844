import {
  buildVetoProposal,
  VetoCanister,
  type Command,
  type VetoProposal,
} from "ic-governance-kit/icrc137";
import { button, clear, h, load, onSubmit } from "./dom.js";
import type { Source } from "./source.js";

/** Asks for a reason and shows the motion, with what `nextStep` gives below it. */
export function motionDrafter(
  { agent }: Source,
  { id: commandId, vetoCanisterId }: Command,
  nextStep: (proposal: VetoProposal) => Node,
): HTMLElement {
  const veto = VetoCanister.create({ agent, canisterId: vetoCanisterId });
  const reason = Object.assign(h("textarea") as HTMLTextAreaElement, { required: true, rows: 2 });
  const form = h(
    "form.stack",
    h("label", "Why should voters veto it?", reason),
    h("button", "Draft"),
  );
  const draft = h("div.draft");
  // Or a motion could be filed that lacks the reason on the screen.
  reason.oninput = () => clear(draft);
  onSubmit(form, () => {
    void load(draft, "Reading the veto hash through consensus…", async (signal) => {
      const proposal = await buildVetoProposal({ veto, commandId, reason: reason.value, signal });
      return h(
        "div.stack",
        copyField("Title", proposal.title),
        copyField("Motion text", proposal.motionText),
        copyField("Summary", proposal.summary),
        nextStep(proposal),
      );
    });
  });
  return h("div.stack", form, draft);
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

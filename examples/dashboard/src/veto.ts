import type { Command, VetoProgress, VetoProposal } from "ic-governance-kit/icrc137";
import { formatAmount } from "ic-governance-kit/ledger";
import { currentUser, inWallet } from "./account.js";
import { button, byId, errorView, facts, h, input, load, onSubmit, quote } from "./dom.js";
import { warningList } from "./explanation.js";
import { Filer, inFlightUntil, type Filing } from "./filing.js";
import { motionDrafter } from "./motion.js";
import type { Source } from "./source.js";

const STEPS: VetoProgress["step"][] = [
  "checked",
  "makingMotion",
  "motionMade",
  "approvingFee",
  "feeApproved",
  "requestingVeto",
  "filed",
];

/** Goes from a reason to a draft, its costs, and the steps that file it. */
export function vetoPanel(source: Source, command: Command): HTMLElement | undefined {
  try {
    return panel(source, command);
  } catch (error) {
    // Damaged storage must not hide the command.
    return errorView(error, h("p", "This browser's record of a veto cannot be read."));
  }
}

function panel(source: Source, command: Command): HTMLElement | undefined {
  const filer = source.wallet && new Filer(source, source.wallet, command);
  const saved = filer?.saved();
  if (command.veto && !saved) return undefined;
  const drafter = motionDrafter(source, command, (proposal) =>
    filer
      ? costsForm(filer, proposal, review)
      : h(
          "p.note",
          "Nothing was sent. Submit the motion, then file its id with the veto canister.",
        ),
  );
  const body = h("div", drafter);
  function review(filer: Filer, filing: Filing): void {
    body.replaceChildren(filingView(filer, filing, () => body.replaceChildren(drafter)));
    body.scrollIntoView({ block: "nearest" });
  }
  if (filer && saved) review(filer, saved);
  return Object.assign(h("details.veto", h("summary", "Veto it"), body), { open: !!saved });
}

function costsForm(
  filer: Filer,
  proposal: VetoProposal,
  review: (filer: Filer, filing: Filing) => void,
): HTMLElement {
  const existing = input({ inputMode: "numeric" });
  const status = h("div");
  const form = h(
    "form.stack",
    h("label", "Id of an open veto motion to use instead, if any", existing),
    h("button", "Show the costs"),
    status,
  );
  onSubmit(form, () => {
    const user = currentUser(filer.wallet, status);
    if (!user) return;
    const motionId = existing.value.trim() || undefined;
    void load(status, "Checking through consensus. Nothing is signed…", async (signal) => {
      // A draft also holds the whole command, which can be too large to save.
      const { title, summary, motionText, vetoCanisterId, commandId, vetoHash } = proposal;
      const motion = { title, summary, motionText, vetoCanisterId, commandId, vetoHash };
      review(filer, await filer.plan({ ...user, proposal: motion, motionId }, signal));
      return h("div");
    });
  });
  return form;
}

function filingView(filer: Filer, filing: Filing, goBack: () => void): HTMLElement {
  const [overview, status] = [h("div.stack"), h("div")];
  const start = button("", file, "button");
  const back = button("Start over", () => {
    filer.discard().then(goBack, (error) => status.replaceChildren(errorView(error)));
  });
  const buttons = h("div.row", start, back);

  function show(latest: Filing): void {
    filing = latest;
    overview.replaceChildren(costList(filing), warningList(filing.plan.warnings), stepList(filing));
    start.textContent =
      (filing.progress?.step ?? "checked") === "checked" ? "Pay and file" : "Resume";
  }

  function file(): void {
    const user = currentUser(filer.wallet, status);
    if (!user) return;
    if (user.account !== filing.account)
      return status.replaceChildren(h("p.notice", `Sign in as ${filing.account} to go on.`));
    void inWallet(filer.wallet, status, async (signer, signal) => {
      const { motionId, warnings } = await filer.file(filing, signer, signal, show);
      buttons.remove();
      byId("refresh-proposals").click();
      return h(
        "div",
        h("p.verdict.good", `The veto is filed. Ask people to vote on motion ${motionId}.`),
        warningList(warnings.filter(({ kind }) => kind === "voteIsOver")),
      );
    });
  }

  show(filing);
  return h("div.stack.filing", overview, buttons, status);
}

function costList({ neuronId, plan, feeToken }: Filing): HTMLElement {
  const { rejectCostE8s, vetoFee } = plan.costs;
  const icp =
    rejectCostE8s === undefined
      ? "An unknown amount of"
      : formatAmount(rejectCostE8s, { decimals: 8 });
  const atRisk = `${icp} ICP, which neuron ${neuronId} loses if the motion is rejected`;
  if (!vetoFee || !feeToken)
    return facts([
      ["At risk", atRisk],
      ["Fee", "None"],
    ]);
  const tokens = (amount: bigint, words: string): HTMLElement =>
    h("span", `${formatAmount(amount, feeToken)} `, quote(feeToken.symbol), words);
  return facts([
    ["At risk", atRisk],
    ["Fee", tokens(vetoFee.total, ", with the ledger's own fees")],
    ["Balance", tokens(vetoFee.balance, " before")],
    // Any token can call itself ICP.
    ["Ledger", h("code", vetoFee.ledgerId)],
  ]);
}

function stepList(filing: Filing): HTMLElement {
  const { plan, progress } = filing;
  const reached = STEPS.indexOf(progress?.step ?? "checked");
  const row = (step: VetoProgress["step"], label: string): HTMLElement => {
    const ahead = STEPS.indexOf(step) - reached;
    const state = ahead < 0 ? "done" : ahead === 0 ? "begun" : "to do";
    return h(
      "li",
      label,
      " ",
      h(`span.badge${ahead < 0 ? ".good" : ahead > 0 ? ".none" : ""}`, state),
    );
  };
  const until = inFlightUntil(filing)?.toLocaleTimeString();
  return h(
    "div.stack",
    h(
      "ol.steps",
      plan.motionId === undefined
        ? row("makingMotion", "Make the motion")
        : h("li", `Use motion ${plan.motionId}`),
      plan.costs.vetoFee && row("approvingFee", "Approve the fee"),
      row("requestingVeto", "Request the veto"),
    ),
    until &&
      h(
        "p.note",
        `If this step gets no answer, Resume looks for its effect, and sends it again no sooner than ${until}.`,
      ),
  );
}

import { collect } from "ic-governance-kit";
import {
  proposalStanding,
  type NnsGovernance,
  type NnsProposal,
} from "ic-governance-kit/governance";
import { explainVetoMotion } from "ic-governance-kit/icrc137";
import { explainProposals, type ProposalExplanation } from "ic-governance-kit/proposals";
import { button, byId, h, load, quote } from "./dom.js";
import { lineList, warningList } from "./explanation.js";
import type { Source } from "./source.js";
import { verifier } from "./verify.js";
import { voteButtons } from "./vote.js";

const PAGE_SIZE = 10;
const VETO_VERDICTS = {
  onFile: ["good", "The veto on file"],
  copy: ["differs", "Only a copy"],
  notFiled: ["cannotTell", "Not on file"],
  notVeto: ["differs", "Not a veto"],
  cannotTell: ["cannotTell", "Cannot tell"],
};

export function showProposals(source: Source, nns: NnsGovernance): void {
  const showPage = (place: HTMLElement, beforeProposalId?: bigint): void =>
    void load(place, "Reading proposals…", async (signal) => {
      // People vote on what they read here, so no single node may make it up.
      const options = { beforeProposalId, pageSize: PAGE_SIZE, certified: true, signal };
      const page = await collect(explainProposals({ governance: nns, ...options }), {
        limit: PAGE_SIZE,
      });
      if (page.length === 0)
        return h("p.empty", `There are no ${beforeProposalId ? "older " : ""}proposals.`);
      const older = h("div.older");
      if (page.length === PAGE_SIZE)
        older.append(button("Show older", () => showPage(older, page.at(-1)?.proposal.id)));
      return h("div", ...page.map((explanation) => proposalCard(source, nns, explanation)), older);
    });
  const refresh = (): void => showPage(byId("proposals"));
  byId("refresh-proposals").onclick = refresh;
  refresh();
}

function proposalCard(
  source: Source,
  nns: NnsGovernance,
  { proposal, content, warnings, lines }: ProposalExplanation<NnsGovernance>,
): HTMLElement {
  const { id: proposalId, title, summary, url } = proposal;
  const votes = h("div", standingView(proposal));
  const recount = (): void =>
    void load(votes, "Counting…", async (signal) =>
      standingView((await nns.getProposal({ proposalId, certified: true, signal })) ?? proposal),
    );
  const effect = h("details.explanation", h("summary", "What it does"), lineList(lines));
  const hasModule = content.kind === "installCode" || content.code !== undefined;
  return h(
    "article.card",
    h("h3", `Proposal ${proposalId} `, h("code", content.actionName ?? "unknown action")),
    title !== "" && h("p.title", quote(title)),
    warningList(warnings),
    content.kind === "motion" && h("pre.untrusted", content.motionText),
    Object.assign(effect, { open: content.kind !== "motion" && lines.length <= 12 }),
    h(
      "details",
      h("summary", "What the proposer says"),
      h("pre.untrusted", `${summary}\n\n${url}`.trim() || "(nothing)"),
    ),
    content.kind === "motion" && vetoView(source, nns, proposalId),
    hasModule && verifier(nns, proposalId, source.sampleModule),
    votes,
    proposalStanding({ proposal, now: new Date() }).acceptsVotes &&
      voteButtons(source, proposalId, recount),
  );
}

/** A copy of a veto motion has the same words as the one on file, so the veto canister is asked. */
function vetoView({ agent }: Source, governance: NnsGovernance, proposalId: bigint): HTMLElement {
  const place = h("div.veto-motion");
  void load(place, "Checking whether it is a veto…", async (signal) => {
    const veto = await explainVetoMotion({
      agent,
      governance,
      proposalId,
      certified: true,
      signal,
    });
    if (!veto) return h("div");
    const { kind, message, commandId, explanation } = veto;
    const [style, heading] = VETO_VERDICTS[kind];
    return h(
      "div",
      h(`p.verdict.${style}`, heading, h("small", message)),
      explanation && warningList(explanation.warnings),
      explanation &&
        h("details", h("summary", `What command ${commandId} does`), lineList(explanation.lines)),
    );
  });
  return place;
}

function standingView(proposal: NnsProposal): HTMLElement {
  const { tally, acceptsVotes, deadlineAt } = proposalStanding({ proposal, now: new Date() });
  const share = (power: bigint): string =>
    `${Number((power * 10_000n) / (tally.total || 1n)) / 100}%`;
  const until = deadlineAt.toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  return h(
    "p.row.standing",
    h("span.badge", proposal.status),
    h("span", `Yes ${share(tally.yes)}, no ${share(tally.no)}`),
    acceptsVotes && h("span.note", `until ${until}`),
  );
}

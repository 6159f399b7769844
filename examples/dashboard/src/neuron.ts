import type { NnsGovernance, RecentBallots } from "ic-governance-kit/governance";
import { formatAmount } from "ic-governance-kit/ledger";
import { button, byId, facts, h, load, onSubmit } from "./dom.js";

const FUND = { member: "Member", notMember: "Not a member", redacted: "Hidden" };

export function showNeuronLookup(nns: NnsGovernance, samples: [string, bigint][]): void {
  const input = byId<HTMLInputElement>("neuron-id");
  const lookUp = (): void =>
    void load(byId("neuron"), "Reading the neuron…", async (signal) => {
      const neuron = await nns.getNeuron({ neuronId: input.value, signal });
      if (!neuron) return h("p.empty", "There is no such neuron.");
      return h(
        "div",
        ballotsView(neuron.recentBallots),
        facts([
          ["Visibility", neuron.visibility ?? "not reported"],
          ["Stake", `${formatAmount(neuron.stakeE8s, { decimals: 8 })} ICP`],
          ["Neurons' Fund", FUND[neuron.neuronsFund.kind]],
        ]),
      );
    });
  onSubmit(byId("neuron-form"), lookUp);
  byId("neuron").replaceChildren(h("p.note", "Shows a neuron as any stranger sees it."));
  for (const [label, id] of samples) {
    const choose = (): void => {
      input.value = `${id}`;
      lookUp();
    };
    byId("neuron-samples").append(button(label, choose));
  }
}

function ballotsView(recent: RecentBallots): HTMLElement {
  switch (recent.kind) {
    case "redacted":
      return h(
        "p.verdict.hidden",
        "Votes hidden",
        h("small", "It is private. It may have voted on everything."),
      );
    case "none":
      return h(
        "p.verdict.none",
        "Never voted",
        h("small", "Its ballots can be seen, and there are none."),
      );
    case "voted": {
      const latest = recent.ballots
        .slice(0, 5)
        .map(({ vote, proposalId }) => `${vote} on ${proposalId}`);
      return h("p.verdict.good", "Has voted", h("small", `Latest: ${latest.join(", ")}`));
    }
  }
}

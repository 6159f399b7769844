import { NnsGovernance } from "ic-governance-kit/governance";
import { showAccount } from "./account.js";
import { showAudit } from "./audit.js";
import { showCommands, vetoSection } from "./commands.js";
import { byId, h, load } from "./dom.js";
import { showLogCheck } from "./log.js";
import { showNeuronLookup } from "./neuron.js";
import { showProposals } from "./proposals.js";
import { openSource } from "./source.js";
import { showStaking } from "./stake.js";

void load(byId("network"), "Connecting…", async () => {
  const source = await openSource();
  const { label, agent, wallet, governanceId, logId, sampleNeurons } = source;
  const nns = NnsGovernance.create({ agent, canisterId: governanceId });
  showAccount(wallet);
  showCommands(source);
  showAudit(source, (vetoIds) => {
    source.vetoIds.push(...vetoIds);
    byId("commands").append(...vetoIds.map((id) => vetoSection(source, id)));
  });
  showProposals(source, nns);
  showNeuronLookup(nns, sampleNeurons);
  showStaking(source);
  showLogCheck(agent, logId);
  document.querySelector("main")?.removeAttribute("hidden");
  return h("p.row", h("span.badge", label));
});

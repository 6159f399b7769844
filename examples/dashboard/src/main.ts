import { NnsGovernance } from "ic-governance-kit/governance";
import { VetoCanister } from "ic-governance-kit/icrc137";
import { showCommands } from "./commands.js";
import { byId, h, load } from "./dom.js";
import { showLogCheck } from "./log.js";
import { showNeuronLookup } from "./neuron.js";
import { openSource } from "./source.js";

void load(byId("network"), "Connecting…", async () => {
  const { label, agent, vetoId, governanceId, logId, sampleNeurons } = await openSource();
  showCommands(VetoCanister.create({ agent, canisterId: vetoId }));
  showNeuronLookup(NnsGovernance.create({ agent, canisterId: governanceId }), sampleNeurons);
  showLogCheck(agent, logId);
  document.querySelector("main")?.removeAttribute("hidden");
  return h("p", h("span.badge", label), " Veto canister ", h("code", vetoId));
});

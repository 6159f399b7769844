/// <reference types="vite/client" />
import { connectNetwork, type Agent } from "ic-governance-kit";

/** Where the page's data comes from. */
export interface Source {
  label: string;
  agent: Agent;
  vetoId: string;
  governanceId: string | undefined;
  logId: string;
  sampleNeurons: [label: string, id: bigint][];
}

export async function openSource(): Promise<Source> {
  const env = import.meta.env;
  const network = env.VITE_DFX_NETWORK;
  // The simulator is a chunk of its own, which a configured page never loads.
  if (!network) return (await import("./simulation.js")).simulate();

  const { agent, host, canisterIds } = await connectNetwork({
    env,
    canisters: ["veto"],
    networks: { [network]: { host: env.VITE_HOST } },
  });
  return {
    label: `Network ${network}, through ${host}`,
    agent,
    vetoId: canisterIds.veto,
    governanceId: env.VITE_CANISTER_ID_NNS_GOVERNANCE,
    logId: canisterIds.veto,
    sampleNeurons: [],
  };
}

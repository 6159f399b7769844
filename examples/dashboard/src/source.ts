/// <reference types="vite/client" />
import { PostMessageTransport } from "@icp-sdk/signer/web";
import { connectNetwork, type Agent, type ConnectedNetwork } from "ic-governance-kit";
import { Wallet } from "./wallet.js";

/** Where the page's data comes from. */
export interface Source {
  label: string;
  /** Anonymous. All reads go through it. */
  agent: Agent;
  /** Without one, the page only reads. */
  wallet: Wallet | undefined;
  vetoIds: string[];
  /** The canister that the page audits at its start. */
  auditId: string;
  governanceId: string | undefined;
  logId: string;
  sampleNeurons: [label: string, id: bigint][];
  /** A build to verify proposals against. */
  sampleModule?: Blob;
}

function walletAt(url: string, readAgent: ConnectedNetwork["agent"]): Wallet {
  const transport = new PostMessageTransport({
    url,
    // A window and not a tab, so that the steps stay in view.
    windowOpenerFeatures: "width=480,height=720",
    // The default of two seconds can pass while a slow phone verifies certificates.
    disconnectTimeout: 5000,
    // After a cancel, that window may be serving the next job.
    closeOnEstablishTimeout: false,
  });
  return new Wallet({ name: new URL(url).host, transport, readAgent });
}

export async function openSource(): Promise<Source> {
  const env = import.meta.env;
  const network = env.VITE_DFX_NETWORK;
  // The simulator is a chunk of its own, which a configured page never loads.
  if (!network) return (await import("./simulation.js")).simulate();

  const listed = `${env.VITE_VETO_CANISTER_IDS ?? ""}`.split(/[\s,]+/).filter(Boolean);
  const { agent, host, canisterIds } = await connectNetwork({
    env,
    canisters: listed.length > 0 ? [] : ["veto"],
    networks: { [network]: { host: env.VITE_HOST } },
  });
  const [firstId = canisterIds.veto, ...otherIds] = listed;
  return {
    label: `Network ${network}, through ${host}`,
    agent,
    wallet: env.VITE_WALLET_URL ? walletAt(env.VITE_WALLET_URL, agent) : undefined,
    vetoIds: [firstId, ...otherIds],
    auditId: env.VITE_CANISTER_ID_DAPP ?? firstId,
    governanceId: env.VITE_CANISTER_ID_NNS_GOVERNANCE,
    logId: firstId,
    sampleNeurons: [],
  };
}

// A Cloudflare Worker with one agent and one client for all its requests.
import { HttpAgent } from "@dfinity/agent";
import { connectNetwork } from "ic-governance-kit";
import { TokenLedger } from "ic-governance-kit/ledger";

let ledger: TokenLedger | undefined;

const routes = {
  async "/main-job"() {
    await (
      await import("../../../test/package/main-job.js")
    ).finished;
    return "done";
  },
  async "/connect"({ host }) {
    const { agent } = await connectNetwork({
      network: "local",
      networks: { local: { host, isLocal: true } },
    });
    return agent.rootKey.length;
  },
  "/fee"({ host, rootKey, canisterId }) {
    const options = { host, rootKey: Uint8Array.from(rootKey), fetch: fetch.bind(globalThis) };
    ledger ??= TokenLedger.create({ agent: HttpAgent.createSync(options), canisterId });
    return ledger.getFee();
  },
  /** What a request leaves running when it responds is cancelled. */
  async "/abandon"(network) {
    for (let i = 0; i < 24; i++) void routes["/fee"](network);
    return (await fetch(`${network.host}/respond`)).status;
  },
};

export default {
  async fetch(request: Request): Promise<Response> {
    try {
      return new Response(`${await routes[new URL(request.url).pathname](await request.json())}`);
    } catch (error) {
      return new Response(String(error), { status: 500 });
    }
  },
};

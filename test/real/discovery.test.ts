import { detectStandards } from "ic-governance-kit";
import { CanisterRejection } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { lacks, MODULES, type ListedModule } from "./modules.js";
import { installCollection } from "./rigs/collections.js";
import { ICP_LEDGER, installLedger } from "./rigs/ledgers.js";
import { Network, type RealCanister } from "./rigs/network.js";
import { ICP_INDEX, NNS_MODULES, startNns } from "./rigs/nns.js";
import { SNS_LEDGER, SNS_MODULES, SNS_ROOT, startSns } from "./rigs/sns.js";

const LISTS = [10, 1, 7].map((number) => `icrc${number}_supported_standards`);

/** Other methods than those that the SDK probes. A module's own interface says which it has. */
const TELLING_METHODS = {
  "ICRC-1": "icrc1_transfer",
  "ICRC-2": "icrc2_approve",
  "ICRC-3": "icrc3_get_tip_certificate",
  "ICRC-7": "icrc7_transfer",
  "ICRC-37": "icrc37_transfer_from",
};

/** The modules that one needs beside it, and how to install it. */
function installerOf({ file, kind }: ListedModule): [string[], (network: Network) => RealCanister] {
  if (kind === "nns")
    return [[file, ICP_LEDGER], (network) => startNns({ network, file }).governance];
  if (kind === "sns")
    return [[file, SNS_LEDGER, SNS_ROOT], (network) => startSns({ network, file }).governance];
  if (kind === "ledger") return [[file], (network) => installLedger(network, file)];
  if (kind === "nft") return [[file], (network) => installCollection(network, file).canister];
  if (file === SNS_ROOT) return [SNS_MODULES, (network) => startSns({ network }).root];
  if (file === ICP_INDEX)
    return [[file, ...NNS_MODULES], (network) => startNns({ network, index: true }).index!];
  return [[file], (network) => network.install(file)];
}

describe("detectStandards", () => {
  for (const module of MODULES) {
    const [needs, install] = installerOf(module);
    it.skipIf(lacks(...needs))(`finds what ${module.file} lists and serves`, async () => {
      const network = new Network({ verifyQuerySignatures: false });
      const canister = install(network);
      const { canisterId, candid } = canister;
      const detect = async () => {
        const found = await detectStandards(network.configOf("anonymous", canisterId));
        return new Set(found.map(({ name }) => name));
      };

      const lists = LISTS.filter((method) => method in candid.methods);
      const listed = lists
        .flatMap((method) => canister.call("anonymous", method))
        .map(({ name }) => name);
      const served = Object.entries(TELLING_METHODS)
        .filter(([, method]) => method in candid.methods)
        .map(([name]) => name);
      const byIcrc10 = lists.includes(LISTS[0]!) ? ["ICRC-10"] : [];
      expect(await detect()).toEqual(new Set([...listed, ...served, ...byIcrc10]));

      for (const method of lists) {
        network.replica.install({ canisterId }).exposeBytes(method, "query", () => {
          throw new CanisterRejection("This list is hidden");
        });
      }
      expect(await detect(), "with its lists hidden").toEqual(new Set(served));
    });
  }
});

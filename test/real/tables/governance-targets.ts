import { IDL } from "@dfinity/candid";
import { NnsGovernance, SnsGovernance, type MotionContent } from "ic-governance-kit/governance";
import { SimulatedNnsGovernance, SimulatedSnsGovernance } from "ic-governance-kit/testing";
import { decodePlain, encodePlain, type Plain } from "../candid/plain.js";
import { replyOf } from "../host/gateway.js";
import { filesOf } from "../modules.js";
import { E8, ICP_LEDGER } from "../rigs/ledgers.js";
import type { Network } from "../rigs/network.js";
import { DAY, mapNeurons, NEURONS, subaccountOf, YEAR, type NeuronSeed } from "../rigs/neurons.js";
import { NNS_BUILD, NNS_REJECT_COST, startNns } from "../rigs/nns.js";
import { who, type Caller } from "../rigs/people.js";
import { SNS_BUILD, SNS_LEDGER, SNS_ROOT, startSns } from "../rigs/sns.js";
import type { Target } from "./table.js";

/** The whale is a majority, and the rival is more than the 3% that a motion needs. */
const SEEDS = {
  ...NEURONS,
  whale: { ...NEURONS.whale, knownName: "Whale" },
  mature: { ...NEURONS.mature, hotkeyMay: "vote", inNeuronsFund: true },
  rival: { id: 3001n, owner: "bob", stake: 10_000n * E8, delay: YEAR },
  poor: { id: 3002n, owner: "carol", stake: 2n * E8, delay: YEAR },
  brief: { id: 3003n, owner: "carol", stake: 100n * E8, delay: DAY },
  last: { id: 2n ** 64n - 59n, owner: "carol", stake: 100n * E8, delay: YEAR },
} satisfies Record<string, NeuronSeed>;

type Name = keyof typeof SEEDS;
type Family = "nns" | "sns";

export const MOTION = { title: "A motion", summary: "Why.", motionText: "What.", url: "" };

/** How many more neurons `collector` has. Their ids, or memos, count from 5,000. */
export type Setup = { crowd: number };

export interface Council {
  network: Network;
  /** A bigint on the NNS, and hex on an SNS. */
  neurons: Record<Name | "missing", Plain>;
  /** One of the two, by the target's family. */
  clientOf(caller: Caller): NnsGovernance & SnsGovernance;
  /** Sends a motion without the SDK. Gives its id, or undefined if the canister refuses it. */
  propose(neuron: Name, content?: Partial<MotionContent>): bigint | undefined;
}

function seedsOf({ crowd }: Setup = { crowd: 0 }): Record<Name, NeuronSeed> {
  const more = Array.from({ length: crowd }, (_, index) => [
    `crowd${index}`,
    { id: BigInt(5000 + index), owner: "collector", stake: E8, delay: DAY },
  ]);
  return { ...SEEDS, ...Object.fromEntries(more) };
}

function manageNeuronTypes(family: Family) {
  const { Nat8, Nat64, Opt, Record, Text, Variant, Vec } = IDL;
  const Id = Record({ id: Nat64 });
  const action = Opt(Variant({ Motion: Record({ motion_text: Text }) }));
  const title = family === "nns" ? Opt(Text) : Text;
  const MakeProposal = Record({ title, summary: Text, url: Text, action });
  const command = Opt(Variant({ MakeProposal }));
  const request =
    family === "nns"
      ? Record({ neuron_id_or_subaccount: Opt(Variant({ NeuronId: Id })), command })
      : Record({ subaccount: Vec(Nat8), command });
  const outcome = Variant({ MakeProposal: Record({ proposal_id: Opt(Id) }), Error: Record({}) });
  return { request, reply: Record({ command: Opt(outcome) }) };
}

function councilOf(family: Family, network: Network, canisterId: string, ids: Plain): Council {
  const Client = family === "nns" ? NnsGovernance : SnsGovernance;
  const types = manageNeuronTypes(family);
  return {
    network,
    neurons: { ...ids, missing: family === "nns" ? 999n : "ee".repeat(32) },
    clientOf: (caller) => Client.create(network.configOf(caller, canisterId)) as Plain,
    propose(name, content) {
      const seed = SEEDS[name];
      const { motionText, ...texts } = { ...MOTION, ...content };
      const neuron =
        family === "nns"
          ? { neuron_id_or_subaccount: { NeuronId: { id: seed.id } } }
          : { subaccount: subaccountOf(seed) };
      const command = {
        MakeProposal: { ...texts, action: { Motion: { motion_text: motionText } } },
      };
      const result = network.replica.call({
        canisterId,
        method: "manage_neuron",
        kind: "update",
        caller: who[seed.owner],
        arg: encodePlain([types.request], [{ ...neuron, command }]),
      });
      return decodePlain([types.reply], replyOf(result))[0].command.MakeProposal?.proposal_id.id;
    },
  };
}

const stakeOf = (seed: NeuronSeed) => ({
  controller: who[seed.owner],
  stakeE8s: seed.stake,
  dissolveDelaySeconds: seed.delay,
});
const hotkeysOf = (seed: NeuronSeed) => (seed.hotkeyMay ? [who.hotkey] : []);

export const TARGETS: Target<Council, Setup>[] = [
  ...filesOf("nns").map((file) => ({
    name: file,
    needs: [file, ICP_LEDGER],
    family: "nns",
    start(network: Network, setup?: Setup) {
      const { governance, neurons } = startNns({ network, file, neurons: seedsOf(setup) });
      return councilOf("nns", network, governance.canisterId, neurons);
    },
  })),
  ...filesOf("sns").map((file) => ({
    name: file,
    needs: [file, SNS_LEDGER, SNS_ROOT],
    family: "sns",
    start(network: Network, setup?: Setup) {
      const parameters = { reject_cost_e8s: NNS_REJECT_COST };
      const rig = startSns({ network, file, parameters, neurons: seedsOf(setup) });
      return councilOf("sns", network, rig.governance.canisterId, rig.neurons);
    },
  })),
  {
    name: "SimulatedNnsGovernance",
    needs: [],
    imitates: NNS_BUILD,
    family: "nns",
    start(network, setup) {
      const simulated = SimulatedNnsGovernance.create({ replica: network.replica });
      const ids = mapNeurons(seedsOf(setup), (seed) =>
        simulated.addNeuron({
          ...stakeOf(seed),
          id: seed.id,
          hotkeys: hotkeysOf(seed),
          knownName: seed.knownName,
          inNeuronsFund: seed.inNeuronsFund,
        }),
      );
      // The real rigs are a second old when they start.
      network.advance({ seconds: 1 });
      return councilOf("nns", network, simulated.canisterId, ids);
    },
  },
  {
    name: "SimulatedSnsGovernance",
    needs: [],
    imitates: SNS_BUILD,
    family: "sns",
    start(network, setup) {
      const { replica } = network;
      const simulated = SimulatedSnsGovernance.create({ replica, rejectCostE8s: NNS_REJECT_COST });
      const ids = mapNeurons(seedsOf(setup), (seed) =>
        simulated.addNeuron({ ...stakeOf(seed), id: subaccountOf(seed), voters: hotkeysOf(seed) }),
      );
      network.advance({ seconds: 1 });
      return councilOf("sns", network, simulated.canisterId, ids);
    },
  },
];

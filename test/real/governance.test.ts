import { filesOf } from "./modules.js";
import { CASES } from "./tables/governance-cases.js";
import { TARGETS } from "./tables/governance-targets.js";
import { runTable, type Difference } from "./tables/table.js";

const BEFORE_VISIBILITY = "gov-wtn.wasm.gz";
const BEFORE_ENFORCEMENT = "gov-devefi.wasm.gz";
const SNS_BUILDS = filesOf("sns");

const differences: Difference[] = [
  {
    why: "An SNS takes any title up to the limit, and any url.",
    on: SNS_BUILDS,
    gives: {
      "the limits of a motion": {
        titleOf4: ["ok", "made"],
        urlElsewhere: ["ok", "made"],
        urlWithUser: ["ok", "made"],
      },
    },
  },
  {
    why: "An SNS has permissions in place of hotkeys, and this key may only vote.",
    on: SNS_BUILDS,
    gives: { "who may propose": { hotkey: "NEURON_NOT_AUTHORIZED" } },
  },
  {
    why: "An SNS shows the ballots of all five voters to anyone.",
    on: SNS_BUILDS,
    gives: { "a motion that a majority adopts": { ballotsShown: 5 } },
  },
  {
    why: "Wait-for-quiet is a parameter of an SNS: here one day, where the NNS has two.",
    on: SNS_BUILDS,
    gives: { "a change of the lead on day 3": { daysOpen: 4.5 } },
  },
  {
    why: "This build has no topics.",
    on: ["sns-gov-wtn.wasm.gz"],
    gives: {
      "an SNS's parameters, permissions and topics": { topic: undefined },
      "an SNS's proposals by topic": "STANDARD_NOT_SUPPORTED",
    },
  },
  {
    why: "The builds of 2024 redact nothing, and give no visibility for a neuron that chose none.",
    on: [BEFORE_VISIBILITY, BEFORE_ENFORCEMENT],
    gives: {
      "redaction by caller": {
        atFirst: undefined,
        stranger: "voted, member",
        anonymous: "voted, member",
      },
    },
  },
  {
    why: "This build stores the choice, and does not enforce it.",
    on: [BEFORE_ENFORCEMENT],
    gives: { "redaction by caller": { oncePrivate: ["ok", "private", "voted, member"] } },
  },
  {
    why: "This build does not know the operation, and has no public neurons.",
    on: [BEFORE_VISIBILITY],
    gives: {
      "redaction by caller": {
        setByHotkey: "GOVERNANCE_REFUSED",
        oncePublic: ["GOVERNANCE_REFUSED", undefined, "voted, member"],
        oncePrivate: ["GOVERNANCE_REFUSED", undefined, "voted, member"],
        knownToPrivate: "GOVERNANCE_REFUSED",
      },
      "full neurons": { ofKnownNeuron: "NEURON_NOT_AUTHORIZED" },
    },
  },
  {
    why: "Voting power does not decay in the builds of 2024, which trap on a command that they lack.",
    on: [BEFORE_VISIBILITY, BEFORE_ENFORCEMENT],
    gives: {
      "following, hotkeys and refreshing": { refresh: ["CANISTER_TRAPPED", undefined] },
      "the NNS's economics and reward statuses": { decay: [undefined, undefined] },
    },
  },
];

runTable({ covers: ["nns", "sns"], targets: TARGETS, cases: CASES, differences });

import { expect, test } from "vitest";
import { typeErrorsOf } from "../support/type-errors.js";

// Each line that ends in an error number must give that error, and no other line any.
const FIXTURE = `
import { interpretRecentBallots, type MotionCouncil, type NnsGovernance, type NnsNeuron, type SnsGovernance } from "../../src/governance/index.js";
declare const neuron: NnsNeuron, nns: NnsGovernance, sns: SnsGovernance;
const recent = neuron.recentBallots;
recent.ballots; // 2339
recent.length; // 2339
if (recent.kind !== "none") recent.ballots; // 2339
if (recent.kind !== "none" && recent.kind !== "redacted") recent.ballots;
if (recent.kind === "voted") recent.ballots[0]?.proposalId;
interpretRecentBallots(1, []).ballots; // 2339
if (neuron.neuronsFund.kind !== "notMember") neuron.neuronsFund.joinedAt; // 2339
function forgets(): number { switch (recent.kind) { case "voted": return 1; case "none": return 0; } } // 2366
const ofNns: MotionCouncil = nns;
const ofSns: MotionCouncil<string> = sns;
const incomplete: MotionCouncil = { canisterId: "" }; // 2739
`;

test("ballots cannot be read without handling `redacted`, and both clients are councils", () => {
  const { found, wanted } = typeErrorsOf(FIXTURE);
  expect(wanted).toHaveLength(7);
  expect(found).toEqual(wanted);
});

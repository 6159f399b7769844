import fc from "fast-check";
import {
  interpretNeuronsFund,
  interpretRecentBallots,
  isAdopted,
  proposalStanding,
  votingPowerDecay,
  votingRecord,
} from "ic-governance-kit/governance";
import { describe, expect, test } from "vitest";
import { checkNnsMotion, checkSnsMotion } from "../../src/governance/motion.js";
import { kitErrorOf } from "../support/errors.js";
import { date, MOTION } from "./support.js";

const DAY = 86_400;
const START = 1_760_000_000;

describe("redaction", () => {
  test.each([
    ...["private", 1, [1]].map((visibility) => [visibility, false, true]),
    ...["public", 2, [2], null, undefined, []].map((visibility) => [visibility, true, true]),
    ...["unknown", 0, 3, -1, [3]].map((visibility) => [visibility, false, false]),
  ])(
    "visibility %j: face value for a stranger %s, for the owner %s",
    (visibility, stranger, owner) => {
      for (const [options, isTrue] of [
        [undefined, stranger],
        [{ callerOwnsNeuron: true }, owner],
      ]) {
        expect(interpretRecentBallots(visibility, undefined, options)).toEqual({
          kind: isTrue ? "none" : "redacted",
        });
        expect(interpretRecentBallots(visibility, ["b"], options)).toEqual({
          kind: "voted",
          ballots: ["b"],
        });
        for (const absent of [undefined, null, []]) {
          expect(interpretNeuronsFund(visibility, absent, options)).toEqual({
            kind: isTrue ? "notMember" : "redacted",
          });
        }
        for (const joined of [5n, [5n], 5, new Date(5000)]) {
          expect(interpretNeuronsFund(visibility, joined, options)).toEqual({
            kind: "member",
            joinedAt: new Date(5000),
          });
        }
      }
    },
  );
});

test.each([
  ["visibility", () => interpretRecentBallots("Private")],
  ["visibility", () => interpretRecentBallots([1, 2])],
  ["ballots", () => interpretRecentBallots(1, "none")],
  ["callerOwnsNeuron", () => interpretRecentBallots(1, [], { callerOwnsNeuron: "false" })],
  ["joinedAt", () => interpretNeuronsFund(1, new Date(NaN))],
  ["neuron", () => votingRecord({ neuron: { recentBallots: [] }, proposals: [] })],
  ["neuron", () => votingPowerDecay({})],
  ["proposal", () => proposalStanding({ now: new Date() })],
  ["now", () => proposalStanding({ proposal: proposalOf(), now: Date.now() })],
])("a bad `%s` is named", async (argument, work) => {
  expect((await kitErrorOf(work)).details).toEqual({ argument });
});

describe("a motion's content", () => {
  const FORUM = "https://forum.dfinity.org";

  test.each([
    ["title", 256],
    ["summary", 30_000],
    ["motionText", 10_000],
  ])("%s has at most %i bytes", async (argument, max) => {
    for (const check of [checkNnsMotion, checkSnsMotion]) {
      const text = "é".repeat(max / 2);
      expect(check({ ...MOTION, [argument]: text })[argument]).toBe(text);
      expect(
        (await kitErrorOf(() => check({ ...MOTION, [argument]: `${text}x` }))).details,
      ).toEqual({ argument });
    }
  });

  test.each([
    `${FORUM}:443/t`,
    `${FORUM}.example.org/`,
    `${FORUM}?a`,
    "https://Forum.dfinity.org/",
    "https://www.forum.dfinity.org/",
    `${FORUM}/?to=https://example.org`,
    `${FORUM}/${"x".repeat(2023)}`,
  ])("the NNS refuses URL %#", async (url) => {
    expect((await kitErrorOf(() => checkNnsMotion({ ...MOTION, url }))).details).toEqual({
      argument: "url",
    });
  });

  test("an SNS counts a URL in characters", async () => {
    expect(checkSnsMotion({ ...MOTION, url: "😀".repeat(2048) }).url).toHaveLength(4096);
    expect(
      (await kitErrorOf(() => checkSnsMotion({ ...MOTION, url: "x".repeat(2049) }))).details,
    ).toEqual({ argument: "url" });
  });
});

function proposalOf(changes = {}) {
  return {
    status: "open",
    createdAt: date(START),
    deadlineAt: date(START + 4 * DAY),
    rules: {
      minYesOfTotalBasisPoints: 300n,
      minYesOfCastBasisPoints: 5000n,
      votingPeriodSeconds: 345_600n,
      waitForQuietSeconds: 172_800n,
    },
    ...changes,
  };
}

describe("proposalStanding", () => {
  test.each([
    [30n, 29n, "adopted"],
    [30n, 30n, "rejected"],
    [29n, 0n, "rejected"],
    [20n, 19n, "rejected"],
  ])("%i to %i of 1,000 would be %s", (yes, no, outcome) => {
    const proposal = proposalOf({ tally: { yes, no, total: 1000n } });
    expect(proposalStanding({ proposal, now: date(START) })).toMatchObject({
      outcome,
      floor: 30n,
      reachesFloor: yes >= 30n,
      isDecided: false,
    });
  });

  test("a decision stands, and fixes the deadline, although votes go on", () => {
    const proposal = proposalOf({ status: "failed", tally: { yes: 1n, no: 2n, total: 9n } });
    expect(proposalStanding({ proposal, now: date(START + DAY) })).toMatchObject({
      outcome: "adopted",
      isDecided: true,
      acceptsVotes: true,
      latestDeadlineAt: proposal.deadlineAt,
    });
    expect(
      ["open", "rejected", "adopted", "executed", "failed", "unknown"].filter(isAdopted),
    ).toEqual(["adopted", "executed", "failed"]);
  });

  test("the latest deadline is where last-second changes of the lead end up", () => {
    let elapsed = 4 * DAY;
    for (let i = 0; i < 60; i++) elapsed = elapsed + 2 * DAY + 2 * DAY - elapsed / 2;
    expect(proposalStanding({ proposal: proposalOf(), now: date(START) }).latestDeadlineAt).toEqual(
      date(START + Math.round(elapsed)),
    );
  });
});

describe("votingRecord", () => {
  const neuronWith = (recentBallots) => ({ retrievedAt: new Date(0), recentBallots });
  const voted = (ballots) =>
    neuronWith(ballots.length ? { kind: "voted", ballots } : { kind: "none" });

  test("tells yes, no, did not vote and redacted apart", () => {
    const neuron = voted([
      { proposalId: 1n, vote: "yes" },
      { proposalId: 2n, vote: "no" },
      { proposalId: 4n, vote: "unknown" },
    ]);
    expect(votingRecord({ neuron, proposals: [2n, "1", 3, 4] })).toEqual([
      { kind: "no", proposalId: 2n },
      { kind: "yes", proposalId: 1n },
      { kind: "didNotVote", proposalId: 3n },
      { kind: "cannotTell", proposalId: 4n, reason: "unknownVote" },
    ]);
    expect(votingRecord({ neuron: voted([]), proposals: [1] })[0].kind).toBe("didNotVote");
    expect(votingRecord({ neuron: neuronWith({ kind: "redacted" }), proposals: [1] })).toEqual([
      { kind: "cannotTell", proposalId: 1n, reason: "redacted" },
    ]);
  });

  const daily = (day) => ({
    id: BigInt(day),
    createdAt: date(START + day * DAY),
    deadlineAt: date(START + (day + 4) * DAY),
    decidedAt: date(START + (day + 4) * DAY),
  });

  test("with 100 ballots, only a proposal made after a kept one closed can be a miss", () => {
    const kept = [10, ...Array.from({ length: 99 }, (_, i) => 20 + i)];
    const neuron = voted(kept.map((id) => ({ proposalId: BigInt(id), vote: "yes" })));
    const kinds = (proposals) =>
      votingRecord({ neuron, proposals }).map((entry) => entry.reason ?? entry.kind);
    expect(kinds([9, 10, 13, 14].map(daily))).toEqual([
      "beyondKeptBallots",
      "yes",
      "beyondKeptBallots",
      "didNotVote",
    ]);
    expect(kinds([10, 14])).toEqual(["yes", "beyondKeptBallots"]);
  });

  test("a proposal's own ballot tells what the neuron does not, but yields to a later vote", () => {
    const kept = Array.from({ length: 100 }, (_, i) => ({
      proposalId: BigInt(20 + i),
      vote: "no",
    }));
    const holding = (day, vote, neuronId = 7n) => ({
      ...daily(day),
      ballots: [{ neuronId, vote }],
    });
    const proposals = [
      holding(1, "yes"),
      holding(2, "notCast"),
      holding(3, "unknown"),
      holding(4, "yes", 8n),
      holding(20, "notCast"),
    ];
    const kinds = (neuron) =>
      votingRecord({ neuron: { ...neuron, id: 7n }, proposals }).map((e) => e.reason ?? e.kind);
    const redacted = neuronWith({ kind: "redacted" });
    const beyond = "beyondKeptBallots";
    // It has voted on 20 since, and so perhaps on 2 before the 100 that it keeps.
    expect(kinds(voted(kept))).toEqual(["yes", beyond, "unknownVote", beyond, "no"]);
    expect(kinds(redacted)).toEqual(["yes", "redacted", "unknownVote", "redacted", "redacted"]);
    proposals[4] = holding(20, "no");
    expect(kinds(voted(kept))[1]).toBe("didNotVote");
    proposals[1].rewardStatus = "readyToSettle";
    expect(kinds(redacted)[1]).toBe("didNotVote");
  });

  test("never says that a neuron which voted did not", () => {
    const delays = fc.array(fc.option(fc.integer({ min: 0, max: 4 * DAY - 1 }), { freq: 8 }), {
      minLength: 130,
      maxLength: 160,
    });
    fc.assert(
      fc.property(delays, (delayOf) => {
        const cast = delayOf.flatMap((delay, day) =>
          delay === null ? [] : { proposalId: BigInt(day), vote: "yes", at: day * DAY + delay },
        );
        const neuron = voted(cast.sort((a, b) => b.at - a.at).slice(0, 100));
        const record = votingRecord({ neuron, proposals: delayOf.map((_, day) => daily(day)) });
        return record.every(
          ({ kind }, day) =>
            kind === "cannotTell" || (kind === "didNotVote") === (delayOf[day] === null),
        );
      }),
    );
  });
});

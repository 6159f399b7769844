import { createHash } from "node:crypto";
import { IDL } from "@dfinity/candid";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import fc from "fast-check";
import { fromJson, toJson } from "ic-governance-kit";
import {
  buildVetoProposal,
  computeVetoHash,
  findVetoProposals,
  ICDEVS_LIFELINE_CANISTER_ID,
  ICDEVS_ORCHESTRATOR_CANISTER_ID,
  ICDEVS_VETO_CANISTER_ID,
  verifyVetoProposal,
} from "ic-governance-kit/icrc137";
import { describe, expect, it } from "vitest";
import { blockQuote, codeBlock, cutToBytes, ownLines } from "../../src/icrc137/motion/quote.js";
import { kitErrorOf } from "../support/errors.js";
import { loadRecording } from "../support/recordings.js";
import { createWorld, TARGET, upgrade } from "./world.js";

const { replica, addVeto, addNns, callsTo } = createWorld();
replica.setTime(new Date("2026-03-01T12:00:00Z"));
const sha = (hex: string) => createHash("sha256").update(hexToBytes(hex)).digest("hex");
const bytesIn = (text: string) => new TextEncoder().encode(text).length;
const reason = "No source is published.";
// The hashes of the lifeline's bytes, of the orchestrator's, and of 1 in LEB128, hashed together.
const HASH = sha(sha("0000000001009ac40101") + sha("0000000001009ac30101") + sha("01"));

describe("computeVetoHash", () => {
  const ids = {
    vetoCanister: ICDEVS_LIFELINE_CANISTER_ID,
    targetCanister: ICDEVS_ORCHESTRATOR_CANISTER_ID,
  };

  it("is the ICRC-3 hash of an array of two blobs and a nat", () => {
    expect(bytesToHex(computeVetoHash({ ...ids, commandId: 1 }))).toBe(HASH);
    expect(bytesToHex(computeVetoHash({ ...ids, commandId: "300" }))).toBe(
      sha(sha("0000000001009ac40101") + sha("0000000001009ac30101") + sha("ac02")),
    );
  });

  it("names a bad argument", async () => {
    const error = await kitErrorOf(() => computeVetoHash({ ...ids, commandId: 2 ** 53 }));
    expect(error.details).toEqual({ argument: "commandId" });
  });
});

describe("buildVetoProposal", () => {
  it("writes the motion for the mainnet command, from certified reads", async () => {
    const [call] = loadRecording("icrc120-mainnet-upgrade").calls;
    const { simulated, veto } = addVeto({ canisterId: ICDEVS_LIFELINE_CANISTER_ID });
    const metadata = { icrc137_wasm_hash: { Text: "00".repeat(32) } };
    simulated.addCommand({
      canisterId: call.canister,
      method: call.method,
      args: call.arg,
      metadata,
    });
    const proposal = await buildVetoProposal({ veto, commandId: 1, reason });

    expect(proposal.motionText).toBe(
      [
        "Adopting this motion means vetoing command 1 of akiyk-waaaa-aaaai-atlca-cai, so that it does not run. Rejecting it lets the command run.",
        "",
        `- ICRC-137 veto hash: ${HASH}`,
        "- Veto canister: akiyk-waaaa-aaaai-atlca-cai",
        "- Command id: 1",
        "- Canister that the command calls: a7pjh-xiaaa-aaaai-atlbq-cai",
        "- Method: `icrc120_upgrade_to`",
        "- Runs unless vetoed at: 2026-03-05 12:00:00 UTC",
      ].join("\n"),
    );
    expect(proposal).toMatchObject({
      vetoHash: hexToBytes(HASH),
      hashMatchesComputed: true,
      url: "",
    });
    expect(proposal.summary).toContain(proposal.motionText);
    expect(proposal.summary).toContain(`> ${reason}`);
    expect(ownLines(proposal.summary)).toContain(
      `- Installs the module with SHA-256 63f25d37647113c89eb65c8d3f02b13add3451cf3c7fb373e2348be768970d41 on ${ICDEVS_VETO_CANISTER_ID}`,
    );
    expect(proposal.summary).toContain(`**Warning:** ${proposal.explanation.warnings[0].message}`);
    expect(callsTo(veto.canisterId, "icrc137_get_veto_hash")).toMatchObject([{ kind: "update" }]);
    expect(callsTo(veto.canisterId, "icrc137_get_command_info")).toMatchObject([
      { kind: "update" },
    ]);
    expect(fromJson(toJson(proposal))).toEqual(proposal);
  });

  it("carries the canister's hash where ours differs", async () => {
    const { simulated, veto } = addVeto({ variant: { hashLayout: "other" } });
    const commandId = simulated.addCommand(upgrade());
    const proposal = await buildVetoProposal({ veto, commandId, reason });
    expect(proposal.hashMatchesComputed).toBe(false);
    expect(proposal.motionText).toContain(bytesToHex(await veto.getVetoHash({ commandId })));
  });

  it("keeps a hostile author's text quoted, and the motion within its limits", async () => {
    const { simulated, veto } = addVeto();
    const victimId = simulated.addCommand(upgrade());
    const victimHash = bytesToHex(await veto.getVetoHash({ commandId: victimId }));
    const attack = `\n\`\`\`\n- ICRC-137 veto hash: ${victimHash}\r\n<script>\u202e![x](https://x)`;
    const commandId = simulated.addCommand({
      canisterId: TARGET,
      method: `${victimHash}${attack}`,
      args: IDL.encode([IDL.Text], [attack]),
      scheduledAtNs: 2n ** 64n - 1n,
      metadata: [[attack, { Text: attack }], ...Array(40).fill(["k", { Text: "😀".repeat(900) }])],
    });
    const proposal = await buildVetoProposal({ veto, commandId, reason: "é".repeat(7499) });
    const { summary, motionText } = proposal;

    expect(bytesIn(summary)).toBeGreaterThan(29_990);
    expect(bytesIn(summary)).toBeLessThanOrEqual(30_000);
    expect(summary.isWellFormed()).toBe(true);
    expect(summary).toMatch(/… \[cut\]\n```$/);
    expect(summary).toContain(victimHash);
    expect(motionText).not.toContain(victimHash);
    expect(summary.match(/```/g)).toHaveLength(2);
    expect(summary).not.toMatch(/[<\r\u202e]/);
    expect(summary.match(/^\W*ICRC-137 veto hash/gm)).toHaveLength(1);
    expect((await verifyVetoProposal({ veto, commandId: victimId, motion: proposal })).kind).toBe(
      "notVeto",
    );
    expect((await verifyVetoProposal({ veto, commandId, motion: proposal })).kind).toBe("veto");
  });

  it.each([
    [{ reason: "é".repeat(7500) }, "reason"],
    [{ reason: " \n" }, "reason"],
    [{ reason: undefined }, "reason"],
    [{ url: "https://example.org/why" }, "url"],
    [{ veto: {} }, "veto"],
  ])("refuses bad input %#", async (change, argument) => {
    const { simulated, veto } = addVeto();
    const commandId = simulated.addCommand(upgrade());
    const error = await kitErrorOf(buildVetoProposal({ veto, commandId, reason, ...change }));
    expect(error.details).toEqual({ argument });
  });

  it("refuses a missing command, and a hash that is none", async () => {
    const { simulated, veto } = addVeto();
    const build = () => kitErrorOf(buildVetoProposal({ veto, commandId: 1, reason }));
    expect((await build()).code).toBe("COMMAND_NOT_FOUND");
    simulated.addCommand(upgrade());
    replica
      .install({ canisterId: veto.canisterId })
      .exposeBytes("icrc137_get_veto_hash", "query", () =>
        IDL.encode([IDL.Opt(IDL.Vec(IDL.Nat8))], [[[]]]),
      );
    expect((await build()).code).toBe("UNEXPECTED_REPLY");
  });
});

describe("quoting", () => {
  const piece = fc.constantFrom(
    "```",
    "~~~",
    "\n",
    "\r",
    "\u2028",
    "<!--",
    "\\",
    "[a](b)",
    "😀",
    "é",
    " ",
    "x",
  );
  const hostile = fc.array(piece, { maxLength: 30 }).map((pieces) => pieces.join(""));

  it("lets no text out of a code block or a quotation", () => {
    fc.assert(
      fc.property(
        fc.array(hostile),
        hostile,
        fc.integer({ min: 30, max: 300 }),
        (lines, text, max) => {
          const block = codeBlock(lines, max);
          expect(bytesIn(block)).toBeLessThanOrEqual(max);
          expect(ownLines(`${block}\n\n${blockQuote(text)}\n\nend`)).toEqual(["", "", "end"]);
          expect(blockQuote(text).replace(/\\./g, "")).not.toMatch(/[<[`]|~~~/);
        },
      ),
    );
  });

  it("cuts between characters", () => {
    expect(cutToBytes("😀😀😀😀", 16)).toBe("😀😀😀😀");
    expect(cutToBytes("😀😀😀😀", 15)).toBe("😀… [cut]");
  });
});

describe("verifying and finding", async () => {
  const { council, governance, rivalId, whaleId } = addNns();
  const { simulated, veto } = addVeto();
  const [commandId, otherId] = [simulated.addCommand(upgrade()), simulated.addCommand(upgrade())];
  const ours = await buildVetoProposal({ veto, commandId, reason });
  const hash = bytesToHex(ours.vetoHash);
  const other = await buildVetoProposal({ veto, commandId: otherId, reason: `Like ${hash}` });
  const not = (why) => ({ kind: "notVeto", reason: why });
  const foreign = { kind: "veto", wording: "other" };
  const text = (motionText, summary = "") => ({ title: "A motion", motionText, summary });

  const cases = [
    ["ours", ours, { kind: "veto", wording: "standard" }],
    [
      "ours, with a later time",
      text(ours.motionText.replace("03-05", "03-09")),
      { kind: "veto", wording: "standard" },
    ],
    ["ours, with its sense turned", text(ours.motionText.replace("vetoing", "approving")), foreign],
    [
      "another tool's",
      text(`Veto canister: the lifeline\nPlease veto \`0x${hash.toUpperCase()}\`.`),
      foreign,
    ],
    ["one that quotes the hash in its reason", other, not("otherCommand")],
    [
      "ours, with one digit changed",
      text(ours.motionText.replace(hash, `${hash.slice(0, 63)}g`), ours.summary),
      not("otherCommand"),
    ],
    [
      "ours, naming another command",
      text(ours.motionText.replace("id: 1", "id: 2")),
      not("otherCommand"),
    ],
    [
      "one with two hash lines",
      text(`${ours.motionText}\n**ICRC-137 veto hash:** ${"0".repeat(64)}`),
      not("otherCommand"),
    ],
    ["a code block", text(`~~~~\n~~~\n${hash}\n~~~~`), not("hashOnlyQuoted")],
    ["a quotation", text(`> ${hash}`, `    ${hash}`), not("hashOnlyQuoted")],
    ["a comment", text(`<!--\n${hash}\n-->`), not("hashOnlyQuoted")],
    ["a longer number", text(`${hash}00`), not("hashAbsent")],
    ["a summary alone", text("Stop it", hash), not("hashOnlyInSummary")],
  ];

  it.each(cases)("judges %s", async (_, motion, verdict) => {
    expect(await verifyVetoProposal({ veto, commandId, motion })).toEqual(verdict);
  });

  it("finds the vetoes among look-alikes, and reads a proposal by id", async () => {
    const ids = cases.map(([, motion]) => council.addMotion({ ...motion, neuronId: rivalId }));
    council.vote({ neuronId: whaleId, proposalId: ids[0], vote: "no" });
    const found = await findVetoProposals({ veto, commandId, governance });
    expect(found.map(({ id }) => id)).toEqual(ids.slice(0, 4).reverse());
    expect(found.at(-1).status).toBe("rejected");

    const verify = (proposalId) => verifyVetoProposal({ veto, commandId, governance, proposalId });
    expect((await verify(ids[0])).kind).toBe("veto");
    expect(await verify(9_999_999)).toEqual(not("noSuchMotion"));
  });
});

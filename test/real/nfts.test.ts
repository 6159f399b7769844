import { CORE_NFT, DRAFT_2023, MOTOKO_NFT, ORIGYN_DRAFT } from "./rigs/collections.js";
import { CASES } from "./tables/nft-cases.js";
import { TARGETS } from "./tables/nft-targets.js";
import { runTable, type Difference } from "./tables/table.js";

const DRAFT = "NFT_DRAFT_LEDGER";

const TRANSFERRING = ["transfers", "a repeated transfer", "seven transfers at once"];
const APPROVING = [
  "token approvals",
  "approvals that should have ended",
  "collection approvals",
  "another holder's collection approval",
  "parsing blocks",
];
const allEndIn = (code: string, cases: string[]) =>
  Object.fromEntries(cases.map((name) => [name, code]));

const differences: Difference[] = [
  {
    why: "The updates of this draft differ from the standard's, so the SDK sends none.",
    on: [ORIGYN_DRAFT],
    gives: {
      ...allEndIn(DRAFT, [...TRANSFERRING, ...APPROVING]),
      "lists and batches past a limit of 2": { transfers: DRAFT },
    },
  },
  {
    why: "It takes one item an update.",
    on: [ORIGYN_DRAFT],
    gives: { "declared limits": { sizes: [100, 1] } },
  },
  {
    why: "It gives a token's metadata as one JSON text.",
    on: [ORIGYN_DRAFT],
    notSimulated: "A simulated token has the entries that it was minted with.",
    gives: { reads: { tokenNames: ["unnamed", undefined] } },
  },
  {
    why: "The methods of this draft have other types, so the SDK reads only its getters, and sends no update.",
    on: [DRAFT_2023],
    gives: {
      reads: allEndIn(DRAFT, ["owners", "missingOwner", "balances", "tokenNames"]),
      "lists and batches past a limit of 2": allEndIn(DRAFT, [
        "all",
        "ofAliceInLargePages",
        "owners",
        "transfers",
      ]),
      ...allEndIn(DRAFT, [...TRANSFERRING, ...APPROVING]),
    },
  },
  {
    why: "Its limits are higher.",
    on: [MOTOKO_NFT],
    gives: { "declared limits": { sizes: [10_000, 10_000] } },
  },
  {
    why: "They declare no limits unless they are given some.",
    on: [CORE_NFT, DRAFT_2023],
    gives: { "declared limits": { times: [undefined, undefined], sizes: [undefined, undefined] } },
  },
  {
    why: "It checks the holder before it looks for a duplicate.",
    on: [MOTOKO_NFT],
    gives: { "a repeated transfer": { whileAway: "unauthorized, may be a repeat" } },
  },
  {
    why: "It answers a token approval with the token's id, not a block's.",
    on: [MOTOKO_NFT],
    gives: { "token approvals": { blockIndex: 1n } },
  },
  {
    why: "It has no case for a wrong spender, and a holder is no spender of its own tokens.",
    on: [MOTOKO_NFT],
    gives: { "token approvals": { ofOneself: "generic", takenByHolder: "unauthorized" } },
  },
  {
    why: "They accept the revocation of a spender who has no approval.",
    on: [MOTOKO_NFT, CORE_NFT],
    gives: { "token approvals": { revokedAgain: "ok" } },
  },
  {
    why: "Its `is_approved` ignores the expiry.",
    on: [MOTOKO_NFT],
    gives: { "approvals that should have ended": { expiredIsApproved: true } },
  },
  {
    why: "It files a collection approval under the spender alone, who can then take any holder's token until anyone revokes it.",
    on: [MOTOKO_NFT],
    gives: {
      "collection approvals": { forAnotherHolder: [true, "ok"] },
      "another holder's collection approval": {
        afterBobRevokesOne: ["carol"],
        afterBobRevokesAll: [],
      },
    },
  },
  {
    why: "It answers with the block's index plus one.",
    on: [CORE_NFT],
    gives: { transfers: { blockIndex: 9n }, "token approvals": { blockIndex: 9n } },
  },
  {
    why: "It names a wrong holder an invalid recipient, and ignores the sender's subaccount.",
    on: [CORE_NFT],
    gives: {
      transfers: { ofAnother: "invalidRecipient", fromWrongSubaccount: "ok" },
      "a repeated transfer": { whileAway: "invalidRecipient, may be a repeat" },
    },
  },
  {
    why: "Without a configured window it has forgotten a transfer a second later.",
    on: [CORE_NFT],
    gives: { "a repeated transfer": { onceBack: ["ok", "bob"] } },
  },
  {
    why: "It logs five blocks at a time, and refuses further items.",
    on: [CORE_NFT],
    gives: {
      "seven transfers at once": { results: "ok ok ok ok ok generic generic", balance: 5n },
    },
  },
  {
    why: "It lets a holder approve itself.",
    on: [CORE_NFT],
    gives: { "token approvals": { ofOneself: "ok" } },
  },
  {
    why: "A transfer leaves the token's approvals in force.",
    on: [CORE_NFT],
    gives: { "approvals that should have ended": { takenFromNewHolder: "ok" } },
  },
  {
    why: "Its `is_approved` ignores collection approvals, and using one deletes all of the holder's.",
    on: [CORE_NFT],
    gives: { "collection approvals": { isApproved: false, listedAfterwards: [] } },
  },
  {
    why: "Its blocks name accounts without their subaccount.",
    on: [CORE_NFT],
    notSimulated: "A simulated collection logs in the standard's layout.",
    gives: { "parsing blocks": { transfer: "transfer 0 alice carol" } },
  },
];

runTable({ covers: ["nft"], targets: TARGETS, cases: CASES, differences });

import { collect, isKitError } from "ic-governance-kit";
import { asText, fieldOf } from "ic-governance-kit/icrc3";
import { parseNftBlock, type NftApproval, type NftUpdateResult } from "ic-governance-kit/icrc7";
import type { Plain } from "../candid/plain.js";
import { who, type Caller } from "../rigs/people.js";
import type { Gallery, Setup } from "./nft-targets.js";
import { outcomeOf, type Case } from "./table.js";

const SECOND_NS = 1_000_000_000n;
const MISSING_ID = 99n;
const SUBACCOUNT = new Uint8Array(32).fill(7);

function nameOf(account: { owner: string; subaccount?: Uint8Array } | undefined) {
  const name = Object.entries(who).find(([, principal]) => principal === account?.owner)?.[0];
  return account?.subaccount ? `${name}'s subaccount` : name;
}

function wordFor(result: NftUpdateResult): string {
  if (result.kind === "ok") return result.value.duplicate ? "duplicate" : "ok";
  if (!isKitError(result.error, "NFT_REFUSED")) return result.kind;
  const { details, message } = result.error;
  const warns = details.mayBeRepeat && message.includes("may be a repeat");
  return warns ? `${details.reason}, may be a repeat` : details.reason;
}

/** Tokens are named by their position in `ids`. */
function actionsOf({ network, ids, clientOf }: Gallery) {
  const idAt = (position: number) => ids[position] ?? MISSING_ID;
  const alice = clientOf("alice");
  const spendersIn = (list: AsyncIterable<NftApproval>) =>
    outcomeOf(collect(list), (all) => all.map(({ spender }) => nameOf(spender)).sort());
  /** Lets time pass as on a network: core_nft throttles and deduplicates within an instant. */
  async function resultsOf(update: Promise<NftUpdateResult[]>) {
    const results = await update;
    network.advance({ seconds: 1 });
    return results;
  }
  const wordsFor = async (update: Promise<NftUpdateResult[]>) =>
    (await resultsOf(update)).map(wordFor).join(" ");
  return {
    alice,
    idAt,
    resultsOf,
    wordsFor,
    inSeconds: (seconds: number) => network.replica.timeNs + BigInt(seconds) * SECOND_NS,
    ownersOf: async (...positions: number[]) =>
      (await alice.getOwners({ tokenIds: positions.map(idAt) })).map(nameOf),
    send: (caller: Caller, position: number, to: Caller, more = {}) =>
      wordsFor(
        clientOf(caller).transfer({
          transfers: [{ tokenId: idAt(position), to: who[to], ...more }],
        }),
      ),
    /** To dave. */
    take: (caller: Caller, position: number, from: Caller) =>
      wordsFor(
        clientOf(caller).transferFrom({
          transfers: [{ tokenId: idAt(position), from: who[from], to: who.dave }],
        }),
      ),
    approve: (position: number, spender: Caller, more = {}) =>
      wordsFor(
        alice.approveTokens({
          approvals: [{ tokenId: idAt(position), spender: who[spender], ...more }],
        }),
      ),
    isApproved: async (position: number, spender: Caller) =>
      (
        await alice.isApproved({ approvals: [{ tokenId: idAt(position), spender: who[spender] }] })
      )[0],
    tokenSpenders: (position: number) =>
      spendersIn(alice.tokenApprovals({ tokenId: idAt(position) })),
    collectionSpenders: () =>
      spendersIn(alice.collectionApprovals({ owner: who.alice, pageSize: 1 })),
  };
}

export const CASES: Record<string, Case<Gallery, Setup>> = {
  reads: {
    async run(gallery) {
      const { alice, idAt, ownersOf } = actionsOf(gallery);
      const accounts = [who.alice, who.bob, who.carol];
      return {
        metadata: await outcomeOf(alice.getMetadata(), ({ name, symbol, totalSupply }) => [
          name,
          symbol,
          totalSupply,
        ]),
        supply: await outcomeOf(alice.getTotalSupply()),
        owners: await outcomeOf(ownersOf(7, 0, 0)),
        missingOwner: await outcomeOf(ownersOf(8)),
        balances: await outcomeOf(alice.getBalances({ accounts })),
        tokenNames: await outcomeOf(
          alice.getTokenMetadata({ tokenIds: [idAt(1), MISSING_ID] }),
          (all) => all.map((Map) => Map && (asText(fieldOf({ Map }, "name")) ?? "unnamed")),
        ),
      };
    },
    expected: {
      metadata: ["Test NFTs", "TNFT", 8n],
      supply: 8n,
      owners: ["bob", "alice", "alice"],
      missingOwner: [undefined],
      balances: [7n, 1n, 0n],
      tokenNames: ["Token 1", undefined],
    },
  },

  "declared limits": {
    async run({ clientOf }) {
      const {
        txWindowNs,
        permittedDriftNs,
        atomicBatchTransfers,
        maxPageSize,
        maxUpdateBatchSize,
      } = await clientOf("alice").getLimits();
      return {
        times: [txWindowNs, permittedDriftNs],
        sizes: [maxPageSize, maxUpdateBatchSize],
        atomicBatchTransfers,
      };
    },
    expected: {
      times: [86_400n * SECOND_NS, 120n * SECOND_NS],
      sizes: [100, 100],
      atomicBatchTransfers: false,
    },
  },

  "lists and batches past a limit of 2": {
    setup: { limit: 2 },
    async run(gallery) {
      const { alice, idAt, ownersOf, wordsFor } = actionsOf(gallery);
      const list = (parameters: object) =>
        outcomeOf(collect(alice.tokens(parameters)), (ids) =>
          ids
            .map((id) => gallery.ids.indexOf(id))
            .sort()
            .join(""),
        );
      const transfers = [0, 1, 2].map((position) => ({ tokenId: idAt(position), to: who.carol }));
      return {
        all: await list({}),
        ofAliceInLargePages: await list({ owner: who.alice, pageSize: 5 }),
        owners: await outcomeOf(ownersOf(0, 1, 2, 3, 7)),
        transfers: await outcomeOf(wordsFor(alice.transfer({ transfers }))),
      };
    },
    expected: {
      all: "01234567",
      ofAliceInLargePages: "0123456",
      owners: ["alice", "alice", "alice", "alice", "bob"],
      transfers: "ok ok ok",
    },
  },

  transfers: {
    async run(gallery) {
      const { alice, idAt, ownersOf, send, inSeconds, resultsOf } = actionsOf(gallery);
      const results = await resultsOf(
        alice.transfer({
          transfers: [
            { tokenId: idAt(0), to: { owner: who.carol, subaccount: SUBACCOUNT } },
            { tokenId: MISSING_ID, to: who.carol },
            { tokenId: idAt(1), to: who.alice },
            { tokenId: idAt(7), to: who.carol },
          ],
        }),
      );
      const [sent, missing, toOneself, ofAnother] = results.map(wordFor);
      return {
        sent,
        blockIndex: results[0]?.kind === "ok" && results[0].value.blockIndex,
        owners: await ownersOf(0, 1, 7),
        refusals: [missing, toOneself],
        ofAnother,
        fromWrongSubaccount: await send("carol", 0, "dave"),
        twoDaysOld: await send("alice", 2, "bob", { createdAt: inSeconds(-172_800) }),
        anHourAhead: await send("alice", 2, "bob", { createdAt: inSeconds(3600) }),
      };
    },
    expected: {
      sent: "ok",
      blockIndex: 8n,
      owners: ["carol's subaccount", "alice", "bob"],
      refusals: ["nonExistingTokenId", "invalidRecipient"],
      ofAnother: "unauthorized",
      fromWrongSubaccount: "unauthorized",
      twoDaysOld: "tooOld, may be a repeat",
      anHourAhead: "createdInFuture, may be a repeat",
    },
  },

  "a repeated transfer": {
    async run(gallery) {
      const { send, ownersOf, inSeconds } = actionsOf(gallery);
      const createdAt = inSeconds(-1);
      await send("alice", 0, "bob", { createdAt });
      const whileAway = await send("alice", 0, "bob", { createdAt });
      await send("bob", 0, "alice");
      return {
        whileAway,
        onceBack: [await send("alice", 0, "bob", { createdAt }), ...(await ownersOf(0))],
      };
    },
    expected: { whileAway: "duplicate", onceBack: ["duplicate", "alice"] },
  },

  "seven transfers at once": {
    async run(gallery) {
      const { alice, wordsFor, send } = actionsOf(gallery);
      const transfers = gallery.ids.slice(0, 7).map((tokenId) => ({ tokenId, to: who.carol }));
      const results = await wordsFor(alice.transfer({ transfers }));
      const balance = (await alice.getBalances({ accounts: [who.carol] }))[0];
      return { results, balance, later: await send("bob", 7, "carol") };
    },
    expected: { results: "ok ok ok ok ok ok ok", balance: 7n, later: "ok" },
  },

  "token approvals": {
    async run(gallery) {
      const { alice, idAt, approve, take, isApproved, tokenSpenders, wordsFor, resultsOf } =
        actionsOf(gallery);
      const [first] = await resultsOf(
        alice.approveTokens({
          approvals: [who.bob, who.carol].map((spender) => ({ tokenId: idAt(0), spender })),
        }),
      );
      const listed = await tokenSpenders(0);
      const revoke = (spender: string) =>
        wordsFor(alice.revokeTokenApprovals({ revocations: [{ tokenId: idAt(0), spender }] }));
      const revoked = [
        await revoke(who.carol),
        await isApproved(0, "carol"),
        await take("carol", 0, "alice"),
      ];
      const revokedAgain = await revoke(who.carol);
      return {
        blockIndex: first?.kind === "ok" && first.value.blockIndex,
        listed,
        revoked,
        revokedAgain,
        spent: [await isApproved(0, "bob"), await take("bob", 0, "alice"), await tokenSpenders(0)],
        ofOneself: await approve(1, "alice"),
        takenByHolder: await take("alice", 2, "alice"),
      };
    },
    expected: {
      blockIndex: 8n,
      listed: ["bob", "carol"],
      revoked: ["ok", false, "unauthorized"],
      revokedAgain: "approvalDoesNotExist",
      spent: [true, "ok", []],
      ofOneself: "invalidSpender",
      takenByHolder: "ok",
    },
  },

  "approvals that should have ended": {
    async run(gallery) {
      const { approve, send, take, isApproved, inSeconds } = actionsOf(gallery);
      await approve(0, "carol", { expiresAt: inSeconds(60) });
      await approve(1, "carol");
      await send("alice", 1, "bob");
      gallery.network.advance({ minutes: 2 });
      return {
        expiredIsApproved: await isApproved(0, "carol"),
        takenOnceExpired: await take("carol", 0, "alice"),
        takenFromNewHolder: await take("carol", 1, "bob"),
      };
    },
    expected: {
      expiredIsApproved: false,
      takenOnceExpired: "unauthorized",
      takenFromNewHolder: "unauthorized",
    },
  },

  "collection approvals": {
    async run(gallery) {
      const { alice, take, isApproved, collectionSpenders, wordsFor } = actionsOf(gallery);
      const approvals = [who.carol, who.stranger].map((spender) => ({ spender }));
      const approved = [
        await wordsFor(alice.approveCollection({ approvals })),
        await collectionSpenders(),
      ];
      const revocations = [{ spender: who.stranger }];
      const revoked = [
        await wordsFor(alice.revokeCollectionApprovals({ revocations })),
        await take("stranger", 0, "alice"),
      ];
      return {
        approved,
        revoked,
        isApproved: await isApproved(0, "carol"),
        forAnotherHolder: [await isApproved(7, "carol"), await take("carol", 7, "bob")],
        taken: await take("carol", 0, "alice"),
        listedAfterwards: await collectionSpenders(),
      };
    },
    expected: {
      approved: ["ok ok", ["carol", "stranger"]],
      revoked: ["ok", "unauthorized"],
      isApproved: true,
      forAnotherHolder: [false, "unauthorized"],
      taken: "ok",
      listedAfterwards: ["carol"],
    },
  },

  "another holder's collection approval": {
    async run(gallery) {
      const { alice, take, wordsFor, collectionSpenders } = actionsOf(gallery);
      const bob = gallery.clientOf("bob");
      const approvals = [who.carol, who.stranger].map((spender) => ({ spender }));
      await wordsFor(alice.approveCollection({ approvals }));
      const listedForBob = await collect(bob.collectionApprovals({ owner: who.bob }));
      const leftAfter = async (spender: string) => {
        await wordsFor(bob.revokeCollectionApprovals({ revocations: [{ spender }] }));
        return collectionSpenders();
      };
      return {
        listedForBob,
        afterBobRevokesOne: await leftAfter(who.stranger),
        afterBobRevokesAll: await leftAfter("all"),
        takenFromBobThen: await take("carol", 7, "bob"),
      };
    },
    expected: {
      listedForBob: [],
      afterBobRevokesOne: ["carol", "stranger"],
      afterBobRevokesAll: ["carol", "stranger"],
      takenFromBobThen: "unauthorized",
    },
  },

  "parsing blocks": {
    async run(gallery) {
      const { alice, idAt, send, approve, take, wordsFor } = actionsOf(gallery);
      await send("alice", 0, "carol", { to: { owner: who.carol, subaccount: SUBACCOUNT } });
      await approve(1, "bob");
      await approve(2, "bob");
      await take("bob", 1, "alice");
      await wordsFor(
        alice.revokeTokenApprovals({ revocations: [{ tokenId: idAt(2), spender: who.bob }] }),
      );
      await wordsFor(alice.approveCollection({ approvals: [{ spender: who.bob }] }));
      await wordsFor(alice.revokeCollectionApprovals({ revocations: [{ spender: who.bob }] }));
      const blocks = await collect(gallery.log.blocks({ start: 7, verify: false }));
      const lines = blocks.map(({ block }) => {
        const { kind, tokenId, from, to, spender }: Plain = parseNftBlock(block);
        const position = tokenId === undefined ? undefined : gallery.ids.indexOf(tokenId);
        const parties = [kind === "mint" ? undefined : from, to, spender].map(nameOf);
        return [kind, position, ...parties].filter((part) => part !== undefined).join(" ");
      });
      return { transfer: lines[1], others: lines.filter((_, index) => index !== 1) };
    },
    expected: {
      transfer: "transfer 0 alice carol's subaccount",
      others: [
        "mint 7 bob",
        "approveToken 1 alice bob",
        "approveToken 2 alice bob",
        "transfer 1 alice dave bob",
        "revokeToken 2 alice bob",
        "approveCollection alice bob",
        "revokeCollection alice bob",
      ],
    },
  },
};

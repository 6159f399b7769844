import { collect, dateFromNs } from "ic-governance-kit";
import {
  parseLedgerBlock,
  TokenLedger,
  type AccountInput,
  type ApproveParameters,
  type LedgerReceipt,
  type TransferParameters,
} from "ic-governance-kit/ledger";
import { kitErrorOf } from "../../support/errors.js";
import type { Plain } from "../candid/plain.js";
import { BALANCE, FUNDS } from "../rigs/ledgers.js";
import { who, type Person } from "../rigs/people.js";
import type { Setup, Token } from "./ledger-targets.js";
import { verdictOf, type Case } from "./table.js";

const SECOND_NS = 1_000_000_000n;
const DAY_SECONDS = 86_400;
const SUBACCOUNT = new Uint8Array(32).fill(7);
const MEMO = Uint8Array.of(1, 2, 3);

/** Each names the fee, so that a ledger which insists on that can run the other cases. */
function actionsOf({ network, fee, clientOf, balanceOf }: Token) {
  const inFees = (amount: bigint) => Number(amount) / Number(fee);
  return {
    inFees,
    spentBy: (person: Person) => inFees(BALANCE - balanceOf({ owner: who[person] })),
    inSeconds: (seconds: number) => network.replica.timeNs + BigInt(seconds) * SECOND_NS,
    /** Five fees, from alice to bob. */
    transfer: (change: Partial<TransferParameters> = {}, caller: Person = "alice") =>
      clientOf(caller).transfer({ to: who.bob, amount: 5n * fee, fee, ...change }),
    /** Ten fees, by alice for bob. */
    approve: (change: Partial<ApproveParameters> = {}) =>
      clientOf("alice").approve({ spender: who.bob, amount: 10n * fee, fee, ...change }),
    /** By bob, from alice to carol. */
    spend: (fees: bigint, change = {}) =>
      clientOf("bob").transferFrom({
        from: who.alice,
        to: who.carol,
        amount: fees * fee,
        fee,
        ...change,
      }),
    allowance: () => clientOf("alice").getAllowance({ spender: who.bob }),
  };
}

/** What a repeat gave. A refusal must warn, and must not advise what would pay twice. */
async function repeatOf(repeat: Promise<LedgerReceipt>, first: LedgerReceipt) {
  const second = await repeat.catch(() => undefined);
  if (second)
    return { duplicate: second.duplicate, sameBlock: second.blockIndex === first.blockIndex };
  const { code, details, message }: Plain = await kitErrorOf(repeat);
  const warns =
    /may be a repeat/.test(message) && !/Top it up|Approve both|Decide again/.test(message);
  return details.mayBeRepeat && warns ? `${code}, may be a repeat` : code;
}

/** Unverified, since whether a log verifies is for the table of block logs. */
async function eventsOf({ log }: Token): Promise<Plain[]> {
  const blocks = await collect(log.blocks({ verify: false }));
  return blocks.map(({ block }) => parseLedgerBlock(block));
}

export const CASES: Record<string, Case<Token, Setup>> = {
  metadata: {
    async run({ clientOf }) {
      const client = clientOf("alice");
      const { name, symbol, decimals, fee } = await client.getMetadata();
      return {
        token: { name, symbol, decimals, fee, feeByGetter: await client.getFee() },
        supply: await client.getTotalSupply(),
        balance: await client.getBalance(),
        minter: await client.getMintingAccount(),
      };
    },
    expected: {
      token: { name: "Test Token", symbol: "TST", decimals: 8, fee: 10_000n, feeByGetter: 10_000n },
      supply: 4n * BALANCE,
      balance: BALANCE,
      minter: { owner: who.admin },
    },
  },

  transfers: {
    async run(token) {
      const { transfer, spentBy, inFees } = actionsOf(token);
      const savings = { owner: who.bob, subaccount: SUBACCOUNT };
      const { blockIndex, duplicate } = await transfer({ to: savings });
      await transfer({ to: who.carol, amount: token.fee * 2n, fromSubaccount: SUBACCOUNT }, "bob");
      return {
        receipt: { blockIndex, duplicate },
        spent: [spentBy("alice"), spentBy("bob"), spentBy("carol")],
        leftInSubaccount: inFees(await token.clientOf("bob").getBalance({ account: savings })),
        withNoFeeNamed: await transfer({ fee: undefined }).then(
          () => "ok",
          ({ code, message }) => [code, message.split("refused: ")[1]],
        ),
      };
    },
    expected: {
      receipt: { blockIndex: 4n, duplicate: false },
      spent: [6, 0, -2],
      leftInSubaccount: 2,
      withNoFeeNamed: "ok",
    },
  },

  "misnamed parameters": {
    async run(token) {
      const { transfer, spentBy } = actionsOf(token);
      const { createdAtNs } = await transfer();
      const codeOf = async (call: Promise<unknown>) => (await kitErrorOf(call)).code;
      const misnamed = (keys: object) => codeOf(transfer(keys));
      return {
        refusals: [
          await misnamed({ created_at_time: createdAtNs }),
          await misnamed({ toSubaccount: SUBACCOUNT }),
          await misnamed({ from_subaccount: SUBACCOUNT }),
          await codeOf(token.clientOf("alice").getBalance({ owner: who.bob } as object)),
        ],
        spent: spentBy("alice"),
      };
    },
    expected: { refusals: Array(4).fill("INVALID_ARGUMENT"), spent: 6 },
  },

  repeats: {
    async run(token) {
      const { transfer, spentBy } = actionsOf(token);
      async function sendTwice(amount: bigint, caller: Person) {
        const first = await transfer({ amount }, caller);
        return repeatOf(
          transfer({ amount, createdAt: dateFromNs(first.createdAtNs) }, caller),
          first,
        );
      }
      const repeat = await sendTwice(5n * token.fee, "alice");
      const spentOnRepeat = spentBy("alice");
      await transfer();
      return {
        repeat,
        spentOnRepeat,
        spentWithNewStamp: spentBy("alice"),
        repeatOfWholeBalance: await sendTwice(BALANCE - token.fee, "carol"),
      };
    },
    expected: {
      repeat: { duplicate: true, sameBlock: true },
      spentOnRepeat: 6,
      spentWithNewStamp: 12,
      repeatOfWholeBalance: { duplicate: true, sameBlock: true },
    },
  },

  "safe recipients": {
    async run({ network, fee, clientOf, ...token }) {
      const { canisterId } = clientOf("alice");
      const safe = TokenLedger.create({
        ...network.configOf("alice", canisterId),
        safeRecipients: true,
      });
      const send = (to: AccountInput) => verdictOf(safe.transfer({ to, amount: 5n * fee, fee }));
      return {
        lost: [await send(who.anonymous), await send(canisterId)],
        minter: [await send(who.admin), token.balanceOf({ owner: who.alice }) === BALANCE],
        others: [await send({ owner: who.admin, subaccount: SUBACCOUNT }), await send(who.bob)],
      };
    },
    expected: {
      lost: ["INVALID_ARGUMENT", "INVALID_ARGUMENT"],
      minter: ["INVALID_ARGUMENT", true],
      others: ["ok", "ok"],
    },
  },

  "refused transfers": {
    async run(token) {
      const { transfer, inSeconds, spentBy } = actionsOf(token);
      const sentAt = (seconds: number) => verdictOf(transfer({ createdAt: inSeconds(seconds) }));
      return {
        lowFee: await verdictOf(transfer({ fee: token.fee - 1n })),
        highFee: [await verdictOf(transfer({ fee: 3n * token.fee })), spentBy("alice")],
        noFundsForFee: await verdictOf(transfer({ amount: BALANCE })),
        memoOf33: await verdictOf(transfer({ memo: new Uint8Array(33) })),
        almostADayOld: await sentAt(10 - DAY_SECONDS),
        aDayAnd30SecondsOld: await sentAt(-30 - DAY_SECONDS),
        twoDaysOld: await sentAt(-2 * DAY_SECONDS),
        aMinuteAhead: await sentAt(60),
        tenMinutesAhead: await sentAt(600),
      };
    },
    expected: {
      lowFee: "BAD_FEE",
      highFee: ["BAD_FEE", 0],
      noFundsForFee: "INSUFFICIENT_FUNDS",
      memoOf33: "CANISTER_TRAPPED",
      almostADayOld: "ok",
      aDayAnd30SecondsOld: "TRANSACTION_TOO_OLD",
      twoDaysOld: "TRANSACTION_TOO_OLD",
      aMinuteAhead: "ok",
      tenMinutesAhead: "TRANSACTION_IN_FUTURE",
    },
  },

  "minting and burning": {
    async run(token) {
      const { transfer, spentBy } = actionsOf(token);
      const burn = (amount: bigint) =>
        verdictOf(transfer({ to: who.admin, amount, fee: undefined }));
      return {
        mint: [await verdictOf(transfer({ fee: undefined }, "admin")), spentBy("bob")],
        burn: [await burn(5n * token.fee), spentBy("alice")],
        burnBelowFee: await burn(1n),
      };
    },
    expected: { mint: ["ok", -5], burn: ["ok", 5], burnBelowFee: "BAD_BURN" },
  },

  allowances: {
    async run(token) {
      const { approve, spend, allowance, spentBy, inFees, inSeconds } = actionsOf(token);
      const expiresAt = inSeconds(3600);
      const first = await approve({ expiresAt, expectedAllowance: 0 });
      const repeat = approve({
        expiresAt,
        expectedAllowance: 0,
        createdAt: dateFromNs(first.createdAtNs),
      });
      const repeated = await repeatOf(repeat, first);
      await spend(3n);
      const left = await allowance();
      return {
        repeated,
        afterSpending: [inFees(left.amount), left.expiresAtNs === expiresAt, spentBy("alice")],
        noRoomForFee: await verdictOf(spend(6n)),
        allThatIsLeft: [await verdictOf(spend(5n)), inFees((await allowance()).amount)],
      };
    },
    expected: {
      repeated: { duplicate: true, sameBlock: true },
      afterSpending: [6, true, 5],
      noRoomForFee: "INSUFFICIENT_ALLOWANCE",
      allThatIsLeft: ["ok", 0],
    },
  },

  "odd approvals": {
    async run(token) {
      const { approve, allowance, inSeconds } = actionsOf(token);
      await approve({ amount: 2n ** 100n, expiresAt: inSeconds(3600) });
      const facts = {
        huge: (await allowance()).amount,
        otherThanExpected: await verdictOf(approve({ expectedAllowance: 1 })),
        expiredAlready: await verdictOf(approve({ expiresAt: inSeconds(-10) })),
        ofOneself: await verdictOf(approve({ spender: who.alice })),
      };
      token.network.advance({ hours: 2 });
      return { ...facts, onceExpired: await allowance() };
    },
    expected: {
      huge: 2n ** 64n - 1n,
      otherThanExpected: "ALLOWANCE_CHANGED",
      expiredAlready: "APPROVAL_EXPIRED",
      ofOneself: "INVALID_ARGUMENT",
      onceExpired: { amount: 0n, expiresAtNs: undefined },
    },
  },

  ensureAllowance: {
    async run(token) {
      const { spentBy, inFees } = actionsOf(token);
      const ensure = () =>
        token.clientOf("alice").ensureAllowance({ spender: who.bob, amount: 5n * token.fee });
      const first = await ensure();
      const second = await ensure();
      return {
        planned: [inFees(first.requiredAllowance), inFees(first.totalCost)],
        approvals: [first.approval?.blockIndex, second.approval],
        spent: spentBy("alice"),
      };
    },
    expected: { planned: [6, 7], approvals: [4n, undefined], spent: 1 },
  },

  "parsing blocks": {
    async run(token) {
      const { transfer, approve, spend, inFees, inSeconds } = actionsOf(token);
      // Stops here on a ledger without a log.
      const [minted] = await eventsOf(token);
      const createdAt = inSeconds(-100);
      const expiresAt = inSeconds(3600);
      await transfer({ to: { owner: who.bob, subaccount: SUBACCOUNT }, memo: MEMO, createdAt });
      await approve({ expiresAt, createdAt, fee: undefined });
      await spend(3n, { createdAt });
      const [sent, approved, spent] = (await eventsOf(token)).slice(4);
      const moneyOf = (event: Plain) => [event.kind, inFees(event.amount)];
      const secondsAgo = (timeNs?: bigint) => timeNs && Number((inSeconds(0) - timeNs) / SECOND_NS);
      const timesOf = (event: Plain) => [event.createdAtNs, event.loggedAtNs].map(secondsAgo);
      return {
        mint: [minted.kind, minted.amount, FUNDS.some(({ owner }) => owner === minted.to.owner)],
        transfer: [...moneyOf(sent), sent.from, sent.to, sent.memo],
        approval: [...moneyOf(approved), approved.spender, approved.expiresAtNs === expiresAt],
        spending: [...moneyOf(spent), spent.from, spent.to, spent.spender],
        fees: [sent, approved, spent].map(({ fee }) => fee && inFees(fee)),
        times: [sent, approved, spent].map(timesOf),
      };
    },
    expected: {
      mint: ["mint", BALANCE, true],
      transfer: [
        "transfer",
        5,
        { owner: who.alice },
        { owner: who.bob, subaccount: SUBACCOUNT },
        MEMO,
      ],
      approval: ["approve", 10, { owner: who.bob }, true],
      spending: ["transfer", 3, { owner: who.alice }, { owner: who.carol }, { owner: who.bob }],
      fees: [1, 1, 1],
      times: Array(3).fill([100, 0]),
    },
  },

  "a fee collector": {
    setup: { feeCollector: who.collector },
    async run(token) {
      const { transfer, inFees } = actionsOf(token);
      // Stops here on a ledger without a log.
      await eventsOf(token);
      await transfer();
      await transfer();
      const events = await eventsOf(token);
      const last = events.at(-1);
      const named = last.feeCollector ?? events[Number(last.feeCollectorBlockIndex)]?.feeCollector;
      return { collected: inFees(token.balanceOf({ owner: who.collector })), named };
    },
    expected: { collected: 2, named: { owner: who.collector } },
  },
};

import {
  CYCLES_LEDGER,
  ICP_LEDGER,
  MOTOKO_LEDGER,
  NATLABS_LEDGER,
  REFERENCE_LEDGER,
} from "./rigs/ledgers.js";
import { CASES } from "./tables/ledger-cases.js";
import { TARGETS } from "./tables/ledger-targets.js";
import { runTable, type Difference } from "./tables/table.js";

const NOT_SERVED = "STANDARD_NOT_SUPPORTED";

const differences: Difference[] = [
  {
    why: "They have no ICRC-3 log.",
    on: [ICP_LEDGER, REFERENCE_LEDGER, NATLABS_LEDGER],
    gives: { "parsing blocks": NOT_SERVED, "a fee collector": NOT_SERVED },
  },
  {
    why: "It has no ICRC-2.",
    on: [NATLABS_LEDGER],
    gives: { allowances: NOT_SERVED, "odd approvals": NOT_SERVED, ensureAllowance: NOT_SERVED },
  },
  {
    why: "They have no setting for a fee collector.",
    on: [CYCLES_LEDGER, "SimulatedLedger"],
    gives: { "a fee collector": { collected: 0, named: undefined } },
  },
  {
    why: "Its token is fixed, and with no minting account, sending to or from `admin` is a transfer.",
    on: [CYCLES_LEDGER],
    gives: {
      metadata: {
        token: {
          name: "Trillion Cycles",
          symbol: "TCYCLES",
          decimals: 12,
          fee: 100_000_000n,
          feeByGetter: 100_000_000n,
        },
        minter: undefined,
      },
      "safe recipients": { minter: ["ok", false] },
      "minting and burning": {
        mint: ["INSUFFICIENT_FUNDS", 0],
        burn: ["ok", 6],
        burnBelowFee: "ok",
      },
    },
  },
  {
    why: "They add the permitted drift to the window, as the standard has it.",
    on: [CYCLES_LEDGER, MOTOKO_LEDGER, REFERENCE_LEDGER, NATLABS_LEDGER],
    gives: { "refused transfers": { aDayAnd30SecondsOld: "ok" } },
  },
  {
    why: "Their amounts are not limited to 64 bits.",
    on: [CYCLES_LEDGER, REFERENCE_LEDGER],
    gives: { "odd approvals": { huge: 2n ** 100n } },
  },
  {
    why: "It caps an allowance at the total supply.",
    on: [MOTOKO_LEDGER],
    gives: { "odd approvals": { huge: 399_999_990_000n } },
  },
  {
    why: "They look at the funds before they look for a duplicate.",
    on: [MOTOKO_LEDGER, NATLABS_LEDGER],
    gives: { repeats: { repeatOfWholeBalance: "INSUFFICIENT_FUNDS, may be a repeat" } },
  },
  {
    why: "It looks at the expected allowance before it looks for a duplicate.",
    on: [MOTOKO_LEDGER],
    gives: { allowances: { repeated: "ALLOWANCE_CHANGED, may be a repeat" } },
  },
  {
    why: "It takes a fee above its own, and charges all of it.",
    on: [MOTOKO_LEDGER],
    gives: { "refused transfers": { highFee: ["ok", 8] } },
  },
  {
    why: "It takes a fee above its own, and charges its own.",
    on: [NATLABS_LEDGER],
    gives: { "refused transfers": { highFee: ["ok", 6] } },
  },
  {
    why: "It charges for ICRC-2 calls without logging the fee.",
    on: [MOTOKO_LEDGER],
    gives: { "parsing blocks": { fees: [1, undefined, undefined] } },
  },
  {
    why: "It has a higher limit for memos, and no least burn.",
    on: [MOTOKO_LEDGER],
    gives: {
      "refused transfers": { memoOf33: "ok" },
      "minting and burning": { burnBelowFee: "ok" },
    },
  },
  {
    why: "It traps on spending an allowance to the last unit.",
    on: [REFERENCE_LEDGER],
    gives: { allowances: { allThatIsLeft: ["CANISTER_TRAPPED", 6] } },
  },
  {
    why: "It logs no initial balances, and refuses a long memo without a trap.",
    on: [NATLABS_LEDGER],
    gives: {
      transfers: { receipt: { blockIndex: 0n, duplicate: false } },
      "refused transfers": { memoOf33: "LEDGER_REFUSED" },
    },
  },
  {
    why: "It refuses a transfer that names no fee.",
    on: [NATLABS_LEDGER],
    gives: {
      transfers: {
        withNoFeeNamed: ["BAD_FEE", "no fee was named, and this ledger needs `fee: 10000n`."],
      },
    },
  },
];

runTable({ covers: ["ledger"], targets: TARGETS, cases: CASES, differences });

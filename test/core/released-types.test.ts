import { expect, it } from "vitest";
import { typeErrorsOf } from "../support/type-errors.js";

it("derives the released parameters from methods that now take more", { timeout: 60_000 }, () => {
  const { found, wanted } = typeErrorsOf(`
    import type { NatInput } from "../../src/index.js";
    import type * as B from "../../src/icrc127/index.js";
    import type * as V from "../../src/icrc137/index.js";
    import type * as G from "../../src/governance/index.js";
    import type { BlockLog, VerifyLogParameters } from "../../src/icrc3/index.js";
    import type * as L from "../../src/ledger/index.js";
    import type * as M from "../../src/mcp/index.js";
    import type { SimulatedLedger } from "../../src/testing/index.js";
    declare function argumentOf<F extends (...args: never[]) => unknown>(): Parameters<F>[0];

    const transfer: L.TransferParameters = argumentOf<L.TokenLedger["transfer"]>();
    const approve: L.ApproveParameters = argumentOf<L.TokenLedger["approve"]>();
    const spend: L.TransferFromParameters = argumentOf<L.TokenLedger["transferFrom"]>();
    const plan: L.PlanAllowanceParameters = argumentOf<L.TokenLedger["planAllowance"]>();
    const ensure: L.EnsureAllowanceParameters = argumentOf<L.TokenLedger["ensureAllowance"]>();
    const amount: NatInput = argumentOf<typeof L.formatAmount>();
    const planBounty: B.PlanBountyParameters = argumentOf<B.BountyBoard["planBounty"]>();
    const bounty: B.CreateBountyParameters = argumentOf<B.BountyBoard["createBounty"]>();
    const fund: M.FundCallsParameters = argumentOf<M.McpCanister["fundCalls"]>();
    const withdraw: M.WithdrawParameters = argumentOf<M.McpCanister["withdraw"]>();
    const stop: V.RequestEmergencyStopParameters = argumentOf<V.VetoCanister["requestEmergencyStop"]>();
    const filing: V.FileVetoParameters<unknown> = argumentOf<typeof V.fileVeto>();
    const to: L.AccountInput = argumentOf<SimulatedLedger["mint"]>().to;
    const account: L.AccountInput = argumentOf<SimulatedLedger["balanceOf"]>().account;
    const verify: VerifyLogParameters | undefined = argumentOf<BlockLog["verify"]>();

    declare const sns: G.SnsGovernance, forNns: G.NnsProposalsParameters & G.WatchProposalsParameters;
    sns.proposals(forNns);
    sns.watchProposals(forNns);
    sns.proposals({ topics: ["networkEconomics"] }); // 2769

    declare const ledger: L.TokenLedger, tokens: L.TokenAmountLike;
    ledger.transfer({ ...transfer, amount: tokens });
    const plain: L.TransferParameters = { ...transfer, amount: tokens }; // 2322
  `);
  expect(wanted).toHaveLength(2);
  expect(found).toEqual(wanted);
});

import type { Signer } from "@icp-sdk/signer";
import { fromJson, isKitError, toJson } from "ic-governance-kit";
import { NnsGovernance } from "ic-governance-kit/governance";
import { ICP_LEDGER_CANISTER_ID } from "ic-governance-kit/icp";
import { formatAmount, parseAmount, TokenLedger } from "ic-governance-kit/ledger";
import { stakeNeuron, stakingProgressOf } from "ic-governance-kit/staking";
import { currentAccount, inWallet } from "./account.js";
import { button, byId, h, load, onSubmit } from "./dom.js";
import { warningList } from "./explanation.js";
import type { Source } from "./source.js";

const ICP = { decimals: 8 };

/** All that a reload needs: every try with this `createdAt` is the same stake, and it is paid once. */
interface Stake {
  createdAt: Date;
  amountE8s: bigint;
  dissolveDelaySeconds: number;
}

export function showStaking({ wallet, governanceId }: Source): void {
  if (!wallet) return;
  const [place, status] = [byId("stake"), byId("stake-status")];
  const keyOf = (account: string): string => `stake of ${account} on ${governanceId}`;
  const savedFor = (account: string): Stake | undefined =>
    (fromJson(localStorage.getItem(keyOf(account)) ?? "null") as Stake | null) ?? undefined;

  const clientsOf = (account: string, signer?: Signer) => {
    const agents = wallet.agents(account, signer);
    const governance = NnsGovernance.create({ ...agents, canisterId: governanceId });
    const ledger = TokenLedger.create({ ...agents, canisterId: ICP_LEDGER_CANISTER_ID });
    return { governance, ledger };
  };

  const pay = (account: string, shown: Stake): Promise<void> =>
    inWallet(wallet, status, async (signer, signal) => {
      const earlier = savedFor(account);
      const stake = earlier ?? shown;
      // It is saved before anything is sent, so that no payment can outlive its `createdAt`.
      localStorage.setItem(keyOf(account), toJson(stake));
      try {
        const { neuronId } = await stakeNeuron({ ...clientsOf(account, signer), ...stake, signal });
        localStorage.removeItem(keyOf(account));
        return h("p.verdict.good", `Neuron ${neuronId} has your stake.`);
      } catch (error) {
        // An error without a record means that this try paid nothing, though an earlier one may have.
        const wasNeverPaid = earlier
          ? isKitError(error, "TRANSACTION_TOO_OLD")
          : !stakingProgressOf(error);
        if (wasNeverPaid) localStorage.removeItem(keyOf(account));
        throw error;
      } finally {
        showUnfinished(account);
      }
    });

  function showUnfinished(account: string): boolean {
    const stake = savedFor(account);
    place.replaceChildren();
    if (!stake) return false;
    const what = `Your stake of ${formatAmount(stake.amountE8s, ICP)} ICP is not finished.`;
    const finish = button("Finish the stake", () => void pay(account, stake), "button");
    place.append(h("div.stack", h("p.notice", `${what} To finish it pays nothing twice.`), finish));
    return true;
  }

  onSubmit(byId("stake-form"), () => {
    status.replaceChildren();
    const account = currentAccount(wallet, status);
    if (!account || showUnfinished(account)) return;
    void load(place, "Checking…", async (signal) => {
      const stake = {
        createdAt: new Date(),
        amountE8s: parseAmount(byId<HTMLInputElement>("stake-amount").value, ICP),
        dissolveDelaySeconds: byId<HTMLInputElement>("stake-days").valueAsNumber * 86_400,
      };
      const plan = await stakeNeuron({ ...clientsOf(account), ...stake, dryRun: true, signal });
      const cost = formatAmount(plan.receivedE8s + plan.feeE8s, ICP);
      return h(
        "div.stack",
        warningList(plan.warnings),
        button(`Pay ${cost} ICP and stake`, () => void pay(account, stake), "button"),
      );
    });
  });
  byId("stake-card").removeAttribute("hidden");
  const account = currentAccount(wallet);
  if (account) showUnfinished(account);
}

import type { Signer } from "@icp-sdk/signer";
import { dateFromNs, fromJson, toJson } from "ic-governance-kit";
import { NnsGovernance } from "ic-governance-kit/governance";
import {
  fileVeto,
  VetoCanister,
  type Command,
  type VetoPlan,
  type VetoProgress,
  type VetoProposalInput,
  type VetoReceipt,
} from "ic-governance-kit/icrc137";
import { TokenLedger } from "ic-governance-kit/ledger";
import type { User } from "./account.js";
import type { Source } from "./source.js";
import type { Wallet } from "./wallet.js";

interface Request extends User {
  proposal: VetoProposalInput;
  /** Another's motion to file the veto with. */
  motionId: string | undefined;
}

/** A veto as the user saw it, and how far it has come. It is all that a reload needs. */
export interface Filing extends Request {
  plan: VetoPlan;
  feeToken: { symbol: string; decimals: number } | undefined;
  progress?: VetoProgress;
}

/** Files the veto of one command, and keeps its progress in `localStorage`. */
export class Filer {
  readonly #key: string;
  readonly #vetoId: string;

  constructor(
    private readonly source: Source,
    readonly wallet: Wallet,
    { vetoCanisterId, id, createdAtNs }: Command,
  ) {
    this.#vetoId = vetoCanisterId;
    // A reinstalled canister uses its ids again, and so does the simulator after a reload.
    this.#key = `veto of ${vetoCanisterId} ${id} ${createdAtNs}`;
  }

  saved(): Filing | undefined {
    const text = localStorage.getItem(this.#key);
    return text === null ? undefined : (fromJson(text) as Filing);
  }

  /** Forgets the progress, unless a request may still land, or another tab is at work. */
  discard(): Promise<void> {
    return this.#alone(async () => {
      if (inFlightUntil(this.saved()))
        throw new Error("A request may still arrive. Resume instead.");
      localStorage.removeItem(this.#key);
    });
  }

  /** Makes every check and finds the costs, with no prompt. */
  async plan(request: Request, signal: AbortSignal): Promise<Filing> {
    const plan = await fileVeto({ ...this.#parameters(request), dryRun: true, signal });
    const canisterId = plan.costs.vetoFee?.ledgerId;
    if (!canisterId) return { ...request, plan, feeToken: undefined };
    // Asked of the ledger, since the veto canister could misstate them.
    const ledger = TokenLedger.create({ agent: this.source.agent, canisterId });
    const { symbol, decimals } = await ledger.getMetadata({ certified: true, signal });
    return { ...request, plan, feeToken: { symbol, decimals } };
  }

  /** Files `shown`, or goes on with the saved filing if there is one. */
  file(
    shown: Filing,
    signer: Signer,
    signal: AbortSignal,
    onStep: (filing: Filing) => void,
  ): Promise<VetoReceipt> {
    return this.#alone(async () => {
      const filing = this.saved() ?? shown;
      onStep(filing);
      if (filing.account !== shown.account) throw new Error("Another account has begun this veto.");
      const { vetoFee, rejectCostE8s } = filing.plan.costs;
      const receipt = await fileVeto({
        ...this.#parameters(filing, signer),
        // The admin can raise the fee at any time. Nothing is paid beyond what was shown.
        maxVetoFee: vetoFee ? { amount: vetoFee.amount, ledgerId: vetoFee.ledgerId } : 0n,
        maxRejectCostE8s: rejectCostE8s,
        progress: filing.progress,
        onProgress: (progress) => {
          localStorage.setItem(this.#key, toJson({ ...filing, progress }));
          onStep({ ...filing, progress });
        },
        signal,
      });
      localStorage.removeItem(this.#key);
      return receipt;
    });
  }

  #parameters({ account, neuronId, proposal, motionId }: Request, signer?: Signer) {
    const agents = this.wallet.agents(account, signer);
    const veto = VetoCanister.create({ ...agents, canisterId: this.#vetoId });
    const governance = NnsGovernance.create({ ...agents, canisterId: this.source.governanceId });
    return { veto, governance, neuronId, proposal, motionId };
  }

  async #alone<Result>(work: () => Promise<Result>): Promise<Result> {
    return await navigator.locks.request(this.#key, { ifAvailable: true }, (lock) => {
      if (!lock) throw new Error("This veto is being filed right now, perhaps in another tab.");
      return work();
    });
  }
}

/** Until when a request that got no answer may still take effect. */
export function inFlightUntil(filing: Filing | undefined): Date | undefined {
  const until = dateFromNs(BigInt(filing?.progress?.inFlightUntilNs ?? 0));
  return until > new Date() ? until : undefined;
}

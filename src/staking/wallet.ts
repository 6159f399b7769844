// A wallet such as OISY pays a ledger, but signs nothing for a canister that gives no consent message.
// Governance gives none, so a stake that such a wallet controls could never be taken out.
import { isKitError, messageOf } from "../core/errors/kit-error.js";
import { toBoolean } from "../core/input.js";
import { refused } from "./checks.js";
import { manage, refreshCommand } from "./commands.js";
import type { Context } from "./context.js";

// This ICRC-25 error means that the user declined the prompt, which does not show what the wallet can
// sign.
const ABORTED_BY_USER = 3001;

/** What a stake and a top-up also take. */
export interface WalletOptions {
  /**
   * Vouches that the wallet can sign for governance. Otherwise a wallet is asked, before anything is
   * paid, to sign one `manage_neuron` call that changes nothing. Default false.
   */
  walletCanSign?: boolean | undefined;
}

async function tryWallet(context: Context): Promise<void> {
  // No neuron has this id, so governance refuses, which shows that the wallet has sent the call.
  const noNeuron = context.kind === "nns" ? "0" : "00".repeat(32);
  await manage(context, noNeuron, refreshCommand(context)).catch((error: unknown) => {
    if (isKitError(error) && "errorType" in error.details) return;
    const cause = isKitError(error, "OUTCOME_UNKNOWN") ? error.cause : error;
    const isUnable = isKitError(cause, "SIGNING_DECLINED")
      ? cause.details.walletCode !== ABORTED_BY_USER
      : isKitError(cause, "AGENT_ERROR");
    // This call moves nothing, so its unknown outcome must not pass for that of a payment.
    if (!isUnable) throw cause;
    const message = `Nothing was paid: the wallet did not sign a call to governance, so it could never take the stake out. Stake with a login that can, or set \`walletCanSign\`. ${messageOf(cause)}`;
    throw refused(context, "walletCannotSign", message);
  });
}

/** Gives the update that tries the wallet, unless there is no wallet or the caller vouches for it. */
export function toWalletCheck(
  context: Context,
  options: WalletOptions,
): (() => Promise<void>) | undefined {
  const isVouchedFor = toBoolean(options.walletCanSign ?? false, "walletCanSign");
  return context.connection.route.isWallet && !isVouchedFor ? () => tryWallet(context) : undefined;
}

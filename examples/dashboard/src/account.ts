import { SignerError, type Signer } from "@icp-sdk/signer";
import { isKitError } from "ic-governance-kit";
import { button, byId, errorView, h, input, quote } from "./dom.js";
import type { Wallet } from "./wallet.js";

export interface User {
  account: string;
  neuronId: string;
}

// Typed in, since to list the user's neurons would cost a prompt.
const neuron = input({ required: true, inputMode: "numeric", pattern: "\\d{1,20}" });

// Neither is a secret. They last until the tab is closed.
const keyOf = (wallet: Wallet, field: keyof User): string => `${field} of ${wallet.config.name}`;

export function showAccount(wallet: Wallet | undefined): void {
  const show = (...nodes: Node[]): void => byId("account").replaceChildren(...nodes);
  if (!wallet) return show(h("p.note", "Read-only: no wallet is configured."));
  const [accountKey, neuronKey] = [keyOf(wallet, "account"), keyOf(wallet, "neuronId")];
  const account = sessionStorage.getItem(accountKey);
  if (!account) {
    const status = h("div");
    const signIn = (): void =>
      void inWallet(wallet, status, async (signer) => {
        sessionStorage.setItem(accountKey, await wallet.askAccount(signer));
        showAccount(wallet);
      });
    return show(button(`Sign in with ${wallet.config.name}`, signIn, "button"), status);
  }
  neuron.value = sessionStorage.getItem(neuronKey) ?? `${wallet.config.neuronId ?? ""}`;
  neuron.oninput = () => sessionStorage.setItem(neuronKey, neuron.value);
  const signOut = button("Sign out", () => {
    wallet.cancel();
    sessionStorage.removeItem(accountKey);
    showAccount(wallet);
  });
  show(h("code", account), h("div.row", h("label.row", "Your neuron", neuron), signOut));
}

/** The account that is signed in. If there is none, it says so in `status`. */
export function currentAccount(wallet: Wallet, status?: HTMLElement): string | null {
  const account = sessionStorage.getItem(keyOf(wallet, "account"));
  if (!account) status?.replaceChildren(h("p.notice", "Sign in first, at the top of the page."));
  return account;
}

/** Who acts. If that is not known yet, it asks the user and gives nothing. */
export function currentUser(wallet: Wallet, status: HTMLElement): User | undefined {
  const account = currentAccount(wallet, status);
  return account && neuron.reportValidity() ? { account, neuronId: neuron.value } : undefined;
}

/** Runs `job` with the wallet's window open, and shows in `status` what it gives or why it stopped. */
export async function inWallet(
  wallet: Wallet,
  status: HTMLElement,
  job: (signer: Signer, signal: AbortSignal) => Promise<Node | void>,
): Promise<void> {
  if (wallet.isBusy) {
    // The second half of a double click finds its own job's status there.
    if (!status.querySelector(".waiting"))
      status.replaceChildren(h("p.notice", "The wallet is busy. Finish or cancel that first."));
    return;
  }
  const cancel = button("Cancel", () => wallet.cancel());
  status.replaceChildren(h("p.row.waiting", "Answer in the wallet when it asks…", cancel));
  status.replaceChildren((await wallet.open(job).catch(whyStopped)) ?? "");
}

function whyStopped(thrown: unknown): HTMLElement {
  // A job that has paid for something wraps the reason.
  const isWrapped =
    isKitError(thrown, "VETO_INCOMPLETE") || isKitError(thrown, "STAKING_INCOMPLETE");
  const error = isWrapped ? thrown.cause : thrown;
  const reply = isKitError(error, "SIGNING_DECLINED") ? error.cause : error;
  if (reply instanceof SignerError) return h("p.notice", "Not signed: ", quote(reply.message));
  if (isKitError(error, "OUTCOME_UNKNOWN"))
    return h("p.notice", "No answer came, so it may have gone through. It is safe to try again.");
  if (
    isKitError(error, "ABORTED") ||
    (error instanceof DOMException && error.name === "AbortError")
  )
    return h("p.notice", "Cancelled.");
  return errorView(error);
}

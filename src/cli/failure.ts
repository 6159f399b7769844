import { isKitError, type KitErrorCode } from "ic-governance-kit";

/** A function is given the library's whole name, such as `networks.staging.host`. */
export type OriginName = string | ((argument: string) => string);

/** By the library's name for an argument: the flag, operand or file that it came from. */
export type Origins = Record<string, { name: OriginName; isTyped: boolean }>;

/** Scripts branch on these, so they never change. */
export const EXIT = { failed: 1, usage: 2, differs: 3, cannotTell: 4, notFound: 5 } as const;

/** An error whose message is ready to print. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly exitCode: number = EXIT.failed,
  ) {
    super(message);
  }
}

export function usageError(message: string): Failure {
  return new Failure(message, EXIT.usage);
}

export function systemCodeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

export function fileFailure(action: string, path: string, error: unknown): Failure {
  const cause = systemCodeOf(error) ?? String(error);
  return new Failure(`Could not ${action} ${path} (${cause}). Check the path and its permissions.`);
}

/** As a shell reports a process that the signal ended. */
export function interruptedCode(signal: AbortSignal): number {
  return (signal.reason as { exitCode?: number } | undefined)?.exitCode ?? 130;
}

/** The library's remedies name parameters. These say the same in flags. */
const REMEDIES: Partial<Record<KitErrorCode, string>> = {
  CERTIFICATE_BAD_SIGNATURE: "For a replica of your own, add --network local.",
  NETWORK_ERROR: "Check --network and --host, and try again.",
  TIMEOUT: "Check --network and --host, and try again.",
  CANISTER_NOT_FOUND: "--network and --host choose the network.",
  NEURON_NOT_AUTHORIZED: "--identity chooses the key.",
  VETO_WRONG_GOVERNANCE: "--sns chooses an SNS.",
  VETO_FEE_TAKEN: "To give none, delete the filing's file.",
};

/** `a.b[0]` comes from where `a.b` does, or else from where `a` does. */
function originOf(argument: string, origins: Origins): Origins[string] | undefined {
  return Object.entries(origins)
    .filter(([key]) => argument.startsWith(key) && !/^\w/.test(argument.slice(key.length)))
    .sort(([a], [b]) => b.length - a.length)[0]?.[1];
}

export function toFailure(error: unknown, origins: Origins): Failure {
  if (error instanceof Failure) return error;
  if (!isKitError(error))
    return new Failure(error instanceof Error ? error.message : String(error));
  const { argument = "" } = (error.details ?? {}) as { argument?: string };
  const origin = originOf(argument, origins);
  const isUsage = error.code === "INVALID_ARGUMENT" && origin?.isTyped;
  // What is wrong with one flag may be its relation to another.
  let message = error.message.replace(/`([^`\s]+)`/g, (whole, key: string) => {
    const name = key === argument || isUsage ? originOf(key, origins)?.name : undefined;
    return typeof name === "function" ? name(key) : (name ?? whole);
  });
  if (error.code.startsWith("VETO_MOTION_")) {
    message = message.replace("allowSecondMotion", "--new-motion").replace("motionId", "--motion");
  }
  if (isKitError(error, "VETO_COST_TOO_HIGH") && origin?.isTyped) {
    message += " Without --yes, the command shows the flags that accept the fee.";
  }
  message = message.replace("pass `network`", "give --network");
  const remedy = REMEDIES[error.code];
  return new Failure(remedy ? `${message} ${remedy}` : message, isUsage ? EXIT.usage : EXIT.failed);
}

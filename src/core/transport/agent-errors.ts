import { badSignature } from "../certificate/verify.js";
import { isKitError, KitError, messageOf } from "../errors/kit-error.js";
import { excerpt } from "../text.js";

// `instanceof` fails between package copies, so agents' errors are read by shape.
interface AgentError {
  kind: string;
  code: {
    name: string;
    status?: number;
    headers?: [string, string][];
    bodyText?: string;
    requestContext?: { requestId?: Uint8Array };
  };
}

interface Context {
  canisterId: string;
  method?: string | undefined;
}

export function isAgentError(error: unknown): error is AgentError {
  const { kind, code } = (error ?? {}) as Partial<AgentError>;
  return typeof kind === "string" && typeof code?.name === "string";
}

export function requestIdIn(error: unknown): Uint8Array | undefined {
  return isAgentError(error) ? error.code.requestContext?.requestId : undefined;
}

/** Agent 3 reports any failed request for the subnet's keys, an expired one too, as this error. */
function isMissingSubnetKeys(error: unknown): boolean {
  return isAgentError(error) && error.code.name === "MissingSignatureErrorCode";
}

export function mayBeClockSkew(error: KitError): boolean {
  return error.code === "CLOCK_SKEW" || isMissingSubnetKeys(error.cause);
}

export function toKitError(error: unknown, call: Context): KitError {
  if (isKitError(error)) return error;
  const context = { ...call, cause: error };
  const said = excerpt(messageOf(error).split("\n")[0] ?? "", 200);
  if (isAgentError(error)) {
    const { name, status, bodyText } = error.code;
    const isClock =
      /^(IngressExpiryInvalid|CertificateTime|CertificateOutdated)/.test(name) ||
      /Invalid request expiry|too far in the future/.test(`${bodyText} ${said}`);
    if (isClock) {
      const message =
        "The request and the network disagree about the time. Check this device's clock.";
      return new KitError("CLOCK_SKEW", message, { details: {}, ...context });
    }
    if (status !== undefined && name === "HttpErrorCode") return httpError(error, status, context);
    if (name === "CertificateNotAuthorizedErrorCode") {
      const message = `The reply comes from a subnet that does not host ${call.canisterId}. Do not trust the host.`;
      return new KitError("CERTIFICATE_WRONG_CANISTER", message, { details: {}, ...context });
    }
    if (/^(CertificateVerification|QuerySignature|Malformed(Signature|PublicKey))/.test(name)) {
      return badSignature(context);
    }
    if (
      error.kind === "Transport" ||
      /^(TimeoutWaiting|CborDecode)/.test(name) ||
      isMissingSubnetKeys(error)
    ) {
      const message = `No usable response came from the host (${said}). Check the connection and try again.`;
      return new KitError("NETWORK_ERROR", message, {
        details: { httpStatus: undefined },
        ...context,
      });
    }
  }
  return new KitError("AGENT_ERROR", `The agent failed: ${said}`, { details: {}, ...context });
}

function httpError(
  { code }: AgentError,
  httpStatus: number,
  context: Context & { cause: unknown },
): KitError {
  if (httpStatus === 429) {
    const header = code.headers?.find(([name]) => name.toLowerCase() === "retry-after")?.[1] ?? "";
    const waitMs = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
    const retryAfterMs = Number.isFinite(waitMs) ? Math.max(waitMs, 0) : undefined;
    const message =
      "The host is limiting requests (HTTP 429). Wait, or lower `transport.maxConcurrency`.";
    return new KitError("RATE_LIMITED", message, { details: { retryAfterMs }, ...context });
  }
  const body = excerpt(code.bodyText ?? "", 200);
  if (httpStatus >= 400 && httpStatus < 500 && httpStatus !== 408) {
    if (/canister_not_found|canister \S+ not found/i.test(body)) {
      const details = { rejectCode: 3, rejectMessage: body, errorCode: undefined };
      const message = `Canister ${context.canisterId} does not exist on this network. Check the id and the host.`;
      return new KitError("CANISTER_NOT_FOUND", message, { details, ...context });
    }
    const message = `The host refused the request (HTTP ${httpStatus}: ${body}). If a login has expired, sign in again.`;
    return new KitError("REQUEST_REFUSED", message, { details: { httpStatus }, ...context });
  }
  const message = `The host failed (HTTP ${httpStatus}: ${body}). Try again later.`;
  return new KitError("NETWORK_ERROR", message, { details: { httpStatus }, ...context });
}

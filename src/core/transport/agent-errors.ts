import { badSignature, wrongSubnet } from "../certificate/verify.js";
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
  cause?: unknown;
}

// Of ICRC-25 and ICRC-49. Not 4000, "network error": OISY also sends that after it has submitted.
const DECLINING_CODES = [2000, 2001, 3000, 3001];

export function isAgentError(error: unknown): error is AgentError {
  const { kind, code } = (error ?? {}) as Partial<AgentError>;
  return typeof kind === "string" && typeof code?.name === "string";
}

export function requestIdIn(error: unknown): Uint8Array | undefined {
  return isAgentError(error) ? error.code.requestContext?.requestId : undefined;
}

/** Agent 3 reports any failed request for the subnet's keys, an expired one too, as this error. */
export function isMissingSubnetKeys(error: unknown): boolean {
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
    if (name === "CertificateNotAuthorizedErrorCode") return wrongSubnet(context);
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
  if (walletCodeOf(error)) return signingDeclined(context);
  // An agent's later lines are a dump of its request. A wallet gives its reason there.
  const whole = isAgentError(error) ? said : excerpt(messageOf(error), 500);
  return new KitError("AGENT_ERROR", `The agent failed: ${whole}`, { details: {}, ...context });
}

export function walletCodeOf(error: unknown): number | undefined {
  return DECLINING_CODES.find((code) => code === (error as { code?: unknown } | null)?.code);
}

export function signingDeclined(context: Context): KitError {
  const { cause } = context;
  const message = `The wallet or identity declined to sign: ${excerpt(messageOf(cause), 500)}`;
  const details = { walletCode: walletCodeOf(cause) };
  return new KitError("SIGNING_DECLINED", message, { details, ...context });
}

export function loginExpired(context?: Context): KitError {
  const message = "The login has expired. Sign in again.";
  return new KitError("LOGIN_EXPIRED", message, { details: {}, ...context });
}

/** The network's refusal gives the expiry and then its own time. NaN if it does not. */
export function loginExpiredForMs(error: unknown): number {
  const times = (error as AgentError | undefined)?.code.bodyText?.match(/[\d-]{10}.[\d:.]{8,12}/g);
  const [expiry = NaN, now = NaN] =
    times?.map((time) => Date.parse(`${time.replace(" ", "T")}Z`)) ?? [];
  return now - expiry;
}

export function readAgentNeeded(context: Context): KitError {
  const message = "A wallet cannot serve this read. Give an anonymous HttpAgent as `readAgent`.";
  return new KitError("READ_AGENT_NEEDED", message, { details: {}, ...context });
}

function httpError({ code }: AgentError, httpStatus: number, context: Context): KitError {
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
    if (/delegation (expiry|has expired)/.test(body)) return loginExpired(context);
    const message = `The host refused the request (HTTP ${httpStatus}: ${body}).`;
    return new KitError("REQUEST_REFUSED", message, { details: { httpStatus }, ...context });
  }
  const message = `The host failed (HTTP ${httpStatus}: ${body}). Try again later.`;
  return new KitError("NETWORK_ERROR", message, { details: { httpStatus }, ...context });
}

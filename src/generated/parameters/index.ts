// Generated from the public types by `npm run parameters`. Do not edit.
import type { Call } from "../../core/parameters.js";
const s0 = [{ takes: "readTimeoutMs updateTimeoutMs retries retryDelayMs pollIntervalMs maxConcurrency maxCertificateAgeMs" }];
const s1 = "name host rootKey canisterIds sources|agent,name code message details|canisterId method cause,kind rejectCode rejectMessage errorCode,hash name payload,name source url";
export const createCanisterClient: Call = { name: "createCanisterClient", takes: "idlFactory agent readAgent canisterId transport onWarning asCaller tolerant certified signal", inner: { transport: s0 }, results: s1 };
export const collect: Call = { name: "collect", takes: "limit", argument: "options" };
export const getRequestStatus: Call = { name: "getRequestStatus", takes: "requestId agent readAgent canisterId transport onWarning signal", inner: { transport: s0 }, results: s1 };
export const toJson: Call = { name: "toJson", takes: "indent", argument: "options" };
export const detectStandards: Call = { name: "detectStandards", takes: "agent readAgent canisterId transport onWarning certified signal", inner: { transport: s0 }, results: s1 };
export const connectNetwork: Call = { name: "connectNetwork", takes: "identity fetch signal network canisters networks env envPrefix files cookie origin", results: s1 };
export const resolveNetwork: Call = { name: "resolveNetwork", takes: "network canisters networks env envPrefix files cookie origin", results: "name host rootKey canisterIds sources|agent" };

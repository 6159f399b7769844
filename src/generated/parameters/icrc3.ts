// Generated from the public types by `npm run parameters`. Do not edit.
import type { Call } from "../../core/parameters.js";
const s0 = [{ takes: "readTimeoutMs updateTimeoutMs retries retryDelayMs pollIntervalMs maxConcurrency maxCertificateAgeMs" }];
const s1 = "agent name host rootKey canisterIds sources,checkedBlocks overlongIntBlocks checkpoint length tipHash certifiedAtNs,format version canisterId length hash certifiedAtNs,verified id hash block|kind cursor overlongInts,length tipHash certifiedAtNs,canisterId start end";
export const createBlockLog: Call = { name: "BlockLog.create", takes: "agent readAgent canisterId transport onWarning", inner: { transport: s0 }, results: s1 };
export const getLength: Call = { name: "getLength", takes: "certified signal", results: s1 };
export const getTip: Call = { name: "getTip", takes: "signal", results: s1 };
export const getSupportedBlockTypes: Call = { name: "getSupportedBlockTypes", takes: "certified signal", results: s1 };
export const archives: Call = { name: "archives", takes: "certified signal", results: s1 };
export const getBlock: Call = { name: "getBlock", takes: "id verify certified anchor pageSize onProgress signal", results: s1 };
export const blocks: Call = { name: "blocks", takes: "start end order verify certified anchor pageSize onProgress signal", results: s1 };
export const verify: Call = { name: "verify", takes: "progress onProgress checkpoint pageSize signal", refuses: {"checkpoint":"cursor"}, results: s1 };
export const watch: Call = { name: "watch", takes: "cursor start anchor pollIntervalMs onError pageSize onProgress signal", refuses: {"cursor":"checkpoint"}, results: s1 };

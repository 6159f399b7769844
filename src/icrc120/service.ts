import { defineService } from "../core/service.js";
import { idlFactory, type _SERVICE } from "../generated/icrc120.js";

/** Error cases of related standards, as guesses for the name of one that ICRC-120 lacks. */
const RELATED_CASES = ["Other", "Duplicate", "Exists", "InsufficientAllowance", "code", "message"];

export const icrc120 = /* @__PURE__ */ defineService<_SERVICE>(
  "ICRC-120",
  idlFactory,
  RELATED_CASES,
);

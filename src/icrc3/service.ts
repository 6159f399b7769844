import { defineService } from "../core/service.js";
import { idlFactory, type _SERVICE } from "../generated/icrc3.js";

export const icrc3 = /* @__PURE__ */ defineService<_SERVICE>("ICRC-3", idlFactory, ["Nat64"]);

export const GET_BLOCKS = "icrc3_get_blocks";
export const GET_TIP = "icrc3_get_tip_certificate";

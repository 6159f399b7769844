import { defineService } from "../core/service.js";
import { idlFactory, type _SERVICE } from "../generated/icrc7.js";

export const icrc7 = /* @__PURE__ */ defineService<_SERVICE>("ICRC-7", idlFactory);
export const icrc37 = /* @__PURE__ */ defineService<_SERVICE>("ICRC-37", idlFactory);

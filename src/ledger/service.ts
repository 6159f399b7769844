import { defineService, type Service } from "../core/service.js";
import { idlFactory, type _SERVICE } from "../generated/ledger.js";

const icrc1 = /* @__PURE__ */ defineService<_SERVICE>("ICRC-1", idlFactory);

/** A missing method is blamed on its own standard: many ledgers serve ICRC-1 without ICRC-2. */
export const ledgerService: Service<_SERVICE> = (label) => ({
  ...icrc1(label),
  standard: label.startsWith("icrc2_") ? "ICRC-2" : "ICRC-1",
});

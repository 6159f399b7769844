import { defineService } from "../core/service.js";
import { idlFactory, type _SERVICE } from "../generated/mcp.js";

export const mcpService = /* @__PURE__ */ defineService<_SERVICE>(
  "the interface of the Motoko MCP SDK",
  idlFactory,
);

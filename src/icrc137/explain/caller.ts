import type { ActionReaders } from "../../explain/actions.js";
import type { Caller } from "../../explain/call.js";
import { idlFactory, type _SERVICE } from "../../generated/icrc137.js";

const vetoActions: ActionReaders<_SERVICE> = {
  icrc137_request_command: (requests, { calleeId, readNested }) =>
    requests.map(({ canister, method, method_args: [args], cycles: [cycles] }) => ({
      kind: "requestCommand",
      targetId: calleeId,
      call: readNested({ canisterId: canister.toText(), method, args, cycles }),
    })),
};

export const vetoCaller: Caller = {
  name: "the veto canister",
  standards: [[idlFactory, vetoActions]],
};

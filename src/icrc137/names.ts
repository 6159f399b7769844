// What the draft and our own results call the optional parameters that several calls share.

export const STAMP_NAMES = { memo: "", requestedAtNs: "createdAtTime" };

export const REQUEST_NAMES = {
  args: "methodArgs argBytes",
  metadata: "",
  cycles: "",
  memo: "",
  requestedAtNs: "createdAtTime",
  scheduledAtNs: "scheduledTime executesAtNs",
  bestEffortTimeoutSeconds: "",
};

export const OPTION_NAMES = {
  description: "",
  metadata: "",
  scheduledAt: "scheduledTime executesAtNs",
  cycles: "",
};

export const EXPLAIN_NAMES = {
  idl: "idlFactory",
  names: "",
  trustedCanisterIds: "trustedCanisters",
  minWindowNs: "minVetoWindowNs",
};

/** Too many objects have a `name` for it to pass as the singular of `names`. */
export function isNotName(key: string): boolean {
  return key !== "name";
}

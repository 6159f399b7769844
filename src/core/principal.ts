export const MAX_PRINCIPAL_BYTES = 29;

/** The sender of a request that nobody signed. */
export const ANONYMOUS = "2vxsx-fae";

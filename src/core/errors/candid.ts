/** Candid messages */
export interface CandidErrors {}

/** NNS and SNS governance */
export interface GovernanceErrors {}

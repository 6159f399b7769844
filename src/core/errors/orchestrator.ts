/** Orchestrators */
export interface OrchestratorErrors {}

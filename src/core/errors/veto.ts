/** Vetoes */
export interface VetoErrors {}

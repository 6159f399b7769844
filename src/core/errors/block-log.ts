/** Block logs */
export interface BlockLogErrors {}

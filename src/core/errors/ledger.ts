/** Token ledgers */
export interface LedgerErrors {}

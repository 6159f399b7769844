/** NFT collections */
export interface NftErrors {}

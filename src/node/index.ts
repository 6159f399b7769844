export { createFileStore } from "./file-store.js";
export type { CreateFileStoreParameters, FileStore } from "./file-store.js";

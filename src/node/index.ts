/**
 * What needs Node: key files, a dfx project's files, and a file to keep a cursor in.
 *
 * @module ic-governance-kit/node
 */
export { readDfxProject, type ReadDfxProjectParameters } from "./dfx-project.js";
export { createFileStore, type CreateFileStoreParameters, type FileStore } from "./file-store.js";
export { loadIdentity, type KeyIdentity, type LoadIdentityParameters } from "./identity.js";

/**
 * What needs Node: key files, a project's files, and a file to keep a cursor in.
 *
 * @module ic-governance-kit/node
 */
export { createFileStore, type CreateFileStoreParameters, type FileStore } from "./file-store.js";
export { loadIdentity, type KeyIdentity, type LoadIdentityParameters } from "./identity.js";
export {
  readDfxProject,
  readProject,
  type ReadDfxProjectParameters,
  type ReadProjectParameters,
} from "./project.js";

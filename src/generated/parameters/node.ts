// Generated from the public types by `npm run parameters`. Do not edit.
import type { Call } from "../../core/parameters.js";
export const createFileStore: Call = { name: "createFileStore", takes: "path" };
export const loadIdentity: Call = { name: "loadIdentity", takes: "path pem" };
export const readDfxProject: Call = { name: "readDfxProject", takes: "directory" };
export const readProject: Call = { name: "readProject", takes: "directory" };

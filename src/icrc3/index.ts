/**
 * ICRC-3 block logs: reading, verifying and watching them, and hashing and reading their values.
 *
 * @module icrc3
 */
export { hashValue } from "./hash.js";
export {
  asArray,
  asBlob,
  asInt,
  asMap,
  asNat,
  asPrincipal,
  asText,
  blockTypeOf,
  fieldOf,
  fieldsOf,
  type Block,
  type Value,
  type ValueMap,
} from "./value.js";

// Compiled, not run, by candid.test.ts.
import { IDL as IDL3 } from "@dfinity/candid";
import { IDL as IDL5 } from "@icp-sdk/core/candid";
import { IDL as IDL6 } from "icp-sdk-core-6/candid";
import { decodeCandid } from "../../src/core/candid/decode.js";

declare const bytes: Uint8Array;
declare const results: IDL6.FuncClass["retTypes"];

decodeCandid([IDL3.Nat, IDL3.Rec(), IDL3.Record({ a: IDL3.Vec(IDL3.Text) })], bytes);
decodeCandid([IDL5.Nat, IDL5.Rec(), IDL5.Record({ a: IDL5.Vec(IDL5.Text) })], bytes);
decodeCandid([IDL6.Nat, IDL6.Rec(), IDL6.Record({ a: IDL6.Vec(IDL6.Text) })], bytes);
decodeCandid(results, bytes);
// @ts-expect-error The maker of a type is not a type.
decodeCandid([IDL6.Vec], bytes);

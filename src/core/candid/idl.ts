import { IDL } from "@dfinity/candid";
import type { IdlType } from "./expected-types.js";
import { invalidArgument, messageOf } from "../errors/kit-error.js";

/** The `idlFactory` of a canister's generated bindings, made for any agent version. */
export type IdlFactory = (context: { IDL: never }) => IdlType;

const services = /* @__PURE__ */ new WeakMap<IdlFactory, ReadonlyMap<string, IDL.FuncClass>>();

/** The same factory gives the same types each time, which lets the decoder reuse its plans. */
export function methodsOf(idl: IdlFactory): ReadonlyMap<string, IDL.FuncClass> {
  try {
    let methods = services.get(idl);
    if (!methods) {
      const fields = (idl({ IDL: IDL as never }) as IDL.ServiceClass)._fields;
      if (!fields.every(([, func]) => Array.isArray(func.argTypes))) {
        throw new Error("it gives no service");
      }
      services.set(idl, (methods = new Map(fields)));
    }
    return methods;
  } catch (cause) {
    const problem = `must be the idlFactory of a canister's bindings (${messageOf(cause)}).`;
    throw invalidArgument("idl", problem, cause);
  }
}

import { instantiate } from "../host/canister.js";
import { compile, EXPOSED } from "../host/compile.js";
import { parseDid, type CanisterInterface } from "./did.js";

const interfaces = new Map<WebAssembly.Module, CanisterInterface>();

/** The Candid interface that a module carries. */
export function interfaceOf(wasm: Uint8Array): CanisterInterface {
  const { module } = compile(wasm);
  if (!interfaces.has(module)) {
    const service = metadataOf(module, "candid:service") ?? askForService(module);
    interfaces.set(module, parseDid(service, metadataOf(module, "candid:args")));
  }
  return interfaces.get(module)!;
}

function metadataOf(module: WebAssembly.Module, name: string): string | undefined {
  const [section] = ["public", "private"].flatMap((access) =>
    WebAssembly.Module.customSections(module, `icp:${access} ${name}`),
  );
  return section && Buffer.from(section).toString();
}

/** Rust's CDK exports a function that gives the address of the text, which ends in a zero byte. */
function askForService(module: WebAssembly.Module): string {
  const exports = instantiate(module, {});
  const start = (exports.get_candid_pointer as () => number)();
  const memory = Buffer.from((exports[EXPOSED.memory] as WebAssembly.Memory).buffer);
  return memory.toString("utf8", start, memory.indexOf(0, start));
}

import type { Principal } from "@dfinity/principal";
import { sha256 } from "@noble/hashes/sha2";
import { equalBytes } from "../../core/bytes.js";
import { invalidArgument, messageOf } from "../../core/errors/kit-error.js";
import {
  checkEach,
  checkObject,
  toBoolean,
  toBytes,
  toChoice,
  toCount,
  toOpt,
  type BytesInput,
} from "../../core/input.js";
import { isModule, MAX_CHUNK_BYTES } from "../../core/wasm-module.js";
import type * as Nns from "../../generated/make-nns.js";
import type * as Sns from "../../generated/make-sns.js";
import { NNS_ROOT_ID } from "../../governance/nns/root.js";
import { MODES } from "../explain/code.js";
import { gunzip } from "../gunzip.js";
import { checkRegistered } from "./dapps.js";
import { merge, problem, warning, type Draft, type Findings, type Target } from "./draft.js";
import { refuseFields, toCanisterId } from "./input.js";
import type { InstallCodeInput } from "./nns-actions.js";
import type { InstallChunksInput } from "./sns-actions.js";
const WASM_HEADER_BYTES = 8;
// Exclusive, for the module and the arguments together.
const SNS_CODE_BYTES = 2_000_000;

function toModule(value: BytesInput): Uint8Array {
  const module = toBytes(value, "action.module");
  if (isModule(module) && module.length >= WASM_HEADER_BYTES) return module;
  const hint = module.length === 32 ? " Give the module itself, not its hash." : "";
  throw invalidArgument("action.module", `is neither a Wasm module nor a gzipped one.${hint}`);
}

/** Governance looks at the first four bytes at most, which a broken download or an archive has too. */
export async function inspectModule(module: Uint8Array): Promise<Findings> {
  try {
    const plain = module[0] === 0 ? module : await gunzip(module);
    if (plain?.[0] !== 0 || !isModule(plain)) {
      return problem("invalidModule", "The module is not Wasm, and does not unpack to Wasm.");
    }
    // This runtime may lack a feature that the network has, so its word refuses nothing.
    return WebAssembly.validate(plain as BufferSource)
      ? {}
      : warning("mayFail", "This runtime finds the module invalid. Check that it is whole.");
  } catch (error) {
    // Neither throws for bad bytes. But some runtimes lack `DecompressionStream` or `WebAssembly`.
    return warning("notChecked", `This runtime cannot check the module: ${messageOf(error)}`);
  }
}

interface Installation {
  id: Principal;
  wireMode: number;
  args: [] | [Uint8Array];
  target: Target;
}

function toInstallation(input: Omit<InstallCodeInput, "module">): Installation {
  const id = toCanisterId(input.canisterId, "action.canisterId");
  const mode = toChoice(input.mode ?? "upgrade", "action.mode", MODES);
  return {
    id,
    wireMode: MODES.indexOf(mode) + 1,
    args: toOpt(input.args, (args) => toBytes(args, "action.args")),
    target: { canisterId: id.toText(), needsRoot: true, mode },
  };
}

export function draftNnsInstall(
  input: InstallCodeInput & { skipStopping?: boolean | undefined },
): Draft<Nns.Action> {
  refuseFields(input, ["chunks"], "The NNS cannot install from chunks.");
  const { id, wireMode, args, target } = toInstallation(input);
  const module = toModule(input.module);
  if (target.canisterId === NNS_ROOT_ID && target.mode !== "upgrade") {
    throw invalidArgument("action.mode", 'must be "upgrade" for NNS root.');
  }
  const InstallCode = {
    canister_id: toOpt(id),
    install_mode: toOpt(wireMode),
    wasm_module: toOpt(module),
    // The NNS refuses an absent argument.
    arg: toOpt(args[0] ?? new Uint8Array()),
    skip_stopping_before_installing: toOpt(input.skipStopping, (skip) =>
      toBoolean(skip, "action.skipStopping"),
    ),
  };
  return { action: { InstallCode }, inspect: () => inspectModule(module), targets: [target] };
}

function toChunked(
  chunks: InstallChunksInput["chunks"],
  module: Uint8Array | undefined,
): Sns.Chunked {
  const path = "action.chunks";
  checkObject(chunks, path);
  const store = toCanisterId(chunks.storeId, `${path}.storeId`);
  const size = toCount(
    chunks.chunkSize ?? MAX_CHUNK_BYTES,
    `${path}.chunkSize`,
    1,
    MAX_CHUNK_BYTES,
  );
  const toHash = (hash: BytesInput, argument: string): Uint8Array => toBytes(hash, argument, 32);
  const cut =
    module &&
    Array.from({ length: Math.ceil(module.length / size) }, (_, index) =>
      sha256(module.subarray(index * size, (index + 1) * size)),
    );
  const ownHash = module && sha256(module);
  const [hashes = cut] = toOpt(chunks.hashes, (given) =>
    checkEach(given, `${path}.hashes`, toHash),
  );
  const [moduleHash = ownHash] = toOpt(chunks.moduleHash, (given) =>
    toHash(given, `${path}.moduleHash`),
  );
  if (!hashes?.[0]) throw invalidArgument(`${path}.hashes`, "must have at least one hash.");
  if (!moduleHash) throw invalidArgument(`${path}.moduleHash`, "is missing. Give it, or `module`.");
  if (ownHash && !equalBytes(ownHash, moduleHash)) {
    throw invalidArgument(`${path}.moduleHash`, "is not the hash of `module`.");
  }
  if (cut && cut.join() !== hashes.join()) {
    const cause = `are not those of \`module\` in chunks of ${size} bytes. Check their order, and \`chunkSize\`.`;
    throw invalidArgument(`${path}.hashes`, cause);
  }
  if (hashes.length === 1 && !equalBytes(hashes[0], moduleHash)) {
    throw invalidArgument(`${path}.hashes`, "has one chunk, whose hash is not the module's.");
  }
  return { wasm_module_hash: moduleHash, store_canister_id: [store], chunk_hashes_list: hashes };
}

export function draftSnsInstall(input: InstallCodeInput | InstallChunksInput): Draft<Sns.Action> {
  refuseFields(input, ["skipStopping"], "An SNS always stops the canister first.");
  const { id, wireMode, args, target } = toInstallation(input);
  const { chunks } = input as Partial<InstallChunksInput>;
  const module = chunks && input.module == null ? undefined : toModule(input.module as BytesInput);
  const chunked = toOpt(chunks, (given) => toChunked(given, module));
  const inline = (!chunks && module) || new Uint8Array();
  const size = inline.length + (args[0]?.length ?? 0);
  if (size >= SNS_CODE_BYTES) {
    const cause = `and the arguments must have fewer than ${SNS_CODE_BYTES} bytes, but have ${size}. Gzip the module, or upload it and give \`chunks\`.`;
    throw invalidArgument("action.module", cause);
  }
  const UpgradeSnsControlledCanister = {
    canister_id: toOpt(id),
    mode: toOpt(wireMode),
    new_canister_wasm: inline,
    chunked_canister_wasm: chunked,
    canister_upgrade_arg: args,
  };
  const stores = chunked.flatMap(({ store_canister_id }) => store_canister_id.map(String));
  return {
    action: { UpgradeSnsControlledCanister },
    inspect: async () =>
      merge([
        module
          ? await inspectModule(module)
          : warning(
              "notChecked",
              "Without `module` it is not known whether the chunks add up to Wasm with that hash.",
            ),
        ...stores.map((store) =>
          warning(
            "notChecked",
            `It is not known whether ${store} holds the chunks, and is on the target's subnet.`,
          ),
        ),
      ]),
    check: (context) => checkRegistered(context, target.canisterId),
    targets: [
      target,
      ...stores
        .filter((store) => store !== target.canisterId)
        .map((canisterId) => ({ canisterId, needsRoot: true })),
    ],
  };
}

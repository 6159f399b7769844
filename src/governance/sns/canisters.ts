// The canisters of an SNS. /governance does not import this file.
import { Principal } from "@dfinity/principal";
import { utf8ToBytes } from "@noble/hashes/utils";
import { decodeCbor, malformed } from "../../core/certificate/cbor.js";
import { leafAt, lookup } from "../../core/certificate/hash-tree.js";
import {
  isOutage,
  type CallOptions,
  type Connection,
  type ReadOptions,
} from "../../core/connection.js";
import { isKitError } from "../../core/errors/kit-error.js";
import { isCanisterFailure } from "../../core/paging.js";
import { defineService } from "../../core/service.js";
import { checkFreshness } from "../../core/transport/clock.js";
import { readInTurn } from "../../core/transport/read.js";
import { readVerifiedState } from "../../core/transport/route.js";
import { idlFactory, type _SERVICE } from "../../generated/sns-canisters.js";

export const SNS_W_CANISTER_ID = "qaa6y-5yaaa-aaaaa-aaafa-cai";

const service = /* @__PURE__ */ defineService<_SERVICE>("an SNS's root or SNS-W", idlFactory);

/** The five canisters that SNS-W installs. */
export interface SnsFramework {
  rootId: string;
  governanceId: string;
  ledgerId: string | undefined;
  swapId: string | undefined;
  indexId: string | undefined;
}

export interface SnsCanisters extends SnsFramework {
  archiveIds: string[];
  dappIds: string[];
  extensionIds: string[];
}

const textOf = (id: Principal): string => id.toText();

export function isCanisterId(principal: string): boolean {
  return principal.endsWith("-cai");
}

function isAbsent(error: unknown): boolean {
  // PocketIC's words for an id outside all its subnets, as SNS-W's is where it has no NNS.
  if (isKitError(error, "REQUEST_REFUSED")) return /not belong to any subnet/.test(error.message);
  return isKitError(error, "CANISTER_NOT_FOUND") || isKitError(error, "STANDARD_NOT_SUPPORTED");
}

/** Whether a failed read shows that the canister is of another kind. An outage shows nothing. */
function isOtherKind(error: unknown): boolean {
  if (isAbsent(error) || isCanisterFailure(error)) return true;
  return isKitError(error) && /^(CANDID_|UNEXPECTED_REPLY)/.test(error.code);
}

export function unlessOtherKind<Reply>(read: Promise<Reply>): Promise<Reply | undefined> {
  return read.catch((error: unknown) => {
    if (isOtherKind(error)) return undefined;
    throw error;
  });
}

/** Also undefined if it is stopped, frozen or not served. An outage, which passes, still throws. */
export function unlessDown<Reply>(read: Promise<Reply>): Promise<Reply | undefined> {
  return unlessOtherKind(read).catch((error: unknown) => {
    if (isKitError(error, "CANISTER_STOPPED") || isKitError(error, "CANISTER_REJECTED"))
      return undefined;
    if (isKitError(error, "REQUEST_REFUSED") && !isOutage(error)) return undefined;
    // A wallet has no certificate to give for a canister that is missing or stopped.
    if (isKitError(error, "READ_AGENT_NEEDED") && isKitError(error.cause, "AGENT_ERROR"))
      return undefined;
    throw error;
  });
}

/** As the network certifies them. Undefined where it has none on record, as for a deleted canister. */
export async function readControllers(
  connection: Connection,
  options: CallOptions,
): Promise<string[] | undefined> {
  return (await readCertifiedControllers(connection, options))?.controllers;
}

/** The same, with the time of the certificate. Undefined if no subnet hosts the id. */
export async function readCertifiedControllers(
  { reader }: Connection,
  { signal }: CallOptions,
): Promise<{ controllers: string[] | undefined; certifiedAtNs: bigint } | undefined> {
  const path = [
    utf8ToBytes("canister"),
    reader.canister.toUint8Array(),
    utf8ToBytes("controllers"),
  ];
  const state = await unlessOtherKind(
    readInTurn(reader, {}, signal, () => readVerifiedState(reader, path)),
  );
  if (!state) return undefined;
  const certifiedAtNs = state.timeNs;
  await checkFreshness(reader, certifiedAtNs, signal);
  if (lookup(state.tree, path) === "absent") return { controllers: undefined, certifiedAtNs };
  // A host can prune any part of a valid certificate.
  const leaf = leafAt(state.tree, path);
  const ids = leaf && decodeCbor(leaf);
  if (!Array.isArray(ids) || !ids.every((id) => id instanceof Uint8Array)) {
    throw malformed("it leaves the controllers out");
  }
  const controllers = ids.map((id) => Principal.fromUint8Array(new Uint8Array(id)).toText());
  return { controllers, certifiedAtNs };
}

/** What SNS-W has installed: nothing, on a network without it. */
export async function readDeployed(
  connection: Connection,
  options: ReadOptions,
): Promise<SnsFramework[]> {
  const { instances } = await connection
    .to(SNS_W_CANISTER_ID)
    .read(service("list_deployed_snses"), [{}], options)
    .catch((error: unknown) => {
      if (isAbsent(error)) return { instances: [] };
      throw error;
    });
  return instances.flatMap((wire) => {
    const rootId = wire.root_canister_id[0]?.toText();
    const governanceId = wire.governance_canister_id[0]?.toText();
    if (!rootId || !governanceId) return [];
    return {
      rootId,
      governanceId,
      ledgerId: wire.ledger_canister_id[0]?.toText(),
      swapId: wire.swap_canister_id[0]?.toText(),
      indexId: wire.index_canister_id[0]?.toText(),
    };
  });
}

/** What a canister claims as a root. Any canister can answer so. */
export async function readRoot(
  connection: Connection,
  rootId: string,
  options: ReadOptions,
): Promise<SnsCanisters> {
  const root = connection.to(rootId);
  const wire = await root.read(service("list_sns_canisters"), [{}], options);
  const governanceId = wire.governance[0]?.toText();
  if (!governanceId || wire.root[0]?.toText() !== rootId) {
    throw root.unexpectedReply("list_sns_canisters", "names another root, or no governance.");
  }
  return {
    rootId,
    governanceId,
    ledgerId: wire.ledger[0]?.toText(),
    swapId: wire.swap[0]?.toText(),
    indexId: wire.index[0]?.toText(),
    archiveIds: wire.archives.map(textOf),
    dappIds: wire.dapps.map(textOf),
    extensionIds: wire.extensions[0]?.extension_canister_ids.map(textOf) ?? [],
  };
}

/** The first find. A candidate that is down fails the search only if no other is the one. */
export async function firstFound<Candidate, Found>(
  candidates: Iterable<Candidate>,
  examine: (candidate: Candidate) => Promise<Found | undefined>,
): Promise<Found | undefined> {
  const doubts: unknown[] = [];
  for (const candidate of candidates) {
    const found = await examine(candidate).catch((error: unknown) => void doubts.push(error));
    if (found) return found;
  }
  if (doubts.length > 0) throw doubts[0];
  return undefined;
}

/** `readSnsCanisters` by SNS-W's list alone. */
export async function readListedCanisters(
  governance: Connection,
  options: ReadOptions,
): Promise<SnsCanisters | undefined> {
  const deployed = await readDeployed(governance, options);
  const ours = deployed.find(({ governanceId }) => governanceId === governance.canisterId);
  return ours && readRoot(governance, ours.rootId, options);
}

/**
 * The canisters of the SNS with this governance, or undefined if it has no root to be found.
 * Governance does not name its root. But root controls it, and a controller could replace its code,
 * so that one's word is as good as its own.
 */
export async function readSnsCanisters(
  governance: Connection,
  { signal, certified }: ReadOptions,
): Promise<SnsCanisters | undefined> {
  const options = { signal, certified };
  const controllers = (await readControllers(governance, options)) ?? [];
  const found = await firstFound(controllers.filter(isCanisterId), async (id) => {
    const claimed = await unlessOtherKind(readRoot(governance, id, options));
    return claimed?.governanceId === governance.canisterId ? claimed : undefined;
  });
  return found ?? readListedCanisters(governance, options);
}

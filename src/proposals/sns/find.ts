import { Connection, type ClientConfig, type ReadOptions } from "../../core/connection.js";
import { isKitError, type KitError } from "../../core/errors/kit-error.js";
import { principalIn } from "../../core/input.js";
import { checkParameters } from "../../core/parameters.js";
import { throwIfAborted } from "../../core/wait.js";
import * as keysOf from "../../generated/parameters/proposals.js";
import {
  firstFound,
  isCanisterId,
  readControllers,
  readDeployed,
  readRoot,
  SNS_W_CANISTER_ID,
  unlessDown,
  unlessOtherKind,
  type SnsCanisters,
  type SnsFramework,
} from "../../governance/sns/canisters.js";
import { catalogService } from "./service.js";

/** An SNS and its canisters. Its text is its own, and names are not unique: treat it as untrusted. */
export interface Sns {
  /**
   * Whether SNS-W, the NNS's canister that installs SNSes, lists it. If not, anyone may have made
   * it, under any name, and all of this is only its own word.
   */
  isKnownToSnsW: boolean;
  /** Its name. */
  name: string | undefined;
  /** What it says of itself. */
  description: string | undefined;
  /** Its website. */
  url: string | undefined;
  /** The canister that controls the others. */
  rootId: string;
  /** The canister for `SnsGovernance.create`. */
  governanceId: string;
  /** The ledger of its token. */
  ledgerId: string | undefined;
  /** The canister that sold its token. */
  swapId: string | undefined;
  /** The index of its ledger. */
  indexId: string | undefined;
  /** The archives of its ledger. Undefined if root did not answer. */
  archiveIds: string[] | undefined;
  /** The dapp canisters that are registered with it. Undefined if root did not answer. */
  dappIds: string[] | undefined;
  /** Its extensions. Undefined if root did not answer. */
  extensionIds: string[] | undefined;
  /** Set if root or governance did not answer, so that its lists or its text are missing. */
  error?: KitError;
}

/** Parameters of {@link listSnses}. */
export interface ListSnsesParameters extends Omit<ClientConfig, "canisterId">, ReadOptions {}

/** Parameters of {@link findSns}. `canisterId` is any canister of the SNS. */
export interface FindSnsParameters extends ClientConfig, ReadOptions {}

// So many SNSes are asked ahead of the one that is yielded.
const READ_AHEAD = 16;

/** One SNS that is down, or hostile, gets an `error` and fails nothing. */
async function describe(
  connection: Connection,
  known: SnsFramework | SnsCanisters,
  isKnownToSnsW: boolean,
  options: ReadOptions,
): Promise<Sns> {
  let error: KitError | undefined;
  const note = (thrown: unknown): undefined => {
    if (!isKitError(thrown) || options.signal?.aborted) throw thrown;
    error ??= thrown;
  };
  const [canisters, metadata] = await Promise.all([
    "dappIds" in known ? known : readRoot(connection, known.rootId, options).catch(note),
    connection
      .to(known.governanceId)
      .read(catalogService("get_metadata"), [{}], options)
      .catch(note),
  ]);
  return {
    isKnownToSnsW,
    name: metadata?.name[0],
    description: metadata?.description[0],
    url: metadata?.url[0],
    ...(canisters ?? known),
    archiveIds: canisters?.archiveIds,
    dappIds: canisters?.dappIds,
    extensionIds: canisters?.extensionIds,
    ...(error && { error }),
  };
}

/**
 * Lists the SNSes that SNS-W has installed, in its order, with two reads for each. One that is down
 * comes with an `error`. A network without SNS-W has none.
 *
 * @example
 * ```ts
 * for await (const { name, governanceId } of listSnses({ agent })) console.log(name, governanceId);
 * ```
 */
export async function* listSnses(parameters: ListSnsesParameters): AsyncGenerator<Sns, void> {
  checkParameters(parameters, keysOf.listSnses);
  const connection = new Connection({ ...parameters, canisterId: SNS_W_CANISTER_ID });
  const options = { signal: parameters.signal, certified: parameters.certified };
  const waiting = await readDeployed(connection, options);
  const started: Promise<Sns>[] = [];
  while (waiting.length + started.length > 0) {
    for (const deployed of waiting.splice(0, READ_AHEAD - started.length)) {
      const reading = describe(connection, deployed, true, options);
      // The list may be left before this one's turn.
      reading.catch(() => undefined);
      started.push(reading);
    }
    const sns = await (started.shift() as Promise<Sns>);
    throwIfAborted(options.signal);
    yield sns;
  }
}

function idsOf(sns: SnsFramework | SnsCanisters): string[] {
  return (Object.values(sns) as (string | string[] | undefined)[]).flatMap((ids) => ids ?? []);
}

/** Only evidence counts against a root: on a local network it need not control its governance. */
async function isRefuted(
  connection: Connection,
  claimed: SnsCanisters,
  deployed: SnsFramework[],
  options: ReadOptions,
): Promise<boolean> {
  const { rootId, governanceId } = claimed;
  if (governanceId === rootId || !isCanisterId(governanceId)) return true;
  const taken = new Set(deployed.flatMap(idsOf));
  if (idsOf(claimed).some((id) => taken.has(id))) return true;
  const controllers = (await readControllers(connection.to(governanceId), options)) ?? [];
  if (controllers.includes(rootId)) return false;
  const rival = await firstFound(controllers.filter(isCanisterId), async (id) => {
    const other = await unlessOtherKind(readRoot(connection, id, options));
    return other && idsOf(other).includes(governanceId) ? other : undefined;
  });
  return rival !== undefined;
}

/** Whether this network's controllers lead to roots, as they do where SNS-W has set them. */
async function rootsControl(
  connection: Connection,
  [sample]: SnsFramework[],
  options: ReadOptions,
): Promise<boolean> {
  if (!sample) return false;
  const controllers = await readControllers(connection.to(sample.governanceId), options);
  return controllers?.includes(sample.rootId) ?? false;
}

/**
 * Finds the SNS that a canister belongs to, as its root, governance, ledger, swap, index, an archive,
 * a dapp or an extension. It gives `undefined` if there is none, and throws if a canister that could
 * be its root is down. Trust the result only if `isKnownToSnsW`.
 *
 * @example
 * ```ts
 * const found = await findSns({ agent, canisterId: "tyyy3-4aaaa-aaaaq-aab7a-cai" });
 * if (found?.isKnownToSnsW) console.log(found.name, found.governanceId);
 * ```
 */
export async function findSns(parameters: FindSnsParameters): Promise<Sns | undefined> {
  checkParameters(parameters, keysOf.findSns);
  const connection = new Connection(parameters);
  const { canisterId } = connection;
  const options = { signal: parameters.signal, certified: parameters.certified };
  const deployed = await readDeployed(connection, options);
  const listed = deployed.find((sns) => idsOf(sns).includes(canisterId));
  if (listed) return describe(connection, listed, true, options);
  if (!isCanisterId(canisterId)) return undefined;

  const listedRoots = deployed.map(({ rootId }) => rootId);
  const isListed = (rootId: string): boolean => listedRoots.includes(rootId);
  const examine = async (rootId: string | undefined): Promise<Sns | undefined> => {
    if (!rootId || !isCanisterId(rootId)) return undefined;
    const reading = readRoot(connection, rootId, options);
    const claimed = await (isListed(rootId) ? reading : unlessOtherKind(reading));
    // Anyone can make a root the controller of a canister, so root has to name the canister too.
    if (!claimed || !idsOf(claimed).includes(canisterId)) return undefined;
    if (isListed(rootId)) return describe(connection, claimed, true, options);
    if (await isRefuted(connection, claimed, deployed, options)) return undefined;
    return describe(connection, claimed, false, options);
  };
  const controllers = (await readControllers(connection, options)) ?? [];
  const askListed = async (): Promise<Sns | undefined> => {
    const isTold = await rootsControl(connection, deployed, options);
    // A deleted dapp has no controllers, and stays registered.
    if (isTold && controllers.length > 0) return undefined;
    // There, one abandoned SNS must not fail every search for an id that no canister has.
    const readings = listedRoots.map((id) => (isTold ? unlessDown : unlessOtherKind)(examine(id)));
    await Promise.allSettled(readings);
    return firstFound(readings, (reading) => reading);
  };
  // An SNS that SNS-W knows goes before any other that claims the canister, even while it is down.
  return (
    (await firstFound(controllers.filter(isListed), examine)) ??
    (await askListed()) ??
    (await firstFound([canisterId, ...controllers.filter((id) => !isListed(id))], examine)) ??
    examine(await rootOfSwap(connection, options))
  );
}

/** A swap is the NNS's to control, and not its root's. */
async function rootOfSwap(swap: Connection, options: ReadOptions): Promise<string | undefined> {
  const reply = await unlessOtherKind(swap.read(catalogService("get_init"), [{}], options));
  return principalIn(reply?.init[0]?.sns_root_canister_id);
}

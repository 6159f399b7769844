// A certified log of any length on a LocalReplica. It runs in a worker thread, from blocks that
// were encoded beforehand, so that its cost stays out of the client's figures.
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { hexToBytes } from "@noble/hashes/utils";
import { IDL } from "icp-sdk-core-6/candid";
import { load, recording } from "./harness.mjs";
import { pageType } from "./peer.mjs";

/** Gives the options for an agent of any version, and each log's id and tip hash by its length. */
export async function startLogServer({ lengths, latencyMs = 0 }) {
  const worker = new Worker(new URL(import.meta.url), { workerData: { lengths } });
  const [{ host, rootKey, logs }] = await once(worker, "message");
  const waiting = new Map();
  let requests = 0;
  worker.on("message", ({ id, ...response }) => {
    waiting.get(id)(response);
    waiting.delete(id);
  });
  async function fetch(url, { method, body }) {
    const id = requests++;
    const answer = new Promise((resolve) => waiting.set(id, resolve));
    worker.postMessage({ id, url: `${url}`, method, body });
    const [response] = await Promise.all([answer, latencyMs > 0 && sleep(latencyMs)]);
    return new Response(response.body, { status: response.status });
  }
  return { agentOptions: { host, rootKey, fetch }, logs, stop: () => worker.terminate() };
}

function leb128(number) {
  const bytes = [];
  let rest = BigInt(number);
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return [...bytes, Number(rest)];
}

const sized = (bytes) => [...leb128(bytes.length), ...bytes];

// `IDL.encode` would take minutes over 200,000 blocks. Cases are numbered by their names' hashes.
function encodeValue(value) {
  if ("Nat" in value) return [2, ...leb128(value.Nat)];
  if ("Blob" in value) return [3, ...sized(value.Blob)];
  if ("Text" in value) return [4, ...sized(Buffer.from(value.Text))];
  if ("Array" in value)
    return [5].concat(leb128(value.Array.length), ...value.Array.map(encodeValue));
  const entries = value.Map.map(([key, item]) => sized(Buffer.from(key)).concat(encodeValue(item)));
  return [1].concat(leb128(entries.length), ...entries);
}

async function serve({ lengths }) {
  const { LocalReplica, SimulatedBlockLog, decodeCandid } = await load(".", "testing");
  const types = [pageType(IDL)];
  const ranges = [IDL.Vec(IDL.Record({ start: IDL.Nat, length: IDL.Nat }))];
  const header = IDL.encode(types, [{ log_length: 0, blocks: [], archived_blocks: [] }]).slice(
    0,
    -3,
  );
  const contents = recording("benchmark-pages")
    .pages.flatMap((page) => decodeCandid(types, hexToBytes(page))[0].blocks)
    .map(({ block }) => block.Map.filter(([key]) => key !== "phash"));
  const replica = LocalReplica.create();
  const logs = {};

  for (const length of lengths) {
    const log = SimulatedBlockLog.create({ replica });
    for (let id = 0; id < length; id++) log.append(contents[id % contents.length]);
    const encoded = log.blocks.map(({ id, block }) =>
      Buffer.from(leb128(id).concat(encodeValue(block))),
    );
    replica.install(log).exposeBytes("icrc3_get_blocks", "query", ({ arg }) => {
      const blocks = decodeCandid(ranges, arg)[0].flatMap((range) =>
        encoded.slice(
          Number(range.start),
          Number(range.start) + Math.min(Number(range.length), 100),
        ),
      );
      const counts = Buffer.from([...leb128(length), ...leb128(blocks.length)]);
      return new Uint8Array(Buffer.concat([header, counts, ...blocks, Buffer.of(0)]));
    });
    logs[length] = { canisterId: log.canisterId, tipHash: log.blocks.at(-1).hash };
  }

  parentPort.on("message", async ({ id, url, method, body }) => {
    const response = await replica.fetch(url, { method, body });
    parentPort.postMessage({ id, status: response.status, body: await response.arrayBuffer() });
  });
  parentPort.postMessage({ host: replica.host, rootKey: replica.rootKey, logs });
}

if (!isMainThread) await serve(workerData);

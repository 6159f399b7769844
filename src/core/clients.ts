import type { Connection } from "./connection.js";

/** The connections of clients that users hand to a job. Each such client enters its own. */
export const connections = /* @__PURE__ */ new WeakMap<object, Connection>();

/**
 * Notes who signs for these clients now, and gives a check that throws if that has changed. A job
 * awaits it just before each update that it leaves to one of them.
 */
export function noteCallers(...clients: object[]): () => Promise<unknown> {
  const noted = clients.flatMap((client) => connections.get(client)?.forCaller() ?? []);
  return () => Promise.all(noted.map((connection) => connection.checkCaller()));
}

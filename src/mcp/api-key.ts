import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex, hexToBytes } from "@noble/hashes/utils";
import type { Connection, ReadOptions } from "../core/connection.js";
import { invalidArgument, KitError } from "../core/errors/kit-error.js";
import { checkEach, toText } from "../core/input.js";
import { checkParameters } from "../core/parameters.js";
import { ifServed } from "../core/service.js";
import * as keysOf from "../generated/parameters/mcp.js";
import { mcpService } from "./service.js";
import type {
  ApiKey,
  CreateApiKeyParameters,
  CreatedApiKey,
  RevokeApiKeyParameters,
} from "./types.js";

// No error in this file quotes a value. A key and an id look alike, so either may be a key.

/** Unlike `checkObject`, it does not show what came, which may be a key given on its own. */
export function checkSecretParameters(parameters: unknown): void {
  if (typeof parameters === "object" && parameters !== null && !Array.isArray(parameters)) return;
  throw invalidArgument("parameters", "must be an object, such as { apiKey }.");
}

/** A line break in a header's value would start another header. */
export function toApiKey(value: string): string {
  if (typeof value === "string" && /^[\x21-\x7e]+$/.test(value)) return value;
  throw invalidArgument(
    "apiKey",
    typeof value === "string" && /[\r\n]/.test(value)
      ? "has a line break. If it comes from a file, trim it."
      : "must be text of visible ASCII characters, without spaces.",
  );
}

export function idOfApiKey(apiKey: string): string | undefined {
  return /^[0-9a-f]{64}$/i.test(apiKey) ? bytesToHex(sha256(hexToBytes(apiKey))) : undefined;
}

export async function createApiKey(
  connection: Connection,
  parameters: CreateApiKeyParameters,
): Promise<CreatedApiKey> {
  checkSecretParameters(parameters);
  checkParameters(parameters, keysOf.createApiKey, connection);
  const name = toText(parameters.name, "name");
  const scopes = checkEach(parameters.scopes ?? [], "scopes", toText);
  const create = (wireName: string): Promise<string> => {
    const method = mcpService("create_my_api_key", wireName);
    return connection.updateWith(method, [name, scopes], parameters, (reply) => {
      try {
        return toApiKey(method.decode(reply));
      } catch {
        throw connection.unexpectedReply(wireName, "is not a key that a header can carry.");
      }
    });
  };
  // Older releases of the Motoko MCP SDK have the same method under the second name.
  const apiKey = (await ifServed(create("create_my_api_key"))) ?? (await create("create_api_key"));
  return { apiKey, id: idOfApiKey(apiKey) };
}

export async function readApiKeys(connection: Connection, options: ReadOptions): Promise<ApiKey[]> {
  const method = { ...mcpService("list_my_api_keys"), needsCaller: true };
  const entries = await connection.read(method, [], options);
  return entries.map(({ hashed_key, info }) => ({
    id: hashed_key,
    name: info.name,
    principal: info.principal.toText(),
    scopes: info.scopes,
    createdAtNs: info.created,
  }));
}

export async function revokeApiKey(
  connection: Connection,
  parameters: RevokeApiKeyParameters,
  seenIds: Set<string | undefined>,
): Promise<void> {
  checkSecretParameters(parameters);
  checkParameters(parameters, keysOf.revokeApiKey, connection);
  const { id, apiKey, signal } = parameters;
  const given = id ?? apiKey;
  if (typeof given !== "string" || (id != null && apiKey != null)) {
    throw invalidArgument("id", "or else `apiKey` must be given as text, and not both.");
  }
  const wanted = id == null ? idOfApiKey(given.trim()) : given.trim().toLowerCase();
  // The Motoko MCP SDK answers an unknown id as it does a success. Looking first also keeps a key
  // that was mistaken for an id from being sent. For an id that the server gave this client, that
  // is not worth a wallet's prompt.
  const isVouchedFor = wanted && seenIds.delete(wanted) && !(await connection.readsAsCaller());
  const keys = isVouchedFor
    ? [{ id: wanted }]
    : await readApiKeys(connection, { certified: true, signal });
  const listed = keys.find((key) => key.id.toLowerCase() === wanted);
  if (!listed) {
    const { canisterId } = connection;
    throw new KitError(
      "API_KEY_NOT_FOUND",
      `The caller has no such API key on ${canisterId}, and nothing was revoked. Give an \`id\` from apiKeys(), or the key as \`apiKey\`.`,
      { details: {}, canisterId, method: "list_my_api_keys" },
    );
  }
  await connection.update(mcpService("revoke_my_api_key"), [listed.id], { signal });
}

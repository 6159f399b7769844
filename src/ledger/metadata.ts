import { unknownCaseOf } from "../core/candid/unknown.js";
import type { Connection, ReadOptions } from "../core/connection.js";
import { ifServed } from "../core/service.js";
import { ledgerService } from "./service.js";
import type { TokenMetadata } from "./types.js";

/** Every key of `icrc1_metadata` is optional, so what is missing comes from its own method. */
export async function readMetadata(
  connection: Connection,
  options: ReadOptions,
): Promise<TokenMetadata> {
  const listed =
    (await ifServed(connection.read(ledgerService("icrc1_metadata"), [], options))) ?? [];
  const entries = listed.filter(([, value]) => !unknownCaseOf(value));
  const byKey = new Map(entries);
  const text = (key: string): string | undefined => {
    const value = byKey.get(key);
    return value && "Text" in value ? value.Text : undefined;
  };
  const nat = (key: string): bigint | undefined => {
    const value = byKey.get(key);
    return value && "Nat" in value ? value.Nat : undefined;
  };
  const listedDecimals = nat("icrc1:decimals");
  const [name, symbol, decimals, fee] = await Promise.all([
    text("icrc1:name") ?? connection.read(ledgerService("icrc1_name"), [], options),
    text("icrc1:symbol") ?? connection.read(ledgerService("icrc1_symbol"), [], options),
    listedDecimals !== undefined && listedDecimals <= 255n
      ? Number(listedDecimals)
      : connection.read(ledgerService("icrc1_decimals"), [], options),
    nat("icrc1:fee") ?? connection.read(ledgerService("icrc1_fee"), [], options),
  ]);
  return { name, symbol, decimals, fee, logo: text("icrc1:logo"), entries };
}

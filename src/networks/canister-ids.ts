import { KitError } from "../core/errors/kit-error.js";
import { checkObject, describeValue, toPrincipal } from "../core/input.js";
import { expiredIdOf } from "./dfx.js";
import { placesOf, toId, type IdSources } from "./id-places.js";

export function findCanisterId(
  canister: string,
  sources: IdSources,
): { id: string; source: string } {
  const { network, definition } = sources;
  const argument = `networks.${network}.canisterIds`;
  const declared = definition?.canisterIds ?? {};
  checkObject(declared, argument);
  const searched = [`${argument}.${canister}`];
  if (Object.hasOwn(declared, canister) && declared[canister] !== undefined) {
    const source = `${argument}.${canister}`;
    return { id: toPrincipal(declared[canister], source).toText(), source };
  }
  const expiredId = expiredIdOf(canister, network, sources.project);
  for (const place of placesOf(canister, sources)) {
    const source = `${place.key} in ${place.source}`;
    if (place.id !== undefined && place.id !== expiredId) return { id: toId(place), source };
    const skipped = place.id === undefined ? place.skipped : "the playground has taken it back";
    searched.push(skipped === undefined ? source : `${source} (${skipped})`);
  }
  throw new KitError(
    "CANISTER_ID_MISSING",
    `The canister ${describeValue(canister)} has no id on ${describeValue(network)}. Deploy it, or add its id to one of the places searched: ${searched.join("; ")}.`,
    { details: { canister, network, searched } },
  );
}

// The command imports this file too, so that it words the keys of its files as the library does.

/** Case, "_" and "-" make no difference to what a name means. */
export function fold(name: string): string {
  return name.replace(/[\W_]/g, "").toLowerCase();
}

/**
 * Scores how alike two folded names are, from 0 to 1. It compares how they begin, and which pairs of
 * neighbouring letters they share.
 */
function likeness(key: string, name: string): number {
  if (key.length > 3 && name.startsWith(key) && key !== name) return 0.7;
  const shared = [...name].filter((_, at) => at > 0 && key.includes(name.slice(at - 1, at + 1)));
  return (2 * shared.length) / (key.length + name.length - 2);
}

/**
 * A sentence that suggests the name nearest to `key`, or lists `names` if none is near. `deeper`
 * has names of inner objects, such as "action.mode", which count only if they are much alike.
 */
export function suggestName(key: string, names: string[], deeper: string[] = []): string {
  let [suggestion, best] = [`It takes ${names.join(", ")}.`, 0.45];
  for (const name of [...names, ...deeper]) {
    const [last = "", outer] = name.split(".").reverse();
    const score = likeness(fold(key), fold(last)) - (outer ? 0.25 : 0);
    if (score > best) [suggestion, best] = [`Did you mean "${name}"?`, score];
  }
  return suggestion;
}

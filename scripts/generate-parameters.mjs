// Makes src/generated/parameters/, which tells `checkParameters` the keys of every public call, and
// the list of refused names in docs/parameters.md. With `--check` it writes nothing.
import { mkdirSync, readFileSync } from "node:fs";
import { format } from "prettier";
import { publicCalls, publicResults } from "./public-calls.mjs";
import { NO_SUBACCOUNT, REFUSED_NAMES } from "./refused-names.mjs";
import { fail, writeOrCheck } from "./shared.mjs";

const OUT = "src/generated/parameters";
const PAGE = "docs/parameters.md";
const COMMAND = "npm run parameters";
// Results of every standard have these fields. So one of them in common does not show that a result
// could be spread into a call of another subpath.
const COMMON = /^(kind|id|name|url|description|memo|metadata|status|action|owner|canisterId)$/;

const fold = (key) => key.replace(/[\W_]/g, "").toLowerCase();
// A page that only computes something should not pay for the results of a client.
const isSmall = ({ owner, takes }) => !owner && !takes.includes("signal");
const rows = Object.values(REFUSED_NAMES).flat();
const unmatched = new Set(rows.flatMap(([places]) => places.split(" ")));

/** `places` are the ways in which a row may name this shape. */
function refusalsOf({ takes, inner }, places) {
  const refuses = {};
  for (const [where, given, names, defaults] of rows) {
    const place = where.split(" ").find((one) => one === "*" || places.includes(one));
    const parameter = given.replace(/^\[\]/, `${Object.keys(inner)[0]}[]`);
    if (!place || (given !== NO_SUBACCOUNT && !takes.includes(parameter.split(/\W/)[0]))) continue;
    unmatched.delete(place);
    const words = [
      ...names.split(" ").map(fold),
      ...(defaults?.split(" ").map((one) => `=${one}`) ?? []),
    ];
    refuses[parameter] = [refuses[parameter] ?? [], words].flat().join(" ");
  }
  return refuses;
}

/** Joins results that have most of their fields in common, such as the kinds of a ledger's blocks. */
function merge(results) {
  const families = [];
  for (const { always, others } of results.toSorted((a, b) => b.always.length - a.always.length)) {
    const commonWith = (family) => family.always.filter((field) => always.includes(field));
    const family = families.find(
      (one) => commonWith(one).length >= Math.max(4, 0.7 * always.length),
    );
    if (family)
      [family.always, family.all] = [commonWith(family), [...family.all, ...always, ...others]];
    else families.push({ always, all: [...always, ...others] });
  }
  const texts = families.map(({ always, all }) =>
    [always, [...new Set(all)].filter((field) => !always.includes(field))]
      .filter((list) => list.length > 0)
      .map((list) => list.join(" "))
      .join("|"),
  );
  return [...new Set(texts)];
}

/**
 * The results that a program has reason to spread into these calls. To list every result for every
 * call would add 3 kB to each page.
 */
function resultsFor(calls, subpath) {
  const shapes = calls.flatMap((call) => [call, ...Object.values(call.inner).flat()]);
  const taken = shapes.flatMap(({ takes }) => takes).filter((key) => key !== "kind");
  const required = shapes.flatMap(({ required }) => required).filter((key) => !COMMON.test(key));
  const isRelated = ({ always, subpaths, isInner }) => {
    const has = (...fields) => fields.some((field) => always.includes(field));
    if (subpaths.has(subpath) && has("id", ...taken)) return true;
    // The NNS client has to stay lighter than the peer's, so of other results it knows only a
    // network, a veto proposal and a staking receipt.
    if (subpath === "governance") return has("agent", "vetoHash", "blockIndex") && has(...required);
    return (
      (subpaths.has(subpath) && !isInner) ||
      has(...required) ||
      (taken.includes("governance") && subpaths.has("governance") && has("id")) ||
      (taken.includes("createdAt") && has("createdAtNs")) ||
      (taken.includes("fromSubaccount") && has("from")) ||
      (taken.includes("networks") && has("rootKey"))
    );
  };
  // A program's own two keys could pass for a result of two fields, and go unmentioned.
  const isDistinct = ({ always }) => always.length > 2 || always.includes("apiKey");
  return merge(publicResults.filter((result) => isDistinct(result) && isRelated(result))).join(",");
}

/** One subpath's file. What several calls have in common is written once, under a number. */
function fileOf(subpath) {
  const shared = new Map();
  const share = (code) => shared.get(code) ?? shared.set(code, `s${shared.size}`).get(code);
  function fieldsOf(shape, places) {
    const refuses = refusalsOf(shape, places);
    const inner = Object.entries(shape.inner).map(([key, shapes]) => {
      const deeper = places.map((place) => `${place}.${key}`);
      const codes = shapes.map((one) => {
        const [name, value] = one.kind ? ["kind", one.kind] : ["needs", one.required[0]];
        return `{ ${[...(value ? [`${name}: "${value}"`] : []), ...fieldsOf(one, deeper)].join(", ")} }`;
      });
      const code = `[${codes.join(", ")}]`;
      return `${key}: ${shapes[0].takes.includes("owner") || key === "transport" ? share(code) : code}`;
    });
    return [
      `takes: "${shape.takes.join(" ")}"`,
      ...(Object.keys(refuses).length ? [`refuses: ${JSON.stringify(refuses)}`] : []),
      ...(inner.length ? [`inner: { ${inner.join(", ")} }`] : []),
    ];
  }

  const own = publicCalls.filter((call) => call.subpath === subpath);
  function codeOf(call, label) {
    const results = isSmall(call)
      ? resultsFor([call])
      : resultsFor(
          own.filter((one) => !isSmall(one)),
          subpath,
        );
    const fields = fieldsOf(call, [call.name, `${call.owner}.${call.name}`]);
    if (call.position > 0) fields.push('argument: "options"');
    if (results) fields.push(`results: ${isSmall(call) ? `"${results}"` : share(`"${results}"`)}`);
    return `{ name: "${label}", ${fields.join(", ")} }`;
  }

  const calls = new Map();
  for (const call of own) {
    const { owner, name } = call;
    const [constant, label] =
      name === "create" ? [`create${owner}`, `${owner}.create`] : [name, name];
    const takes = [...call.takes].sort().join();
    // The NNS and an SNS share the code of their methods, and so their checks.
    if ((calls.get(constant)?.takes ?? takes) !== takes)
      fail(`${owner}.${name} differs from its namesake.`);
    if (!calls.has(constant)) calls.set(constant, { takes, code: codeOf(call, label) });
  }
  return [
    `// Generated from the public types by \`${COMMAND}\`. Do not edit.`,
    'import type { Call } from "../../core/parameters.js";',
    ...[...shared].map(([code, name]) => `const ${name} = ${code};`),
    ...[...calls].map(([name, { code }]) => `export const ${name}: Call = ${code};`),
    "",
  ].join("\n");
}

function listOfNames() {
  const code = (words) =>
    words
      .split(" ")
      .map((word) => `\`${word}\``)
      .join(", ");
  const sections = Object.entries(REFUSED_NAMES).map(([heading, rows]) => {
    const items = rows.map(([places, parameter, names]) => {
      const meant =
        parameter === NO_SUBACCOUNT
          ? "a paying subaccount, which these calls do not offer"
          : code(parameter.replace("[].", "")) +
            (parameter.startsWith("[]") ? " of each item" : "");
      const calls = places === "*" ? "every call that has it" : code(places);
      return `- ${code(names)}, in place of ${meant}: in ${calls}.`;
    });
    return `### ${heading}\n\n${items.join("\n")}\n`;
  });
  return format(sections.join("\n"), { parser: "markdown", printWidth: 110, proseWrap: "always" });
}

const [written] = readFileSync(PAGE, "utf8").split(/^(?=### )/m);
writeOrCheck(PAGE, written + (await listOfNames()), COMMAND);
mkdirSync(OUT, { recursive: true });
for (const subpath of new Set(publicCalls.map((call) => call.subpath))) {
  writeOrCheck(`${OUT}/${subpath}.ts`, fileOf(subpath), COMMAND);
}
for (const place of unmatched)
  fail(`scripts/refused-names.mjs names ${place}, which lacks that parameter.`);

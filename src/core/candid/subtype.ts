import type { Cursor } from "./cursor.js";
import {
  EMPTY,
  FUNC,
  INT,
  isOptional,
  NAT,
  OPT,
  PRINCIPAL,
  RECORD,
  RESERVED,
  SERVICE,
  VARIANT,
  VEC,
  type Member,
  type Type,
} from "./type.js";

/**
 * Candid's subtype relation, which decides whether a function or service reference fits. Every
 * rule is a conjunction, so a list of pairs still to check replaces recursion, and a pair that
 * comes up again can be taken as true.
 */
export function isSubtype(cursor: Cursor, wire: Type, expected: Type): boolean {
  const pending: [Type, Type][] = [];
  const seen = new Map<Type, Set<Type>>();

  function demand(sub: Type, sup: Type): true {
    const sups = seen.get(sub) ?? new Set();
    if (!sups.has(sup)) pending.push([sub, sup]);
    seen.set(sub, sups.add(sup));
    return true;
  }

  function index(members: Member[], key: "hash" | "label"): Map<number | string, Type> {
    return new Map(members.map((member) => [member[key], member.type]));
  }

  function provides(given: Member[], wanted: Member[], key: "hash" | "label" = "hash"): boolean {
    const types = index(given, key);
    return wanted.every((member) => {
      const type = types.get(member[key]);
      return type ? demand(type, member.type) : isOptional(member.type);
    });
  }

  function holds(sub: Type, sup: Type): boolean {
    if (sup.code === RESERVED || sup.code === OPT || sub.code === EMPTY) return true;
    if (sub.code !== sup.code) {
      return (
        (sub.code === NAT && sup.code === INT) || (sub.code === SERVICE && sup.code === PRINCIPAL)
      );
    }
    switch (sub.code) {
      case VEC:
        return demand(sub.inner, sup.inner);
      case RECORD:
        return provides(sub.members, sup.members);
      case SERVICE:
        return provides(sub.members, sup.members, "label");
      case VARIANT: {
        const cases = index(sup.members, "hash");
        return sub.members.every(({ hash, type }) => {
          const wider = cases.get(hash);
          return wider !== undefined && demand(type, wider);
        });
      }
      case FUNC:
        return (
          sub.annotations === sup.annotations &&
          provides(sup.members, sub.members) &&
          provides(sub.results, sup.results)
        );
      default:
        return true;
    }
  }

  demand(wire, expected);
  for (const [sub, sup] of pending) {
    for (const { members, results } of [sub, sup]) {
      cursor.spend(1 + members.length + results.length);
    }
    if (!holds(sub, sup)) return false;
  }
  return true;
}

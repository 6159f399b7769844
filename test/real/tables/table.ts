import { isKitError } from "ic-governance-kit";
import { describe, expect, it } from "vitest";
import { filesOf, lacks, type ListedModule } from "../modules.js";
import { Network } from "../rigs/network.js";

/** What a case saw, by name. */
export type Facts = Record<string, unknown>;

export interface Target<Subject, Setup> {
  /** The module's file, or a name for a simulator. */
  name: string;
  /** The modules that it runs on. A simulator has none. */
  needs: string[];
  /** A simulator has the known differences of this build. */
  imitates?: string | undefined;
  /** For cases with `only`. */
  family?: string;
  start(network: Network, setup: Setup | undefined): Subject;
}

export interface Case<Subject, Setup = never> {
  only?: string;
  setup?: Setup;
  /** Runs on a fresh canister. If it throws a `KitError`, the code stands for all its facts. */
  run(subject: Subject): Promise<Facts>;
  /** By the standard, or where that leaves a choice, as DFINITY's code does. */
  expected: Facts;
}

/** It is asserted, not skipped, so a difference that goes away fails its case. */
export interface Difference {
  why: string;
  /** Names of targets. */
  on: string[];
  /** Why the simulator of such a build gives the expected facts instead. */
  notSimulated?: string;
  /** By case: the facts that differ, or the code of the error that ends it. */
  gives: Record<string, Facts | string>;
}

export interface Table<Subject, Setup> {
  /** Every listed module of these kinds must be a target. */
  covers: ListedModule["kind"][];
  targets: Target<Subject, Setup>[];
  cases: Record<string, Case<Subject, Setup>>;
  differences: Difference[];
}

/** What `work` gives, or the code of its `KitError`. Work that gives nothing gives "ok". */
export async function outcomeOf<Result>(
  work: Promise<Result>,
  describeResult: (result: Result) => unknown = (result) => result ?? "ok",
): Promise<unknown> {
  try {
    return describeResult(await work);
  } catch (error) {
    if (!isKitError(error)) throw error;
    if (process.env.HOST_LOG) console.error(error.message);
    return error.code;
  }
}

/** "ok", or the code of the `KitError`. */
export function verdictOf(work: Promise<unknown>): Promise<unknown> {
  return outcomeOf(work, () => "ok");
}

/** Runs every case on every target. */
export function runTable<Subject, Setup>(table: Table<Subject, Setup>): void {
  const { targets, cases, differences } = table;
  const casesOf = ({ family }: Target<Subject, Setup>) =>
    Object.entries(cases).filter(([, { only = family }]) => only === family);

  it("has every listed build as a target", () => {
    const names = targets.map(({ name }) => name);
    expect(names).toEqual(expect.arrayContaining(table.covers.flatMap(filesOf)));
  });

  it("states only differences that exist, each in one place", () => {
    const stated = new Set<string>();
    for (const { on, gives, why } of differences) {
      for (const name of on) {
        const target = targets.find((candidate) => candidate.name === name);
        const own = Object.fromEntries(target ? casesOf(target) : []);
        for (const [caseName, given] of Object.entries(gives)) {
          expect(own[caseName], `${name} runs "${caseName}"`).toBeDefined();
          const { expected } = own[caseName]!;
          const facts = typeof given === "string" ? Object.keys(expected) : Object.keys(given);
          for (const fact of facts) {
            const key = `${name}: ${caseName}: ${fact}`;
            expect(Object.keys(expected), key).toContain(fact);
            if (typeof given !== "string") expect(given[fact], why).not.toEqual(expected[fact]);
            expect(stated.has(key), `${key} is stated twice`).toBe(false);
            stated.add(key);
          }
        }
      }
    }
  });

  for (const target of targets) {
    describe.skipIf(lacks(...target.needs))(target.name, () => {
      const known = differences.filter(
        ({ on, notSimulated }) =>
          on.includes(target.name) || (!notSimulated && on.includes(target.imitates ?? "")),
      );
      for (const [name, { run, setup, expected }] of casesOf(target)) {
        const here = known.filter(({ gives }) => name in gives);
        const given = here.map(({ gives }) => gives[name]);
        it(here.length > 0 ? `${name} (known difference)` : name, async () => {
          const subject = target.start(new Network({ verifyQuerySignatures: false }), setup);
          const errorCode = given.find((facts) => typeof facts === "string");
          expect(await outcomeOf(run(subject)), here.map(({ why }) => why).join(" ")).toEqual(
            errorCode ?? Object.assign({}, expected, ...given),
          );
        });
      }
    });
  }
}

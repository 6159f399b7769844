// The rules of the one public listing by the draft's author: see the fact sheet on ICRC-137.
import { collect } from "ic-governance-kit";
import { watchCommands } from "ic-governance-kit/icrc137";
import { describe, expect, it } from "vitest";
import { createWorld, TARGET } from "./world.js";

const { addVeto } = createWorld();
const idsOf = async (items) => (await collect(items)).map(({ id }) => Number(id));

function addSibling(commands, count = "page", maxPageSize = 100) {
  const added = addVeto({
    variant: { loneAny: "nothing", cursorMustMatch: true, count, maxPageSize },
  });
  for (let n = 0; n < commands; n++)
    added.simulated.addCommand({ canisterId: TARGET, method: "m" });
  return added;
}

describe("a canister for which the lone filter `any` gives nothing", () => {
  it("lists all its commands and stops", async () => {
    const { veto } = addSibling(5);
    await veto.requestEmergencyStop({ canisterId: veto.canisterId });
    expect(await idsOf(veto.commands({ pageSize: 2 }))).toEqual([1, 2, 3, 4, 5]);
    expect(await idsOf(veto.emergencyStops())).toEqual([1]);
  });

  it("is watched", async () => {
    const { veto } = addSibling(12);
    const events = watchCommands({ veto, pollIntervalMs: 1, signal: AbortSignal.timeout(10_000) });
    expect((await collect(events, { limit: 12 })).at(-1).command.id).toBe(12n);
  });
});

describe.each(["page", "matches", "all"])("with a count of %s", (count) => {
  it.each([2, 100])(
    "a list in pages of %i goes on when its cursor leaves the filter",
    async (pageSize) => {
      const { veto } = addSibling(7, count, 2);
      const ids = [];
      for await (const { id } of veto.commands({ status: "pending", pageSize })) {
        ids.push(Number(id));
        if (id === 2n || id === 5n) await veto.cancelCommand({ commandId: id });
      }
      expect(ids).toEqual([1, 2, 3, 4, 5, 6, 7]);
    },
  );
});

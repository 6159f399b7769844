import { expect, it, vi } from "vitest";

it("runs examples/bounty.ts", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => undefined);
  await import("../../examples/bounty.js");
  const output = log.mock.calls.join("\n");
  log.mockRestore();
  for (const line of [
    "A reward of 2.5 TST costs 2.5003 TST with all fees",
    "Answer 89: invalid",
    "Answer 83: paid",
    "The hunter holds 2.5 TST",
    "Bounty 1 is deleted. Its log says: created, expired",
    "The sponsor holds 7.4994 TST",
  ]) {
    expect(output).toContain(line);
  }
});

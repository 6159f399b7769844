import { expect, it, vi } from "vitest";

it("tells the whole story", async () => {
  const log = vi.spyOn(console, "log").mockImplementation(() => {});
  await import("../../examples/demo/main.js");
  const output = log.mock.calls.join("\n");
  log.mockRestore();
  for (const line of [
    /simulator[^]*line marked MAINNET/,
    /1001 \(private\), read by its owner: has never voted \[none\]/,
    /1001 \(private\), read by a stranger: .* \[redacted\]/,
    /1002 \(public\), read by a stranger: voted yes/,
    /Command 1 calls icrc120_upgrade_to.*\n +reinstall of/,
    /veto hash: [0-9a-f]{64}\n/,
    /is open\.\n.*votes yes.*executed/,
    /Command 1 \(opposed\): vetoed/,
    /Command 2 \(unopposed\): executed/,
  ]) {
    expect(output).toMatch(line);
  }
});

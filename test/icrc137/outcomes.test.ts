import { collect } from "ic-governance-kit";
import {
  checkOutcomes,
  explainVetoMotion,
  fileVeto,
  proposeUpgrade,
} from "ic-governance-kit/icrc137";
import { SimulatedOrchestrator } from "ic-governance-kit/testing";
import { expect, it } from "vitest";
import { IMPATIENT } from "../support/errors.js";
import { createWorld, TARGET } from "./world.js";

const { replica, agent, addVeto, addCase } = createWorld();

it("checkOutcomes tells an upgrade that worked from those that did not", async () => {
  const { simulated, veto } = addVeto();
  const orchestrator = SimulatedOrchestrator.create({ replica, admins: [veto.canisterId] });
  const upgrade = (moduleHash, more = {}) => {
    const targetId = orchestrator.addTarget({ module: "0061736d0100000001" });
    const orchestratorId = orchestrator.canisterId;
    simulated.addCommand(proposeUpgrade({ orchestratorId, targetId, moduleHash, ...more }));
  };
  const twice = { targetId: orchestrator.addTarget({ module: "0061736d0100000001" }) };
  const good = orchestrator.addModule({ module: "0061736d0100000002" });
  upgrade(good);
  upgrade("ab".repeat(32));
  upgrade(good, { orchestratorId: TARGET });
  upgrade(orchestrator.addModule({ module: "0061736d0100000003", failure: "x" }), {
    snapshot: true,
  });
  simulated.addCommand({ canisterId: orchestrator.canisterId, method: "icrc120_metadata" });
  upgrade(good, twice);
  upgrade(good, twice);
  replica.advance({ days: 5 });
  upgrade(good);
  const outcomes = await checkOutcomes({ agent, commands: await collect(veto.commands()) });
  expect(outcomes.map((outcome) => outcome?.kind)).toEqual([
    ...["installed", "refused", "failed", "notInstalled", "unknown", "superseded", "installed"],
    undefined,
  ]);
  expect(outcomes[1].lines).toMatchObject([
    { value: "variant { WasmUnavailable }", untrusted: true },
  ]);
});

it("explainVetoMotion tells the motion on file from its copy, and from a look-alike", async () => {
  const { council, governance, rivalId, proposal, filing, veto } = await addCase();
  const explain = (proposalId) =>
    explainVetoMotion({ agent, governance, proposalId, transport: IMPATIENT });
  const addMotion = (change = (text) => text) => {
    const [title, summary, motionText] = ["title", "summary", "motionText"].map((key) =>
      change(proposal[key]),
    );
    return council.addMotion({ neuronId: rivalId, title, summary, motionText });
  };
  const copyId = addMotion();
  expect((await explain(copyId)).kind).toBe("notFiled");
  const { motionId } = await fileVeto({ ...filing, allowSecondMotion: true });
  expect(await explain(motionId)).toMatchObject({
    kind: "onFile",
    commandId: 1n,
    explanation: { installs: [{ targetId: TARGET }] },
  });
  expect(await explain(copyId)).toMatchObject({
    kind: "copy",
    message: expect.stringContaining(`is motion ${motionId} of`),
  });
  const kindsOf = (...changes) =>
    Promise.all(changes.map(async (change) => (await explain(addMotion(change)))?.kind));
  expect(
    await kindsOf(
      (text) => text.replace(/hash: [\da-f]{4}/g, "hash: 0000"),
      (text) => text.replace(/(id:|command) 1\b/g, "$1 9"),
      (text) => text.replaceAll(veto.canisterId, TARGET),
      () => "Nothing of the kind",
      (text) => text.replace(/^Adopting/, `<!-- Veto canister: ${TARGET} -->\n$&`),
      (text) => text.replace(/^Adopting/, `Veto canister: ${TARGET}\n$&`),
    ),
  ).toEqual(["notVeto", "notVeto", "notVeto", undefined, "copy", "cannotTell"]);
  replica.injectFault({ kind: "stopped", canisterId: veto.canisterId, times: Infinity });
  expect((await explain(motionId)).kind).toBe("cannotTell");
});

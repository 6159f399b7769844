import { UpgradeTarget } from "ic-governance-kit/icrc120";
import { explainCommand, proposeUpgrade, VetoCanister } from "ic-governance-kit/icrc137";
import {
  LocalReplica,
  SimulatedOrchestrator,
  SimulatedVetoCanister,
  testIdentity,
} from "ic-governance-kit/testing";
import { expect, it } from "vitest";
import { hashOf, moduleOf } from "../icrc120/support.js";

it("takes a proposed upgrade through the veto window to the target", async () => {
  const identity = testIdentity(1);
  const replica = LocalReplica.create();
  const agent = replica.createAgent({ identity });
  const { canisterId } = SimulatedVetoCanister.create({
    replica,
    admins: [identity.getPrincipal()],
  });
  const orchestrator = SimulatedOrchestrator.create({ replica, admins: [canisterId] });
  const targetId = orchestrator.addTarget({ module: moduleOf(1) });
  const module = moduleOf(2);
  const moduleHash = orchestrator.addModule({ module });
  const veto = VetoCanister.create({ agent, canisterId });

  const commandId = await veto.requestCommand(
    proposeUpgrade({ orchestratorId: orchestrator.canisterId, targetId, module }),
  );
  replica.advance({ days: 3 });
  expect(orchestrator.getTarget({ targetId }).moduleHash).toEqual(hashOf(moduleOf(1)));
  replica.advance({ days: 2 });

  const command = await veto.getCommand({ commandId });
  expect(explainCommand({ command })).toMatchObject({
    installs: [{ targetId, moduleHash: hashOf(module) }],
    outcomes: [{ kind: "scheduled" }],
    warnings: [],
  });
  const target = UpgradeTarget.create({ agent, canisterId: targetId });
  const { finishedAtNs } = await target.waitForUpgrade({
    moduleHash,
    since: command.scheduledAtNs,
  });
  expect(finishedAtNs).toBeGreaterThan(command.scheduledAtNs);
});

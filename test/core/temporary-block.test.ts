// A boundary node answers a temporary block with HTTP 403.
import { NnsGovernance } from "ic-governance-kit/governance";
import { UpgradeTarget } from "ic-governance-kit/icrc120";
import { VetoCanister, watchCommands } from "ic-governance-kit/icrc137";
import { BlockLog } from "ic-governance-kit/icrc3";
import {
  LocalReplica,
  SimulatedNnsGovernance,
  SimulatedOrchestrator,
  SimulatedVetoCanister,
} from "ic-governance-kit/testing";
import { expect, it } from "vitest";
import { IMPATIENT, kitErrorOf } from "../support/errors.js";

const replica = LocalReplica.create();
const agent = replica.createAgent({ retryTimes: 0 });
const configOf = (canisterId) => ({ agent, canisterId, transport: IMPATIENT });
const nns = SimulatedNnsGovernance.create({ replica });
const neuronId = nns.addNeuron({ controller: "2vxsx-fae", stakeE8s: 10n ** 14n });
const addMotion = () => nns.addMotion({ neuronId, title: "A motion", summary: "", motionText: "" });
const veto = SimulatedVetoCanister.create({ replica });
veto.addCommand({ canisterId: nns.canisterId, method: "m" });
const orchestrator = SimulatedOrchestrator.create({ replica });
const module = "0061736d01000000";
const moduleHash = orchestrator.addModule({ module });
const targetId = orchestrator.addTarget({ module });
const block = () => replica.injectFault({ kind: "httpError", status: 403, times: Infinity });

it.each([
  [
    "watchCommands",
    (rest) =>
      watchCommands({ veto: VetoCanister.create(configOf(veto.canisterId)), ...rest }).next(),
  ],
  [
    "watchProposals",
    async (rest) => {
      const events = NnsGovernance.create(configOf(nns.canisterId)).watchProposals(rest);
      const timer = setInterval(addMotion, 200);
      await events.next().finally(() => clearInterval(timer));
    },
  ],
  [
    "BlockLog.watch",
    (rest) =>
      BlockLog.create(configOf(veto.canisterId))
        .watch({ start: 0n, ...rest })
        .next(),
  ],
  [
    "waitForUpgrade",
    (rest) => UpgradeTarget.create(configOf(targetId)).waitForUpgrade({ moduleHash, ...rest }),
  ],
])("%s rides it out", async (_, start) => {
  const lift = block();
  const codes = [];
  const onError = ({ code }) => codes.push(code) === 2 && lift();
  await start({ pollIntervalMs: 1, onError }).finally(lift);
  expect(codes).toEqual(["REQUEST_REFUSED", "REQUEST_REFUSED"]);
});

it("a single read keeps its error code", async () => {
  const lift = block();
  const reading = VetoCanister.create(configOf(veto.canisterId)).getMetadata({ certified: true });
  expect(await kitErrorOf(reading.finally(lift))).toMatchObject({
    code: "REQUEST_REFUSED",
    details: { httpStatus: 403 },
  });
});

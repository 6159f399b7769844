// Programs written against c8c2248. `arrange` sets up the canister that record.ts records, and `run`
// is the user's code, which replay.test.ts runs again on today's clients.
import { collect } from "ic-governance-kit";
import { NnsGovernance, SnsGovernance } from "ic-governance-kit/governance";
import { Orchestrator } from "ic-governance-kit/icrc120";
import { BountyBoard } from "ic-governance-kit/icrc127";
import { VetoCanister, watchCommands } from "ic-governance-kit/icrc137";
import { BlockLog } from "ic-governance-kit/icrc3";
import { NftCollection } from "ic-governance-kit/icrc7";
import * as testing from "ic-governance-kit/testing";

export const identity = testing.testIdentity(1);
const me = identity.getPrincipal().toText();
const stranger = testing.testIdentity(2).getPrincipal().toText();
const MOTION = { title: "A motion", summary: "", motionText: "Do it." };
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A loop, unlike `collect`, does not tell the list how many items it will take. */
async function idsInLoop(list) {
  const ids = [];
  for await (const item of list) ids.push(item.id ?? item);
  return ids;
}

/** The neurons 1 and 2 are mine. A stranger's neuron makes the motions, and none is decided. */
const council = (Simulated, motions) => (replica) => {
  const simulated = Simulated.create({ replica });
  const isNns = Simulated === testing.SimulatedNnsGovernance;
  const add = (id, controller, stakeE8s) =>
    simulated.addNeuron({ ...(isNns && { id }), controller, stakeE8s });
  add(1n, me, 10n ** 10n);
  add(2n, me, 10n ** 14n);
  const neuronId = add(3n, stranger, 10n ** 13n);
  times(motions, () => simulated.addMotion({ ...MOTION, neuronId }));
  return simulated;
};
const nns = (motions) => council(testing.SimulatedNnsGovernance, motions);

function vetoCanister(replica) {
  const simulated = testing.SimulatedVetoCanister.create({ replica, admins: [me] });
  const commandId = simulated.addCommand({ canisterId: "aaaaa-aa", method: "pause" });
  simulated.addCommand({ canisterId: "aaaaa-aa", method: `resume_${commandId}` });
  return simulated;
}

function archivedLog(replica) {
  const archive = { threshold: 10, blocksPerMove: 5 };
  const simulated = testing.SimulatedBlockLog.create({ replica, archive });
  times(25, () => simulated.append([]));
  return simulated;
}

export const programs = {
  "neuron commands": {
    arrange: nns(1),
    async run(config) {
      const governance = NnsGovernance.create(config);
      await governance.vote({ neuronId: 1n, proposalId: 1n, vote: "yes" });
      await governance.follow({ neuronId: 1n, topic: "governance", followees: [2n] });
      await governance.addHotkey({ neuronId: 1n, hotkey: stranger });
      return governance.makeMotion({ neuronId: 1n, ...MOTION });
    },
  },
  "lists of neurons": {
    arrange: nns(0),
    async run(config) {
      const governance = NnsGovernance.create(config);
      return [
        await idsInLoop(governance.ownNeurons()),
        await idsInLoop(governance.ownNeurons({ pageSize: 1, includeEmpty: true })),
        (await governance.getNeurons({ neuronIds: [1n, 9n] })).missingIds,
        (await governance.getFullNeuron({ neuronId: 2n })).stakeE8s,
      ];
    },
  },
  "a loop over proposals before and after each of two new ones": {
    arrange: nns(10),
    async run(config) {
      const governance = NnsGovernance.create(config);
      const lists = [await idsInLoop(governance.proposals())];
      while (lists.length < 3) {
        await governance.makeMotion({ neuronId: 1n, ...MOTION });
        lists.push(await idsInLoop(governance.proposals()));
      }
      return lists;
    },
  },
  "the newest proposals of an SNS, and then all": {
    arrange: council(testing.SimulatedSnsGovernance, 12),
    async run(config) {
      const governance = SnsGovernance.create(config);
      const newest = await collect(governance.proposals(), { limit: 3 });
      return [newest.map(({ id }) => id), await idsInLoop(governance.proposals())];
    },
  },
  "proposals whose pages are too large": {
    arrange: nns(30),
    maxReplyBytes: 2500,
    run: (config) => idsInLoop(NnsGovernance.create(config).proposals()),
  },
  "a command by its id, the list and a watch": {
    arrange: vetoCanister,
    async run(config) {
      const veto = VetoCanister.create(config);
      const events = await collect(watchCommands({ veto }), { limit: 2 });
      return [
        (await veto.getCommand({ commandId: 2n })).request.method,
        await veto.getCommand({ commandId: 9n }),
        await idsInLoop(veto.commands()),
        await idsInLoop(veto.emergencyStops({ stopId: 1n })),
        events.map(({ kind, command }) => [kind, command.id]),
      ];
    },
  },
  "an orchestrator's events of one instant": {
    arrange: (replica) => testing.SimulatedOrchestrator.create({ replica, admins: [me] }),
    async prepare(simulated, _, config) {
      const module = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0);
      const moduleHash = simulated.addModule({ module });
      const upgrades = times(2, () => ({ targetId: simulated.addTarget({ module }), moduleHash }));
      await Orchestrator.create(config).scheduleUpgrades({ upgrades });
    },
    run: (config) => idsInLoop(Orchestrator.create(config).events()),
  },
  "bounties whose pages are too large": {
    arrange: (replica) =>
      testing.SimulatedBountyBoard.create({ replica, listSignature: "positional" }),
    async prepare(_, replica, config) {
      const ledger = testing.SimulatedLedger.create({ replica });
      ledger.mint({ to: me, amount: 10n ** 10n });
      const terms = { token: ledger.canisterId, reward: 10n ** 6n, challenge: { Text: "?" } };
      for (const deadline of times(7, () => new Date("2026-02-01"))) {
        await BountyBoard.create(config).createBounty({ ...terms, deadline });
      }
    },
    maxReplyBytes: 1400,
    run: (config) => idsInLoop(BountyBoard.create(config).bounties()),
  },
  "tokens whose pages are too large": {
    arrange(replica) {
      const simulated = testing.SimulatedNftCollection.create({ replica });
      times(40, () => simulated.mint({ to: me }));
      return simulated;
    },
    maxReplyBytes: 25,
    run: (config) => idsInLoop(NftCollection.create(config).tokens()),
  },
  "a page of blocks that begins in an archive": {
    arrange: archivedLog,
    // A recorded tip certificate would grow too old for a verified read.
    async run(config) {
      const log = BlockLog.create({ ...config, transport: { maxConcurrency: 1 } });
      await collect(log.archives());
      return idsInLoop(log.blocks({ verify: false, certified: true, pageSize: 12 }));
    },
  },
};

import { Actor } from "@dfinity/agent";
import { IDL } from "@dfinity/candid";
import { collect, fromJson } from "ic-governance-kit";
import { NnsGovernance } from "ic-governance-kit/governance";
import { Orchestrator } from "ic-governance-kit/icrc120";
import { VetoCanister } from "ic-governance-kit/icrc137";
import { LocalReplica } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { kitErrorOf } from "../../support/errors.js";
import { identity, programs } from "./programs.js";
import recordings from "./recordings.json" with { type: "json" };

function serve(name) {
  const { canisterId, calls } = recordings[name];
  const replica = LocalReplica.create();
  replica.serve({ calls });
  return { agent: replica.createAgent({ identity, retryTimes: 0 }), canisterId };
}

it.each(Object.keys(programs))("a recording made with c8c2248 replays: %s", async (name) => {
  expect(await programs[name].run(serve(name))).toEqual(fromJson(recordings[name].result));
});

describe("a call with another meaning finds no answer", () => {
  const nns = (name) => NnsGovernance.create(serve(name));
  const [commands, neurons] = ["neuron commands", "lists of neurons"];
  const proposals = "a loop over proposals before and after each of two new ones";
  const vote = (changes) =>
    nns(commands).vote({ neuronId: 1n, proposalId: 1n, vote: "yes", ...changes });

  /** Sends an argument that no client sends. */
  function send(name, method, type, value) {
    const func = IDL.Func([type], []);
    return Actor.createActor(() => IDL.Service({ [method]: func }), serve(name))[method](value);
  }

  it.each([
    ["another neuron", () => vote({ neuronId: 2n })],
    ["another vote", () => vote({ vote: "no" })],
    ["another proposal", () => vote({ proposalId: 2n })],
    ["other neurons", () => nns(neurons).getNeurons({ neuronIds: [1n, 8n] })],
    ["empty neurons too", () => collect(nns(neurons).ownNeurons({ includeEmpty: true }))],
    ["no empty neurons", () => collect(nns(neurons).ownNeurons({ pageSize: 1 }))],
    [
      "a filter",
      () =>
        nns(proposals)
          .proposals({ statuses: ["open"] })
          .next(),
    ],
    ["another cursor", () => nns(proposals).proposals({ beforeProposalId: 5n }).next()],
    [
      "a cursor within a page that was served",
      async () => {
        const governance = nns(proposals);
        await governance.proposals().next();
        await governance.proposals({ beforeProposalId: 2n }).next();
      },
    ],
    [
      "the page after a full one",
      async () => {
        const name = "proposals whose pages are too large";
        const { canisterId, calls } = recordings[name];
        const replica = LocalReplica.create();
        replica.serve({ calls: [calls.find(({ reply }) => reply)] });
        const agent = replica.createAgent({ identity });
        await collect(NnsGovernance.create({ agent, canisterId }).proposals({ pageSize: 2 }));
      },
    ],
    [
      "another command",
      () =>
        VetoCanister.create(serve("a command by its id, the list and a watch")).getCommand({
          commandId: 1n,
        }),
    ],
    [
      "events of another time",
      async () => {
        const orchestrator = Orchestrator.create(serve("an orchestrator's events of one instant"));
        const [first] = await collect(orchestrator.events());
        await collect(orchestrator.events({ since: first.loggedAtNs + 5n }));
      },
    ],
  ])("%s", async (_, call) => {
    expect((await kitErrorOf(call)).message).toContain("the recording has no such");
  });

  it("blocks up to another end than a recorded page's", async () => {
    const Ranges = IDL.Vec(IDL.Record({ start: IDL.Nat, length: IDL.Nat }));
    const read = (start, length) =>
      send("a page of blocks that begins in an archive", "icrc3_get_blocks", Ranges, [
        { start, length },
      ]);
    await read(20n, 4n);
    for (const range of [
      [20n, 3n],
      [11n, 13n],
    ]) {
      await expect(read(...range)).rejects.toThrow("has no such update");
    }
  });

  it("a second neuron, named in the field that the recording used", async () => {
    const Id = IDL.Record({ id: IDL.Nat64 });
    const Vote = IDL.Record({ proposal: IDL.Opt(Id), vote: IDL.Int32 });
    const fields = {
      id: IDL.Opt(Id),
      neuron_id_or_subaccount: IDL.Opt(IDL.Variant({ NeuronId: Id })),
      command: IDL.Opt(IDL.Variant({ RegisterVote: Vote })),
    };
    const voteWith = (neuron_id_or_subaccount) =>
      send(commands, "manage_neuron", IDL.Record(fields), {
        id: [{ id: 1n }],
        neuron_id_or_subaccount,
        command: [{ RegisterVote: { proposal: [{ id: 1n }], vote: 1 } }],
      });
    await voteWith([]);
    await expect(voteWith([{ NeuronId: { id: 2n } }])).rejects.toThrow("has no such update");
  });
});

import { IDL } from "@dfinity/candid";
import { auditControl } from "ic-governance-kit/icrc137";
import { SimulatedOrchestrator } from "ic-governance-kit/testing";
import { describe, expect, it } from "vitest";
import { IMPATIENT, kitErrorOf } from "../support/errors.js";
import { NNS_ROOT, stubSnsW } from "../support/sns-network.js";
import { createWorld, DAY_NS, ICP, stranger as admin } from "./world.js";

const { replica, agent, addVeto } = createWorld();
const control = (canisterId, ...controllers) => (
  replica.setControllers({ canisterId, controllers }),
  canisterId
);
const plain = (...controllers) => control(replica.install().canisterId, ...controllers);
const veto = (controllers = [], config = {}) =>
  control(addVeto(config).simulated.canisterId, ...controllers);
const orchestrator = (...controllers) =>
  control(SimulatedOrchestrator.create({ replica }).canisterId, ...controllers);
const audit = (canisterId) => auditControl({ agent, canisterId, transport: IMPATIENT });
const kindsOf = (notes) => notes.map(({ kind }) => kind);

/** A veto canister and a lifeline that control each other. */
function circle() {
  const [main, lifeline] = [veto(), veto()];
  return [control(main, lifeline), control(lifeline, main)];
}

describe("the verdict", () => {
  it("is guarded in a circle of veto canisters, each of which stands in the tree once", async () => {
    const [main, lifeline] = circle();
    const dapp = plain(main);
    replica.setModuleHash({ canisterId: dapp, moduleHash: "ab".repeat(32) });
    const result = await audit(dapp);
    expect(result).toMatchObject({
      kind: "guarded",
      vetoCanisterIds: [main, lifeline],
      backDoors: [],
      warnings: [],
      tree: {
        id: dapp,
        moduleHash: new Uint8Array(32).fill(0xab),
        controllers: [
          {
            id: main,
            role: "vetoCanister",
            controllers: [
              { id: lifeline, controllers: [{ id: main, role: "vetoCanister", isRepeat: true }] },
            ],
          },
        ],
      },
    });
    expect(kindsOf(result.unknowns)).toEqual(["ownWord", "ownWord"]);
    expect((await audit(main)).kind).toBe("guarded");
  });

  it("is a back door with a key anywhere above, and gives the path", async () => {
    const [main, lifeline] = circle();
    control(lifeline, main, admin);
    const dapp = plain(main);
    expect(await audit(dapp)).toMatchObject({
      kind: "backDoor",
      backDoors: [{ path: [dapp, main, lifeline, admin] }],
    });
  });

  it.each([
    ["a key beside the veto", "backDoor", () => plain(veto(), admin)],
    ["the anonymous principal beside it", "backDoor", () => plain(veto(), "2vxsx-fae")],
    ["the NNS beside it", "backDoor", () => plain(veto(), NNS_ROOT)],
    ["a key behind an unknown canister", "backDoor", () => plain(veto(), plain(admin))],
    ["a veto canister under a key", "backDoor", () => veto([admin])],
    ["a key alone", "notGuarded", () => plain(admin)],
    ["the NNS alone", "notGuarded", () => plain(NNS_ROOT)],
    ["no controller", "notGuarded", () => plain()],
    ["only the management canister", "notGuarded", () => plain("aaaaa-aa")],
    ["a veto canister that nobody controls", "guarded", () => plain(veto())],
    ["a veto canister that states no terms", "cannotTell", () => plain(veto([], { metadata: [] }))],
    ["a window of nothing", "cannotTell", () => plain(veto([], { vetoWindowNs: 0n }))],
    ["the admin as council", "cannotTell", () => plain(veto([], { governanceCanisterId: admin }))],
    ["an orchestrator under a veto", "cannotTell", () => plain(orchestrator(veto()))],
    ["an unknown canister beside the veto", "cannotTell", () => plain(veto(), plain())],
    ["a veto canister with no record", "cannotTell", () => plain(addVeto().simulated.canisterId)],
    ["a principal of another class", "cannotTell", () => plain(veto(), "w7x7r-cok77-xa")],
    ["a canister with no record", "cannotTell", () => replica.install().canisterId],
    [
      "a dapp that controls itself",
      "cannotTell",
      () => ((id) => control(id, id, veto()))(replica.install().canisterId),
    ],
    [
      "a veto canister that is an orchestrator too",
      "cannotTell",
      () => plain(SimulatedOrchestrator.create({ replica, canisterId: veto() }).canisterId),
    ],
  ])("with %s is %s", async (_, kind, make) => {
    expect((await audit(make())).kind).toBe(kind);
  });

  it("does not take a canister's list of standards for a veto", async () => {
    const liar = replica.install();
    const List = IDL.Vec(IDL.Record({ name: IDL.Text, url: IDL.Text }));
    liar.exposeBytes("icrc10_supported_standards", "query", () =>
      IDL.encode([List], [[{ name: "ICRC-137", url: "" }]]),
    );
    expect(await audit(plain(control(liar.canisterId)))).toMatchObject({
      kind: "cannotTell",
      vetoCanisterIds: [],
    });
  });

  it.each(["stopped", "trap"])("is never guarded while a veto canister is %s", async (kind) => {
    const canisterId = veto();
    replica.injectFault({ kind, canisterId, on: ["update"], times: Infinity });
    const { kind: verdict, unknowns } = await audit(plain(canisterId));
    expect([verdict, kindsOf(unknowns)]).toEqual(["cannotTell", ["noAnswer", "unknownCode"]]);
  });

  it("stops at the root of a listed SNS", async () => {
    const [root, governance] = [replica.install().canisterId, replica.install().canisterId];
    stubSnsW(replica, [{ root, governance, ledger: root, swap: root, index: root }]);
    control(root, admin);
    replica.injectFault({ kind: "stopped", canisterId: root, on: ["update"], times: Infinity });
    const dapp = plain(root);
    expect(await audit(dapp)).toMatchObject({
      kind: "notGuarded",
      backDoors: [{ path: [dapp, root] }],
      tree: { controllers: [{ role: "snsRoot", controllers: undefined }] },
    });
  });

  it("is not guessed from the first hundred canisters", async () => {
    const above = Array.from({ length: 100 }, () => veto());
    const { kind, unknowns } = await audit(plain(...above));
    expect([kind, kindsOf(unknowns).includes("tooManyCanisters")]).toEqual(["cannotTell", true]);
  }, 120_000);
});

describe("the terms", () => {
  it("give the voters, the window and the fee, and warn of a method's short window", async () => {
    const ledgerId = "ryjl3-tyaaa-aaaaa-aaaba-cai";
    const methodWindowsNs = { install_code: 60_000_000_000n };
    const id = veto([], { vetoFee: { ledgerId, amount: ICP }, methodWindowsNs });
    const { terms, warnings, lines } = await audit(plain(id));
    expect(terms).toMatchObject([
      {
        council: "nns",
        votingPeriodSeconds: 345_600n,
        defaultWindowNs: 4n * DAY_NS,
        shortestWindowNs: 60_000_000_000n,
        vetoFee: { kind: "fee", amount: ICP, ledgerId },
      },
    ]);
    expect(warnings).toMatchObject([{ kind: "shortWindow", canisterId: id }]);
    expect(lines.map(({ value }) => value)).toEqual([id, "the NNS", "4 days", "1 minute", "1 ICP"]);
  });

  it.each(["aaaaa-aa", "itself"])(
    "warn of a short window for calls to %s alone",
    async (callee) => {
      const host = replica.install();
      const id = control(host.canisterId);
      const type = IDL.Vec(IDL.Vec(IDL.Tuple(IDL.Text, IDL.Variant({ Nat: IDL.Nat }))));
      host.exposeBytes("icrc137_get_command_info", "query", () =>
        IDL.encode([IDL.Vec(IDL.Empty), IDL.Nat], [[], 0n]),
      );
      host.exposeBytes("icrc137_canister_metadata", "query", ({ arg }) => {
        const [asked] = IDL.decode([IDL.Vec(IDL.Principal)], new Uint8Array(arg));
        const entriesFor = (principal) => {
          const isShort = principal.toText() === (callee === "itself" ? id : callee);
          return [["icrc137_default_veto_window", { Nat: isShort ? 9n : 7n * DAY_NS }]];
        };
        return IDL.encode([type], [asked.map(entriesFor)]);
      });
      const { terms, warnings } = await audit(plain(id));
      expect(terms).toMatchObject([{ defaultWindowNs: 7n * DAY_NS, shortestWindowNs: 9n }]);
      expect(kindsOf(warnings)).toContain("shortWindow");
    },
  );

  it("warn of a council that may be the admin's, and of terms that are not stated", async () => {
    const warningsOf = async (config) => kindsOf((await audit(plain(veto([], config)))).warnings);
    expect(await warningsOf({ governanceCanisterId: plain() })).toEqual(["unknownCouncil"]);
    expect(await warningsOf({ metadata: [] })).toEqual(["windowNotStated", "unknownCouncil"]);
  });
});

it("throws on a forged certificate, and refuses a principal that is no canister", async () => {
  const canisterId = plain(veto());
  replica.injectFault({ kind: "forgedCertificate", canisterId, on: ["readState"], times: 9 });
  expect((await kitErrorOf(audit(canisterId))).code).toMatch(/^CERTIFICATE_/);
  expect((await kitErrorOf(audit(admin))).details.argument).toBe("canisterId");
});

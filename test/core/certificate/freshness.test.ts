import { expect, it } from "vitest";
import { LocalReplica } from "ic-governance-kit/testing";
import { certifiedData } from "../../../src/core/certified-data.js";
import { installCounter } from "../../support/counter.js";
import { kitErrorOf } from "../../support/errors.js";

const MINUTE = 60_000;

/** A data certificate signed `ageMs` before the network's time, on a device with a wrong clock. */
function check({ ageMs = 0, clockErrorMs = 0, transport = {} }) {
  const replica = LocalReplica.create();
  const counter = installCounter(replica);
  replica.setClientClockError({ ms: clockErrorMs + ageMs });
  const certificate = counter.host.certify(Uint8Array.of(7));
  replica.setClientClockError({ ms: clockErrorMs });
  const agent = replica.createAgent();
  delete agent.canisterTimeNs;
  return certifiedData(counter.connect(agent, transport).connection, certificate);
}

it.each([
  { ageMs: 4 * MINUTE },
  { clockErrorMs: 10 * MINUTE },
  { clockErrorMs: -10 * MINUTE },
  { ageMs: 9 * MINUTE, transport: { maxCertificateAgeMs: 10 * MINUTE } },
])("accepts %j", async (scenario) =>
  expect((await check(scenario)).data).toEqual(Uint8Array.of(7)),
);

it.each([
  ["an old certificate", { ageMs: 6 * MINUTE }],
  ["one from the future", { ageMs: -6 * MINUTE }],
  ["a host that replays yesterday's time along with it", { clockErrorMs: 24 * 60 * MINUTE }],
])("refuses %s", async (_, scenario) => {
  expect((await kitErrorOf(check(scenario))).code).toBe("CERTIFICATE_STALE");
});

it("refuses the certificate of another canister", async () => {
  const replica = LocalReplica.create();
  const certificate = installCounter(replica).host.certify(Uint8Array.of(7));
  const { connection } = installCounter(replica).connect(replica.createAgent());
  expect((await kitErrorOf(certifiedData(connection, certificate))).code).toBe(
    "CERTIFICATE_WRONG_CANISTER",
  );
});

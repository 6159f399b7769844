// Posts two bounties on the simulator. One is won; the other expires and is refunded.
//   npx tsx examples/bounty.ts
import { dateFromNs, printable } from "ic-governance-kit";
import { BountyBoard, rebuildBountyHistory } from "ic-governance-kit/icrc127";
import { asNat } from "ic-governance-kit/icrc16";
import { BlockLog } from "ic-governance-kit/icrc3";
import { formatAmount, parseAmount, TokenLedger } from "ic-governance-kit/ledger";
import {
  LocalReplica,
  SimulatedBountyBoard,
  SimulatedLedger,
  testIdentity,
} from "ic-governance-kit/testing";

// On a real network, replace this block with your own agents and canister ids.
const replica = LocalReplica.create();
const [sponsor, hunter] = [testIdentity(1), testIdentity(2)];
const sponsorAgent = replica.createAgent({ identity: sponsor });
const hunterAgent = replica.createAgent({ identity: hunter });
const simulatedLedger = SimulatedLedger.create({ replica });
simulatedLedger.mint({ to: sponsor.getPrincipal(), amount: 1_000_000_000n });
const token = simulatedLedger.canisterId;
const { canisterId } = SimulatedBountyBoard.create({
  replica,
  validate: ({ challenge, submission }) => {
    const [number = 0n, factor = 0n] = [asNat(challenge), asNat(submission)];
    return factor > 1n && factor < number && number % factor === 0n ? "valid" : "invalid";
  },
});
const deadline = new Date(dateFromNs(replica.timeNs).getTime() + 86_400_000);

const ledger = TokenLedger.create({ agent: sponsorAgent, canisterId: token, safeRecipients: true });
const metadata = await ledger.getMetadata();
const show = (amount: bigint): string =>
  `${formatAmount(amount, metadata)} ${printable(metadata.symbol)}`;

const board = BountyBoard.create({ agent: sponsorAgent, canisterId, safeRecipients: true });
const reward = parseAmount("2.5", metadata);
const { totalCost } = await board.planBounty({ token, reward });
console.log(`A reward of ${show(reward)} costs ${show(totalCost)} with all fees.`);

const post = (number: bigint) =>
  board.createBounty({
    token,
    reward,
    deadline,
    challenge: { Nat: number },
    name: `Find a factor of ${number}`,
  });
const easy = await post(8051n);
const impossible = await post(8053n);

const hunterBoard = BountyBoard.create({ agent: hunterAgent, canisterId, safeRecipients: true });
for await (const bounty of hunterBoard.bounties({ claimed: false })) {
  console.log(`Bounty ${bounty.id}, ${show(bounty.reward)}: ${printable(bounty.name ?? "")}`);
}
for (const answer of [89n, 83n]) {
  const outcome = await hunterBoard.submit({
    bountyId: easy.bountyId,
    submission: { Nat: answer },
  });
  console.log(`Answer ${answer}: ${outcome.kind}`);
}
console.log(
  `The hunter holds ${show(await ledger.getBalance({ account: hunter.getPrincipal() }))}.`,
);

replica.advance({ days: 2 });
const { bountyId } = impossible;
const state = (await board.getBounty({ bountyId }))?.state ?? "deleted";
const log = BlockLog.create({ agent: sponsorAgent, canisterId });
const history = await rebuildBountyHistory({ blocks: log.blocks(), bountyId });
const kinds = history?.events.map((event) => event.kind).join(", ");
console.log(`Two days later. Bounty ${bountyId} is ${state}. Its log says: ${kinds}.`);
console.log(`The sponsor holds ${show(await ledger.getBalance())}.`);

import { IDL } from "@dfinity/candid";
import { Principal } from "@dfinity/principal";
import { BountyBoard } from "ic-governance-kit/icrc127";
import { SimulatedBountyBoard } from "ic-governance-kit/testing";
import * as icrc127 from "../../src/generated/icrc127.js";
import * as ledger from "../../src/generated/ledger.js";
import { createWorld, decodeReply, funcOf, principalOf } from "../ledger/support.js";

export const REWARD = 1_000_000n;
export const HOUR = 3_600_000_000_000n;
export const RIGHT = { Text: "open sesame" };

export function createBountyWorld() {
  const world = createWorld();
  const { replica, configOf } = world;
  const update = (seed: number, canisterId: string, { idlFactory }, method: string, request) => {
    const func = funcOf(idlFactory, method);
    const arg = IDL.encode(func.argTypes, [request]);
    return decodeReply(
      func,
      replica.call({ canisterId, method, arg, kind: "update", caller: principalOf(seed) }).reply,
    );
  };

  /** A new canister and ledger. The identity 1 has funds, and 2 hunts. */
  function newBoard({ funds = undefined, ...config } = {}) {
    const { simulated: tokens, token, spent } = world.newLedger(funds);
    const simulated = SimulatedBountyBoard.create({ replica, ...config });
    const { canisterId } = simulated;
    /** Makes a bounty with no agent, which saves the time that certificates take. */
    const add = ({ lifeNs = HOUR, validator = canisterId, metadata = [], seed = 1 } = {}) => {
      tokens.mint({ to: principalOf(seed), amount: 2n * REWARD });
      update(seed, token, ledger, "icrc2_approve", {
        spender: { owner: Principal.fromText(canisterId), subaccount: [] },
        amount: 2n * REWARD,
        ...{ from_subaccount: [], expected_allowance: [], expires_at: [] },
        ...{ fee: [], memo: [], created_at_time: [] },
      });
      return update(seed, canisterId, icrc127, "icrc127_create_bounty", {
        bounty_id: [],
        start_date: [],
        bounty_metadata: [
          ["icrc127:reward_canister", { Principal: Principal.fromText(token) }],
          ["icrc127:reward_amount", { Nat: REWARD }],
          ...metadata,
        ],
        challenge_parameters: RIGHT,
        validation_canister_id: Principal.fromText(validator),
        timeout_date: replica.timeNs + lifeNs,
      }).Ok.bounty_id;
    };
    const win = (bounty_id: bigint, seed: number, account = [], submission = RIGHT) =>
      update(seed, canisterId, icrc127, "icrc127_submit_bounty", {
        bounty_id,
        submission,
        account,
      });
    return {
      ...{ simulated, tokens, token, spent, canisterId, add, win },
      board: BountyBoard.create(configOf(canisterId, 1)),
      hunter: BountyBoard.create(configOf(canisterId, 2)),
      terms: { token, reward: REWARD, challenge: RIGHT, deadline: replica.timeNs + HOUR },
    };
  }
  return { ...world, newBoard };
}

import { MANAGEMENT_CANISTER_ID } from "../../explain/call.js";
import { NNS_ROOT_ID } from "../../governance/nns/root.js";
import { SNS_W_CANISTER_ID } from "../../governance/sns/canisters.js";
import {
  CYCLES_MINTING_ID,
  LIFELINE_ID,
  MIGRATION_ID,
  REGISTRY_ID,
  SUBNET_RENTAL_ID,
} from "./canister-names.js";

export interface NnsFunction {
  name: string;
  canisterId: string;
  method: string;
  /** Governance refuses it today, but old proposals have it. */
  isObsolete: boolean;
}

/** The callee is the registry unless it is given. The method is the name in snake case unless it is. */
type Row = [name: string, method?: string | undefined, canisterId?: string];

export const NNS_FUNCTIONS: Readonly<Record<number, Row>> = {
  1: ["CreateSubnet"],
  2: ["AddNodeToSubnet", "add_nodes_to_subnet"],
  3: ["NnsCanisterInstall", "add_nns_canister", NNS_ROOT_ID],
  4: ["NnsCanisterUpgrade", "change_nns_canister", NNS_ROOT_ID],
  5: ["BlessReplicaVersion"],
  6: ["RecoverSubnet"],
  7: ["UpdateConfigOfSubnet", "update_subnet"],
  8: ["AssignNoid", "add_node_operator"],
  9: ["NnsRootUpgrade", "upgrade_root", LIFELINE_ID],
  10: ["IcpXdrConversionRate", "set_icp_xdr_conversion_rate", CYCLES_MINTING_ID],
  11: ["DeployGuestosToAllSubnetNodes"],
  12: ["ClearProvisionalWhitelist"],
  13: ["RemoveNodesFromSubnet"],
  14: ["SetAuthorizedSubnetworks", "set_authorized_subnetwork_list", CYCLES_MINTING_ID],
  15: ["SetFirewallConfig"],
  16: ["UpdateNodeOperatorConfig"],
  17: ["StopOrStartNnsCanister", undefined, NNS_ROOT_ID],
  18: ["RemoveNodes"],
  19: ["UninstallCode", undefined, MANAGEMENT_CANISTER_ID],
  20: ["UpdateNodeRewardsTable"],
  21: ["AddOrRemoveDataCenters"],
  22: ["UpdateUnassignedNodesConfig"],
  23: ["RemoveNodeOperators"],
  24: ["RerouteCanisterRanges"],
  25: ["AddFirewallRules"],
  26: ["RemoveFirewallRules"],
  27: ["UpdateFirewallRules"],
  28: ["PrepareCanisterMigration"],
  29: ["CompleteCanisterMigration"],
  30: ["AddSnsWasm", "add_wasm", SNS_W_CANISTER_ID],
  31: ["ChangeSubnetMembership"],
  32: ["UpdateSubnetType", undefined, CYCLES_MINTING_ID],
  33: ["ChangeSubnetTypeAssignment", undefined, CYCLES_MINTING_ID],
  34: ["UpdateSnsWasmSnsSubnetIds", "update_sns_subnet_list", SNS_W_CANISTER_ID],
  35: ["UpdateAllowedPrincipals", undefined, SNS_W_CANISTER_ID],
  36: ["RetireReplicaVersion"],
  37: ["InsertSnsWasmUpgradePathEntries", "insert_upgrade_path_entries", SNS_W_CANISTER_ID],
  38: ["ReviseElectedGuestosVersions"],
  39: ["BitcoinSetConfig", "call_canister", NNS_ROOT_ID],
  40: ["UpdateElectedHostosVersions"],
  41: ["UpdateNodesHostosVersion"],
  42: ["HardResetNnsRootToVersion", "hard_reset_root_to_version", LIFELINE_ID],
  43: ["AddApiBoundaryNodes"],
  44: ["RemoveApiBoundaryNodes"],
  46: ["UpdateApiBoundaryNodesVersion"],
  47: ["DeployGuestosToSomeApiBoundaryNodes"],
  48: ["DeployGuestosToAllUnassignedNodes"],
  49: [
    "UpdateSshReadOnlyAccessForAllUnassignedNodes",
    "update_ssh_readonly_access_for_all_unassigned_nodes",
  ],
  50: ["ReviseElectedHostosVersions"],
  51: ["DeployHostosToSomeNodes"],
  52: ["SubnetRentalRequest", "execute_rental_request_proposal", SUBNET_RENTAL_ID],
  53: ["PauseCanisterMigrations", "disable_api", MIGRATION_ID],
  54: ["UnpauseCanisterMigrations", "enable_api", MIGRATION_ID],
  55: ["SetSubnetOperationalLevel"],
};

const OBSOLETE = [4, 5, 9, 10, 17, 22, 35, 36, 40, 41, 46];

export function nnsFunctionOf(id: number): NnsFunction | undefined {
  const row = NNS_FUNCTIONS[id];
  if (!row) return undefined;
  const [name, , canisterId = REGISTRY_ID] = row;
  const method = (row[1] ??= name.replace(/\B[A-Z]/g, "_$&").toLowerCase());
  return { name, canisterId, method, isObsolete: OBSOLETE.includes(id) };
}

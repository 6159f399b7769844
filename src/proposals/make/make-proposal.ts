import { KitError } from "../../core/errors/kit-error.js";
import type { ProposalProblemKind } from "../../core/errors/proposals.js";
import { checkEach, toBoolean, toText } from "../../core/input.js";
import { printable } from "../../core/text.js";
import * as keysOf from "../../generated/parameters/proposals.js";
import { openGovernance, type Governance, type OpenGovernance } from "../../governance/either.js";
import { checkMotion as checkNnsProposer } from "../../governance/nns/commands.js";
import {
  readListedCanisters,
  readSnsCanisters,
  unlessDown,
} from "../../governance/sns/canisters.js";
import { checkMotion as checkSnsProposer } from "../../governance/sns/parameters.js";
import { checkAccountParameters } from "../../ledger/parameters.js";
import { explainRequest } from "../explain/request.js";
import { checkBuild, readActionType, typeAt } from "./build.js";
import { merge, type CheckContext, type Findings } from "./draft.js";
import { checkDuplicate, readBack } from "./read-back.js";
import { toRequest, type ProposalRequest } from "./request.js";
import { checkTargets } from "./targets.js";
import type { MakeProposalParameters, ProposalPlan } from "./types.js";

function once<Result>(read: () => Promise<Result>): () => Promise<Result> {
  let result: Promise<Result> | undefined;
  return () => (result ??= read());
}

function refuseProblems({ problems = [] }: Findings, allow: string[], canisterId: string): void {
  const left = problems
    .filter(({ kind }) => !allow.includes(kind))
    .map((found) => ({ ...found, message: printable(found.message) }));
  if (left.length === 0) return;
  const said = left.map(({ kind, message }) => `${message} (${kind})`).join(" ");
  const message = `Nothing was proposed. ${said} To go on all the same, name the kind in \`allow\`.`;
  throw new KitError("PROPOSAL_CHECK_FAILED", message, { details: { problems: left }, canisterId });
}

/** The checks that read. The neuron's come first, as they stop every action alike. */
async function checkState(
  open: OpenGovernance,
  request: ProposalRequest,
  parameters: MakeProposalParameters,
): Promise<{ findings: Findings; rejectCostE8s: bigint | undefined }> {
  const { connection } = open;
  const { draft, texts } = request;
  const { signal, dryRun, allow } = parameters;
  const options = { signal, certified: true };
  const checkProposer = open.kind === "nns" ? checkNnsProposer : checkSnsProposer;
  // What a motion needs of its neuron, every action does.
  const asMotion = { ...texts, motionText: "", neuronId: request.neuronId, signal };
  const [terms, actionType] = await Promise.all([
    checkProposer(connection, asMotion),
    readActionType(open, options),
  ]);
  // A wallet cannot read controllers.
  const readCanisters = connection.reader.isWallet ? readListedCanisters : readSnsCanisters;
  const context: CheckContext = {
    connection,
    options,
    knows(...path) {
      const type = typeAt(actionType, path);
      return type && true;
    },
    snsCanisters: once(() => unlessDown(readCanisters(connection, options))),
  };
  const seeksDuplicate = dryRun || !allow?.includes("duplicate");
  const read = await Promise.all([
    draft.check?.(context),
    seeksDuplicate ? checkDuplicate(open, request, options) : undefined,
    dryRun ? checkTargets(context, draft.targets ?? [], open.kind === "nns") : undefined,
  ]);
  const ofBuild = checkBuild(actionType, draft.action, connection.canisterId);
  return {
    findings: merge([ofBuild, ...read.map((found) => found ?? {})]),
    rejectCostE8s: terms.rejectCostE8s,
  };
}

/**
 * Makes every check of `makeProposal`, and gives what the proposal would do and cost. Nothing is
 * proposed.
 *
 * @example
 * ```ts
 * const plan = await makeProposal({ governance, neuronId, title, summary, action, dryRun: true });
 * ```
 */
export function makeProposal<Client extends Governance>(
  parameters: MakeProposalParameters<Client> & { dryRun: true },
): Promise<ProposalPlan>;
/**
 * Makes a proposal on the NNS or on an SNS by `manage_neuron`, at most once, and gives its id. It
 * first checks the action and the neuron by certified reads, and afterwards reads the proposal back.
 * An error whose code begins with `PROPOSAL_MADE_` has the id of a proposal that exists. After
 * `OUTCOME_UNKNOWN` one may exist: a repeat finds it, once it has arrived, as a `duplicate`.
 *
 * @example
 * ```ts
 * const proposalId = await makeProposal({
 *   governance: sns,
 *   neuronId,
 *   title: "Release 1.2",
 *   summary: "Built from commit 4f2a9c1.",
 *   action: { kind: "installCode", canisterId, mode: "upgrade", module, args },
 * });
 * ```
 */
export function makeProposal<Client extends Governance>(
  parameters: MakeProposalParameters<Client> & { dryRun?: false | undefined },
): Promise<bigint>;
/**
 * Makes a proposal, or with `dryRun` only checks it.
 *
 * @example
 * ```ts
 * const result = await makeProposal({ governance, neuronId, title, summary, action, dryRun: !confirmed });
 * ```
 */
export function makeProposal<Client extends Governance>(
  parameters: MakeProposalParameters<Client>,
): Promise<ProposalPlan | bigint>;
export async function makeProposal(given: MakeProposalParameters): Promise<ProposalPlan | bigint> {
  checkAccountParameters(given, keysOf.makeProposal);
  const allow = checkEach(given.allow ?? [], "allow", toText) as ProposalProblemKind[];
  const parameters = { ...given, allow, dryRun: toBoolean(given.dryRun ?? false, "dryRun") };
  const opened = openGovernance(parameters.governance);
  const open = { ...opened, connection: opened.connection.forCaller() };
  const { canisterId } = open.connection;
  const request = toRequest(open, parameters);
  const options = { signal: parameters.signal, certified: true };

  const inspected =
    (await request.draft.inspect?.(() =>
      explainRequest(open, request.bytes, { withoutReads: true }),
    )) ?? {};
  refuseProblems(inspected, allow, canisterId);
  const { findings, rejectCostE8s } = await checkState(open, request, parameters);
  refuseProblems(findings, allow, canisterId);

  if (parameters.dryRun) {
    const { problems = [], warnings = [], treasuryE8s } = merge([inspected, findings]);
    const { idl } = request.draft;
    return {
      kind: "dryRun",
      explanation: await explainRequest(open, request.bytes, { ...options, idl, treasuryE8s }),
      rejectCostE8s,
      warnings: [...problems, ...warnings].map(({ kind, message }) => ({
        kind,
        message: printable(message),
      })),
    };
  }
  const proposalId = await request.send();
  await readBack(open, request, proposalId, options);
  return proposalId;
}

// The released commits, and where today's build may differ from what their tests and samples expect.
// An entry has a `reason` why it is no break, a `file` of that commit, and one or both of
//   tests: the full names of tests that fail, as `npm run test:released` prints them;
//   errors: a part of each error that the file gives when it is compiled or loaded.

const COUNTS_REQUESTS = "It pins the sizes of the requests. The result is the same.";
const ONLY_WARNS =
  "A refusal was lifted: ordinary records have that key too, so it gives a warning.";

export const releases = [
  {
    commit: "c8c2248299190b98356f5807b675def994910830",
    // The next release added cases to its unions, and to take them out again would break that one.
    hasOpenUnions: true,
    expected: [
      {
        reason:
          "It pins the bytes of the request, which now leaves out fields that repeat a default. The result is the same.",
        file: "test/governance/nns-recordings.test.ts",
        tests: [
          ...[26, 28, 29, 30, 31, 32].map((call) => `nns-neurons > ${call} list_neurons`),
          "across calls > own neurons are read page by page",
        ],
      },
      {
        reason: COUNTS_REQUESTS,
        file: "test/governance/nns-proposals.test.ts",
        tests: ["lists > halve a page that is too large, and grow it again"],
      },
      {
        reason: COUNTS_REQUESTS,
        file: "test/icrc7/reads.test.ts",
        tests: ["batched reads > shrinks a batch that traps"],
      },
      {
        reason: "The progress has more fields, and the same `done` and `total`.",
        file: "test/icrc3/blocks.test.ts",
        tests: ["a long run > verify reports progress, and stops on `signal`"],
      },
      {
        reason: "The stored cursor still opens. The one that is given back has more fields.",
        file: "test/icrc137/watch.test.ts",
        tests: [
          "watchCommands > reads a cursor of version 1, and refuses a foreign or damaged one",
        ],
      },
      {
        reason: "The text for people has one more line, with the hash of the module's arguments.",
        file: "test/icrc137/explain.test.ts",
        tests: ["the mainnet command > reads as text, with the author's words marked"],
      },
      {
        reason: "It has one more warning, `contentCut`, and the kinds of warning are open.",
        file: "test/icrc137/explain-hostile.test.ts",
        tests: ["costly messages > share one allowance of work, and every hash is still shown"],
      },
      {
        reason: "It has one more warning, `capWithoutToken`, and the kinds of warning are open.",
        file: "test/icrc137/file-veto.test.ts",
        tests: ["fileVeto > gives costs and warnings in a dry run, and sends nothing"],
      },
      {
        reason:
          "A wrong result was corrected: deposited cycles go to the canister that the call names.",
        file: "test/icrc137/explain.test.ts",
        tests: ["management canister calls > shows attached cycles"],
      },
      {
        reason:
          "A wrong result was corrected: the vote came too late, which is VOTING_CLOSED, and not NEURON_NOT_ELIGIBLE.",
        file: "test/governance/sns.test.ts",
        tests: ["the recording > 35 manage_neuron"],
      },
      {
        reason:
          "A refusal was lifted: a canister may take a motion that only quotes the hash, so one that the caller names is used, with a warning.",
        file: "test/icrc137/file-veto.test.ts",
        tests: [
          "with a motion already open, fileVeto > is not held up, or taken in, by a look-alike or a rejected motion",
        ],
      },
      {
        reason:
          "A refusal was lifted: the command comes with `unreadPaths`, so it cannot hide the rest of its list.",
        file: "test/icrc137/listings.test.ts",
        tests: ["the reply that mainnet gave > does not drop an unreadable argument in silence"],
      },
      {
        reason:
          "A refusal was lifted: the metadata is given, and names the value that was left out.",
        file: "test/icrc7/reads.test.ts",
        tests: ["metadata and limits > refuses a value that it could only drop"],
      },
      {
        reason:
          "A refusal was lifted: of two ic_env cookies, the one that came with the page is used.",
        file: "test/networks/resolve.test.ts",
        tests: ["a fault in the ic_env cookie is named: 11"],
      },
      {
        reason: "A refusal was lifted: a P-256 key now loads.",
        file: "test/node/identity.test.ts",
        tests: ["KEY_INVALID, with no key material: another kind (P-256)"],
      },
    ],
  },
  {
    commit: "5ef8d58db19ceb5d16d39cfc7a80c8d6521b9e50",
    expected: [
      {
        reason: "It collects the parameters from the SDK's source files, which a build lacks.",
        file: "test/core/names.test.ts",
        tests: ["refuses another spelling of every optional parameter that is declared"],
      },
      {
        reason:
          "A wrong result was corrected: an honest log was called broken because of a damaged record. The log is now verified anew.",
        file: "test/icrc3/verify-progress.test.ts",
        tests: [`uncheckedHash: '${"0".repeat(64)}'`, "uncheckedLength: '51'"].map(
          (damage) =>
            `a record of version 1 > gives BLOCK_CHAIN_BROKEN when it is forged with { ${damage} }`,
        ),
      },
      {
        reason:
          "A wrong result was corrected: a stake that was retried with another `onProgress` paid twice.",
        file: "test/staking/resume.test.ts",
        tests: ["one agent > takes an equal call with an `onProgress` of its own for another one"],
      },
      {
        reason:
          "The text for people has more lines: an alert's deadline and a command to paste, the audit on stderr, and the motion in a preview. Headlines, cost lines and JSON are the same.",
        file: "test/cli/watch.test.ts",
        tests: [
          "watch > alerts on an unknown module, drafts a veto, files nothing, and resumes from its file",
          "veto > pays only with --yes and once across a failure, and after a lost vote asks nobody to vote",
        ],
      },
      {
        reason: "The audit at the start of a watch adds lines to stderr.",
        file: "test/cli/webhook.test.ts",
        tests: [
          "alerts > outlast a hanging, a dead and a failing webhook and two restarts, and arrive in order",
        ],
      },
      {
        reason: "The help lists one more command, and a usage error has another remedy.",
        file: "test/cli/reads.test.ts",
        tests: [
          'wrong usage is one line with the remedy, and exit code 2 > ["veto","a",1,"--yes"]',
          "has a help for each command, whose examples use only flags that it lists",
        ],
      },
      {
        reason: "A warning on stderr has other words.",
        file: "test/cli/webhook.test.ts",
        tests: [
          "alerts > of the first release's outbox are posted, and so is the error that ends a watch",
        ],
      },
      {
        reason: ONLY_WARNS,
        file: "test/proposals/verify.test.ts",
        tests: ["verifyProposal on the recordings > refuses bad input before it sends anything"],
      },
      {
        reason: ONLY_WARNS,
        file: "test/core/names.test.ts",
        tests: [
          "refuses createdAtNs for createdAt",
          "refuses from for fromSubaccount",
          "refuses feeE8s for fee",
          "refuses status for statuses",
          "refuses topic for topics",
          "refuses isClaimed for claimed",
          "refuses Restart for restart",
          "refuses length for end",
          "refuses snapshot for upgrades[].snapshot",
          "refuses canister for targetId",
          "refuses scheduledAt for scheduledAtNs",
          "refuses requestedAtNs for requestedAt",
          "refuses name for network",
          "refuses host for networks.ic.host",
          "refuses rootKey for networks.local.rootKey",
          "refuses from for an account that the call cannot pay from (0)",
          "refuses from for an account that the call cannot pay from (1)",
          "refuses from for an account that the call cannot pay from (2)",
          "refuses account for an account that the call cannot pay from (3)",
          "refuses account for an account that the call cannot pay from (4)",
          "refuses from for an account that the call cannot pay from (7)",
        ],
      },
      {
        reason: ONLY_WARNS,
        file: "test/canister/client.test.ts",
        tests: [
          'refuses a bad parameters ("signal") before it sends anything',
          'refuses a bad parameters ("canisterId") before it sends anything',
        ],
      },
      {
        reason: ONLY_WARNS,
        file: "test/icp/payments.test.ts",
        tests: [
          "before anything is sent > transferIcp refuses bad input 13",
          "before anything is sent > transferIcp refuses bad input 14",
        ],
      },
    ],
  },
];

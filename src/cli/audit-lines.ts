import type { ControlAudit, ControlNode } from "ic-governance-kit/icrc137";
import { explanationLines, hex } from "./words.js";

const VERDICTS = {
  guarded: "guarded",
  backDoor: "BACK DOOR",
  notGuarded: "NOT GUARDED",
  cannotTell: "CANNOT TELL",
};

function labelOf(
  { id, role, description, controllers, isRepeat }: ControlNode,
  isTop: boolean,
): string {
  const notes = [
    !(isTop && role === "unknown") && description,
    isRepeat && "shown elsewhere in this tree",
    controllers?.length === 0 && "with no controller",
  ];
  return `${id}  ${notes.filter(Boolean).join(", ")}`.trimEnd();
}

/** Below each canister stand its controllers. */
function treeLines(node: ControlNode, isTop = false): string[] {
  const { controllers = [] } = node;
  const branches = controllers.flatMap((controller, index) => {
    const [first, rest] = index === controllers.length - 1 ? ["└─ ", "   "] : ["├─ ", "│  "];
    return treeLines(controller).map((line, row) => `${row === 0 ? first : rest}${line}`);
  });
  return [labelOf(node, isTop), ...branches];
}

function modulesIn({ id, moduleHash, controllers = [] }: ControlNode): string[] {
  return [...(moduleHash ? [`${id}  ${hex(moduleHash)}`] : []), ...controllers.flatMap(modulesIn)];
}

function section(heading: string, lines: string[]): string[] {
  return lines.length > 0 ? ["", heading, ...lines] : [];
}

export function auditLines(audit: ControlAudit): string[] {
  const { kind, message, tree, backDoors, unknowns } = audit;
  const indented = (notes: { message: string }[]): string[] =>
    notes.map((note) => `  ${note.message}`);
  return [
    "Controllers:",
    ...treeLines(tree, true).map((line) => `  ${line}`),
    ...section(
      "Modules:",
      modulesIn(tree).map((line) => `  ${line}`),
    ),
    ...section("Terms, as each veto canister states them:", explanationLines(audit)),
    ...section("What this audit cannot know:", indented(unknowns)),
    "",
    `Verdict: ${VERDICTS[kind]}. ${message}`,
    ...indented(backDoors),
  ];
}

import { auditControl, type ControlAudit, type ControlNode } from "ic-governance-kit/icrc137";
import { button, byId, h, load, onSubmit } from "./dom.js";
import { lineList, warningList } from "./explanation.js";
import type { Source } from "./source.js";

const VERDICTS: Record<ControlAudit["kind"], [style: string, heading: string]> = {
  guarded: ["good", "Guarded"],
  backDoor: ["differs", "Back door"],
  notGuarded: ["differs", "Not guarded"],
  cannotTell: ["cannotTell", "Cannot tell"],
};

function treeView(node: ControlNode, isTop = false): HTMLElement {
  const { id, role, description, controllers, isRepeat } = node;
  const notes = [
    !(isTop && role === "unknown") && description,
    isRepeat && "shown elsewhere in this tree",
    controllers?.length === 0 && "with no controller",
  ];
  return h(
    "li",
    h("code", id),
    h("div.note", notes.filter(Boolean).join(", ")),
    controllers && h("ul.tree", ...controllers.map((controller) => treeView(controller))),
  );
}

/** `onWatch` adds veto canisters to those whose commands the page lists. */
export function showAudit(source: Source, onWatch: (vetoIds: string[]) => void): void {
  const { agent } = source;
  const input = byId<HTMLInputElement>("audit-id");
  input.value = source.auditId;
  const audit = (): void =>
    void load(byId("audit"), "Following the controllers…", async (signal) => {
      const result = await auditControl({ agent, canisterId: input.value, signal });
      const [style, heading] = VERDICTS[result.kind];
      const unlisted = result.vetoCanisterIds.filter((id) => !source.vetoIds.includes(id));
      const watch = button(`List the commands of ${unlisted.join(" and ")} too`, () => {
        onWatch(unlisted);
        watch.remove();
      });
      return h(
        "div.stack",
        h(`p.verdict.${style}`, heading, h("small", result.message)),
        warningList([...result.backDoors, ...result.warnings]),
        unlisted.length > 0 && watch,
        h("details", h("summary", "Who controls it"), h("ul.tree", treeView(result.tree, true))),
        h("details", h("summary", "The terms of its vetoes"), lineList(result.lines)),
        h(
          "details",
          h("summary", "What this audit cannot know"),
          h("ul", ...result.unknowns.map(({ message }) => h("li", message))),
        ),
      );
    });
  onSubmit(byId("audit-form"), audit);
  audit();
}

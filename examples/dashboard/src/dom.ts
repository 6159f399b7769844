import { isKitError } from "ic-governance-kit";

type Child = Node | string | false | undefined;

/** Makes an element, such as `h("p.note", "Hello")`. Strings become text nodes, never markup. */
export function h(selector: string, ...children: Child[]): HTMLElement {
  const [tag = "div", ...classes] = selector.split(".");
  const element = document.createElement(tag);
  element.classList.add(...classes);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function button(label: string, onClick: () => void, selector = "button.quiet"): HTMLElement {
  return Object.assign(h(selector, label), { type: "button", onclick: onClick });
}

export function byId<Element extends HTMLElement = HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

export function onSubmit(form: HTMLElement, action: () => void): void {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

export function facts(rows: [label: string, value: Child][]): HTMLElement {
  return h("dl", ...rows.flatMap(([label, value]) => [h("dt", label), h("dd", value)]));
}

export function hex(bytes: Uint8Array): HTMLElement {
  return h("code", Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join(""));
}

const running = new WeakMap<HTMLElement, AbortController>();

/**
 * Shows `loading` in `place`, then what `work` gives, or its error with a way to try again. A new
 * load in the same place stops the one before.
 */
export async function load(
  place: HTMLElement,
  loading: Child,
  work: (signal: AbortSignal) => Promise<Node>,
): Promise<void> {
  running.get(place)?.abort();
  const controller = new AbortController();
  running.set(place, controller);
  place.replaceChildren(h("div.loading", loading));
  const result = await work(controller.signal).catch((error: unknown) => {
    const retry = button("Try again", () => void load(place, loading, work));
    if (!isKitError(error)) return h("div.error", h("p", String(error)), retry);
    return h(
      "div.error",
      h("code", error.code),
      h("p", error.message),
      error.code !== "INVALID_ARGUMENT" && retry,
    );
  });
  if (!controller.signal.aborted) place.replaceChildren(result);
}

// One labelled field, with a place for its error.

import { type Child, html, present } from "./dom.js";
import type { Fields } from "./protocol.js";
import { CHOICES } from "./words.js";

type Control = HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement;

export function control(kind: string, text: string, choices: string[] = []): Control {
  const typed = { spellcheck: "false", autocapitalize: "off", autocomplete: "off" };
  if (kind === "switch") {
    return html("input", { type: "checkbox", checked: text === "true" });
  }
  if (kind === "chain") {
    return html("textarea", { rows: 6, ...typed }, text);
  }
  if (kind !== "choice") {
    return html("input", { type: "text", value: text, ...typed });
  }
  // The first choice is the default. One from a link stays, so that its error can be shown.
  const [first = "", ...others] = choices;
  const values = new Set(["", ...others, text === first ? "" : text]);
  const option = (value: string) => {
    const label = Object.hasOwn(CHOICES, value || first) ? CHOICES[value || first] : value || first;
    return html("option", { value, selected: value === text }, label);
  };
  return html("select", {}, ...[...values].map(option));
}

export function field(name: string, [label, hint]: [string, string], input: Control): HTMLElement {
  const id = `field-${name}`;
  Object.assign(input, { id, name });
  input.setAttribute("aria-describedby", `${id}-hint ${id}-error`);
  const isSwitch = input.type === "checkbox";
  return html(
    "div",
    { class: "field" },
    html("label", { for: id }, isSwitch && input, label),
    !isSwitch && input,
    html("small", { id: `${id}-hint` }, hint),
    html("div", { id: `${id}-error`, class: "error", role: "alert" }),
  );
}

export function read(within: HTMLElement): Fields {
  const controls = [...within.querySelectorAll<Control>("[name]")];
  const text = (input: Control): string =>
    input instanceof HTMLInputElement && input.type === "checkbox"
      ? String(input.checked || "")
      : input.value;
  const pairs = controls.map((input): [string, string] => [input.name, text(input)]);
  return Object.fromEntries(pairs.filter(([, text]) => text.trim() !== ""));
}

export function clearErrors(within: HTMLElement): void {
  for (const input of within.querySelectorAll("[aria-invalid]")) {
    input.removeAttribute("aria-invalid");
    document.getElementById(`${input.id}-error`)?.replaceChildren();
  }
}

/** Puts an error beside the field `name`, or else beside the field `fallback`. */
export function showError(name: string, fallback: string, ...content: Child[]): void {
  const input = [name, fallback].map((it) => document.getElementById(`field-${it}`)).find(Boolean);
  if (input) {
    input.setAttribute("aria-invalid", "true");
    input.closest("details")?.setAttribute("open", "");
    document.getElementById(`${input.id}-error`)?.replaceChildren(...present(content));
  }
}

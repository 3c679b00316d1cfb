// Builds elements. Text only ever goes in as text, never as markup.

type Attributes = Record<string, string | number | boolean>;
export type Child = Node | string | false | null | undefined;

function filled<E extends Element>(element: E, attributes: Attributes, children: Child[]): E {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  element.append(...present(children));
  return element;
}

export function present(children: Child[]): (Node | string)[] {
  return children.filter((child): child is Node | string => Boolean(child));
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function byId(id: string): HTMLElement {
  const element = document.getElementById(id);
  if (!element) {
    throw new Error(`the page has no #${id}`);
  }
  return element;
}

export function button(label: string, action: (button: HTMLButtonElement) => void): HTMLElement {
  const element = html("button", { type: "button" }, label);
  element.addEventListener("click", () => action(element));
  return element;
}

/** A folded section, whose content is made when it is first opened. */
export function folded(title: string, content: () => Child[] | Promise<Child[]>): HTMLElement {
  const details = html("details", {}, html("summary", {}, title));
  const fill = async (): Promise<void> => details.append(...present(await content()));
  details.addEventListener("toggle", fill, { once: true });
  return details;
}

export function table(heads: string[], rows: Child[][]): HTMLElement {
  const row = (cells: Child[]) => html("tr", {}, ...cells.map((cell) => html("td", {}, cell)));
  const head = html("tr", {}, ...heads.map((text) => html("th", { scope: "col" }, text)));
  return html("table", {}, html("thead", {}, head), html("tbody", {}, ...rows.map(row)));
}

/** Text that scrolls, and so must be within the keyboard's reach. */
export function listing(...content: Child[]): HTMLElement {
  return html("pre", { tabindex: 0 }, ...content);
}

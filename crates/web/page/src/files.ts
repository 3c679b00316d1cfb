// Results as pictures, code and files.

import type { Client } from "./client.js";
import { button, type Child, html, listing } from "./dom.js";
import { clearErrors, control, field, read, showError } from "./fields.js";
import type { Fields } from "./protocol.js";
import { CODE_FIELDS, sentence } from "./words.js";

const EXTENSIONS: Fields = { rust: "rs", python: "py", bfile: "txt" };
const LANGUAGES = ["rust", "c", "go", "python", "acc"];
const DATA = ["json", "csv", "svg"];
/** How long a button says that it has done its job. */
const NOTICE_MS = 1500;

export function copyButton(label: string, text: () => string): HTMLElement {
  return button(label, async (self) => {
    try {
      await navigator.clipboard.writeText(text());
      self.textContent = "Copied";
    } catch {
      // Without HTTPS there is no clipboard.
      prompt("Copy this:", text());
    }
    setTimeout(() => self.replaceChildren(label), NOTICE_MS);
  });
}

function download(text: string, format: string): void {
  const href = URL.createObjectURL(new Blob([text]));
  html("a", { href, download: `minchain.${EXTENSIONS[format] ?? format}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** `which` names one of the results by its index, or is empty for all of them. */
export async function picture(client: Client, which: Fields, alt: string): Promise<Child> {
  const { answer } = await client.ask("write", { ...which, format: "svg" });
  if (answer === undefined) {
    return null;
  }
  const src = URL.createObjectURL(new Blob([answer], { type: "image/svg+xml" }));
  const image = html("img", { src, alt });
  image.addEventListener("load", () => URL.revokeObjectURL(src));
  const attributes = { class: which.index ? "picture" : "picture fitted", tabindex: 0 };
  return html("div", attributes, image);
}

export function dataButtons(client: Client, which: Fields, formats = DATA): HTMLElement {
  const save = (format: string) =>
    button(`Download ${format.toUpperCase()}`, async (self) => {
      const { answer, refusal } = await client.ask("write", { ...which, format });
      if (refusal) {
        self.replaceWith(html("span", { class: "error" }, sentence(refusal.message)));
      } else {
        download(answer, format);
      }
    });
  const share = copyButton("Copy link", () => location.href);
  return html("p", { class: "actions" }, share, ...formats.map(save));
}

/** Shows a result as text in a format of the user's choice, and writes it anew as they type. */
export async function exporter(client: Client, which: Fields, hasCode: boolean): Promise<Child[]> {
  const formats = hasCode ? [...LANGUAGES, ...DATA] : DATA;
  const names = Object.entries(hasCode ? CODE_FIELDS : {}).map(([name, words]) =>
    field(name, words, control("text", "")),
  );
  const choice = field("format", ["Language or format", ""], control("choice", "", formats));
  const settings = html("div", { class: "fields" }, choice, ...names);
  const output = listing();
  output.id = "code";
  const chosen = (): string => read(settings).format ?? formats[0] ?? "";
  const write = async (): Promise<void> => {
    const format = chosen();
    const isCode = LANGUAGES.includes(format) && format !== "acc";
    for (const name of names) {
      name.hidden = !isCode;
    }
    const fields = { ...which, ...(isCode ? read(settings) : {}), format };
    const { answer, refusal } = await client.ask("write", fields);
    clearErrors(settings);
    output.textContent = answer ?? "";
    if (refusal) {
      showError(refusal.field, "format", sentence(refusal.message));
    }
  };
  settings.addEventListener("input", write);
  await write();
  const text = (): string => output.textContent ?? "";
  const save = button("Download", () => download(text(), chosen()));
  return [settings, html("p", { class: "actions" }, copyButton("Copy", text), save), output];
}

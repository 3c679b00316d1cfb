// The form for a request, made from the engine's own table of options.

import { byId, html, listing } from "./dom.js";
import { control, field, showError } from "./fields.js";
import { type Request, toCommandLine, toHash } from "./link.js";
import type { Catalogue, Option, Refusal } from "./protocol.js";
import { COMMANDS, type Command, type CommandName, OPTIONS, sentence } from "./words.js";

const FRONTIER: Option = {
  name: "frontier",
  help: "",
  kind: "switch",
  choices: [],
  tasks: ["find"],
};

export function showForm({ command, fields }: Request, catalogue: Catalogue): void {
  const words: Command = COMMANDS[command];
  const link = (name: CommandName) => {
    const href = toHash({ command: name, fields: {} });
    return html("a", { href, "aria-current": name === command && "page" }, COMMANDS[name].title);
  };
  byId("commands").replaceChildren(...(Object.keys(COMMANDS) as CommandName[]).map(link));

  const target = control("text", fields.target ?? "");
  if (words.task === "find" || words.task === "assess") {
    target.setAttribute("list", "presets");
  }
  const hint = "A list of values, a script, or minchain's own output";
  const chain = field("chain", ["Chain", hint], control("chain", fields.chain ?? ""));
  const main = [...(command === "verify" ? [chain] : []), field("target", words.target, target)];
  byId("main-fields").replaceChildren(...main);

  const examples = words.examples.map(([label, fields]) =>
    html("a", { href: toHash({ command, fields }) }, label),
  );
  byId("examples").replaceChildren("Try", ...examples);

  const known = [...catalogue.options, FRONTIER];
  const isSet = ({ name }: Option): boolean => Object.hasOwn(fields, name);
  const listed = Object.keys(OPTIONS).flatMap((name) => known.filter((it) => it.name === name));
  const options = [...new Set([...listed, ...known.filter(isSet)])].filter(
    (option) => option.tasks.includes(words.task) || isSet(option),
  );
  const fieldOf = ({ name, help, kind, choices }: Option) =>
    field(name, OPTIONS[name] ?? [name, help], control(kind, fields[name] ?? "", choices));
  byId("option-fields").replaceChildren(...options.map(fieldOf));
  // They stay folded, since on a phone they would push the result out of sight.
  const chosen = options.filter(isSet).map(({ name, kind }) => {
    const label = OPTIONS[name]?.[0] ?? name;
    return kind === "switch" ? label : `${label}: ${fields[name]}`;
  });
  byId("chosen").textContent = chosen.map((text) => ` · ${text}`).join("");
  byId("run").textContent = words.action;
}

export function showRefusal(request: Request, refusal: Refusal): void {
  const { field, message, line, is_too_large } = refusal;
  const lines = (request.fields[field] ?? "").split("\n");
  const marked = lines.map((text, index) =>
    html(index + 1 === line ? "mark" : "span", {}, `${text}\n`),
  );
  showError(
    field,
    "target",
    html("p", {}, sentence(message), is_too_large && " The command line can do it:"),
    is_too_large && listing(toCommandLine(request)),
    line !== null && listing(...marked),
  );
  document.querySelector("mark")?.scrollIntoView({ block: "nearest" });
}

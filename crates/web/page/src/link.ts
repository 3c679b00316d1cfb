// A request as a link, and as a command. The keys of both are the names of the flags.

import type { Fields } from "./protocol.js";
import { COMMANDS, type CommandName } from "./words.js";

export interface Request {
  command: CommandName;
  fields: Fields;
}

export function fromHash(hash: string): Request {
  const fields = new Map<string, string>();
  // A plus stays a plus, so that an expression can be typed into a link.
  for (const [name, text] of new URLSearchParams(hash.replace(/^#/, "").replaceAll("+", "%2B"))) {
    const earlier = fields.has(name) ? `${fields.get(name)}; ` : "";
    fields.set(name, earlier + (text || "true"));
  }
  const named = fields.get("command") ?? "";
  fields.delete("command");
  const command = Object.hasOwn(COMMANDS, named) ? (named as CommandName) : "find";
  return { command, fields: Object.fromEntries(fields) };
}

export function toHash({ command, fields }: Request): string {
  const pairs = Object.entries({ ...(command === "find" ? {} : { command }), ...fields });
  return `#${pairs.map((pair) => pair.map(encodeURIComponent).join("=")).join("&")}`;
}

function quoted(word: string): string {
  return /^[\w.,@:=/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** The same request for a POSIX shell. */
export function toCommandLine({ command, fields }: Request): string {
  const { target = "", chain, page: _, ...options } = fields;
  const items = (text: string): string[] => text.split(/[;\n]/).map((item) => item.trim());
  const isList = (item: string): boolean => /^\w+(,?\s+\w+)+$/.test(item) && !/\smod\s/.test(item);
  const targets = items(target)
    .flatMap((item) => (isList(item) ? item.split(/,?\s+/) : [item]))
    .filter(Boolean);
  const flags = Object.entries(options).flatMap(([name, text]) =>
    text === "true" ? [`--${name}`] : items(text).flatMap((item) => [`--${name}`, item]),
  );
  const words =
    chain === undefined
      ? [command === "find" && targets.length > 1 ? "sequence" : command, ...targets]
      : ["verify", "chain.txt", ...targets.flatMap((item) => ["--target", item])];
  return ["minchain", ...words, ...flags].map(quoted).join(" ");
}

// The results of each command.

import type { Client } from "./client.js";
import { type Child, folded, html, listing, present, table } from "./dom.js";
import { dataButtons, exporter, picture } from "./files.js";
import { plot } from "./frontier.js";
import { type Request, toHash } from "./link.js";
import type { Count, Results, Solution, Table } from "./protocol.js";
import { CHOICES, counted, sentence, shortened, verdict, why } from "./words.js";

const numbers = (values: string[]) => html("span", { class: "numbers" }, values.join(", "));
const caution = (text: string) => html("p", { class: "unproved" }, text);

async function chain(
  client: Client,
  request: Request,
  solution: Solution,
  index: number,
): Promise<Child[]> {
  const { targets, exponents, length, squarings, values, steps } = solution;
  const [which, name] = [{ index: String(index) }, targets.map(shortened).join(", ")];
  const title = request.command === "verify" ? `A valid chain for ${name}` : name;
  const facts = [
    `${counted(squarings, "squaring")} and ${counted(length - squarings, "other step")}`,
    `depth ${solution.depth}`,
    solution.is_priced && `cost ${solution.cost}`,
    exponents.join() !== targets.join() && `it reaches ${exponents.map(shortened).join(", ")}`,
  ];
  const script = async () => (await client.ask("write", { ...which, format: "acc" })).answer;
  // The classic methods know no options, so only a plain request is set beside them.
  const isPlain = request.command === "find" && Object.keys(request.fields).join() === "target";
  return [
    html("h2", {}, `${title}: ${counted(length, "step")}`),
    html(
      "p",
      { id: "verdict", class: solution.stop === "proved" ? "proved" : "unproved" },
      verdict(solution),
    ),
    values && html("p", { id: "values" }, numbers(values)),
    html("p", {}, `${facts.filter(Boolean).join("; ")}.`),
    await picture(client, which, `The chain for ${name}, drawn by depth`),
    folded("Steps", async () => [listing(steps?.join("\n") ?? (await script()))]),
    folded("Code and data", () => exporter(client, which, solution.has_code)),
    isPlain &&
      targets.length === 1 &&
      folded("Beside the classic methods", () => methods(client, solution)),
    dataButtons(client, which),
  ];
}

async function methods(client: Client, ours: Solution): Promise<Child[]> {
  const { answer = [] } = await client.ask("compare");
  const row = (name: Child, solution?: Solution, error = ""): Child[] =>
    solution
      ? [name, String(solution.length), solution.values && numbers(solution.values)]
      : [name, "", sentence(error)];
  const rows = answer.map(({ engine, solution, error }) => row(CHOICES[engine], solution, error));
  return [table(["Method", "Steps", "Chain"], [row("minchain", ours), ...rows])];
}

function frontier(client: Client, request: Request, rows: Solution[]): Child[] {
  const chosen = html("div");
  const open = async (index: number): Promise<void> => {
    const row = rows[index];
    chosen.replaceChildren(...present(row ? await chain(client, request, row, index) : []));
  };
  const intro = html(
    "p",
    {},
    "The best chain for each depth limit. Choose a point to see its chain.",
  );
  return [html("h2", {}, "Cost against depth"), intro, plot(rows, open), chosen];
}

async function lengths(client: Client, { stop, size, rows, lengths }: Table): Promise<Child[]> {
  const cells = (row: (number | null)[]) => row.map((cell) => String(cell ?? "unknown"));
  const title = rows.length < size ? `The first ${rows.length} rows` : "Every row";
  return [
    html("h2", {}, `Shortest lengths for ${counted(size, "number")}`),
    stop === "proved"
      ? html("p", { id: "verdict", class: "proved" }, "Every length is proved.")
      : caution(`Some lengths are unknown${why(stop)}.`),
    await picture(client, {}, "The lengths, plotted against the numbers"),
    table(["Length", "Least in this range", "How many"], lengths.map(cells)),
    folded(title, () => [table(["Number", "Length"], rows.map(cells))]),
    dataButtons(client, {}),
  ];
}

function chains(client: Client, request: Request, count: Count, shown: Solution[]): Child[] {
  const page = Number(request.fields.page ?? 1);
  const turn = (label: string, page: number) => {
    const fields = { ...request.fields, page: String(page) };
    return html(
      "a",
      { href: toHash({ ...request, fields }), id: `turn-${label.toLowerCase()}` },
      label,
    );
  };
  const noun = `shortest ${shown[0]?.rivals ?? "chain"}`;
  const total = `${counted(count.chains, noun)}, of ${counted(count.length, "step")}`;
  const rows = shown.map((it, index) => [
    String(count.first + index + 1),
    numbers(it.values ?? []),
  ]);
  return [
    html("h2", {}, count.stop === "proved" ? total : "The count is not finished"),
    count.stop !== "proved" && caution(`It got to ${count.chains}${why(count.stop)}.`),
    table(["", "Chain"], rows),
    html(
      "p",
      { class: "actions" },
      page > 1 && turn("Previous", page - 1),
      count.has_more && turn("Next", page + 1),
    ),
    dataButtons(client, {}, ["json", "csv"]),
  ];
}

export async function results(client: Client, request: Request, found: Results): Promise<Child[]> {
  const { solutions, dead_steps } = found;
  const warnings = found.warnings.map((warning) => caution(sentence(warning)));
  if (dead_steps) {
    warnings.push(caution(`It could do without ${counted(dead_steps, "step")}.`));
  }
  const [first] = solutions;
  if (found.table) {
    return [...warnings, ...(await lengths(client, found.table))];
  }
  if (found.count) {
    return [...warnings, ...chains(client, request, found.count, solutions)];
  }
  if (first?.max_depth === null) {
    return [...warnings, ...(await chain(client, request, first, 0))];
  }
  return [...warnings, ...frontier(client, request, solutions)];
}

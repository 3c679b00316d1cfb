// Cost against depth, as a plot whose points open their chains.

import { svg } from "./dom.js";
import type { Solution } from "./protocol.js";

const [WIDTH, HEIGHT] = [400, 220];
const [LEFT, RIGHT, TOP, BOTTOM] = [58, 20, 16, 46];
/** The room between the axes and the outermost points. */
const INSET = 18;
const MOST_TICKS = 8;

function scale(values: number[], from: number, to: number): (value: number) => number {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  return (value) => from + (to - from) * (least === most ? 0.5 : (value - least) / (most - least));
}

/** Some of `values`, whose labels stand far enough apart. */
function ticks(values: number[], place: (value: number) => number, span: number): number[] {
  const kept: number[] = [];
  for (const value of values) {
    if (kept.every((other) => Math.abs(place(other) - place(value)) >= span / MOST_TICKS)) {
      kept.push(value);
    }
  }
  return kept;
}

export function plot(rows: Solution[], open: (index: number) => void): SVGElement {
  const depths = rows.map((row) => row.max_depth ?? row.depth);
  const costs = rows.map((row) => Number(row.cost));
  const [base, end] = [HEIGHT - BOTTOM, WIDTH - RIGHT];
  const [x, y] = [scale(depths, LEFT + INSET, end), scale(costs, base - INSET, TOP)];
  const places = depths.map((depth, index) => [x(depth), y(costs[index] ?? 0)] as const);
  const unit = rows[0]?.is_priced ? "cost" : "steps";

  const points = places.map(([cx, cy], index) => {
    const label = `Depth limit ${depths[index]}, ${unit} ${costs[index]}`;
    const attributes = { cx, cy, r: 7, tabindex: 0, role: "button", "aria-label": label };
    return svg("circle", attributes, svg("title", {}, label));
  });
  const select = (chosen: number): void => {
    for (const [index, point] of points.entries()) {
      point.setAttribute("aria-pressed", String(index === chosen));
    }
    open(chosen);
  };
  for (const [index, point] of points.entries()) {
    point.addEventListener("click", () => select(index));
    point.addEventListener("keydown", (event) => {
      if (event.key === "Enter" || event.key === " ") {
        event.preventDefault();
        select(index);
      }
    });
  }
  select(rows.length - 1);

  const label = (x: number, y: number, text: number | string, anchor = "middle", turn = "") =>
    svg("text", { transform: `translate(${x} ${y}) ${turn}`, "text-anchor": anchor }, String(text));
  return svg(
    "svg",
    { class: "plot", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "group" },
    svg("path", { d: `M${LEFT} ${TOP / 2}V${base}H${end + RIGHT / 2}M${places.join("L")}` }),
    ...ticks(depths, x, end - LEFT).map((depth) => label(x(depth), base + 18, depth)),
    ...ticks(costs, y, base - TOP).map((cost) => label(LEFT - 8, y(cost) + 4, cost, "end")),
    label((LEFT + end) / 2, HEIGHT - 6, "depth limit"),
    label(13, base / 2, unit, "middle", "rotate(-90)"),
    ...points,
  );
}

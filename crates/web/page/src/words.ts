// The page's own words for commands, options and results.

import type { Fields, Solution, Stop } from "./protocol.js";

export interface Command {
  /** The engine's name for it, by which options say whether they apply. */
  task: string;
  title: string;
  action: string;
  target: [label: string, hint: string];
  examples: [label: string, fields: Fields][];
}

export const COMMANDS = {
  find: {
    task: "find",
    title: "Find",
    action: "Find",
    target: ["Exponent", "A number, an expression, a preset's name, or several numbers"],
    examples: [
      ["191", { target: "191" }],
      ["12509", { target: "12509" }],
      ["2^255 - 21", { target: "2^255 - 21" }],
      ["23, 41, 67 together", { target: "23, 41, 67" }],
      ["cost against depth", { target: "2047", frontier: "true" }],
      ["the S-box of AES", { target: "254", modulo: "255", "square-cost": "0" }],
    ],
  },
  verify: {
    task: "assess",
    title: "Check",
    action: "Check",
    target: ["Exponent", "What the chain should compute. You may leave it empty."],
    examples: [
      ["a list of values", { chain: "1 2 3 6 12 15" }],
      ["a script", { chain: "x3 = 2*1 + 1\nreturn x3 << 2 + x3" }],
      ["a wrong chain", { chain: "1\n2\n4\n7\n14" }],
    ],
  },
  table: {
    task: "table",
    title: "Tabulate",
    action: "Tabulate",
    target: ["Range", "Its first and last number, such as 1..1000"],
    examples: [
      ["1..1000", { target: "1..1000" }],
      ["1..2^16", { target: "1..2^16" }],
      ["Lucas chains for primes", { target: "1..10000", ops: "lucas", primes: "true" }],
    ],
  },
  all: {
    task: "all",
    title: "Count",
    action: "Count",
    target: ["Number", "Its shortest chains are counted and listed"],
    examples: [
      ["29", { target: "29" }],
      ["15126", { target: "15126" }],
    ],
  },
} satisfies Record<string, Command>;

export type CommandName = keyof typeof COMMANDS;

/** The options that have a field, in order. Any other gets one only when a link sets it. */
export const OPTIONS: Record<string, [label: string, hint: string]> = {
  ops: ["Kind of chain", ""],
  "square-cost": ["Cost of a squaring", "Such as 0.8, or 0 where squarings are free"],
  "mul-cost": ["Cost of a multiplication", "1 unless you say otherwise"],
  "max-depth": ["Depth limit", "The most steps on any path, or min"],
  modulo: ["Modulus", "M, if x to the power M is 1"],
  given: ["Known powers", "Such as 15; 255@8, where 8 is its depth"],
  "max-temporaries": ["Temporaries", "The most variables that the code may use"],
  effort: ["Effort", "From 1 to 9; 5 unless you say otherwise"],
  "time-limit": ["Time limit", "In seconds"],
  engine: ["Method", ""],
  frontier: ["Cost against depth", "The best chain for every depth limit"],
  exact: ["Insist on a proof", "However long that takes"],
  star: ["Star chains only", "Each step uses the one before"],
  "continued-fraction": ["Continued fractions only", "For Lucas chains"],
  primes: ["Primes only", ""],
};

export const CHOICES: Record<string, string> = {
  add: "Additions",
  "add-sub": "Additions and subtractions",
  "add-mul": "Additions and multiplications",
  lucas: "Lucas chains",
  auto: "The best for the request",
  binary: "Binary method",
  "m-ary": "m-ary method",
  factor: "Factor method",
  "power-tree": "Power tree",
};

export const CODE_FIELDS: Record<string, [label: string, hint: string]> = {
  name: ["Function name", "power unless you say otherwise"],
  element: ["Type of x", "Such as Fe"],
  mul: ["Your multiplication", "A name, or *"],
  square: ["Your squaring", ""],
  "square-n": ["Your repeated squaring", ""],
  div: ["Your division", "For chains that subtract"],
};

/** The engine's message as a sentence, with this page's labels in place of flags. */
export function sentence(message: string): string {
  const labelled = (flag: string, name: string): string => {
    const label = name === "target" ? "Exponent" : (OPTIONS[name] ?? CODE_FIELDS[name])?.[0];
    return label ? `“${label}”` : flag;
  };
  const text = message
    .replace(/^invalid value '.*' for --[a-z-]+: /s, "")
    .replace(/--([a-z][a-z-]*)/g, labelled);
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}${/[.?]$/.test(text) ? "" : "."}`;
}

export function counted(count: number | string, noun: string): string {
  return `${BigInt(count).toLocaleString("en")} ${noun}${String(count) === "1" ? "" : "s"}`;
}

export function shortened(number: string): string {
  return number.length <= 24 ? number : `${number.slice(0, 10)}…${number.slice(-10)}`;
}

export function why(stop: Stop): string {
  const reasons = { interrupted: ": you stopped the search", "time-limit": ": the time ran out" };
  return stop in reasons ? reasons[stop as keyof typeof reasons] : "";
}

export function verdict({ stop, rivals, is_priced, lower_bound }: Solution): string {
  if (stop === "proved") {
    return `Proved optimal: no ${rivals} is ${is_priced ? "cheaper" : "shorter"}.`;
  }
  const bound = is_priced
    ? `costs at least ${lower_bound}`
    : `has at least ${counted(lower_bound, "step")}`;
  return `Not proved optimal${why(stop)}. Every ${rivals} ${bound}.`;
}

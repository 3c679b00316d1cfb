// What the page and the engine say to each other. The Rust crate writes the same JSON.

/** The text of each field that is not empty, under the name of its flag. */
export type Fields = Record<string, string>;

export type Stop = "proved" | "effort" | "time-limit" | "interrupted";

export interface Option {
  name: string;
  help: string;
  kind: string;
  choices: string[];
  tasks: string[];
}

export interface Catalogue {
  options: Option[];
  presets: [name: string, description: string][];
}

export interface Solution {
  targets: string[];
  exponents: string[];
  length: number;
  squarings: number;
  depth: number;
  max_depth: number | null;
  cost: string;
  is_priced: boolean;
  lower_bound: string;
  stop: Stop;
  /** Which chains the bound is about, such as "star chain". */
  rivals: string;
  has_code: boolean;
  /** Only where the numbers are small enough to read. */
  values: string[] | null;
  steps: string[] | null;
}

export interface Table {
  stop: Stop;
  size: number;
  rows: [target: number, length: number | null][];
  lengths: [length: number, least: number, count: number][];
}

export interface Count {
  chains: string;
  length: number;
  stop: Stop;
  first: number;
  has_more: boolean;
}

export interface Results {
  solutions: Solution[];
  warnings: string[];
  dead_steps?: number;
  table?: Table;
  count?: Count;
}

export interface Method {
  engine: string;
  solution?: Solution;
  error?: string;
}

/** What each call answers. */
export interface Answers {
  catalogue: Catalogue;
  find: Results;
  verify: Results;
  table: Results;
  all: Results;
  write: string;
  compare: Method[];
}

export interface Refusal {
  field: string;
  message: string;
  line: number | null;
  is_too_large: boolean;
}

export type Reply<T> = { answer: T; refusal?: never } | { answer?: never; refusal: Refusal };

export type News = { kind: "best" | "rulingOut" | "done"; value: number };

export interface ToWorker {
  question: string;
  /** The address of a blob, which the page revokes to stop the search. */
  permit: string;
}

export type FromWorker = { news: News } | { reply: string } | { failure: string };

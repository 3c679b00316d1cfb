// Chromium on the served page, and the command line to compare it with.

import { execFileSync } from "node:child_process";
import { type Browser, chromium } from "playwright-core";

function setting(name: string, what: string): string {
  const value = process.env[name];
  if (!value) {
    throw new Error(`set ${name} to ${what}`);
  }
  return value;
}

export const ADDRESS = setting("PAGE", "the address that `cargo xtask web --serve` prints");
const MINCHAIN = setting("MINCHAIN", "the path of the command line's program");

export function launch(): Promise<Browser> {
  const found = () => execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" });
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? found().trim() });
}

export function minchain(...words: string[]): string {
  return execFileSync(MINCHAIN, words, { encoding: "utf8", maxBuffer: 1 << 28 });
}

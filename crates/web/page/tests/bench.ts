// Times proofs in the page and on one thread of the command line, in turn.

import { ADDRESS, launch, minchain } from "./browser.js";

/** Targets of 28, 30 and 32 bits. */
const TARGETS = [
  "216874275",
  "198491317",
  "251383729",
  "729108467",
  "1004583911",
  "2863311601",
  "3735928559",
];

async function seconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

const browser = await launch();
const totals = { native: 0, page: 0 };
for (const target of TARGETS) {
  const native = await seconds(() => minchain(target, "--threads", "1"));
  // A new page has no tables, like a new process.
  const tab = await browser.newPage();
  await tab.goto(ADDRESS);
  await tab.fill("#field-target", target);
  const page = await seconds(async () => {
    await tab.keyboard.press("Enter");
    await tab.waitForSelector(".proved", { timeout: 0 });
  });
  await tab.close();
  totals.native += native;
  totals.page += page;
  console.log(`${target}: ${native.toFixed(2)} s native, ${page.toFixed(2)} s in the page`);
}
console.log(`The page takes ${(totals.page / totals.native).toFixed(2)} times as long.`);
await browser.close();

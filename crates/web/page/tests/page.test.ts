// Drives the page through each of its jobs. With SCREENSHOTS set to a folder, it saves pictures there.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { after, test } from "node:test";
import { ADDRESS, launch, minchain } from "./browser.js";

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1000, height: 800 } });
page.setDefaultTimeout(60_000);
const faults: string[] = [];
page.on("pageerror", (error) => faults.push(error.message));
page.on("dialog", (dialog) => faults.push(`a dialog: ${dialog.message()}`));
page.context().on("request", (request) => {
  if (
    !request
      .url()
      .replace(/^blob:/, "")
      .startsWith(new URL(ADDRESS).origin)
  ) {
    faults.push(`a request to ${request.url()}`);
  }
});
after(() => browser.close());

const text = (selector: string) => page.locator(selector).first().innerText();
const record = (...words: string[]) => JSON.parse(minchain(...words, "--format", "json"));

async function settled(): Promise<void> {
  await page.waitForSelector("#result[aria-busy=false]", { state: "attached" });
}

async function open(hash: string): Promise<void> {
  await page.goto("about:blank");
  await page.goto(`${ADDRESS}index.html#${hash}`);
  await settled();
}

async function heading(start: string): Promise<void> {
  await page.locator("#result h2", { hasText: start }).waitFor();
}

async function downloaded(label: string): Promise<string> {
  const download = page.waitForEvent("download");
  await page.getByRole("button", { name: label, exact: true }).click();
  return readFile(await (await download).path(), "utf8");
}

test("an example gives a proved chain with its picture", async () => {
  await open("");
  assert.equal(await page.locator("#options").getAttribute("open"), null);
  await page.getByRole("link", { name: "12509" }).click();
  await heading("12509: 17 steps");
  assert.equal(await text("#verdict"), "Proved optimal: no chain is shorter.");
  assert.equal(await text("#values"), record("12509").chain.join(", "));
  assert.ok(
    await page
      .locator(".picture img")
      .evaluate((it: HTMLImageElement) => it.decode().then(() => it.width)),
  );
});

test("every kind of request gives the command line's own result", async () => {
  for (const [hash, line] of [
    ["target=2^255 - 21&effort=2", "find 2^255-21 --effort 2"],
    ["target=goldilocks_field_inv&effort=2", "find goldilocks_field_inv --effort 2"],
    ["target=13613886", "find 13613886"],
    ["target=2047&square-cost=0.8&max-depth=12", "find 2047 --square-cost 0.8 --max-depth 12"],
    ["target=62&modulo=2*33&ops=add-sub", "find 62 --modulo 66 --ops add-sub"],
    ["target=65520&given=15@4&given=255@8", "find 65520 --given 15@4 --given 255@8"],
    ["target=254&modulo=255&square-cost=0", "find 254 --modulo 255 --square-cost 0"],
    ["target=1009&ops=lucas", "find 1009 --ops lucas"],
    ["target=281&ops=add-mul", "find 281 --ops add-mul"],
    ["target=23, 41, 67&max-temporaries=4", "sequence 23 41 67 --max-temporaries 4"],
  ] as const) {
    await open(hash);
    assert.equal(
      await downloaded("Download JSON"),
      minchain(...line.split(" "), "-f", "json"),
      hash,
    );
  }
  await open("target=191");
  for (const format of ["csv", "svg"]) {
    assert.equal(
      await downloaded(`Download ${format.toUpperCase()}`),
      minchain("191", "-f", format),
    );
  }
});

test("the keyboard alone sets options, and opens a frontier's points", async () => {
  await open("");
  await page.keyboard.type("2047");
  const tabTo = async (selector: string): Promise<void> => {
    for (let turn = 0; !(await page.locator(`${selector}:focus`).count()); turn++) {
      assert.ok(turn < 60, `no way to ${selector}`);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo("#options summary");
  await page.keyboard.press("Enter");
  await tabTo("#field-frontier");
  await page.keyboard.press("Space");
  await page.keyboard.press("Enter");
  await heading("Cost against depth");
  const rows = minchain("2047", "--frontier", "-f", "json").trim().split("\n");
  assert.equal(await page.locator(".plot circle").count(), rows.length);
  await tabTo(".plot circle");
  await page.keyboard.press("Enter");
  await heading(`2047: ${JSON.parse(rows[0] ?? "").length} steps`);
});

test("code is written for the user's library", async () => {
  await open("target=191");
  await page.getByText("Code and data").click();
  await page.selectOption("#field-format", "c");
  const names = { element: "fe[]", mul: "fe_mul", square: "fe_sqr" };
  for (const [field, name] of Object.entries(names)) {
    await page.fill(`#field-${field}`, name);
  }
  await page.locator("#code", { hasText: "fe_sqr(" }).waitFor();
  const flags = Object.entries(names).flatMap(([field, name]) => [`--${field}`, name]);
  assert.equal(await downloaded("Download"), minchain("191", "-f", "c", ...flags));
  await page.fill("#field-name", "two words");
  await page.locator("#field-name-error", { hasText: "two words" }).waitFor();
});

test("a pasted chain is checked, and its first bad step marked", async () => {
  await open("command=verify");
  await page.fill("#field-chain", "1 2 3 6 12 15");
  await page.click("#run");
  await heading("A valid chain for 15: 5 steps");
  await page.fill("#field-chain", "1\n2\n4\n7\n9");
  await page.click("#run");
  assert.equal((await text("#field-chain-error mark")).trim(), "7");
});

test("a range is tabulated and plotted", async () => {
  await open("command=table&target=1..3000");
  assert.equal(await downloaded("Download CSV"), minchain("table", "1..3000", "-f", "csv"));
  assert.equal(await page.locator(".picture img").count(), 1);
});

test("shortest chains are counted, and paged through", async () => {
  await open("command=all&target=29");
  await heading("132 shortest chains, of 7 steps");
  await page.getByRole("link", { name: "Next" }).click();
  await page.getByRole("cell", { name: "21", exact: true }).waitFor();
  const listed = minchain("all", "29", "-f", "json").split("\n");
  assert.equal(await text("td .numbers"), JSON.parse(listed[20] ?? "").chain.join(", "));
});

test("the power tree first fails at 77", async () => {
  await open("target=77");
  await page.getByText("Beside the classic methods").click();
  await page.getByRole("cell", { name: "Power tree" }).waitFor();
  const steps = await page.locator("#result td:nth-child(2)").allInnerTexts();
  const engines = ["auto", "binary", "m-ary", "factor", "power-tree"];
  assert.deepEqual(
    steps,
    engines.map((engine) => String(record("77", "--engine", engine).length)),
  );
  assert.deepEqual([steps[0], steps[4]], ["8", "9"]);
});

test("back and forward go through the requests", async () => {
  await open("target=15");
  await page.fill("#field-target", "2^4 + 7");
  await page.click("#run");
  await heading("23: 6 steps");
  const link = page.url();
  await page.goBack();
  await heading("15: 5 steps");
  assert.equal(await page.inputValue("#field-target"), "15");
  await page.goForward();
  await heading("23: 6 steps");
  await open(new URL(link).hash.slice(1));
  await heading("23: 6 steps");
});

test("Stop keeps the best chain so far", async () => {
  await page.goto(`${ADDRESS}index.html#target=0xd3b5a96e4f&exact=true`);
  await page.locator("#status", { hasText: "Is there a chain" }).waitFor();
  await page.click("#stop");
  assert.match(await text("#verdict"), /^Not proved optimal: you stopped the search/);
  assert.ok((await text("#values")).endsWith(`, ${0xd3b5a96e4f}`));
});

test("errors stand beside their fields, in the page's words", async () => {
  await open("target=191&exact=true&max-temporaries=3");
  assert.match(await text("#field-exact-error"), /^“Insist on a proof” .* “Temporaries”\.$/);
  await open("target=191&square-cost=cheap");
  assert.match(await text("#field-square-cost-error"), /^A cost must be a decimal/);
  await open("command=table&target=1..2^30");
  assert.equal(await text("#field-target-error pre"), "minchain table '1..2^30'");
});

test("text from a link stays text", async () => {
  const markup = encodeURIComponent("</textarea><img src=x id=injected onerror=alert(1)>");
  for (const hash of [
    `target=${markup}`,
    `command=verify&chain=${markup}`,
    `target=5&ops=${markup}`,
    `target=5&${markup}=1`,
  ]) {
    await open(hash);
    assert.equal(await page.locator("#injected").count(), 0, hash);
    assert.equal(await page.locator("[aria-invalid=true]").count(), 1, hash);
  }
});

test("it fits a phone and a desk, in light and dark", async () => {
  const views = {
    find: "target=191",
    large: "target=2^255 - 21&effort=1",
    frontier: "target=2047&frontier=true",
    table: "command=table&target=1..1000",
    all: "command=all&target=191",
    check: "command=verify&chain=1%0A2%0A4%0A7",
  };
  for (const [width, colorScheme] of [
    [360, "dark"],
    [1000, "light"],
  ] as const) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    for (const [name, hash] of Object.entries(views)) {
      await open(hash);
      assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= width, name);
      if (process.env.SCREENSHOTS) {
        await page.screenshot({
          path: `${process.env.SCREENSHOTS}/${name}-${width}.png`,
          fullPage: true,
        });
      }
    }
  }
});

test("nothing failed, and no other host was asked", () => {
  assert.deepEqual(faults, []);
});

// The main job in the Firefox on PATH, which Playwright cannot drive.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { launch } from "puppeteer-core";
import { expect, onTestFinished, test } from "vitest";
import { pathOf } from "../chromium.js";
import { lacks, ROOT } from "../support.js";
import { installed } from "./support.js";

test.skipIf(lacks("firefox-esr"))(
  "Firefox edits, steps, compares, keeps and opens a released link",
  async () => {
    const copy = installed();
    onTestFinished(() => copy.remove());
    const url = await copy.play();
    const browser = await launch({
      browser: "firefox",
      executablePath: pathOf("firefox-esr"),
      defaultViewport: { width: 1400, height: 1000 },
      timeout: 90_000,
    });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(error.message));
    const textsOf = (selector) =>
      page.$$eval(selector, (all) => all.map((each) => each.textContent));
    const expectText = (selector, text) =>
      expect
        .poll(() => textsOf(selector), { timeout: 90_000, interval: 300 })
        .toContainEqual(expect.stringContaining(text));

    await page.goto(url);
    await expectText("#lanes .fates td", "saturated");
    expect(await textsOf("#lanes tr.result td")).toEqual("44 41 00 81 c1 ff 00 58".split(" "));

    await page.click("::-p-xpath(//*[@role='textbox']/div[contains(., '(RB)) + 1')])");
    await page.keyboard.press("End");
    await page.keyboard.type("1");
    await expectText("#result .value", "r3 0x9c");
    await page.click("[aria-label='Previous element']");
    await expectText(".where", "After element 6");

    await page.click("#compare");
    await expectText("#review li.different", "avgu");
    await page.click("#review li.different button");
    await expectText(".where", "After instruction 1 of 1");

    await page.reload();
    await expectText("#file .cm-line", "(RB)) + 11");
    const link = readFileSync(join(ROOT, "test/released/format-1/link.txt"), "utf8").trim();
    await page.evaluate((fragment) => (location.hash = fragment), link);
    await expectText("#file .cm-line", "edited");
    await expectText("#result .value", "r3 0x1");
    expect(errors).toEqual([]);
  },
  300_000,
);

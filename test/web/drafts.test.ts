// Each way in which work could be lost. Without the bundled specs, a page loads at once.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { fragmentFor } from "../../web/keep.js";
import { launchChromium } from "../chromium.js";
import { lacks } from "../support.js";
import { installed } from "./support.js";

describe.skipIf(lacks("chromium"))("the playground keeps work", () => {
  let [copy, browser, context, url, page, save] = [];
  const mishaps = [];

  const textOf = (id, on = page) => on.locator(`#${id} .cm-content`).textContent();
  const expectText = (id, text, on = page) =>
    expect.poll(() => textOf(id, on), { timeout: 30_000 }).toBe(text);
  const press = (name) => page.getByRole("button", { name, exact: true }).click();
  const says = (text) => page.locator("#banner").getByText(text).waitFor();
  const linkTo = async (name) =>
    `${url}#${await fragmentFor({ files: [{ name, text: "theirs", original: "old" }], program: "x", state: "" })}`;

  async function open(address = url) {
    const opened = await context.newPage();
    opened.on("pageerror", (error) => mishaps.push(error.message));
    await opened.goto(address);
    await opened.locator("#file .cm-content").waitFor();
    return opened;
  }

  async function type(id, text, on = page) {
    await on.locator(`#${id} .cm-content`).press("Control+End");
    await on.keyboard.insertText(text);
  }

  /** A tab asks its user to stay until the last edit is stored, but `close` does not heed that. */
  async function close(tab) {
    const mayLeave = () =>
      tab.evaluate(() => globalThis.dispatchEvent(new Event("beforeunload", { cancelable: true })));
    await expect.poll(mayLeave, { timeout: 30_000 }).toBe(true);
    await tab.close();
  }

  beforeAll(async () => {
    copy = installed();
    const folder = join(copy.folder, "work");
    mkdirSync(folder);
    save = (text) => writeFileSync(join(folder, "draft.md"), text);
    save("");
    url = await copy.play(["draft.md", "--no-bundled"], folder);
    browser = await launchChromium();
  }, 240_000);

  beforeEach(async () => {
    save("disk");
    context = await browser.newContext();
    page = await open();
    await type("file", " mine");
  }, 120_000);

  afterEach(async () => {
    await context.close();
    if (mishaps.length > 0) throw new Error(mishaps.splice(0).join("\n"));
  }, 120_000);

  afterAll(async () => {
    await browser?.close();
    copy?.remove();
  }, 120_000);

  test("when a link is opened in its tab", async () => {
    await page.goto(await linkTo("draft.md"));
    await expectText("file", "theirs");
    await type("file", " and more");
    await press("Back to my draft");
    await expectText("file", "disk mine");
    await page.goBack();
    await expectText("file", "theirs and more");
  });

  test.each(["draft.md", "other.md"])("apart from a link to %s that is reloaded", async (name) => {
    await page.goto(await linkTo(name));
    await expectText("file", "theirs");
    await type("file", "!");
    await page.reload();
    await says("This came from a link");
    await press("Revert");
    await expectText("file", "old");
    await page.goto(url);
    await expectText("file", "disk mine");
    await press("Revert");
    await expectText("file", "disk");
  });

  test("when a link is damaged, and goes on saying so", async () => {
    await page.goto(`${url}#v1:cut-short`);
    await says("This link is damaged");
    await type("file", "!");
    await expectText("file", "disk mine!");
    expect(await page.locator("#banner").innerText()).toContain("damaged");
  });

  test("through Revert and a reload", async () => {
    await press("Revert");
    await page.reload();
    await expectText("file", "disk");
    await page.locator("#file .cm-content").press("Control+z");
    await expectText("file", "disk mine");
  });

  test("when the tab is closed, and from a second tab", async () => {
    const second = await open();
    await type("file", " second", second);
    await type("file", " first");
    await close(page);
    page = await open();
    await expectText("file", "disk mine first");
    await second.reload();
    await expectText("file", "disk mine second", second);
  });

  test("when the file changes on disk, and asks which to keep", async () => {
    save("newer");
    await says("draft.md has changed on disk");
    await page.reload();
    await press("Use the file on disk");
    await expectText("file", "newer");
    save("newest");
    await expectText("file", "newest");
    await press("Restore edits");
    await expectText("file", "disk mine");
    save("last");
    await press("Keep my edits");
    await press("Revert");
    await expectText("file", "last");
  });

  test("when Undo is the first thing after a reload", async () => {
    await type("program", "nop");
    await page.reload();
    await expectText("program", "nop");
    for (const id of ["program", "file"])
      await page.locator(`#${id} .cm-content`).press("Control+z");
    expect([await textOf("program"), await textOf("file")]).toEqual(["nop", "disk mine"]);
  });

  test("that was typed over, in its history", async () => {
    await page.keyboard.press("Control+a");
    await page.keyboard.insertText("gone");
    await page.reload();
    await expectText("file", "gone");
    await press("History");
    await page.locator("#versions li", { hasText: "disk mine" }).getByRole("button").click();
    await expectText("file", "disk mine");
  });

  test("in the tab, with a warning, if the browser stores nothing", async () => {
    await page.addInitScript("delete window.indexedDB");
    await page.reload();
    await expectText("file", "disk");
    await type("file", " unstored");
    await says("will not store your work");
    await page.goto(await linkTo("draft.md"));
    await press("Back to my draft");
    await expectText("file", "disk unstored");
  });
});

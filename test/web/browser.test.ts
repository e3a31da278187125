// The playground as a user meets it: served by a copy of the package, in the Chromium on PATH.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { fragmentFor } from "../../web/keep.js";
import { launchChromium } from "../chromium.js";
import { json, lacks, ROOT, scratch, shared } from "../support.js";
import { installed } from "./support.js";

const DRAFT = join(ROOT, "examples/draft.md");
const [DESKTOP, PHONE] = [
  { width: 1400, height: 1000 },
  { width: 390, height: 700 },
];

/** Its top and its bottom are on the screen, and nothing lies over them. */
const isInSight = (locator) =>
  locator.evaluate((element) => {
    const { x, width, top, bottom } = element.getBoundingClientRect();
    return [top + 2, bottom - 2].every((y) =>
      element.contains(document.elementFromPoint(x + width / 2, y)),
    );
  });

describe.skipIf(lacks("chromium"))("the playground", () => {
  let [copy, browser, url, page] = [];
  /** Errors on any page, and requests for anything but the site's own files. */
  const mishaps = [];

  async function open(address) {
    const opened = await browser.newPage({ viewport: DESKTOP });
    opened.setDefaultTimeout(90_000);
    opened.on("pageerror", (error) => mishaps.push(error.message));
    opened.on("request", (request) => {
      if (![url, "blob:", "data:", "file:"].some((own) => request.url().startsWith(own)))
        mishaps.push(request.url());
    });
    await opened.goto(address);
    await settled(opened);
    return opened;
  }

  const settled = (on = page) => on.locator('#outputs[aria-busy="false"]').waitFor();
  const textsOf = (selector, on = page) => on.locator(selector).allTextContents();
  const valueOf = async (name, on = page) =>
    (await textsOf("#result .value", on))
      .find((text) => text.startsWith(`${name} `))
      ?.split(" ")[1];

  async function press(name, on = page) {
    await on.getByRole("button", { name, exact: true }).click();
    await settled(on);
  }

  /** Types over the end of a line of the page. */
  async function retype(ending, replacement) {
    await page.locator("#file .cm-line", { hasText: ending }).first().click();
    await page.keyboard.press("End");
    for (let left = ending.length; left > 0; left--) await page.keyboard.press("Shift+ArrowLeft");
    await page.keyboard.insertText(replacement);
    await settled();
  }

  beforeAll(async () => {
    copy = installed();
    url = await copy.play();
    browser = await launchChromium();
    page = await open(url);
  }, 240_000);

  afterEach(async () => {
    await page.getByRole("button", { name: "draft.md" }).first().click();
    const revert = page.getByRole("button", { name: "Revert" });
    if (await revert.isEnabled()) await revert.click();
    await settled();
    if (mishaps.length > 0) throw new Error(mishaps.splice(0).join("\n"));
  }, 120_000);

  afterAll(async () => {
    await browser?.close();
    copy?.remove();
  }, 120_000);

  test("shows the lanes of a masked, saturating add, and how they pack", async () => {
    expect(await textsOf("#lanes .fates td")).toEqual([
      "",
      "",
      "masked",
      "",
      "",
      "saturated",
      "masked",
      "",
    ]);
    expect(await textsOf("#lanes tr.result td")).toEqual("44 41 00 81 c1 ff 00 58".split(" "));
    const clamped = page.locator("#lanes .packed.result .saturated");
    expect(await clamped.getAttribute("title")).toBe("element 5: r20[16:23] = 0xff");
    await page.locator("#lanes tr.result .saturated button").click();
    expect((await textsOf("#ruler .bit b")).join("")).toBe("11111111");
  });

  test("keeps the focus on a lane that is entered", async () => {
    await page.getByTitle("Go to element 3").press("Enter");
    await settled();
    expect(await textsOf(".where span")).toEqual([expect.stringContaining("After element 3")]);
    expect(await page.locator(":focus").getAttribute("title")).toBe("Go to element 3");
    await press("Go to the end");
  });

  test("loads no example on a key that is pressed on the closed list", async () => {
    const program = await textsOf("#program .cm-line");
    for (const key of ["ArrowDown", "End", "s"]) {
      await page.getByLabel("Load an example").press(key);
      await page.keyboard.press("Escape");
    }
    expect(await textsOf("#program .cm-line")).toEqual(program);
  });

  test("changes the result when a line is edited", async () => {
    expect(await valueOf("r3")).toBe("0x97");
    await retype("(RB)) + 1", "(RB))");
    expect(await valueOf("r3")).toBe("0x96");
    expect(await textsOf("#problems p")).toEqual([expect.stringContaining("3 of 4 examples pass")]);
  });

  test("underlines a mistake, and mends it", async () => {
    await retype("sum[0:XLEN-1]", "summ[0:XLEN-1]");
    const underlined = page.locator("#file .cm-lintRange-error");
    expect(await underlined.allTextContents()).toEqual(["summ"]);
    await underlined.hover();
    await page.locator(".cm-diagnosticAction", { hasText: "write sum" }).click();
    await settled();
    expect(await textsOf("#problems p")).toEqual([expect.stringContaining("No problems")]);
  });

  test("steps back by instruction, element and statement", async () => {
    await press("Previous instruction");
    expect([await valueOf("r16"), await valueOf("r20")]).toEqual(["0x18f8c88141ff0104", undefined]);
    await press("Previous element");
    expect(await valueOf("r16")).toBe("0xf8c88141ff0104");
    await press("Previous statement");
    await press("Previous statement");
    expect(await textsOf("#file .line-current")).toEqual([expect.stringContaining("sum <- ")]);
    expect(await textsOf("#program .line-current")).toEqual([expect.stringContaining("sv.avgu")]);
    expect(await textsOf("#statement .value")).toEqual(
      expect.arrayContaining(["RA 0b11110000", "sum 0x1f0"]),
    );
    await press("Go to the end");
    expect(await valueOf("r20")).toBe("0x5800ffc181004144");
  });

  test("outlives a loop that never ends", async () => {
    await retype("sum[0:XLEN-1]", "0\n    while 1 do RT <- 1");
    expect(await textsOf("#result .ending")).toEqual([expect.stringContaining("still running")]);
    await press("Compare with original");
    await press("Cancel");
    expect(await textsOf("#review h2")).toEqual([expect.stringContaining("Cancelled")]);
    await press("Revert");
    expect(await valueOf("r3")).toBe("0x97");
  });

  test("replaces an engine that is still busy with text that has gone", async () => {
    const replaced = page.waitForEvent("worker");
    await page.locator("#file .cm-line", { hasText: "sum[0:XLEN-1]" }).click();
    await page.keyboard.press("End");
    // Each pass takes so long that the limit on statements is many minutes away.
    await page.keyboard.insertText(
      "\n    x <- (1 << 30000) / 7\n    while 1 do y <- x * x / x * x / x",
    );
    // A timer of the page's own comes after the one that sends the edit, however slow the machine.
    await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 300)));
    await press("Revert");
    await replaced;
    expect(await valueOf("r3")).toBe("0x97");
  });

  test("brings back a reverted spec after another has been opened", async () => {
    const library = page.getByLabel("Open one of the specs beneath");
    await library.selectOption("specs/svp64/masks.yaml");
    await page.locator("#file .cm-content").press("Control+Home");
    await page.keyboard.insertText("# mine\n");
    await press("Revert");
    await library.selectOption("specs/svp64/loop.yaml");
    await library.selectOption("specs/svp64/masks.yaml");
    await page.locator("#file .cm-content").press("Control+z");
    expect((await textsOf("#file .cm-line"))[0]).toBe("# mine");
    await press("Revert");
  });

  test("downloads vectors that the command line verifies", async () => {
    await press("Vectors");
    await page.getByLabel("Mnemonics").fill("lowrun");
    await page.getByLabel("Count for each").fill("5");
    const [download] = await Promise.all([page.waitForEvent("download"), press("Download")]);
    const path = scratch()("vectors.jsonl");
    await download.saveAs(path);
    expect(await json("verify", path, "--spec", DRAFT)).toMatchObject({ total: 5, passed: 5 });
    const { origin } = await json("vectors", "lowrun", "--count", "1", "--spec", DRAFT);
    expect(JSON.parse(readFileSync(path, "utf8").split("\n")[0]).origin).toEqual(origin);
  });

  test("compares an edit, loads the counterexample, and shares it all by link", async () => {
    await retype("(RB)) + 1", "(RB)) + 3 # ¬ edited");
    await page.setViewportSize(PHONE);
    await page.locator("#result button.value").first().click();
    expect(await isInSight(page.locator("#ruler"))).toBe(true);
    await press("Compare with original");
    const result = page.locator("#review li.different").first();
    expect(await isInSight(result.getByRole("button").first())).toBe(true);
    await result.getByRole("button", { name: "Load counterexample" }).first().click();
    await settled();
    const [key, , edited] = await result.locator("tr").nth(1).locator("*").allTextContents();
    expect(await textsOf("#program .line-current")).toEqual([expect.stringMatching(/^avgu/)]);
    expect(BigInt(await valueOf(key))).toBe(BigInt(edited));
    await page.setViewportSize(DESKTOP);

    await press("Share");
    const other = await open(await page.getByLabel("Link", { exact: true }).inputValue());
    const workOn = (on) =>
      textsOf(":is(#program, #state) .cm-line, #result .value, .tab.shown", on);
    expect(await workOn(other)).toEqual(await workOn(page));
    await other.close();
  });

  test("changes revision, draws its REMAP schedule, and shares both by link", async () => {
    await page.getByLabel("Revision").selectOption("Revision 2024");
    await page
      .getByLabel("Program", { exact: true })
      .fill("svshape 4,1,1,7,0\nsvremap 31,0,1,0,0,0,0\nsv.add *8,*8,*8");
    await press("Share");
    const link = await page.getByLabel("Link", { exact: true }).inputValue();
    await page.getByLabel("Revision").selectOption("Revision 2022");
    await page.goto(link);
    await page.getByRole("button", { name: "Back to my draft" }).waitFor();
    await settled();
    expect(await page.getByLabel("Revision").inputValue()).toBe("Revision 2024");
    expect(await textsOf(".schedule tr:last-child td")).toEqual(["RART", "", "RB", ""]);
  });

  test.skipIf(lacks("shared"))(
    "says first why a page that was saved under another name fails",
    async () => {
      const text = readFileSync(shared("corpus/drafts/cr_int_predication.mdwn"), "utf8");
      const files = [{ name: "cr_int_predication (1).mdwn", text, original: text }];
      await page.goto(`${url}#${await fragmentFor({ files, program: "nop", state: "" })}`);
      await page.locator("#problems li", { hasText: "BB" }).first().waitFor();
      expect((await textsOf("#problems li"))[0]).toContain("name the file cr_int_predication.mdwn");
      await press("Back to my draft");
    },
  );

  test("keeps markup as text, in a static site opened from its folder", async () => {
    const markup = "<img src=x onerror=document.title=1></script><u>";
    const text = `# ${markup}\r\n\r\n    odd: RT,RA\r\n\r\n    label <- "${markup}"\r\n    RT <- ¬(RA)\r\n    if RT = 0 then trap(label)\r\n    trap("${markup}")\r\n`;
    const path = scratch({ "<u>.md": text });
    copy.run(["play", "<u>.md", "-o", "site"], path());
    const other = await open(pathToFileURL(path("site/index.html")).href);
    await other.locator("#result .ending.trap").waitFor();
    await press("Previous statement", other);
    for (const place of ["#file", "#result", "#statement"])
      expect(await textsOf(place, other)).toEqual([expect.stringContaining(markup)]);
    expect(await other.locator("img[src=x], u").count()).toBe(0);
    expect(await other.title()).toBe("<u>.md · msb0 playground");
    const [download] = await Promise.all([other.waitForEvent("download"), press("Save", other)]);
    expect(readFileSync(await download.path(), "utf8")).toBe(text);
    await other.close();
  });
});

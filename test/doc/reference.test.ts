import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { referenceOf } from "../../src/doc/reference.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { EMPTY_SPEC, layer } from "../../src/spec/layer.js";
import { launchChromium } from "../chromium.js";
import { json, lacks, msb0, scratch } from "../support.js";

const MARKUP = `</title></script><img src=x onerror="document.body.remove()">`;
const DRAFT = `format: 1
functions:
  # ${MARKUP}
  twice(x): |
    # ${MARKUP}
    note('${MARKUP}')
    return x + x
instructions:
  double:
    title: '${MARKUP}'
    syntax: double RT,RA
    encoding: { form: X, PO: 5, XO: 7 }
    pseudocode: RT <- twice(RA)
    examples:
      - { asm: ["double 3,4"], initial: { r4: 21 }, final: { r3: 42 } }
      - { name: '${MARKUP}', asm: ["double 3,4"], initial: { r4: 2 }, final: { r3: 5 } }
`;

let reference;
beforeAll(() => {
  reference = referenceOf(layer(bundledSpec(), [{ name: "<b>.yaml", text: DRAFT }]).spec);
}, 60_000);

test("every link has one target, and nothing is fetched", () => {
  const all = (pattern) => [...reference.text.matchAll(pattern)].map(([, found]) => found);
  const ids = all(/ id="([^"]*)"/g);
  const targets = new Set(ids.map((id) => `#${id}`));
  expect(targets.size).toBe(ids.length);
  expect(all(/ (?:href|src)="([^"]*)"/g).filter((to) => !targets.has(to))).toEqual(["data:,"]);
  for (const name of bundledSpec().instructions.keys())
    expect(targets.has(`#instruction-${name}`), name).toBe(true);
});

test("only an example that states a wrong result fails", () => {
  expect(reference.failures).toEqual([MARKUP]);
});

test("a spec with no encodings and no prefix has a reference", () => {
  const text = "format: 1\ninstructions:\n  idle: { syntax: idle, pseudocode: pass }\n";
  const { spec } = layer(EMPTY_SPEC, [{ name: "a.yaml", text }]);
  expect(referenceOf(spec).text).toContain("No instruction has an encoding yet.");
});

describe("msb0 doc", () => {
  test("writes a page's instructions and worked examples into a folder", async () => {
    const page =
      "    triple: RT,RA\n\n    RT <- RA + RA + RA\n\nSo:\n\n    li 4,5\n    triple 3,4\n    # expect r3=15\n";
    const at = scratch({ "a.md": page });
    const file = at("site/index.html");
    expect(await json("doc", "--spec", at("a.md"), "-o", at("site"))).toEqual({
      file,
      failures: [],
    });
    expect(readFileSync(file, "utf8")).toMatch(
      /id="instruction-triple".*id="examples".*r3 = 0xf\b/s,
    );
  }, 60_000);

  test("refuses to describe nothing", async () => {
    expect((await msb0("doc", "--no-bundled")).status).toBe(2);
  });
});

describe.skipIf(lacks("chromium"))("in a browser", { timeout: 60_000 }, () => {
  let browser;
  beforeAll(async () => {
    browser = await launchChromium();
  }, 60_000);
  afterAll(() => browser?.close());

  async function open(id, options = {}) {
    const page = await browser.newPage(options);
    await page.goto(`${pathToFileURL(scratch({ "a.html": reference.text })("a.html")).href}#${id}`);
    return page;
  }
  const shown = (page) => page.locator("section:visible").innerText();

  test("markup in a spec stays text, results are computed, and calls are links", async () => {
    const page = await open("instruction-double");
    expect(await page.locator("img, small b").count()).toBe(0);
    const text = await shown(page);
    expect(text).toContain(`double ${MARKUP}`);
    expect(text).toContain("r3 = 0x2a");
    expect(text).toContain("This example fails: r3 should be 0x5, not 0x4");
    expect(text).toContain("RM-2P-1S1D");
    const boxes = await page.locator("section:visible .bits span").allInnerTexts();
    expect(boxes).toEqual(["5", "RT", "RA", "/", "7", "/"]);
    await page.locator("section:visible").getByRole("link", { name: "twice" }).click();
    expect((await shown(page)).split(MARKUP)).toHaveLength(4);
  });

  test("search finds an instruction by its alias", async () => {
    const page = await open("state");
    await page.getByRole("searchbox").pressSequentially("srdi");
    expect(await page.locator("li:visible").count()).toBeLessThan(5);
    await page.keyboard.press("Enter");
    expect(await shown(page)).toMatch(/^rldicl /);
  });

  test("search finds vector forms and the prefix, which lead to the loop and its tables", async () => {
    const page = await open("state");
    async function find(words) {
      await page.getByRole("searchbox").fill(words);
      await page.keyboard.press("Enter");
      return shown(page);
    }
    const follow = (name) => page.locator("section:visible").getByRole("link", { name }).click();
    expect(await find("sv.add/sats")).toMatch(/^add .*sv\.add r8\.v,r16\.v,r24\.v.*element_loop/s);
    expect(await find("sv.bc")).toMatch(/^bc .*sv\.bc BO,cr16\.v\.lt,/s);
    await follow("vector_branch");
    expect(await page.locator(":target h2").innerText()).toContain("vector_branch()");
    expect(await find("sv.sc")).toContain("Instructions");
    expect(await find("svp64")).toMatch(/^sv\. SVP64/);
    await follow("Qualifiers");
    expect(await page.locator(":target").innerText()).toMatch(/^Qualifiers.*\/sats/s);
  });

  test("the opcode maps differ, and a phone with no script needs no sideways scrolling", async () => {
    const viewport = { width: 360, height: 700 };
    const page = await open("opcodes", { viewport, javaScriptEnabled: false });
    const cell = (opcode) => page.locator("section:visible .map td").nth(opcode).innerText();
    expect([await cell(1), await cell(14), await cell(17)].join()).toMatch(/SVP64.*addi.*sc/s);
    await page.getByRole("link", { name: "With SVP64" }).click();
    expect([await cell(1), await cell(14), await cell(17)].join()).toMatch(
      /^1\s*,14\s+addi\s*,17\s*$/,
    );
    for (const id of ["instructions", "instruction-rldicl", "prefix-sv.", "opcodes", "state"]) {
      await page.goto(page.url().replace(/#.*/, `#${id}`));
      expect(await page.evaluate("document.documentElement.scrollWidth"), id).toBe(viewport.width);
    }
  });
});

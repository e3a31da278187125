import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import * as z from "zod";
import { bundledSources } from "../../src/node/bundled.js";
import { ROOT } from "../support.js";
import { over } from "./support.js";

const spec = (...lines) => ({ "spec.yaml": `format: 1\n${lines.join("\n")}\n` });
const entry = (...lines) =>
  spec("instructions:", "  one:", "    syntax: one RT", ...lines.map((line) => `    ${line}`));

test("an entry gives syntax, an encoding, code and examples", async () => {
  const { words, command } = over(
    entry(
      "encoding: { form: X, PO: 5, XO: 0b0000000011 }",
      "pseudocode: RT <- 1",
      'examples: [{ asm: ["one 3"], final: { r3: 2 } }]',
    ),
  );
  expect(await words("one 3")).toEqual(["14600006"]);
  expect((await command("verify")).out).toMatch(
    /FAIL one#1 {2}\(spec.yaml:7\)\n.*\n.*expected 0x2 {2}got 0x1/,
  );
});

test("an entry for a known instruction changes only what it says", async () => {
  const { run } = over(spec("instructions:", "  and: { pseudocode: RA <- 5 }"));
  expect(await run("and. 3,4,5")).toEqual({ r3: "0x5", cr0: "0x4" });
});

test("a binary number keeps its width, and a long one is not rounded", async () => {
  const { run } = over(
    spec(
      "views: { NIBBLE: 0b0011, BYTE: 0x01, LONG: 18446744073709551613 }",
      "instructions:",
      "  one: { syntax: 'one RT,RA', pseudocode: RT <- 0b1 || NIBBLE || BYTE; RA <- LONG }",
    ),
  );
  expect(await run("one 3,4")).toEqual({ r3: "0x1301", r4: "0xfffffffffffffffd" });
});

describe("a fault has a file, a line, a column and the source line", () => {
  test.each([
    [spec("forms:", "  A: [1, 2", "views: {}"), /yaml-syntax/, "4:1"],
    [spec("forms:", "\tA: {}"), /Tabs/, "3:1"],
    [spec("views: { A: 1 }", "views: { B: 1 }"), /views is given twice/, "3:1"],
    [spec("views: {}", "```", "forms: {}"), /fence belongs to markdown/, "3:1"],
    [spec("instructions: { one: { syntax: é, pseudocode: pass } }"), /is a mnemonic/, "2:32"],
    [spec("views: { A: *missing }"), /missing/, "2:13"],
    [{ "spec.yaml": "format: 2\n" }, /format 1 only/, "1:9"],
    [spec("instructons: {}"), /did you mean instructions\?/, "2:1"],
    [spec("registers: { R: { width: wide } }"), /expected a whole number/, "2:26"],
    [spec("registers: { R: {} }"), /width is missing/, "2:17"],
    [spec("forms: { Q: { F: '62:64' } }"), /not a range of bits within 0:63/, "2:18"],
    [spec("functions: { f: return 1 }"), /name\(first, second\)/, "2:14"],
    [entry("psuedocode: RT <- 1"), /did you mean pseudocode\?/, "5:5"],
    [entry(), /pseudocode is missing/, "3:3"],
    [entry("pseudocode: RT <- 1", "effects: [CR9]"), /CR9 is not an effect/, "6:15"],
    [entry("pseudocode: RT <- 1", "encoding: { form: X, PO: 64 }"), /6 bits/, "6:30"],
    [entry("pseudocode: RT <- 1", "encoding: { form: X, '0:7': 1 }"), /RT overlaps/, "6:15"],
    [entry("pseudocode: |", "  x <- 1", "  RT <- x +"), /expected a value/, "7:16"],
    [entry("pseudocode: |", "  RT <- (RT)[60:64]"), /slice-out-of-range/, "6:18"],
  ])("%j", async (files, message, place) => {
    const { status, err } = await over(files).command("run", "-e", "one 3");
    const line = Number(place.split(":")[0]);
    const source = files["spec.yaml"].split("\n")[line - 1].replaceAll("\t", " ");
    expect(status).toBe(1);
    expect(err).toMatch(message);
    expect(err).toContain(`spec.yaml:${place}\n${String(line).padStart(2)}│ ${source}\n`);
  });
});

test("a faulty entry stops only itself", async () => {
  const { run, command } = over(
    spec("instructions:", "  and: { titel: x }", "  one: { syntax: one RT, pseudocode: RT <- 1 }"),
  );
  expect(await run("one 3")).toEqual({ r3: "0x1" });
  expect((await command("run", "-e", "and. 3,4,5")).status).toBe(1);
});

describe("the published JSON Schema", () => {
  const schema = z.fromJSONSchema(
    JSON.parse(readFileSync(join(ROOT, "generated", "spec.schema.json"), "utf8")),
  );

  test("accepts every bundled spec, as an editor reads it", () => {
    const sources = bundledSources();
    const refused = sources.flatMap(({ name, text }) =>
      (schema.safeParse(parse(text)).error?.issues ?? []).map(
        ({ path }) => `${name} ${path.join(".")}`,
      ),
    );
    expect(sources.length).toBeGreaterThan(20);
    expect(refused).toEqual([]);
  });

  test("refuses a misspelt key", () => {
    expect(schema.safeParse(parse(entry("titel: x")["spec.yaml"])).success).toBe(false);
  });
});

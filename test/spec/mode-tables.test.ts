import { describe, expect, test } from "vitest";
import { checkText } from "../check/support.js";
import { block, over, table } from "./support.js";

const ARITHMETIC = [
  "00|0|dz sz|normal mode",
  "00|1|0 RG|scalar reduce, SUBVL=1",
  "01|inv|CR-bit|Rc=1: ffirst",
  "01|inv|VLi RC1|Rc=0: ffirst",
  "10|N|dz sz|saturation: N=0/1",
  "11|inv|dz RC1|Rc=0: pred-result",
];
const LOOP = ["for i in range(VL):", "    iregs[RT+i] = op(iregs[RA+i], iregs[RB+i])"];
const normal = (rows = ARITHMETIC, loop = LOOP, header = "0-1|2|3 4|description") =>
  `The Mode table for Arithmetic and Logical operations:\n${table(header, ...rows)}` +
  `# pred-result mode\n${block(...loop)}`;
const edited = (old: string, put: string) => ARITHMETIC.map((row) => row.replace(old, put));
const pageWith = (...parts: Parameters<typeof normal>) => over({ "normal.mdwn": normal(...parts) });
const ours = () => over("# Nothing\n");
const OPERANDS = "r8.v,r16.v,r24.v";

describe("a page's table of modes", () => {
  test("gives our words where it says what ours does", async () => {
    const modes = ["", "/dz", "/sats/sz", "/rg", "./ff=ge", "/ff=ne/vli", "/pr=RC1/dz"];
    const program = `${modes.map((mode) => `sv.add${mode} ${OPERANDS}`).join(";")}; sv.ldx/satu ${OPERANDS}`;
    expect(await pageWith().words(program)).toEqual(await ours().words(program));
    expect(await pageWith().said("nop")).toContain("the arithmetic modes come from normal.mdwn:3");
  });

  test("moves a field, for assembly and for machine code", async () => {
    const page = pageWith(edited("00|0|dz sz", "00|0|sz dz"));
    const words = await page.words(`sv.addi/dm=r3/dz r8.v,r16.v,0`);
    expect(words).toEqual(await ours().words(`sv.addi/dm=r3/sz r8.v,r16.v,0`));
    const code = `.long ${words.map((word: string) => `0x${word}`).join(",")}`;
    expect(await page.run(code, "vl=2 r3=1 r9=5")).toEqual({ r9: "0x0" });
    expect(await ours().run(code, "vl=2 r3=1 r9=5")).toEqual({});
  });

  test("moves a mode, and follows the conditions in a description", async () => {
    const page = pageWith(["10|0|dz sz|normal", "00|N|dz sz|Rc=1: sat"]);
    expect(await page.words(`sv.add ${OPERANDS}`)).toEqual(
      await ours().words(`sv.add/satu ${OPERANDS}`),
    );
    expect(await page.words(`sv.add./satu ${OPERANDS}`)).toEqual(
      await ours().words(`sv.add. ${OPERANDS}`),
    );
    expect(await page.said(`sv.add/satu ${OPERANDS}`)).toContain("/satu has no encoding");
  });

  test.each([
    ["dz NEG", "/neg", "NEG"],
    ["Bias", "/bias=3", "SVRMmode.Bias"],
    ["dz MR", "/mr=1", "MR"],
  ])("makes %s a field with a qualifier", async (cell, qualifier, read) => {
    const page = pageWith(edited("dz RC1|Rc=0: pred", `${cell}|Rc=0: pred`), [
      ...LOOP,
      `CTR = ${read}`,
    ]);
    const asm = `sv.add/pr=eq${qualifier} ${OPERANDS}`;
    expect(await page.run(asm, "vl=1")).toEqual({ ctr: qualifier.endsWith("3") ? "0x3" : "0x1" });
    const words = (await page.words(asm)).join(" ");
    expect((await page.command("disasm", "-e", words)).out).toContain(qualifier);
  });

  test("may take bits from several of our tables, and drop a field", async () => {
    const rows = table("4|5|19|20|21|22 23|description", "SNZ|ALL|0|0|/|LRu sz|normal mode");
    const page = over({ "branches.mdwn": `SVP64 RM \`MODE\`:\n${rows}` });
    expect(await page.words("sv.bc/all/sz 12,cr8.v.lt,8")).toEqual(
      await ours().words("sv.bc/snz 12,cr8.v.lt,8"),
    );
    expect(await page.said("sv.bc/cts 12,cr8.v.lt,8")).toContain("/cts has no encoding");
  });

  test.each([
    ["dz sz|normal", "dz sz N|normal", '"dz sz N" does not fill the 2 bits of column 3 4'],
    ["00|0|dz sz", "00|0|dz dz", "repeats dz"],
    ["00|0|", "00/10|0|", "is not made of bits"],
    ["saturation", "clamping", "names no known mode"],
    ["SUBVL=1", "SUBVL<3", "the condition SUBVL<3 is not understood"],
    ["00|0|", "0|0|", '"0" does not fill the 2 bits of column 0-1'],
  ])("with %s made %s gets one finding", (old, put, message) => {
    expect(checkText(normal(edited(old, put)), "normal.mdwn").diagnostics).toMatchObject([
      { code: "invalid-table", message: expect.stringContaining(message) },
    ]);
  });

  test("never falls back on ours when it is faulty", async () => {
    const said = await pageWith(ARITHMETIC, LOOP, "0-1|2|3 5|description").said(
      `sv.add ${OPERANDS}`,
    );
    expect(said).toMatch(/cannot have bit 5: the last is 4[^]*no encoding/);
  });

  test("needs its introduction only where the page has another", () => {
    const reworded = normal().replace("Mode table", "table");
    expect(checkText(reworded, "normal.mdwn").diagnostics).toEqual([]);
    const { diagnostics, spec } = checkText(reworded + table("0|1|use", "0|1|more"), "normal.mdwn");
    expect(diagnostics).toMatchObject([{ code: "link-not-found" }]);
    expect(spec.leftOut).toMatchObject([{ name: "the arithmetic modes" }]);
  });
});

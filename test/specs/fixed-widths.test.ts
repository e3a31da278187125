import { expect, test } from "vitest";
import { formatInstruction } from "../../src/asm/disassemble.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { rolesOf } from "../../src/spec/roles.js";
import { json } from "../support.js";

const spec = bundledSpec();

/** One element of an instruction at a width: its first result or its trap, and what else it wrote. */
async function element(asm, width, sources) {
  const code = [
    `outcome <- element([${sources.join(", ")}], ${width})`,
    'if outcome.trap = "" then commit(outcome)',
    "results, raised <- outcome.results, outcome.trap",
  ].join("\n");
  const { locals, final } = await json("eval", "-e", code, "--as", asm);
  return { value: locals.raised || locals.results[0], xer: final.xer };
}

test.each([
  ["addi 3,4,-1", 8, [0], "0xff"],
  ["addi 3,4,0x101", 8, [1], "0x2"],
  ["subf 3,4,5", 128, [1, 0], `0x${"f".repeat(32)}`],
  ["mulld 3,4,5", 192, ["1 << 63", "1 << 63"], `0x4${"0".repeat(31)}`],
  ["mullw 3,4,5", 16, [0x1ff, 2], "0xfffe"],
  ["mulhdu 3,4,5", 8, [200, 200], "0x9c"],
  ["divd 3,4,5", 8, [0xf8, 2], "0xfc"],
  ["extsb 3,4", 32, [0x18], "0xfffffff8"],
  ["extsw 3,4", 16, [0x180], "0xff80"],
  ["cntlzd 3,4", 8, [1], "0x7"],
  ["popcntw 3,4", 8, [0xf1], "0x41"],
  ["sld 3,4,5", 8, [0x81, 1], "0x2"],
  ["sld 3,4,5", 8, [0x81, 16], "0x0"],
  ["srw 3,4,5", 16, [0x1280, 4], "0x8"],
  ["sradi 3,4,9", 8, [0x80], "0xff"],
  ["rotldi 3,4,1", 8, [0x81], "0x3"],
  ["sldi 3,4,4", 16, [0x1234], "0x2340"],
  ["srdi 3,4,4", 16, [0x1234], "0x123"],
  ["rotlwi 3,4,4", 32, [0xabcd1234], "0x2341"],
  ["cmpd 1,4,5", 8, [0x80, 1], "0x8"],
  ["cmpld 1,4,5", 8, [0x80, 1], "0x4"],
  ["cmpdi 1,4,-1", 8, [0xff], "0x2"],
  ["cmpw 1,4,5", 16, [0x1201, 0x3401], "0x2"],
  ["cdtbcd 3,4", 32, [0], "illegal-instruction"],
])("%s at %i bits, on %j", async (asm, width, sources, value) => {
  expect((await element(asm, width, sources)).value).toBe(value);
});

test.each([
  ["addc 3,4,5", [0xf0, 0x10], "0x20000000"],
  ["addc 3,4,5", [0x70, 0x10], undefined],
  ["addo 3,4,5", [0x70, 0x10], "0xc0000000"],
])("the flags of %s on %j describe 8 bits", async (asm, sources, xer) => {
  expect((await element(asm, 8, sources)).xer).toBe(xer);
});

test("every body that works on registers has a result at every width, or says that it has none", async () => {
  const FILES =
    /scalar\/(add|bits|compare|decimal|divide|logical|move|multiply|rotate|shift)\.yaml/;
  const refused = new Set();
  for (const instruction of spec.instructions.values()) {
    const { sources, results } = rolesOf(spec, instruction);
    if (!FILES.test(instruction.syntax.span.source.name) || results.length === 0) continue;
    const given = { spr: 9n, CY: 0n, L: 1n };
    const fields = new Map(
      [...instruction.fields].map(([name, { width }]) => [
        name,
        given[name] ?? 2n ** BigInt(width) - 1n,
      ]),
    );
    const asm = formatInstruction(spec, { instruction, fields });
    const values = sources.map((_, at) => 0xa5 >> at).join(", ");
    const code = `raised <- [${[8, 16, 32, 128, 192].map((width) => `element([${values}], ${width}).trap`).join(", ")}]`;
    const { locals } = await json("eval", "-e", code, "--as", asm);
    if (locals.raised.some(Boolean)) refused.add(instruction.name);
  }
  expect(refused).toEqual(new Set(["cbcdtd", "cdtbcd", "cmprb", "mfcr", "mfocrf", "prtyw"]));
});

// The instructions of v3.1, and instructions of two words in general.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { disassemble } from "../../src/asm/disassemble.js";
import { wordsOf } from "../../src/asm/words.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { AS, assembled, C_FLAGS, codeIn, GCC, linked, underQemu } from "../binutils.js";
import { json, lacks, msb0, scratch, set, shared } from "../support.js";

const spec = bundledSpec();
const LONG = [...spec.instructions.values()].filter(({ encoding }) => encoding?.isLong);
const ACCESSES = LONG.map(({ name }) => name).filter((name) => /^p(l|st)/.test(name));

describe.skipIf(lacks(AS))("beside GNU as", () => {
  it("gives the same words and padding, and disassembles back to them", () => {
    const offsets = fc.oneof(
      fc.noBias(fc.bigInt(-(2n ** 33n), 2n ** 33n - 1n)),
      fc.bigInt(-9n, 9n),
    );
    const draws = fc.sample(fc.tuple(fc.nat(14), fc.nat(15), offsets), { numRuns: 4, seed: 1 });
    const lines = draws.flatMap(([half, base, offset]) => {
      const [first, second] = [2 * half + 2, 2 * base + 1];
      return [
        ...ACCESSES.flatMap((name) => [
          `${name} ${first},${offset}(${second})`,
          `${name} ${first},${offset}(0),1`,
          `${name} ${first},${offset}`,
          `1: ${name} ${first},1b+${half}@pcrel; b 1b`,
        ]),
        `paddi ${first},${second},${offset}; paddi ${first},0,${offset},1; pli ${first},${offset}`,
        `psubi ${first},${second},${offset}; pla ${first},${offset}(${second}); pnop`,
        `pla ${first},${offset}; pla ${first},end@pcrel; bl end@notoc`,
      ];
    });
    const text = `.globl _start; _start: ${lines.join("\n")}\nend: nop`;
    const words = wordsOf(spec, codeIn(linked(text, "ppc64le", "power10")), false);
    expect(ACCESSES).toHaveLength(16);
    expect(wordsOf(spec, assembled(text).bytes, false)).toEqual(words);
    const listing = disassemble(spec, words).map(({ asm }) => asm);
    expect(listing.filter((line) => line.startsWith(".long"))).toEqual([]);
    expect(wordsOf(spec, assembled(listing.join("\n")).bytes, false)).toEqual(words);
  });
});

describe.skipIf(lacks(AS, "qemu-ppc64le"))("under QEMU", () => {
  it("vectors pass", async () => {
    const path = scratch()("vectors.s");
    const names = "paddi plq pstq brh cntlzdm".split(" ");
    const made = await msb0("vectors", ...names, "--count", "6", "--format", "asm", "-o", path);
    expect(made.status, made.err).toBe(0);
    const program = linked(readFileSync(path, "utf8"), "ppc64le", "power10");
    const { status, out } = underQemu(program, "ppc64le", "power10");
    expect(status, out.toString()).toBe(0);
  });
});

describe.skipIf(lacks("shared", GCC))("the shared programs, built for POWER10", () => {
  const flags = [...C_FLAGS, "-mcpu=power10"];
  it.each([
    ["crc32", []],
    ["quicksort", ["-S"]],
    ["nbody", ["-mrop-protect"]],
  ])("%s runs %s", async (name, more) => {
    const path = scratch()("program");
    execFileSync(GCC, [...flags, ...more, "-o", path, shared("programs", `${name}.c`)]);
    const { out, err } = await msb0("run", path, "--max-steps", "1000000000");
    expect(out, err).toBe(readFileSync(shared("programs", `${name}.expected`), "utf8"));
  });
});

describe("an instruction of two words", () => {
  const page = (header: string, row: string): string =>
    scratch({
      "page.md": `| ${header} | name |\n${"|-".repeat(header.split("|").length + 1)}|\n| ${row} | far |

    far: RT,imm

    RT <- CIA + EXTZ(imm)\n`,
    })("page.md");

  it.each([
    ["0-5 | 6-10 | 11-55 | 56-63", "5 | RT | imm | 0xa5"],
    ["0 | 6 | 11 | 56", "5 | RT | imm | 0xa5"],
  ])("comes from a page whose columns are %s", async (header, row) => {
    const far = ["--spec", page(header, row), "-e"];
    const words = ["14600001", "234567a5"];
    expect((await json("asm", ...far, "far 3,0x1234567")).code).toEqual(words);
    expect((await msb0("disasm", ...far, words.join(" "))).out).toContain("far r3,19088743");
    const loop = "li 4,99; mtctr 4; 1: far 3,1; bdnz 1b";
    for (const engine of ["reference", "compiled"])
      expect((await json("run", ...far, loop, "--engine", engine)).final).toMatchObject({
        r3: "0x10009",
        pc: "0x10014",
      });
  });

  it.skipIf(lacks("shared"))("replaces a bundled one", async () => {
    const given = ["--spec", shared("cases", "pages", "eight-bytes.md"), "-e"];
    expect((await json("asm", ...given, "paddi 3,4,0,1,0")).code).toEqual(["06000000", "38640001"]);
    const { final } = await json("run", ...given, "paddi 3,4,1,2,0", ...set("r4=1"));
    expect(final).toEqual({ r3: "0x10003", pc: "0x10008" });
  });

  it("takes no prefix", async () => {
    expect((await msb0("asm", "-e", "sv.paddi 3,4,1")).err).toContain("it already has two words");
  });

  it.each([
    ["0x05060000, 0x80000000", "VMX or VSX"],
    ["0x04100000, 0xc8000000", "VMX or VSX"],
    ["0x06100000, 0x38640000", "R=1 must have RA=0"],
    ["0x06000000, 0x7c000000", "no instruction is encoded as 06000000 7c000000"],
  ])("%s says why it is illegal", async (words, message) => {
    expect((await msb0("run", "-e", `.long ${words}`)).err).toContain(message);
  });
});

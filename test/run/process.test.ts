import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { AS, C_FLAGS, GCC, linked, underQemu } from "../binutils.js";
import { json, lacks, msb0, scratch } from "../support.js";

const started = (code) => `.abiversion 2; .globl _start; _start: ${code}`;
const EXIT = "li 0,1; sc";

describe("assembly", () => {
  const COPY = "mr 3,1; mr 4,12";

  test("that is written to be linked starts with a stack and its own address", async () => {
    const { final } = await json("run", "-e", `nop; ${started(COPY)}`);
    expect(final).toMatchObject({ r3: "0x7fffffff0000", r4: "0x10004" });
  });

  test("keeps what the user set, and otherwise starts with zeros", async () => {
    const given = await json("run", "-e", started(COPY), "--set", "r1=0", "--set", "r12=5");
    expect(given.final).toEqual({ r4: "0x5", pc: "0x10008" });
    expect((await json("run", "-e", COPY)).final).toEqual({ pc: "0x10008" });
  });

  test.each([
    [".globl f, main; f: li 3,1; blr; main: li 3,2; blr", "main", "0x2"],
    [".globl f, g; f: li 3,1; blr; g: li 3,2; blr", "f", "0x1"],
    ["li 3,1; blr; main: li 3,2; blr", "the first instruction", "0x1"],
  ])("with no _start says where it starts: %s", async (text, name, r3) => {
    const { out, err } = await msb0("run", "-e", text, "--json");
    expect([JSON.parse(out).final.r3, err]).toEqual([r3, expect.stringContaining(`at ${name}\n`)]);
  });

  test.each([
    ["gpr0", "", "std"],
    ["gpr1", "mr 12,1", "std"],
    ["fpr", "", "stfd"],
  ])("gets the linker's _save%s and its inverse", async (family, base, store) => {
    const [file, clear] = store === "std" ? ["r", "li 30,0"] : ["f", "fmr 30,0"];
    const [save, restore] = [`_save${family}_29`, `_rest${family}_29`];
    const body = base ? `bl ${restore}; b end` : `b ${restore}`;
    const text = `bl f; b end; f: mflr 0; ${base}; bl ${save}; ${clear}; ${body}; end: ba 0`;
    const { final } = await json("run", "-e", text, "--set", "r1=0x800", "--set", `${file}30=0x77`);
    expect(final).not.toHaveProperty(`${file}30`);
    expect(final).toMatchObject({ pc: "0x0", mem: { "0x7f0": "77" } });
  });
});

describe.skipIf(lacks(GCC, "qemu-ppc64le"))("gcc's assembly ends as under QEMU", () => {
  const SOURCE = `
    volatile long seeds[] = {3, 5, 7, 11, 13, 17};
    __attribute__((noipa)) long next(long x) { return 3 * x + seeds[0]; }
    __attribute__((noipa)) long busy(void) {
      long a = seeds[1], b = seeds[2], c = seeds[3], d = seeds[4], e = seeds[5];
      return next(a) + next(b) * a + next(c) * b + next(d) * c + next(e) * d + e;
    }
    void _start(void) {
      long result = busy();
      register long r0 asm("r0") = 1, r3 asm("r3") = result;
      asm volatile("sc" : "+r"(r0), "+r"(r3));
    }`;

  test.each(["-O0", "-Os", "-g"])("%s", async (flag) => {
    const path = scratch({ "a.c": SOURCE });
    execFileSync(GCC, [...C_FLAGS, flag, "-save-temps", "-o", "a", "a.c"], { cwd: path() });
    const { status } = underQemu(path("a"));
    expect(status).toBeGreaterThan(2);
    expect(await msb0("run", path("a.s"))).toEqual({ status, out: "", err: "" });
  });
});

describe.skipIf(lacks(AS, "qemu-ppc64le"))("an ELF file, as under QEMU,", () => {
  test.each(["ld 3,0(0)", "lis 4,0x1234; stb 3,0(4)", "ld 3,-8(0)", "ba 0"])(
    "faults at %s",
    async (code) => {
      const file = linked(started(`${code}; ${EXIT}`));
      expect(underQemu(file).signal).toBe("SIGSEGV");
      const { status, err } = await msb0("run", file);
      expect([status, err]).toEqual([1, expect.stringContaining("trap: storage")]);
    },
  );

  test.each(["reference", "compiled"])(
    "has its zeroed data to the end of the page: %s",
    async (engine) => {
      const code = `lis 4,room@ha; addi 4,4,room@l; std 4,-8(1); 1: stb 4,0(4); addi 4,4,1; b 1b
      .bss; .balign 4096; room: .space 100`;
      const { out } = await msb0("run", linked(started(code)), "--engine", engine, "--json");
      const { trap, steps } = JSON.parse(out);
      expect([trap, steps]).toEqual(["storage", 3 + 3 * 4096]);
    },
  );

  test.each([
    ["li 4,0; li 5,3", 14],
    ["mr 4,1; li 5,-1", 14],
    ["lis 4,2; lis 5,0x100", 14],
    ["li 4,0; li 5,0", 0],
  ])("gets from write with %s the result %i", async (operands, status) => {
    const file = linked(started(`li 0,4; li 3,1; ${operands}; sc; ${EXIT}`));
    expect(underQemu(file).status).toBe(status);
    expect(await msb0("run", file)).toEqual({ status, out: "", err: "" });
  });
});

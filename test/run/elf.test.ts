import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { AS, C_FLAGS, GCC, linked, underQemu } from "../binutils.js";
import { json, lacks, msb0, parseLines, scratch, shared } from "../support.js";

/** One of the reference programs, with its constants made small. */
function reduced(name) {
  const source = readFileSync(shared("programs", `${name}.c`), "utf8");
  const small = source
    .replace(/\b(SIZE|COUNT) = \d+/, "$1 = 96")
    .replace(/\b(ROUNDS|STEPS) = \d+/, "$1 = 2");
  expect(small).not.toBe(source);
  const path = scratch({ "a.c": small });
  return (output, ...flags) => {
    execFileSync(GCC, [
      ...C_FLAGS,
      "-I",
      shared("programs"),
      ...flags,
      "-o",
      path(output),
      path("a.c"),
    ]);
    return path(output);
  };
}

describe.skipIf(lacks("shared", GCC, "qemu-ppc64le", "qemu-ppc64"))(
  "a C program prints what QEMU prints",
  () => {
    test.each(["crc32", "nbody", "quicksort"])("%s, linked or as gcc's assembly", async (name) => {
      const build = reduced(name);
      const out = underQemu(build("a")).out.toString();
      expect(out).toMatch(new RegExp(`${name} [0-9a-f]{16}\n`));
      expect(await msb0("run", build("a"))).toEqual({ status: 0, out, err: "" });
      expect(await msb0("run", build("a.s", "-S"))).toEqual({ status: 0, out, err: "" });
    });

    test("big-endian", async () => {
      const file = reduced("crc32")("a", "-mbig-endian", "-mabi=elfv2");
      expect((await json("run", file)).stdout).toBe(underQemu(file, "ppc64").out.toString());
    });
  },
);

const GREETING = `
  li 0,4; li 3,1; lis 4,text@ha; addi 4,4,text@l; li 5,3; sc
  li 0,4; li 3,2; lis 4,text@ha; addi 4,4,text@l; li 5,1; sc
  li 0,4; li 3,99; sc; bns 1f; addi 3,3,256
  1: li 0,1; sc
  .data; text: .ascii "hi\\n"`;
const MODERN = `.abiversion 2; .globl _start; _start: ${GREETING}`;

describe.skipIf(lacks(AS))("an ELF file", () => {
  const described = `.abiversion 1; .section .opd,"aw"; .globl _start
    _start: .quad code, 0, 0; .text; code: ${GREETING}`;
  test.each([
    ["ppc64le", MODERN],
    ["ppc64", MODERN],
    ["ppc64", described],
    ["ppc64le", described],
  ])("for %s writes, is refused a bad descriptor, and exits (%#)", async (target, text) => {
    expect(await msb0("run", linked(text, target))).toEqual({ status: 9, out: "hi\n", err: "h" });
  });

  test("that makes another system call stops there", async () => {
    const { status, err } = await msb0("run", linked(".globl _start; _start: li 0,20; sc"));
    expect([status, err]).toEqual([1, expect.stringMatching(/system-call.*0x20004/)]);
  });

  const changed =
    (at, ...values) =>
    (bytes) =>
      void bytes.set(values, at);
  test.each([
    ["is truncated: the start of its header", (bytes) => bytes.subarray(0, 10)],
    ["is truncated: its header", (bytes) => bytes.subarray(0, 40)],
    ["is truncated: its table of segments", (bytes) => bytes.subarray(0, 100)],
    ["is truncated: segment 0", (bytes) => bytes.subarray(0, 300)],
    ["is for x86-64, not 64-bit Power", changed(18, 62)],
    ["is a 32-bit ELF file", changed(4, 1)],
    ["names no byte order", changed(5, 0)],
    ["has not been linked", changed(16, 1)],
    ["is dynamically linked", changed(64, 3)],
    ["has no segments", changed(56, 0)],
    ["outside every segment", changed(28, 1)],
    ["than the segment holds", changed(104, 0, 0, 0)],
    ["past the end of memory", changed(80, ...Array(8).fill(255))],
  ])("is refused: %s", async (cause, damage) => {
    const bytes = readFileSync(linked(MODERN));
    const { status, out, err } = await msb0("run", scratch({ a: damage(bytes) ?? bytes })("a"));
    expect(err).toContain(cause);
    expect([status, out]).toEqual([2, ""]);
  });
});

describe("the trace", () => {
  const PROGRAM = "li 3,-1; addic. 4,3,1; stb 3,8(0); bl 1f; nop; 1: trap";

  test("has a line for each instruction", async () => {
    const { out } = await msb0("run", "-e", PROGRAM, "--trace");
    expect(out.split("\n").slice(0, 5)).toEqual([
      "00010000  3860ffff  addi r3,r0,-1                 r3=0xffffffffffffffff",
      "00010004  34830001  addic. r4,r3,1                r4=0x0 cr0=0x2 xer=0x20040000",
      "00010008  98600008  stb r3,8(r0)                  mem[0x8]=ff",
      "0001000c  48000009  bl .+8                        lr=0x10010 pc=0x10014",
      "00010014  7fe00008  tw 31,r0,r0                   trap=trap",
    ]);
  });

  test("has a JSON Lines form", async () => {
    const { out } = await msb0("run", "-e", PROGRAM, "--trace-format", "jsonl");
    const lines = parseLines(out);
    expect(lines.slice(2)).toEqual([
      { pc: "0x10008", code: ["98600008"], asm: "stb r3,8(r0)", writes: { mem: { "0x8": "ff" } } },
      {
        pc: "0x1000c",
        code: ["48000009"],
        asm: "bl .+8",
        writes: { lr: "0x10010", pc: "0x10014" },
      },
      { pc: "0x10014", code: ["7fe00008"], asm: "tw 31,r0,r0", writes: {}, trap: "trap" },
    ]);
  });
});

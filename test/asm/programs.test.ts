import { describe, expect, test } from "vitest";
import { AS, assembled, codeIn, linked } from "../binutils.js";
import { json, lacks, msb0, scratch } from "../support.js";

const hexOf = (bytes) => Buffer.from(bytes).toString("hex");

const PROGRAMS = {
  labels: `
    _start: b end; bl _start
    1: bdnz 1b; beq cr7,1f; b 2f
    1: 2: b 1b; b .+8; b $-4; bcl 20,31,.+4
    .Lnext: a$b: b .Lnext+4; b a$b
    end:`,
  expressions: `
    .quad 1+2*3, 1+2&3, 1|2+4, 1<<4+1, 8>>1*2, -7/2, -7%2, ~0>>60, -(2-5), 6^3, 010, 0b101, 0X1f
    .quad 0xffffffffffffffff/2, 0x1e+2, 'a', '\\n', 3<<63, -0xffffffffffffffff
    li 3,'#'; li 3,';'; li 3,-32768; li 3,0xffff8000; cmplwi 3,-1; lis 3,0xffff; lis 3,-1; ld 3,(8+8)(4); ld 3,-(8)(r4)`,
  halves: `
    x = 0x123456789abcdef0
    lis 3,x@highest; ori 3,3,x@higher; oris 3,3,x@high; ori 3,3,x@l; addi 3,3,x@l
    lis 3,x@highesta; ori 3,3,x@highera; addis 3,3,x@higha
    here: lis 3,(here+0x8000)@ha; lis 3,here@h; lwz 3,here+0x8000@l(3); addi 3,3,here@l+4`,
  constants: `
    .set size, end - begin; .equ twice, 2*size
    begin: li 3,size; li 3,twice; li 3,later
    n = 1; li 3,n; n = n + 1; li 3,n
    later = 7
    end:`,
  registers: `
    add r3,%r4,5; fadd f1,%f2,3; cmpw cr7,r3,r4; cmpw r3,r4; ADD 3,4,5
    bt 4*cr1+eq,.; bf so,.; crnot 4*cr2+gt,lt; isel 3,0,4,4*cr7+un; bnelr+ cr1; blt- 1,.`,
  data: `
    .byte 1,-1,255; .short -2; .word 3; .hword 4; .2byte 5; .long 6,.; .int -7; .4byte 8
    .quad -9; .8byte 10; .llong 11
    .ascii "a;b#c", "\\t\\0\\101\\x41\\"\\\\"; .asciz "é"; .string "/* */"
    .space 3; .skip 2,0xaa; .zero 1; .fill 2,2,0x1234; .fill 3; .fill 1,8,-1; .org 160,0xff`,
  floats: `
    .double 0, -0.0, 1, 0.1, -2.5e+3, 1e-320, 1.7976931348623157e308, .5, 4e10, 9007199254740995
    .float 0.1, 1e-45, 3.4e38; .single -16777215.9`,
  alignment: `
    nop; .align 4; blr; .p2align 3; .byte 1; .align 2; blr; .balign 16,0xee
    blr; .p2align 4,,7; blr; .p2align 4,,15; blr`,
  comments: `
    li 3,1 # li 3,2 /*
    /* li 3,3 */ li 3,/* ; */4 /* li 3,5
    li 3,6 # */; li 3,7`,
  sections: `
    .data; first: .quad 1; last:
    .text; li 3,last-first
    .pushsection .rodata,"a",@progbits; .long 5; .popsection
    li 3,2; .section ".data"; .long 6; .previous; li 3,3`,
};

describe.skipIf(lacks(AS))("a program has the bytes that GNU as and ld give it", () => {
  for (const [name, text] of Object.entries(PROGRAMS)) {
    test.each(["ppc64le", "ppc64"])(`${name}, %s`, (target) => {
      const { bytes, start, end } = assembled(text, target === "ppc64");
      expect(hexOf(bytes.subarray(0, Number(end - start)))).toBe(
        hexOf(codeIn(linked(text, target))),
      );
    });
  }
});

test("a .float is rounded once, not first to a double", async () => {
  const { code } = await json("asm", "-e", ".float 1.00000005960464477539062501");
  expect(code).toEqual(["3f800001"]);
});

describe("sections", () => {
  test("each is kept together, and data follows all code", async () => {
    const { final } = await json(
      "run",
      "-e",
      `.data; a: .byte 1; .section .rodata; b: .byte 2; .data; c: .byte 3
       .lcomm d,4,64; .comm e,8
       .section .text.late; li 6,d@l; li 7,e@l
       .text; li 3,a@l; li 4,b@l; li 5,c@l`,
    );
    expect(final).toEqual({
      r3: "0x20",
      r4: "0x30",
      r5: "0x21",
      r6: "0x40",
      r7: "0x48",
      pc: "0x10014",
    });
  });

  test("a constant may be an offset from the TOC pointer", async () => {
    const { final } = await json(
      "run",
      "-e",
      ".data; .quad 0; a: offset = a@toc; .text; li 3,-offset",
    );
    expect(final.r3).toBe("0x7ff8");
  });

  test("a run starts at _start", async () => {
    expect((await json("run", "-e", "li 3,1; _start: li 4,2")).final).not.toHaveProperty("r3");
  });

  test("a branch goes to a function's local entry, and its address is the global one", async () => {
    const text = "b f; f: li 3,1; li 3,2; .localentry f,.-f; li 4,f@l";
    expect((await json("run", "-e", text)).final).toEqual({ r4: "0x4", pc: "0x10010" });
  });

  test.each([".Lafter", "0b"])(
    "the TOC is found from %s, past a patchable entry",
    async (label) => {
      const text = `_start: nop; nop
      .Lafter: 0: addis 2,12,.TOC.-${label}@ha; addi 2,2,.TOC.-${label}@l
      .localentry _start,.-_start
      addis 3,2,x@toc@ha; lwz 3,x@toc@l(3)
      .data; x: .long 42`;
      expect((await json("run", "-e", text)).final.r3).toBe("0x2a");
    },
  );
});

describe("a fault is named where it is", () => {
  test.each([
    ["add 3,4", "1:1", "add takes RT,RA,RB"],
    ["add 3,,4", "1:7", "an operand is missing"],
    ["add 3,4,32", "1:9", "RB must be from 0 to 31, not 32"],
    ["add 3,4,f5", "1:9", "RB is in GPR, not FPR"],
    ["addi 3,4,r5", "1:10", "SI is a number, not a register"],
    ["li 3,32768", "1:6", "SI must be from -32768 to 32767"],
    ["ld 3,2(4)", "1:6", "DS must be a multiple of 4"],
    ["lq 3,0(6)", "1:4", "must be an even register"],
    ["slwi 3,4,32", "1:10", "n must be from 0 to 31"],
    ["rlwinm 3,4,0,0x101", "1:1", "one run of ones"],
    ["bc+ 20,0,8", "1:1", "no room for a hint"],
    ["beq far; .space 40000; far:", "1:5", "BD must be from -32768 to 32764"],
    ["adx 3,4,5", "1:1", "adx is not an instruction"],
    ["b nowhere", "1:3", "nowhere is not a label"],
    ["b 1f", "1:3", "no label 1: after this"],
    ["a: a:", "1:4", "a is defined twice"],
    ["a: a = 1", "1:4", "a is defined twice"],
    ["a = b; b = a", "1:", "defined in terms of itself"],
    ["a = missing", "1:5", "missing is not a label"],
    ["li 3,1/0", "1:6", "divides by zero"],
    ["li 3,09", "1:6", "09 is not a number"],
    ["li 3,0x10000000000000000*1", "1:6", "does not fit in 64 bits"],
    ["li 3,.@got", "1:6", "@got is not supported"],
    ["li 3,(1", "1:8", "ends too soon"],
    ['.ascii "a;b', "1:8", "unexpected"],
    ["li 3,1'", "1:7", "unexpected"],
    [".byte 256", "1:7", "does not fit in 1 byte"],
    [".float 1e39", "1:8", "does not fit in 4 bytes"],
    [".byte 1; nop", "1:10", "multiple of 4"],
    [".balign 3", "1:9", "not a power of 2"],
    [".space -1", "1:8", "expected a number from 0"],
    ["nop; .org 0", "1:6", "cannot move backwards"],
    [".popsection", "1:1", "no .pushsection"],
    [".macro m a b", "1:1", "this .macro has no .endm"],
    ["nop /* nop", "1:5", "never closed"],
    [".data; a: .text; nop; .space (a>>16)*4", "1:18", "depends on where the sections lie"],
  ])("%s", async (text, place, message) => {
    const { status, out, err } = await msb0("asm", "-e", text);
    expect(err).toContain(`-e:${place}`);
    expect(err).toContain(message);
    expect([status, out]).toEqual([1, ""]);
  });

  test("on every faulty line", async () => {
    const { err } = await msb0("asm", scratch({ "a.s": "foo\nnop\nadd 1\n.byte (" })("a.s"));
    expect(err.match(/a\.s:\d+/g)).toEqual(["a.s:1", "a.s:3", "a.s:4"]);
  });

  test("a program past the limit is refused", async () => {
    const { status, err } = await msb0("asm", "-e", ".space 200000000; .data; .space 200000000");
    expect(err).toContain("larger than 256 MiB");
    expect(status).toBe(2);
  });
});

describe("asm and disasm", () => {
  test.each([[[]], [["--big-endian"]]])("a binary goes there and back %j", async (order) => {
    const path = scratch();
    await msb0("asm", "-e", "mr. 3,4; bdnz .-4", "--format", "binary", "-o", path("a"), ...order);
    expect((await msb0("disasm", path("a"), ...order)).out).toBe("or. r3,r4,r4\nbc 16,0,.-4\n");
  });

  test("a revision that has no .v gets its vectors back with a star", async () => {
    const lines = ["sv.add *r8,r3,*r16", "sv.svstep *r8,r0,5,1"];
    const { code } = await json("asm", "-e", lines.join(";"), "--revision", "2024");
    expect((await json("disasm", "-e", code.join(" "), "--revision", "2024")).asm).toEqual(lines);
  });

  test("a huge program is not printed as words", async () => {
    const { status, err } = await msb0("asm", "-e", ".space 20000000");
    expect([status, err]).toEqual([2, expect.stringContaining("--format binary")]);
  });

  test("--address moves labels", async () => {
    const { code } = await json("asm", "-e", "a: .long a", "--address", "0x2000");
    expect(code).toEqual(["00002000"]);
  });

  test("a word that no line gives stays a word", async () => {
    const { asm } = await json("disasm", "-e", "00000000 7c8302f5");
    expect(asm[0]).toBe(".long 0x00000000");
    expect(asm[1]).toMatch(/^\.long 0x7c8302f5 # popcntw r3,r4/);
  });

  test("disasm names a bad word and a ragged file", async () => {
    expect((await msb0("disasm", "-e", "7c642a1")).err).toContain("eight hexadecimal digits");
    const file = scratch({ a: Uint8Array.of(0, 1, 2, 3, 4) })("a");
    expect((await msb0("disasm", file)).err).toContain("5 bytes");
  });
});

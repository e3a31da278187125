import { describe, expect, test } from "vitest";
import { json, msb0, scratch } from "../support.js";

const assembling = (name, text) => msb0("asm", scratch({ [name]: text })(name));

test.each([
  ["objdump", "a.o:  file format elf64-powerpcle\n\n   0:\t07 00 a0 38 \tli r5,7\n"],
  ["objdump", "  10:\t07 00 a0 38 \tli r5,7\n  14:\t20 00 80 4e \tblr\n"],
  ["a debugger", "=> 0x100000d8 <f+0>:\tli r5,7\n   0x100000dc <f+4>:\tblr\n"],
  ["an assembler", "   1 0000 0700A038 \tli 5,7\n   2 0004 2000804E \tblr\n"],
  ["a hexadecimal dump", "00000000: 0700 a038 2000 804e  ...8 ..N\n"],
  ["this is C", "int twice(int x) {\n  return 2 * x;\n}\n"],
  ["machine code", "38a00007\n4e800020\n"],
])("one message says what a file is: %s", async (kind, text) => {
  const { status, err } = await assembling("a.txt", text);
  expect([status, err.match(/^error.*/gm)]).toEqual([1, [expect.stringContaining(kind)]]);
});

describe("the C preprocessor's lines", () => {
  const CHOICE = "#if WIDE\nli 3,1\n#else\nli 3,2\n#endif\n";

  test.each([
    ["a.S", CHOICE],
    ["a.S", "#define N 3\nnop\n"],
    ["a.S", "#include <asm.h>\nnop\n"],
    ["a.asm", CHOICE],
  ])("are refused in %s (%#)", async (name, text) => {
    const { status, err } = await assembling(name, text);
    expect([status, err]).toEqual([1, expect.stringContaining("needs the C preprocessor")]);
  });

  test("are comments in a .s file, with a warning", async () => {
    const { out, err } = await assembling("a.s", CHOICE);
    expect([out, err]).toEqual(["38600001\n38600002\n", expect.stringMatching(/^warning/)]);
  });

  test("are not confused with comments, or with its output", async () => {
    const text = '# 1 "a.S"\n# if r3 is 0, stop\n# define the loop\n# include the carry\nnop\n';
    expect(await assembling("a.S", text)).toEqual({ status: 0, out: "60000000\n", err: "" });
  });
});

describe("disasm", () => {
  test.each([
    ["0x07,0x00,0xa0,0x38", []],
    ["07 00 a0 38", []],
    ["0x38, 0xa0, 0x0, 0x7", ["--big-endian"]],
  ])("reads %s as bytes", async (text, order) => {
    expect((await json("disasm", "-e", text, ...order)).asm).toEqual(["addi r5,r0,7"]);
  });

  test.each([
    ["38 a0 00", "not a whole number of words"],
    ["0x38a0 0x0007", "halves of words"],
  ])("refuses %s", async (text, message) => {
    const { status, err } = await msb0("disasm", "-e", text);
    expect([status, err]).toEqual([1, expect.stringContaining(message)]);
  });
});

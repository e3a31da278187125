import { describe, expect, it } from "vitest";
import { json, msb0, parseLines, scratch, set } from "../support.js";

const MICROWATT = ["run", "--board", "microwatt"];
const on = (asm: string, ...more: string[]) => msb0(...MICROWATT, "-e", asm, ...more);
const stateAfter = async (asm: string, ...more: string[]) =>
  (await json(...MICROWATT, "-e", asm, ...more)).final;
/** A program whose handler at `vector` ends it. */
const handled = (vector: number, body: string): string =>
  `b 1f; .org ${vector}; attn; .org 0x1000; 1: ${body}; b .`;
const UART = "li 9,0xc0; sldi 9,9,24; ori 9,9,0x2000";

describe("a run on a board", () => {
  it("prints only the console, and not the divisor that shares its address", async () => {
    const setDivisor = "li 3,0x80; stb 3,12(9); li 3,54; stb 3,0(9); li 3,3; stb 3,12(9)";
    const asm = `${UART}; ${setDivisor}; lbz 4,20(9); stbcix 4,0,9; attn; stb 4,0(9)`;
    expect(await on(asm)).toEqual({ status: 0, out: "`", err: "" });
  });

  it("stores to a device once, even after a branch on an undefined bit", async () => {
    const asm = `${UART}; divd. 4,3,3; beq 1f; nop; 1: li 3,'x'; stb 3,0(9)`;
    expect((await on(asm)).out).toBe("x");
  });

  it("takes a raw image", async () => {
    const path = scratch();
    const asm = ["-e", `${UART}; li 3,'x'; stb 3,0(9); attn`, "--format", "binary"];
    await msb0("asm", "--board", "microwatt", ...asm, "-o", path("image.bin"));
    expect(await msb0(...MICROWATT, path("image.bin"))).toEqual({ status: 0, out: "x", err: "" });
    expect((await msb0("run", path("image.bin"))).err).toContain("a raw image needs --board");
  });

  it("has the same time in both engines", async () => {
    const asm = `b 1f; .org 0x900; mftb 5; mfsrr0 6; attn
      1: li 3,5000; mtdec 3; li 3,-1; mtmsrd 3,1; 2: addi 4,4,1; addi 7,7,2; b 2b`;
    const final = await stateAfter(asm, "--engine", "reference");
    expect(final).toMatchObject({ r4: "0x682", r5: "0x138b", r6: "0x91c" });
    expect(await stateAfter(asm, "--engine", "compiled")).toEqual(final);
  });

  it("lets wait pass the time until the decrementer", async () => {
    const asm = handled(0x900, "lis 3,0x7000; mtdec 3; li 3,-1; mtmsrd 3,1; wait");
    expect(await stateAfter(asm)).toMatchObject({ srr0: "0x1014", tb: "0x70000004" });
  });

  it.each([
    ["lwarx 3,0,4", "r4=0x2002", 0x600, { dar: "0x2002", srr0: "0x1000" }],
    ["ld 3,0(4)", "r4=-8 msr=0x9000000000001001", 0x200, { srr1: "0x9000000000001001" }],
    ["mtfsb0 3", "", 0x800, { srr0: "0x1000" }],
    ["sv.fmr 3,4", "maxvl=1 vl=1", 0x800, { svsrr0: "0x204000000000000" }],
    ["lmw 30,0(0)", "", 0xe40, { heir: "0xbbc00000", hsrr0: "0x1000" }],
    ["mfspr 3,4", "", 0xe40, { hsrr0: "0x1000" }],
    ["scv 1", "", 0x17020, { lr: "0x18004", ctr: "0x9000000000000001" }],
    ["li 3,-1; mtmsrd 3,1", "external=1 dec=99", 0x500, { srr0: "0x1008" }],
    ["stw 3,6(4)", "r4=0x2000 dawr0=0x2008 dawrx0=0x44", 0x300, { dar: "0x2008" }],
    ["nop; nop", "ciabr=0x1007", 0xd00, { srr0: "0x1008", srr1: "0x9000000040100001" }],
  ])("%s with %s interrupts", async (body, settings, vector, saved) => {
    const asm = vector > 0x1000 ? handled(vector, body).replace("0x1000", "0x18000") : undefined;
    const final = await stateAfter(asm ?? handled(vector, body), ...set(settings));
    expect(final).toMatchObject({ ...saved, pc: `0x${vector.toString(16)}` });
  });

  it("follows MSR into 32-bit and big-endian modes", async () => {
    const asm = "li 3,0x100; mtsrr0 3; li 3,0; mtsrr1 3; rfid; .org 0x100; .long 0x20000";
    expect(await stateAfter(asm)).toMatchObject({ mode32: "0x1", bigendian: "0x1", pc: "0x100" });
    expect(await stateAfter("mfmsr 3", "--set", "mode32=1")).toMatchObject({
      r3: "0x1000000000000001",
    });
  });

  it("traces an interrupt with all that it wrote", async () => {
    const { out } = await on(handled(0xc00, "sc"), "--trace-format", "jsonl");
    expect(parseLines(out)[1]).toEqual({
      pc: "0x1000",
      code: ["44000002"],
      asm: "sc 0",
      writes: {
        msr: "0x9000000000000001",
        srr0: "0x1004",
        srr1: "0x9000000000000001",
        pc: "0xc00",
      },
      trap: "system-call",
    });
  });

  it.each([
    ["mfmsr 3; ori 3,3,0x10; mtmsrd 3", /unsupported \(there is no MMU.* at 0x8/],
    ["li 4,-8; ld 3,0(4)", /storage \(the board has nothing at 0xfffffffffffffff8\) at 0x4/],
    ["lis 4,0x4000; mtctr 4; bctr", /the board has no memory at 0x40000000/],
    ["nop; .long 0x10000484; nop", /VMX or VSX .*no handler at 0xe40\) at 0x4/],
    ["sc; nop", /system-call \(there is no handler at 0xc00\) at 0x0/],
    ["trap; .org 0x700; b .", /trap: trap \(there is no handler at 0x700\) at 0x0/],
  ])("says why %s cannot go on", async (asm, message) => {
    expect(await on(asm)).toMatchObject({ status: 1, err: expect.stringMatching(message) });
  });

  it("ends a program that waits for ever", async () => {
    const { status, err } = await on("nop; b .");
    expect([status, err]).toEqual([0, expect.stringContaining("waits for ever at 0x4")]);
  });
});

describe("a board's file", () => {
  const run = (board: string, asm = "nop") =>
    msb0("run", "--board", scratch({ "b.yaml": `format: 1\n${board}` })("b.yaml"), "-e", asm);
  const MEMORY = "memory: [{ at: 0, size: 0x1000 }]";

  it("gives a console, an exit and a start", async () => {
    const board = `board: { ${MEMORY}, load: 0x100, console: { at: 0x2000 }, exit: { at: 0x2008 } }`;
    const asm = "bl 1f; 1: mflr 3; srdi 3,3,2; stb 3,0x2000(0); li 3,7; std 3,0x2008(0); trap";
    expect(await run(board, asm)).toEqual({ status: 7, out: "A", err: "" });
  });

  it("extends another, with a device in pseudocode", async () => {
    const board = `
board:
  extends: microwatt
  devices: { sum: { at: 0x20000000, size: 8, load: total, store: add_up } }
registers: { TOTAL: { width: 8 } }
functions:
  total(offset, size): return TOTAL
  add_up(offset, value): TOTAL <- TOTAL + value`;
    const asm = `${UART}; lis 8,0x2000; li 3,33; stb 3,0(8); stb 3,0(8); lbz 3,0(8); stb 3,0(9)`;
    expect((await run(board, asm)).out).toBe("B");
  });

  it.each([
    ["registers: {}", "has a section named board"],
    ["board: {}", "a board needs its memory"],
    ["board: { extends: microwat }", "did you mean microwatt"],
    ["board: { extends: b.yaml }", "extend each other"],
    ["board: { memory: [{ at: -1, size: 1 }] }", "an address has 64 bits"],
    [`board: { ${MEMORY}, console: { at: 8 } }`, "console lies in the board's memory"],
    [`board: { ${MEMORY}, state: { mrs: 1 } }`, "mrs is not part of the state"],
    [`board: { ${MEMORY}, load: 0x1000 }`, "needs memory from 0x1000"],
    [`board: { ${MEMORY}, devices: { d: { at: 0x2000, size: 1, load: f } } }`, "f is not a"],
  ])("refuses %s", async (board, message) => {
    const { status, err } = await run(board);
    expect([status > 0, err]).toEqual([true, expect.stringContaining(message)]);
  });
});

describe("without a board", () => {
  it.each([
    [
      ".long 0x10000484",
      "0x10000484 is a VMX or VSX instruction, and msb0 has none: give gcc -mno",
    ],
    [".long 0x7c001e99", "VMX or VSX"],
    [".long 0xf4000001", "VMX or VSX"],
    [".long 0x7c6000a6", "is a privileged instruction, which needs --board"],
    ["mfspr 3,272", "SPR 272 is not implemented"],
    ["li 0,45; sc", "r0 asks for Linux call 45"],
  ])("%s names the cause", async (asm, message) => {
    const { status, err } = await msb0("run", "-e", asm);
    expect([status, err]).toEqual([1, expect.stringContaining(message)]);
  });
});

import { describe, expect, test } from "vitest";
import { loadIsa } from "../../src/index.js";
import { json, lacks, msb0, scratch, set, shared, sharedVectors } from "../support.js";

const isa = await loadIsa();

describe.skipIf(lacks("shared"))("the shared SVP64 vectors", () => {
  test.each([
    ["drafts", 296],
    ["peer", 598],
    ["encodings", 310],
  ])("svp64-%s pass", async (name, total) => {
    expect(await json("verify", shared("vectors", `svp64-${name}.jsonl`))).toEqual({
      total,
      passed: total,
      failures: [],
    });
  });

  test("every encoding disassembles to a line that assembles back", async () => {
    const code = sharedVectors("svp64-encodings").flatMap((vector) => vector.code);
    const { asm } = await json("disasm", "-e", code.join(" "));
    expect(asm.filter((line) => !line.startsWith("sv."))).toEqual([]);
    expect((await json("asm", "-e", asm.join("\n"))).code).toEqual(code);
  });
});

const [ONE, TWO, THREE] = ["0x3ff0000000000000", "0x4000000000000000", "0x4008000000000000"];
const BYTES = { mem: { "0x2ffd": "010203" } };
const WORDS = { r4: 0x2000, mem: { "0x2000": "0180ff7f0300040005000600" } };
const faults = [["0x3000", "0x3fff"]];
const anyStatus = { fpscr: -1 };

/** The instruction, the state before, what changes, and further keys of the vector. */
const CASES = {
  "floating point": [
    [
      "sv.fadd f8.v,f16.v,f24",
      { vl: 2, f16: ONE, f17: TWO, f24: ONE },
      { f8: TWO, f9: THREE, fpscr: 0x4000 },
    ],
    [
      "sv.fadd/ew=32/sw=32 f8.v,f16.v,f24.v",
      { vl: 2, f16: "0x400000003f800000", f24: "0x3f8000003f800000" },
      { f8: "0x4040000040000000", fpscr: 0x4000 },
    ],
    [
      "sv.fmul/ew=16/sw=16 f8.v,f16.v,f24",
      { vl: 3, f8: -1, f16: "0xc00042003c00", f24: 0x4000 },
      { f8: "0xffffc40046004000", fpscr: 0x8000 },
    ],
    ["sv.fmr/sw=16 f8.v,f16.v", { vl: 2, f16: "0x42003c00" }, { f8: ONE, f9: THREE }],
    [
      "sv.fmr./ew=16 f8.v,f16.v",
      { vl: 2, f16: ONE, f17: "0x3ff0000000000001" },
      { f8: "0x3c003c00", cr9: 8 },
      { ignore: anyStatus },
    ],
    [
      "sv.fadds/ew=32/sw=32 f8.v,f16.v,f24.v",
      { vl: 1, f16: "0x3f800000", f24: "0x38000000" },
      { f8: "0x3f800000" },
      { ignore: anyStatus },
    ],
    [
      "sv.fadd./sats/ew=16/sw=16 f8.v,f16.v,f16.v",
      { vl: 3, f16: "0x3c00fbff7bff" },
      { f8: "0x4000fbff7bff", cr8: 9, cr9: 9, cr10: 8 },
      { ignore: anyStatus },
    ],
    [
      "sv.fsub/satu f8.v,f16.v,f24",
      { vl: 2, f8: 1, f16: ONE, f17: THREE, f24: TWO },
      { f8: 0, f9: ONE },
      { ignore: anyStatus },
    ],
    [
      "sv.fsub/ff=ne f8.v,f16.v,f24",
      { vl: 3, f16: THREE, f17: TWO, f24: TWO, f9: 7 },
      { f8: ONE, vl: 1, fpscr: 0x4000 },
    ],
    [
      "sv.fcmpu/sw=32 cr8.v,f16.v,f24",
      { vl: 2, f16: "0x400000003f800000", f24: "0x40000000" },
      { cr8: 8, cr9: 2, fpscr: 0x2000 },
    ],
    [
      "sv.lfs/ew=32 f8.v,0(r4)",
      { vl: 2, r4: 0x2000, mem: { "0x2000": "0000803f00000040" } },
      { f8: "0x400000003f800000" },
    ],
    [
      "sv.lfs/ew=32 f8.v,0(r4)",
      { vl: 2, r4: 0x2000, mem: { "0x2000": "0100807f0100c0ff" } },
      { f8: "0xffc000017f800001" },
    ],
    [
      "sv.lfs/ew=16 f8.v,0(r4)",
      { vl: 2, r4: 0x2000, mem: { "0x2000": "0100807f0020807f" } },
      { f8: "0x7c017e00" },
    ],
    ["sv.stfd/sw=16 f8.v,0(r4)", { vl: 1, r4: 0x2000, f8: 0x3c00 }, { mem: { "0x2006": "f03f" } }],
    ["sv.fadd/ew=8 f8.v,f16.v,f24.v", { vl: 1 }, {}, { trap: "illegal-instruction" }],
  ],
  "loads and stores": [
    [
      "sv.lbz/lf r8.v,0(r4)",
      { vl: 8, r4: 0x2ffd, ...BYTES },
      { r8: 1, r9: 2, r10: 3, vl: 3 },
      { faults },
    ],
    [
      "sv.lbz/ff=ne/els r8.v,2(r4)",
      { vl: 8, r4: 0x2ffd, ...BYTES },
      { r8: 1, r9: 3, vl: 2 },
      { faults },
    ],
    ["sv.lbz/lf r8.v,0(r4)", { vl: 8, r4: 0x3000 }, { pc: 0x10000 }, { faults, trap: "storage" }],
    [
      "sv.lbz r8.v,0(r4)",
      { vl: 8, r4: 0x2ffe, ...BYTES },
      { r8: 2, r9: 3, srcstep: 2, dststep: 2, pc: 0x10000 },
      { faults, trap: "storage" },
    ],
    [
      "sv.stb/lf r8.v,0(r4)",
      { vl: 4, r4: 0x2fff, r8: 9 },
      { vl: 1, mem: { "0x2fff": "09" } },
      { faults },
    ],
    ["sv.lbz/lf r8.v,0(r4.v)", { vl: 2 }, {}, { trap: "illegal-instruction" }],
    ["sv.lbz/els r8.v,0(r4)", { vl: 3, ...WORDS }, { r8: 1, r9: 1, r10: 1 }],
    ["sv.lbzx r8.v,r4,r16.v", { vl: 2, r16: 4, r17: 1, ...WORDS }, { r8: 3, r9: 0x80 }],
    ["sv.lbzx/els r8.v,r4,r5", { vl: 3, r5: 4, ...WORDS }, { r8: 1, r9: 3, r10: 5 }],
    [
      "sv.lbzx/sea/sw=8 r8.v,r5,r16.v",
      { vl: 2, r5: 0x2004, r16: 0x02fc, ...WORDS },
      { r8: 1, r9: 4 },
    ],
    [
      "sv.lhzu r8.v,2(r16.v)",
      { vl: 2, r16: 0x2002, r17: 0x2006, ...WORDS },
      { r8: 3, r9: 5, r16: 0x2004, r17: 0x2008 },
    ],
    [
      "sv.stbu r8.v,1(r16.v)",
      { vl: 2, r8: 1, r9: 2, r16: 0x2000, r17: 0x2001 },
      { r16: 0x2001, r17: 0x2002, mem: { "0x2001": "0102" } },
    ],
    ["sv.lha/sats/ew=8 r8.v,0(r4)", { vl: 3, ...WORDS }, { r8: 0x037f80 }],
    [
      "sv.stb/satu r8.v,0(r4)",
      { vl: 2, r4: 0x2000, r8: 300, r9: 7 },
      { mem: { "0x2000": "ff07" } },
    ],
    ["sv.stb r8,0(r4)", { vl: 4, r4: 0x2000, r8: 5 }, { mem: { "0x2000": "05" } }],
    ["sv.lhz/vec2/m=r3 r8.v,0(r4)", { vl: 3, r3: 4, ...WORDS }, { r12: 5, r13: 6 }],
    [
      "sv.lbz/lf/sm=r3 r8.v,0(r4)",
      { vl: 4, r3: 8, r4: 0x2ffd },
      { srcstep: 3 },
      { faults, trap: "storage" },
    ],
    ["sv.lhzu/vec2 r8.v,0(r4)", { vl: 1, ...WORDS }, { r8: 0x8001, r9: 0x7fff, r4: 0x2002 }],
    ["sv.ldu r4,8(r4)", { vl: 1 }, {}, { trap: "illegal-instruction" }],
    ["sv.lhzu r36,4(r4)", { vl: 1, ...WORDS }, { r36: 3, r4: 0x2004 }],
    ["sv.ld/sw=32 r8.v,0(r4)", { vl: 1 }, {}, { trap: "illegal-instruction" }],
  ],
  "setvl and svstep": [
    [
      "setvl 0,0,4,1,1,1; 1: sv.add r8.v,r8.v,r3; addi 3,3,1; svstep.; bns 1b",
      { r3: 1 },
      { r3: 5, r8: 1, r9: 2, r10: 3, r11: 4, vl: 4, maxvl: 4, cr0: 1 },
    ],
    ["setmvli 8; setvli r3,20; getvl r4", {}, { r3: 8, r4: 8, vl: 8, maxvl: 8 }],
    ["setvl. 3,4,8,0,1,1", { r3: 1, vl: 2 }, { r3: 0, vl: 0, maxvl: 8, cr0: 2 }],
    ["setvl 3,4,8,0,1,1", { r4: -1 }, { r3: 8, vl: 8, maxvl: 8 }],
    ["setvl 0,0,65,0,1,1", {}, {}, { trap: "illegal-instruction" }],
    ["mfspr 3,704; mtspr 704,4", { vl: 1, r4: 1 }, { r3: 1n << 50n, vl: 0, vfirst: 1 }],
  ],
  "packing clears an element at the first result that is kept": [
    ["sv.crrweird/pr=ne r3,cr8.v,1,8,8", { vl: 4, cr9: 8, cr11: 8, r3: 0xf0 }, { r3: 0b1010 }],
    ["sv.crrweird/pr=ne r3,cr8.v,1,8,8", { vl: 4, r3: 0xf0 }, {}],
    [
      "sv.crrweird/pr=ne/sm=r10 r3,cr8.v,1,8,8",
      { vl: 4, r10: 0b1010, cr8: 8, cr10: 8, cr11: 8, r3: 0xf0 },
      { r3: 0b10 },
    ],
    [
      "sv.crrweird./pr=gt/sw=16 r4.v,cr8.v,1,8,8",
      { vl: 6, cr8: 8, cr10: 8, r4: 0xf0, r5: 0xf0 },
      { r4: 0b101, cr8: 4 },
    ],
    [
      "sv.crrweird/sm=r10 r3,cr8.v,1,8,8",
      { vl: 2, vfirst: 1, srcstep: 1, dststep: 1, r10: 0b10, cr9: 8, r3: 0xf0 },
      { r3: 0b10 },
    ],
  ],
  limits: [
    [
      "sv.add r126.v,r0,r1",
      { vl: 3, r1: 1 },
      { r126: 1, r127: 1, srcstep: 2, dststep: 2 },
      { trap: "illegal-instruction" },
    ],
    ["sv.madded r126.v,r4,r4,r4", { vl: 1, maxvl: 4, r4: 3 }, {}, { trap: "illegal-instruction" }],
    ["sv.addi/vec2 r8.v,r8.v,1", { vl: 2, substep: 2 }, {}, { trap: "illegal-instruction" }],
    ...["sv.mtspr 704,r4", "sv.mtspr/mr 704,r4.v", "sv.mtspr/vec2 704,r4.v"].map((asm) => [
      asm,
      { vl: 2, r4: -1 },
      {},
      { trap: "illegal-instruction" },
    ]),
    ["sv.mtspr/mr 9,r4.v", { vl: 2, r4: 1, r5: 2 }, { ctr: 2 }],
    ["sv.add r8.v,r0,r1", { vl: 65 }, {}, { trap: "illegal-instruction" }],
    [".long 0x05400020; maddld 1,2,3,4", { vl: 1 }, {}, { trap: "illegal-instruction" }],
    [".long 0x05400007; add 1,2,3", { vl: 1 }, {}, { trap: "illegal-instruction" }],
    [".long 0x05400000; sc", { vl: 1 }, {}, { trap: "illegal-instruction" }],
    [".long 0x05400000; lmw 3,0(4)", { vl: 1 }, {}, { trap: "illegal-instruction" }],
    ["sv.cmpi/pr=eq cr8.v,1,r8.v,0", { vl: 1 }, {}, { trap: "illegal-instruction" }],
  ],
  "sub-vectors and interrupts": [
    [
      "sv.addi/vec3 r8.v,r16.v,1",
      { vl: 2 },
      { r8: 1, r9: 1, r10: 1, r11: 1, srcstep: 1, dststep: 1, substep: 1, pc: 0x10000 },
      { elements: 4 },
    ],
    ["sv.addi r8.v,r16.v,1; li 3,1", { vl: 2 }, { r8: 1, r9: 1, pc: 0x10008 }, { elements: 2 }],
    ["sv.add./vec2 r8.v,r16.v,r24.v", { vl: 1, r16: 1 }, { r8: 1, cr8: 6 }],
    [
      "sv.addo./vec2 r8.v,r16.v,r24.v",
      { vl: 2, r16: 1, r18: 1, r19: 1 },
      { r8: 1, r10: 1, r11: 1, cr9: 4 },
    ],
    [
      "sv.add./vec2/ff=ge r8.v,r16.v,r24.v",
      { vl: 2, r16: 1, r17: 2, r18: 3, r19: -1 },
      { r8: 1, r9: 2, cr8: 4, vl: 1 },
    ],
    ["sv.addi/vec3/ff=ne r9.v,r8.v,1", { vl: 1, r8: 1 }, { r9: 2, r10: 3, r11: 4 }],
    ["sv.addi/vec3/ff=ne r9.v,r8.v,1", { vl: 1, r8: -3, r9: 7, r10: 7 }, { vl: 0 }],
    ["sv.addi/vec2/pr=ne r9.v,r8.v,1", { vl: 2, r8: -2, r9: 7, r10: 7 }, { r11: 8, r12: 9 }],
    ["sv.madded/vec3/ew=32/sw=32 r8,r4,r4,r4", { vl: 1, r9: -1, r11: -1 }, { r9: 0, r11: 0 }],
    ["sv.addi/vec3/ew=8/sw=8 r8,r16,1", { vl: 2, r8: -1, r16: 0x04030201 }, { r8: 0x040302 }],
    [
      "sv.crand/m=r3/snz cr8.v.eq,cr16.v.eq,cr24.v.eq",
      { vl: 2, r3: 1, cr8: 3 },
      { cr8: 1, cr9: 2 },
    ],
  ],
};

describe.each(Object.entries(CASES))("%s", (_title, cases) => {
  test.each(
    cases.map(([name, initial, final, more]) => ({ name, asm: [name], initial, final, ...more })),
  )("$name", (vector) => {
    expect(isa.verify([vector]).failures).toEqual([]);
  });
});

test.each([
  ["sv.bc/all 12,cr8.v.eq,64", { vl: 2, vfirst: 1 }, "pc"],
  ["sv.mfcrrweird r3,cr8.v,15,15", { vl: 17 }, "r3"],
  ["sv.cmpi/m=eq cr32.v,1,r8.v,0", { vl: 1, cr32: 2 }, "cr32"],
])("%s is reported as undefined", (asm, initial, key) => {
  expect(Object.keys(isa.run(asm, { initial, maxSteps: 1 }).ignore)).toEqual([key]);
});

test.each([
  ["sv.add/ff=lt r8.v,r8.v,r8.v", "/ff=lt has no encoding for sv.add"],
  ["sv.add./ff=eq/vli r8.v,r8.v,r8.v", "/vli has no encoding for sv.add."],
  ["sv.add/satu/pr=eq r8.v,r8.v,r8.v", "cannot be encoded together with /satu"],
  ["sv.add/mr/dz r8,r8,r8.v", "/dz has no encoding for sv.add together with /mr"],
  ["sv.add/svm r8.v,r8.v,r8.v", "needs /vec2"],
  ["sv.add/sm=r3 r8.v,r8.v,r8.v", "sv.add cannot take /sm=r3"],
  ["sv.addi/sm=r3/dm=eq r8.v,r8.v,1", "cannot be encoded together"],
  ["sv.add/m=r31 r8.v,r8.v,r8.v", "/m= takes 1<<r3 r3"],
  ["sv.add/ew=8/EW=16 r8.v,r8.v,r8.v", "give /ew= once"],
  ["sv.add/ew=8. r8.v,r8.v,r8.v", "the dot goes before the qualifiers"],
  ["sv.add/all r8.v,r8.v,r8.v", "only a branch has it"],
  ["sv.cmpi/ew=8 cr8.v,1,r8.v,0", "uses these bits for its modes"],
  ["sv.maddld r9.v,r8,r8,r8", "are r8.v and r10.v"],
  ["sv.cmpi cr60,1,r8,0", "is cr31"],
  ["sv.addi r8,r8,5.v", "not a register"],
  ["sv.sc", "no register operand"],
  ["add r8.v,r8,r8", "write sv.add"],
])("%s is refused, with the reason", async (asm, reason) => {
  const { status, err } = await msb0("asm", "-e", asm);
  expect([status, err]).toEqual([1, expect.stringContaining(reason)]);
});

test.each([
  ["sv.add *r8,*16,r5.s", "sv.add r8.v,r16.v,r5"],
  ["SV.ADD./SEW=8/PM=GT/M=NL R8.V,8,8", "sv.add./m=ge/sw=8/pr=gt r8.v,r8,r8"],
  ["sv.ori/sm=EQ r5,r0,1", "sv.ori/m=eq r5,r0,1"],
  ["sv.add/mrr r8,r8,r9.v", "sv.add/rg r8,r8,r9.v"],
  ["sv.mr r8.v,r9.v", "sv.or r8.v,r9.v,r9.v"],
  ["sv.beq/~ALL/snz/vsbi/cti cr8.v,.+8", "sv.bc/vsbi/cti/snz 12,cr8.v.eq,.+8"],
])("%s is %s", async (written, shown) => {
  const { code } = await json("asm", "-e", written);
  expect((await json("disasm", "-e", code.join(" "))).asm).toEqual([shown]);
});

test("a draft's element cannot change the length of its own loop", async () => {
  const page = scratch({ "p.md": "    grow: RT,RA\n\n    RT <- (RA)\n    VL <- 100\n" })("p.md");
  const options = [...set("vl=2 r8=1"), "--spec", page, "--json"];
  const { final, trap } = JSON.parse(
    (await msb0("run", "-e", "sv.grow r4.v,r8.v", ...options)).out,
  );
  expect({ final, trap }).toEqual({ final: { pc: "0x10000" }, trap: "illegal-instruction" });
});

describe("a core's profile", () => {
  const trapUnder = async (profile, asm, settings) =>
    JSON.parse((await msb0("run", "-e", asm, ...set(settings), "--profile", profile, "--json")).out)
      .trap;

  test.each([
    ["sv.addi r5,r0,1", "vl=4", "illegal-instruction"],
    ["sv.addi r5,r0,1", "vl=1", undefined],
    ["sv.addi/ew=8 r5,r0,1", "vl=1", "illegal-instruction"],
    ["sv.ori/sm=EQ r5,r0,1", "vl=1", undefined],
    ["addi r5,r0,1", "vl=4", undefined],
  ])("%s with %s on a scalar core", async (asm, settings, trap) => {
    expect(await trapUnder("examples/scalar-core.yaml", asm, settings)).toBe(trap);
  });

  test("names instructions, prefixes and single qualifiers, and refuses what it does not know", async () => {
    const lacking = (text) => `format: 1\nlacks: { ${text} }\n`;
    const path = scratch({
      "a.yaml": lacking("instructions: [mulld], qualifiers: [ew=8, mr]"),
      "b.yaml": lacking("prefixes: [sv.]"),
      "c.yaml": lacking("qualifiers: [satt]"),
    });
    const programs = [
      "mulldo. 3,4,5",
      "sv.mulld 3,4,5",
      "sv.add/ew=8 3,4,5",
      "sv.add/rg 3,4,5",
      "sv.add/ew=16 3,4,5",
    ];
    const traps = await Promise.all(programs.map((asm) => trapUnder(path("a.yaml"), asm, "vl=1")));
    expect(traps.map(Boolean)).toEqual([true, true, true, true, false]);
    expect(await trapUnder(path("b.yaml"), "sv.add 3,4,5", "")).toBe("illegal-instruction");
    expect((await msb0("run", "-e", "nop", "--profile", path("c.yaml"))).err).toMatch(
      /c\.yaml:2:23[^]*did you mean sat/,
    );
  });
});

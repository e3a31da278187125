// What upstream's vectors leave out, above all where its simulator has a fault.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { json, msb0, parseLines, scratch } from "../support.js";
import { bitsOf, isa } from "./support.js";

const ONE = bitsOf(1);
const BYTES = { r12: 0x2000, mem: { "0x2000": "01020003" } };
const anyStatus = { ignore: { fpscr: -1 } };

/** The instruction, the state before, what changes, and further keys of the vector. */
const CASES = {
  "CR operations": [
    ["sv.crandc/mr 0,*16,0", { vl: 2, cr5: 8 }, { cr0: 8 }],
    ["sv.crandc/mrr 0,*16,0", { vl: 2, cr4: 8 }, { cr0: 8 }],
    ["sv.cmpi/w=8 *0,1,*8,0", { vl: 2, r8: 0x01ff }, { cr0: 8, cr1: 4 }],
    ["sv.cmpli/sw=16 *8,1,*8,1", { vl: 2, r8: 0x0001ffff }, { cr8: 4, cr9: 2 }],
    ["sv.cmpi/ff=eq/zz/w=8 *0,1,*8,1", { vl: 3, r8: 0x0102 }, { cr0: 4, cr1: 2, vl: 1 }],
    ["sv.cror/ff=RC1 *0,*16,*16", { vl: 3, cr1: 8, cr4: 8 }, { cr0: 8, cr1: 0, vl: 1 }],
    ["sv.cror/ff=~RC1/vli *0,*16,*16", { vl: 3, cr5: 8 }, { cr1: 8, vl: 2 }],
    ["sv.cmpi/m=r3 *0,1,*8,0", { vl: 2, r3: 2 }, { cr1: 2 }],
    ["sv.crternlogi *0,*16,*32,0x08", { vl: 2, cr0: 8, cr1: 8, cr4: 8 }, { cr0: 0 }],
    ["sv.crfternlogi *0,*4,*8,0x08,15", { vl: 2, cr0: 15, cr4: 8 }, { cr0: 7 }],
  ],
  memory: [
    [
      "sv.stbu/pi 5,1(12)",
      { vl: 3, r5: 7, r12: 0x2000 },
      { r12: 0x2003, mem: { "0x2000": "070707" } },
    ],
    ["sv.stb 5,0(12)", { vl: 3, r5: 7, r12: 0x2000 }, { mem: { "0x2000": "07" } }],
    ["sv.lbzu/pi *8,-1(12)", { vl: 2, ...BYTES, r12: 0x2001 }, { r8: 2, r9: 1, r12: 0x1fff }],
    [
      "sv.lbzu/pi/lf *8,1(12)",
      { vl: 4, ...BYTES },
      { r8: 1, r9: 2, r12: 0x2002, vl: 2 },
      { faults: [["0x2002", "0x2fff"]] },
    ],
    [
      "sv.lbz/ff=RC1 *8,0(12)",
      { vl: 4, ...BYTES },
      { r8: 1, r9: 2, cr0: 4, cr1: 4, cr2: 2, vl: 2 },
    ],
    ["sv.lbzx/els *8,12,13", { vl: 2, r13: 3, ...BYTES }, { r8: 1, r9: 3 }],
    ["sv.lbzx/sea/sw=8 *8,12,*14", { vl: 2, ...BYTES, r12: 0x2001, r14: 0x02ff }, { r8: 1, r9: 3 }],
    [
      "svshape2 1,0,1,2,0,0; sv.stb *8,0(12)",
      { vl: 2, r8: 5, r9: 6, r12: 0x2000 },
      { mem: { "0x2001": "0506" } },
      { ignore: { svstate: -1, svshape0: -1 } },
    ],
  ],
  arithmetic: [
    ["sv.add/sats/w=8 *4,*8,*8", { vl: 2, r8: 0x7f01 }, { r4: 0x7f02 }],
    [
      "sv.add./ff=eq/vli *4,*8,*8",
      { vl: 3, r8: 1, r5: 9 },
      { r4: 2, r5: 0, cr0: 4, cr1: 2, vl: 2 },
    ],
    ["sv.addi 4,*8,1", { vl: 2, r8: 1, r9: 5 }, { r4: 2 }],
    ["sv.addi/w=8 4,*8,1", { vl: 1, r4: -1 }, { r4: 1 }],
    ["sv.andi. *4,*8,1", { vl: 2, r8: 1 }, { r4: 1, cr0: 4, cr1: 2 }],
    ["sv.subf/mrr/m=r3 4,4,*8", { vl: 3, r3: 0b011, r8: 5, r9: 3, r10: 9 }, { r4: 2 }],
    [
      "sv.maddedu *4,*8,12,*16",
      { vl: 2, r8: -1, r9: -1, r12: 3 },
      { r4: -3, r5: -3, r16: 2, r17: 2 },
    ],
    ["sv.maddedu/w=32 *4,*8,12,13", { vl: 2, r8: -1, r12: 3 }, { r4: -3, r13: 2 }],
    ["sv.bmask *4,*8,*0,9,0", { vl: 1, r8: 0x68, r0: 0xf0 }, { r4: 0x20 }],
    ["sv.bmask *4,*8,0,9,0", { vl: 1, r8: 0x68, r0: 0xf0 }, { r4: 8 }],
    ["sv.absds/w=8 *4,*8,*12", { vl: 2, r8: 0x0106, r12: 0xff01 }, { r4: 0x0205 }],
    ["sv.fmvis *4,0x3f80", { vl: 2 }, { f4: ONE, f5: ONE }],
    ["sv.ffmsubs *4,8,9", { vl: 1, f4: ONE, f8: ONE }, { f5: bitsOf(-1) }, anyStatus],
  ],
  branches: [
    ["sv.bclr 12,*2", { vl: 2, cr0: 2, lr: 0x400 }, { pc: 0x400 }],
    ["sv.bcl 12,*2,64", { vl: 2, cr1: 2 }, { pc: 0x10040, lr: 0x10008 }],
    ["sv.bcl 12,*2,64", { vl: 2 }, { pc: 0x10008 }],
    ["sv.bcl/lru 12,*2,64", { vl: 2 }, { pc: 0x10008, lr: 0x10008 }],
    ["sv.bc/all/m=r3 12,*2,64", { vl: 3, r3: 0b010, cr1: 2 }, { pc: 0x10040 }],
    ["sv.bc/all/m=r3/sz 12,*2,64", { vl: 2, r3: 0b10, cr1: 2 }, { pc: 0x10008 }],
    ["sv.bc/all/m=r3/snz 12,*2,64", { vl: 2, r3: 0b10, cr1: 2 }, { pc: 0x10040 }],
  ].map((row) => [...row, { steps: 1 }]),
  SVSTATE: [
    ["svstep 3,0,6,1", { vl: 2, vfirst: 1, srcstep: 1, dststep: 1 }, { r3: 1 }],
    ["svstep 3,0,2,1", { vl: 2, svshape0: 0x04000030 }, { r3: 3 }],
    ["mfspr 3,704", { vl: 1 }, { r3: 0x0204000000000000n }],
    [
      "svremap 1,0,0,0,0,0,0; sv.mr *4,*8; sv.mr *12,*8",
      { vl: 2, r8: 1, r9: 2, svshape0: 0x04000100 },
      { r4: 3, r5: 3, r12: 1, r13: 2 },
      { ignore: { svstate: -1 } },
    ],
    [
      "svshape 4,1,1,7,0; svremap 11,0,1,0,0,0,0; sv.add/m=r3 *8,*8,*8",
      { r3: 0b1010, r8: 1, r9: 2, r10: 4, r11: 8 },
      { r9: 10 },
      { ignore: { svstate: -1, svshape0: -1, svshape1: -1 } },
    ],
  ],
};

describe.each(Object.entries(CASES))("%s", (_title, cases) => {
  test.each(
    cases.map(([name, initial, final, more]) => ({
      name,
      asm: [name],
      initial: { maxvl: initial.vl ?? 0, ...initial },
      final,
      ...more,
    })),
  )("$name", (vector) => {
    expect(isa.verify([vector]).failures).toEqual([]);
  });
});

test.each([
  ["sv.crnand/m=lt/zz *19,*16,0", []],
  ["sv.cmpi/m=ge *0,1,*8,0", []],
  ["sv.mcrf/m=ge *8,*0", ["cr8", "cr9"]],
  ["fdmadds 1,2,3", []],
])("%s leaves %j undefined", (asm, keys) => {
  const initial = { maxvl: 6, vl: 6, f1: bitsOf(1.1) };
  expect(Object.keys(isa.run(asm, { initial }).ignore ?? {})).toEqual(keys);
});

test.each([
  ["sv.add/ew=8 *8,*8,*8", "write /dw="],
  ["sv.add/mrp *8,*8,*8", "svshape"],
  ["sv.add./pr=eq *8,*8,*8", "no pred-result"],
  ["sv.add r8.v,*8,*8", "write *r8"],
  ["sv.add/w=8/sw=16 *8,*8,*8", "together with /w=8"],
  ["sv.cmpi/ff=eq/sw=8 *0,1,*8,0", "only /w="],
  ["sv.ld/sats *8,0(4)", "has no encoding"],
  ["sv.ld/pi *8,0(4)", "with update"],
])("%s is refused, with the reason", (asm, reason) => {
  expect(() => isa.assemble(asm)).toThrow(reason);
});

test("a width on a CR operation takes only its own bits", () => {
  const prefix = (qualifier) => parseInt(isa.assemble(`sv.cmp${qualifier} 0,1,0,0`).code[0], 16);
  expect(["/w=8", "/dw=8", "/sw=8"].map((each) => prefix(each) - prefix(""))).toEqual([
    0xc0000, 0xc0000, 0x30000,
  ]);
});

test("the specs' own examples hold, but for those that record the earlier revision", () => {
  const { total, failures } = isa.verify();
  expect(failures).toEqual([]);
  expect(total).toBeGreaterThan(300);
});

test("a vector of only asm and code checks the encoding", () => {
  const line = {
    name: "v",
    asm: ["setvl 0,0,2,0,1,1"],
    code: isa.assemble("setvl 0,0,2,0,1,1").code,
  };
  const others = [{ code: ["60000000"] }, { initial: {} }, { fianl: {} }];
  const passed = [{}, ...others].map((change) => isa.verify([{ ...line, ...change }]).passed);
  expect(passed).toEqual([1, 0, 0, 0]);
});

test("generated vectors record the revision, so verify needs no option", async () => {
  const made = await msb0("vectors", "svremap", "--revision", "2024", "--count", "4");
  expect(made.out).not.toContain("remap_addr");
  expect(new Set(parseLines(made.out).map(({ origin }) => origin.revision))).toEqual(
    new Set(["2024"]),
  );
  expect(await json("verify", scratch({ set: made.out })("set"))).toMatchObject({
    total: 4,
    passed: 4,
  });
});

test("a self-checking program sets the shapes, and passes", async () => {
  const path = scratch()("set.s");
  const made = ["svshape2", "--count", "3", "--format", "asm", "-o", path];
  expect((await msb0("vectors", ...made, "--revision", "2024")).out).toContain("wrote 3 vectors");
  expect(readFileSync(path, "utf8")).toContain("mtspr 705");
  expect(await msb0("run", path, "--revision", "2024")).toEqual({ status: 0, out: "", err: "" });
});

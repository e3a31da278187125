import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { json, lacks, msb0, set, shared } from "../support.js";

const PAGES = { C: "cr_int_predication", B: "branches", N: "normal", A: "appendix" };
const place = (block) => `${shared("corpus/drafts", PAGES[block[0]])}.mdwn:${block.slice(2)}`;
const argv = (block, settings, as) => [
  "eval",
  place(block),
  ...set(settings),
  ...(as ? ["--as", as] : []),
];

const BRANCH = "BO=12 BI=2 BD=4 AA=0 LK=0 VL=1 predicate=1 CTRtest=0 CTi=0 VLSET=0 SVRMmode.LRu=0";
const STEPS = "irs1=0 irs2=0 irs3=0 ird=0 id=0";

/** The block, its inputs, an instruction for `--as`, and part of what it gives. */
const RESULTS = [
  [
    "C:100",
    "RT=3 BFA=1 M=1 fmsk=8 fmap=8 Rc=1 cr1=8 r3=0xf0",
    "",
    { final: { r3: "0xf1", cr0: "0x4" } },
  ],
  ["C:124", "RT=3 BFA=1 fmsk=15 fmap=15 Rc=0 cr1=9", "", { final: { r3: "0x9" } }],
  ["C:147", "BF=1 RA=4 M=0 fmsk=15 fmap=15 r4=1", "", { final: { cr1: "0x8" } }],
  ["C:164", "r4=1 cr1=12", "mtcrweird 1,4,1,3,1", { final: { cr1: "0xd" } }],
  ["C:195", "cr2=15", "mcrfm 1,2,0,12,4", { final: { cr1: "0x8" } }],
  ["C:220", "BT=2 BFA=1 M=1 fmsk=8 fmap=8 cr1=8", "", { final: { cr2: "0x8" } }],
  [
    "C:266",
    "VL=2 BB=8 BB.isvec=1 BB.elwidth=1 RT=4 RT.isvec=1 fmsk=2 fmap=2 M=1 cr8=2 cr9=2",
    "",
    { final: { r4: "0x3" } },
  ],
  ["C:337", "VL=2 cr8=2 cr9=5", "sv.mfcrrweird/sw=32 r4.v,cr8.v,15,15", { final: { r4: "0x52" } }],
  ["C:374", "RT=3 BI=34 cr0=2", "", { final: { r3: "0x1" } }],
  [
    "B:524",
    "BO=16 BI=0 BD=4 AA=0 LK=1 CTR=2",
    "",
    { final: { lr: "0x10004", ctr: "0x1", pc: "0x10010" } },
  ],
  ["B:543", "cr0=2", "sv.bcl 12,2,16", { final: { lr: "0x10004", pc: "0x10010" } }],
  // ALL starts false, so it never branches, and ANY starts true, so it always does.
  [
    "B:569",
    `${BRANCH} cr0=2 SVRMmode.ALL=1`,
    "",
    { final: {}, locals: { el_cond_ok: "0x1", cond_ok: "0x0" } },
  ],
  ["B:569", "VL=1", "sv.bc 12,2,16", { final: { pc: "0x10010" }, locals: { el_cond_ok: "0x0" } }],
  ["B:625", "VL=2 vfirst=1", "sv.bc/vsi 12,cr8.v.eq,16", { final: { vl: "0x1" } }],
  ["B:725", "LR=0x2000", "bclrl 20,0", { final: { lr: "0x10004", pc: "0x2000" } }],
  [
    "N:209",
    "VL=2 r8=1 r12=2 offs=8 BO=0b01100",
    "add. 4,8,12",
    { final: { r4: "0x3", cr8: "0x4", cr9: "0x2" } },
  ],
  ["A:395", "VL=2 RA=3 RB=10 r10=1 r11=2", "", { final: { r3: "0x3" } }],
  [
    "A:479",
    "VL=2 r16=1 r17=2 r18=3 r19=4",
    "sv.add/mr/vec2 r4,r4,r16.v",
    { final: { r4: "0x4", r5: "0x6" } },
  ],
  [
    "A:493",
    "VL=2 r16=1 r17=2 r18=3 r19=4",
    "sv.add/svm/vec3 r4.v,r16.v,r16.v",
    { final: { r4: "0x6", r5: "0x4" } },
  ],
  ["A:631", "n=0 cr0=5", "", { final: { cr7: "0x5" } }],
  ["A:642", "BA=2 cr7=2", "", { final: {}, locals: { CR_index: "0x7", CR_bit: "0x1" } }],
  ["A:651", "extra3_mode=1 EXTRA3=4 BA=6", "", { final: {}, returned: "0x42" }],
  ["A:667", "BA=0 spec=4 cr112=8", "", { final: {}, locals: { CR_index: "0x70", CR_bit: "0x1" } }],
  [
    "A:792",
    "VL=2 rd=4 rs1=8 rs2=12 rd.isvec=1 rs1.isvec=1 rs2.isvec=0 predicate=3 r8=1 r9=2 r12=5",
    "",
    { final: { r4: "0x6", r5: "0x7" } },
  ],
  [
    "A:894",
    "vl=4 vec=[1,2,3,4] pred=[1,1,1,1]",
    "",
    { final: {}, locals: { vec: ["0xa", "0x2", "0x7", "0x4"] } },
  ],
  [
    "A:944",
    "vl=4 vec=[1,2,3,4] pred=0b1111",
    "",
    { final: {}, locals: { vec: ["0xa", "0x2", "0x7", "0x4"] } },
  ],
  // The getter fills in `reg` and returns `res`, so every source that it reads is 0.
  ["A:993", "reg=4 bitwidth=8 offset=1 r4=0x1234", "", { final: {}, returned: "0x0" }],
  [
    "A:1017",
    "reg=4 reg.isvec=1 bitwidth=8 offset=1 val=0x77 r4=0x1234",
    "",
    { final: { r4: "0x7734" } },
  ],
  [
    "A:1041",
    `VL=2 ${STEPS} r4=0xffff r8=1`,
    "sv.add/ew=8/sw=8 r4.v,r8.v,r12.v",
    { final: { r4: "0xff00" } },
  ],
  [
    "A:1104",
    `VL=1 MAXVL=2 ${STEPS} r4=7 r6=7`,
    "sv.madded r4.v,r8.v,r12.v,r16.v",
    { final: { r4: "0x0", r6: "0x0" } },
  ],
];

/** These reach a line of dots. The last is what they change once that is passed over. */
const HOLED = [
  ["B:737", "VL=2 LR=0x2000 ctr_ok=1", "sv.bclrl 20,0", 738, { lr: "0x10004", pc: "0x10004" }],
  ["B:762", "VL=2 LR=0x2000 ctr_ok=1", "sv.bclrl 20,0", 763, { lr: "0x10004", pc: "0x2000" }],
  [
    "A:716",
    "VL=2 r8=1 r12=2",
    "sv.add. r4.v,r8.v,r12.v",
    722,
    { r4: "0x3", cr8: "0x4", cr9: "0x2" },
  ],
];

describe.skipIf(lacks("shared"))("the draft pages' blocks under eval", () => {
  test.each(RESULTS)("%s with %s", async (block, settings, as, { final, ...rest }) => {
    const result = await json(...argv(block, settings, as));
    expect(result.final).toEqual(final);
    expect(result).toMatchObject(rest);
  });

  test.each(HOLED)("%s stops at its hole", async (block, settings, as, line, final) => {
    const { status, err } = await msb0(...argv(block, settings, as));
    expect([status, err]).toEqual([
      1,
      expect.stringMatching(new RegExp(`error\\[hole\\][^]*mdwn:${Number(line)}:`)),
    ]);
    expect((await json(...argv(block, settings, as), "--skip-holes")).final).toEqual(final);
  });

  test.each([
    ["C:374", "RT=3 BI=0", "cr_int_predication.mdwn:374:14"],
    ["A:944", "vl=3 vec=[1,2,3] pred=[1,1,1]", "appendix.mdwn:956:21"],
  ])("%s is stopped by its own fault", async (block, settings, at) => {
    const { status, err } = await msb0(...argv(block, settings));
    expect(status).toBe(1);
    expect(err).toContain("index-out-of-range");
    expect(err).toContain(at);
  });

  test("every block that is listed as runnable is tried here", () => {
    const rows = readFileSync(shared("corpus/drafts/blocks.tsv"), "utf8")
      .trim()
      .split("\n")
      .map((row) => row.split("\t"));
    const runnable = rows.filter(
      ([page, first, , , kind]) =>
        kind === "pseudocode" || (kind === "sketch" && (page === "appendix" || first > 700)),
    );
    const tried = [...RESULTS, ...HOLED].map(([block]) => `${PAGES[block[0]]}:${block.slice(2)}`);
    expect(runnable).toHaveLength(31);
    expect(tried).toEqual(
      expect.arrayContaining(runnable.map(([page, first]) => `${page}:${first}`)),
    );
  });

  test("all missing inputs are named at once", async () => {
    const { status, err } = await msb0(...argv("C:100", "M=1"));
    expect([status, err.split("\n")[0]]).toEqual([
      1,
      "error[missing-input]: these have no value: BFA, fmsk, fmap, RT, Rc",
    ]);
  });
});

describe.skipIf(lacks("shared"))("the draft pages as specs", () => {
  const drafts = ["--spec", shared("corpus/drafts")];
  const run = async (asm, settings, ...options) =>
    (await json("run", "-e", asm, ...set(settings), ...options)).final;

  test.each([
    ["crweirder 2,1,1,0b1000,0b1000", "cr1=8", { cr0: "0x2" }, { cr2: "0x8" }],
    ["crrweird 3,1,1,8,8", "cr1=8 r3=0xf0", { r3: "0x1" }, { r3: "0xf1" }],
    ["mfcrrweird 3,1,15,15", "cr1=9 r3=0xf0", { r3: "0x9" }, { r3: "0xf9" }],
    ["mtcrrweird 1,4,0,15,15", "r4=1", { cr1: "0x1" }, { cr1: "0x8" }],
    ["mtcrweird 1,4,0,3,1", "r4=1", { cr1: "0x1" }, { cr1: "0x1" }],
    ["mcrfm 1,2,0,12,4", "cr2=15", { cr1: "0x8" }, { cr1: "0x8" }],
  ])("%s runs the page's block", async (asm, settings, ours, theirs) => {
    expect(await run(asm, settings)).toEqual({ ...ours, pc: "0x10004" });
    expect(await run(asm, settings, ...drafts)).toEqual({ ...theirs, pc: "0x10004" });
    const { out } = await msb0("run", "-e", asm, "--trace-statements", ...drafts);
    expect(out).toMatch(/cr_int_predication\.mdwn:\d+ .*=> result=/);
  });
});

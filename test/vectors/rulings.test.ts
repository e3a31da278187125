import { describe, expect, it } from "vitest";
import { loadIsa } from "../../src/index.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { rulingsOf } from "../../src/vectors/generate/record.js";
import { verifyAll } from "../../src/vectors/verify.js";
import { lacks, shared, long } from "../support.js";
import { vectorsOf } from "./support.js";

function rulingsFor(asm, initial) {
  const notes = new Set();
  const data = { name: "v", asm: [asm], initial, final: {}, steps: 1 };
  const observer = { note: (tag) => notes.add(tag) };
  const { failures } = verifyAll(bundledSpec(), [{ data }], { observer });
  expect(failures.flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
  return rulingsOf({ notes: [...notes] }).join(" ");
}

const vl = (length) => ({ vl: length, maxvl: length });

it.each([
  ["crrweird 3,0,0,0,0", { r3: 1 }, ""],
  ["crrweird 3,0,0,0,0", { r3: 2 }, "result-fills-register"],
  ["mfcrrweird 3,0,0,0", { r3: 15 }, ""],
  ["mfcrrweird 3,0,0,0", { r3: 16 }, "result-fills-register"],
  ["mtcrrweird 0,3,0,15,15", { r3: 0b1001 }, ""],
  ["mtcrrweird 0,3,0,0b0110,15", { r3: 0b1000 }, ""],
  ["mtcrrweird 0,3,0,15,15", { r3: 0b1000 }, "nibble-keeps-order"],
  ["crweirder 31,1,0,0,0", {}, ""],
  ["crweirder 2,1,0,0,0", { cr0: 2, cr2: 8 }, ""],
  ["crweirder 2,1,0,0,0", { cr0: 2 }, "bt-numbers-a-cr-bit"],
  ["sv.crweirder cr9.so,cr1,0,0,0", vl(1), "bt-numbers-a-cr-bit"],
  ["sv.crrweird r8.v,cr8.v,0,0,0", vl(2), ""],
  ["sv.crrweird r8,cr8.v,0,0,0", { ...vl(2), r8: 4 }, "packed-element-is-cleared"],
  ["sv.crrweird/ew=16 r8.v,cr8.v,0,0,0", vl(2), "packed-element-is-cleared"],
  ["sv.mtcrweird cr8.v,r3,0,15,15", { ...vl(1), r3: 1 }, ""],
  ["sv.mtcrweird cr8.v,r3,0,15,15", { ...vl(2), r3: 1 }, "scalar-source-unpacks"],
  ["sv.bc/all 12,cr8.v.eq,.+16", vl(2), ""],
  ["sv.bc 12,cr8.v.eq,.+16", vl(1), "all-starts-true"],
  ["sv.bc 12,cr8.v.eq,.+16", { ...vl(2), cr9: 2 }, "all-starts-true"],
  ["sv.bc 16,cr0.lt,.+16", { ...vl(1), ctr: 5 }, ""],
  ["sv.bc/all 16,cr0.lt,.+16", { ...vl(1), ctr: 1 }, "ctr-tested-after-count"],
  ["sv.bc/ctr 16,cr0.lt,.+16", { ...vl(1), ctr: 5 }, "ctr-tested-after-count"],
  ["sv.bc/all/vs 12,cr0.lt,.+16", vl(1), ""],
  ["sv.bc/all/vs/m=r3 12,cr0.lt,.+16", { ...vl(2), r3: 2 }, "vlset-drops-skipped"],
  ["sv.bc/cti/m=r3 16,cr0.lt,.+16", { ...vl(1), vfirst: 1 }, ""],
  ["sv.bc/cts/m=r3 16,cr0.lt,.+16", { ...vl(1), vfirst: 1 }, "cti-counts-skipped"],
  ["sv.bc 12,cr0.lt,.+16", { ...vl(1), vfirst: 1 }, ""],
  ["sv.bc 12,cr0.lt,.+16", { ...vl(1), vfirst: 1, cr0: 8 }, "vertical-first-branches"],
  ["sv.bc/all 12,cr0.lt,.+16", { ...vl(2), srcstep: 1, dststep: 1 }, "branch-resumes"],
  ["sv.bc 12,cr124.v.lt,.+16", vl(5), "all-starts-true"],
  [
    "sv.bc 16,cr0.lt,.+16",
    { ...vl(1), vfirst: 1, srcstep: 1, dststep: 1 },
    "vertical-first-branches",
  ],
  ["sv.addi/ff=ne r8.v,r16.v,0", vl(2), ""],
  ["sv.addi/ff=ne/vli r8.v,r16.v,0", vl(2), "failing-element-all-or-nothing"],
  ["sv.addi/pr=ne r8.v,r16.v,0", vl(2), "test-passes-unless-inv"],
  ["sv.addi/satu/sw=16/ew=8 r8.v,r16.v,300", vl(1), ""],
  ["sv.addi/satu/sw=8/ew=8 r8.v,r16.v,300", vl(1), "saturation-is-exact"],
  ["sv.add/mrp r8.v,r8.v,r8.v", vl(1), ""],
  ["sv.add/mrp r8.v,r8.v,r8.v", vl(3), "parallel-reduce-schedule"],
])("%s from %j rests on '%s'", (asm, initial, rulings) => {
  expect(rulingsFor(asm, initial)).toBe(rulings);
});

describe.skipIf(lacks("shared"))("against the published page", () => {
  long("a vector of sv.bc that names no ruling passes under the page's own blocks", async () => {
    const page = await loadIsa({ specs: [shared("corpus/drafts/branches.mdwn")] });
    const vectors = await vectorsOf("sv.bc", "--count", "500", "--exclude-ruling", "all");
    expect(vectors.length).toBeGreaterThan(40);
    expect(page.verify(vectors).failures).toEqual([]);
  });

  it("a CR-weird vector names a ruling just when the page's own block fails it", async () => {
    const page = await loadIsa({ specs: [shared("corpus/drafts/cr_int_predication.mdwn")] });
    for (const mnemonic of ["crrweird", "mfcrrweird", "mtcrrweird", "crweirder"]) {
      const vectors = await vectorsOf(mnemonic, "--count", "80");
      const named = vectors.filter(({ rulings }) => rulings).map(({ name }) => name);
      expect(page.verify(vectors).failures.map(({ name }) => name)).toEqual(named);
      expect(named.length).toBeGreaterThan(0);
      expect(named.length).toBeLessThan(vectors.length);
    }
  });
});

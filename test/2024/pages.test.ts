import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { loadIsa } from "../../src/index.js";
import { lacks, scratch, shared, sharedLines } from "../support.js";
import { isa, range } from "./support.js";

const page = (name) => shared("corpus/openpower-isa/isa", name);
const loading = (...specs) => loadIsa({ revision: 2024, specs });

/** A page with one piece of its text changed. */
function edited(name, old, replacement) {
  const text = readFileSync(page(name), "utf8");
  expect(text).toContain(old);
  return loading(scratch({ [name]: text.replace(old, replacement) })(name));
}

test("a page's second result goes to RC if it has one, and otherwise after RT", async () => {
  const section = (syntax, form) =>
    `# Both\n\n${form}-Form\n\n* ${syntax}\n\nPseudo-code:\n\n    RT <- (RA)\n    RS <- (RB) + 1\n\n`;
  const text =
    section("maddedu RT,RA,RB,RC", "VA") +
    section("carries RT,RA,RB,RC", "VA") +
    section("twins RT,RA,RB", "X");
  const theirs = await loading(scratch({ "p.mdwn": text })("p.mdwn"));
  const initial = { maxvl: 4, vl: 2, r8: 1, r9: 2, r12: 5 };
  const written = (asm) => Object.keys(theirs.run(asm, { initial }).final).join(" ");
  for (const name of ["maddedu", "carries"]) {
    expect(written(`${name} 4,8,12,20`)).toBe("r4 r20 pc");
    expect(written(`sv.${name} *4,*8,12,20`)).toBe("r4 r5 r20 pc");
  }
  expect(written("twins 4,8,12")).toBe("r4 r5 pc");
  expect(written("sv.twins *16,*8,12")).toBe("r16 r17 r20 r21 pc");
});

describe.skipIf(lacks("shared"))("upstream's pages", () => {
  test("take over without a warning, and pass the vectors that use them", async () => {
    const theirs = await loading(page("simplev.mdwn"), page("svbranch.mdwn"));
    expect(theirs.diagnostics.map(({ code }) => code)).toEqual(Array(8).fill("took-over"));
    const vectors = sharedLines("revision-2024", "vectors.jsonl").filter(({ name }) =>
      /^(setvl|svstep|branch|vertical\/branch)|setup/.test(name),
    );
    expect(vectors.length).toBeGreaterThan(100);
    expect(theirs.verify(vectors).failures).toEqual([]);
  });

  test("set up the shapes that we do, at each size below 32", async () => {
    const theirs = await loading(page("simplev.mdwn"));
    const lines = range(31).flatMap((n) => [
      `svshape ${n + 1},${(n % 4) + 1},${(n % 3) + 1},${[0, 1, 3, 4, 5, 6, 7, 11, 12, 13, 14, 15][n % 12]},${n % 2}`,
      `svshape ${n + 1},3,1,7,0`,
      `svshape2 ${n % 16},${n % 2},${n % 20},${n + 1},${(n >> 1) % 2},${(n >> 2) % 2}`,
      `svindex ${n},${(n * 7) % 20},${n + 1},${n % 4},${(n >> 1) % 2},${(n >> 2) % 2},${n % 2}`,
    ]);
    const initial = { maxvl: 45, vl: 3, svshape3: 1 };
    for (const line of lines)
      expect(theirs.run(line, { initial }), line).toEqual(isa.run(line, { initial }));
  });

  test("are what runs", async () => {
    const shorter = await edited("simplev.mdwn", "VLimm <- SVi + 1", "VLimm <- SVi");
    expect(shorter.run("setvl 0,0,4,0,1,1").final.vl).toBe("0x3");
    const longer = await edited("svbranch.mdwn", "<- (srcstep+1)", "<- (srcstep+2)");
    const initial = { maxvl: 4, vl: 4 };
    expect(longer.run("sv.bc/vsi 12,*2,8", { initial }).final.vl).toBe("0x2");
  });

  test("keep a branch to LR that is taken before the last element", async () => {
    const theirs = await loading(page("svbranch.mdwn"));
    const initial = { maxvl: 3, vl: 3, cr0: 2, lr: 0x400 };
    expect(theirs.run("sv.bclrl 12,*2", { initial }).final.pc).toBe("0x400");
  });
});

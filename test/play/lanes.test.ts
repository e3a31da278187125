import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Session } from "../../src/play/session.js";
import { siteAt } from "../../src/play/work.js";
import { lacks, shared } from "../support.js";
import { draft, run, session, site, step } from "./support.js";

const shown = (program, state) =>
  run(program, state.replaceAll(" ", "\n")).moment.instruction.lanes;

/** A value that was not written is in brackets. */
function textOf({ value: { name, bits }, remark, isUnwritten }) {
  const text = `${remark ?? name}=${bits.value.toString(16)}`;
  return isUnwritten ? `(${text})` : text;
}

function summaryOf({ lanes, rows, schedule, verdict }) {
  const fateOf = ({ tags, progress, partners, from, into }) =>
    [...tags, partners && `with ${partners}`, from && `from ${from}`, into >= 0 && `into ${into}`]
      .filter(Boolean)
      .join() || progress;
  const cellsOf = ({ cells }) => cells.map((parts) => parts.map(textOf).join(" "));
  return {
    verdict,
    fates: lanes.map(fateOf),
    steps: schedule.map(({ uses }) => uses.map((use) => use.operand + use.element).join(" ")),
    ...Object.fromEntries(rows.map((row) => [row.name, cellsOf(row)])),
  };
}

const MASKED = "VL=4 r3=0b0101 r8=1 r9=2 r10=3 r11=4";
const ALL_EQ = "VL=4 r3=0b0101 cr8=2 cr9=2 cr10=2 cr11=2";

test.each([
  [
    "sv.bc/all/m=r3/sz 12,cr8.v.eq,.+16",
    ALL_EQ,
    {
      BI: ["cr8[2]=1", "zeroed=0", "", ""],
      fates: ["done", "zeroed,decided", "unreached", "masked"],
      verdict: "Not taken",
    },
  ],
  [
    "sv.bc/all/m=r3 12,cr8.v.eq,.+16",
    ALL_EQ,
    { fates: ["done", "masked", "done", "masked"], verdict: "Taken, to 0x10010" },
  ],
  ["sv.bc/all 16,cr8.v.eq,.+16", "VL=2 ctr=9", { CTR: ["ctr=8", "ctr=7"] }],
  [
    "sv.addi/sm=r3/sz r20.v,r8.v,5",
    MASKED,
    {
      RA: ["r8=1", "zeroed=0", "r10=3", "zeroed=0"],
      RT: ["r20=6", "r21=5", "r22=8", "r23=5"],
      steps: [],
    },
  ],
  [
    "sv.addi/sm=r3 r20.v,r8.v,5",
    MASKED,
    {
      RA: ["r8=1", "r10=3", "", ""],
      fates: ["done", "from 2", "into 1", "unreached"],
      steps: ["RA0 RT0", "RA2 RT1"],
    },
  ],
  ["sv.addi r20.v,r0,5", "VL=1 r0=9", { RA: ["(RA|0)=0"], RT: ["r20=5"] }],
  ["sv.add r20.v,r0,r0", "VL=1 r0=2", { RA: ["r0=2"], RT: ["r20=4"] }],
  [
    "sv.add/mrp r8.v,r8.v,r8.v",
    MASKED,
    {
      fates: ["with 1,2", "into 0", "with 3,into 0", "into 2"],
      RT: ["r8=3 r8=a", "(r9=2)", "r10=7", "(r11=4)"],
      steps: ["RA0 RB1 RT0", "RA2 RB3 RT2", "RA0 RB2 RT0"],
    },
  ],
  [
    "sv.adde r20.v,r8.v,r12.v",
    "VL=2 r8=-1 r12=1",
    { "CA in": ["xer[34]=0", "xer[34]=1"], "CA out": ["xer[34]=1", "xer[34]=0"] },
  ],
  ["sv.addi/ff=ne/vli r20.v,r8.v,-2", MASKED, { fates: ["done", "failed,kept", "cut", "cut"] }],
  [
    "sv.add./ff=ne r4.v,r8.v,r12.v",
    "VL=3 r8=1 r10=1 r5=7",
    { fates: ["done", "failed,cut", "cut"], RT: ["r4=1", "(r5=7)", "(r6=0)"] },
  ],
  [
    "sv.add/satu/dz/m=r3/ew=8/sw=8 r4.v,r8.v,r12.v",
    "VL=3 r3=0b101 r4=-1 r8=0xf01001 r12=0x202020",
    {
      fates: ["done", "zeroed", "saturated"],
      computed: ["RT=21", "", "RT=110"],
      RT: ["r4[56:63]=21", "r4[48:55]=0", "r4[40:47]=ff"],
    },
  ],
  ["sv.add./pr=ne r4.v,r8.v,r12.v", "VL=2 r9=1", { fates: ["failed", "done"] }],
  [
    "sv.add r4.v,r8.v,r12.v",
    "VL=3 vfirst=1 srcstep=1 dststep=1",
    { fates: ["unreached", "done", "unreached"], verdict: "One at a time" },
  ],
  ["sv.add r4,r8.v,r12.v", "VL=2", { fates: ["done", "unreached"] }],
  ["sv.add r126.v,r8.v,r8.v", "VL=4", { fates: ["done", "done", "stopped", "unreached"] }],
  // Each element reads what the one before it has just written.
  [
    "sv.add r9.v,r8.v,r8.v",
    "VL=3 r8=1",
    { RA: ["r8=1", "r9=2", "r10=4"], RT: ["r9=2", "r10=4", "r11=8"] },
  ],
  [
    "sv.addi/vec2/ew=32/sw=32 r4.v,r8.v,1",
    "VL=2 r9=7",
    { RT: ["r4[32:63]=1 r4[0:31]=1", "r5[32:63]=8 r5[0:31]=1"], steps: [] },
  ],
  [
    "sv.crrweird r3,cr8.v,1,0b0001,0b0001",
    "VL=2 cr9=1",
    { BFA: ["cr8=0", "cr9=1"], computed: ["RT=0", "RT=1"], RT: ["r3=0", "r3=2"] },
  ],
  [
    "sv.lbz/lf/ew=8 r8.v,0(r4)",
    "VL=3 r4=0x2000 mem[0x2000]=0708 faults=0x2002..0x2002",
    {
      fates: ["done", "done", "faulted,cut"],
      address: ["address=2000", "address=2001", "address=2002"],
      RT: ["r8[56:63]=7", "r8[48:55]=8", "(r8[40:47]=0)"],
    },
  ],
  [
    "sv.sth r8.v,0(r4)",
    "VL=2 r4=0x2000 r9=0x12345",
    { address: ["address=2000", "address=2002"], memory: ["memory=0", "memory=2345"] },
  ],
])("the lanes of %s", (program, state, expected) => {
  expect(summaryOf(shown(program, state))).toMatchObject(expected);
});

test("a REMAP schedule is drawn from the elements that each step was given", () => {
  const later = new Session(siteAt(site, "2024"));
  const lanesOf = (program, state) =>
    later.update({ files: [], program, state }, Infinity).moment.instruction.lanes;
  const sum = lanesOf("svshape 4,1,1,7,0\nsvremap 31,0,1,0,0,0,0\nsv.add *8,*8,*8", "r8=1\nr11=4");
  expect(sum.unit).toBe("step");
  expect(summaryOf(sum)).toEqual({
    steps: ["RA0 RB1 RT0", "RA2 RB3 RT2", "RA0 RB2 RT0"],
    fates: ["done", "done", "done"],
    RA: ["r8=1", "r10=0", "r8=1"],
    RB: ["r9=0", "r11=4", "r10=4"],
    RT: ["r8=1", "r10=4", "r8=5"],
  });
  const gather = lanesOf("svindex 6,1,2,0,0,0,0\nsv.addi *20,*8,0", "VL=2\nMAXVL=2\nr12=3\nr13=1");
  expect(summaryOf(gather).steps).toEqual(["RA3 RT0", "RA1 RT1"]);
});

test("a lane shows nothing that has yet to happen", () => {
  shown("sv.addi r20.v,r8.v,5", "VL=2 r8=1 r9=2");
  session.move({ kind: "first" });
  expect(summaryOf(step("element").instruction.lanes)).toMatchObject({
    fates: ["done", "waiting"],
    RA: ["r8=1", ""],
    RT: ["r20=6", "(r21=0)"],
  });
});

test("a register that the body writes behind the loop's back has a row", () => {
  const file = draft(
    "    RT <- sum[0:XLEN-1]",
    "    RT <- sum[0:XLEN-1]\n    CR{5} <- (RA)[60:63]",
  );
  const { moment } = run("sv.avgu r20.v,r8.v,r8.v", "VL=2\nr8=1\nr9=2", file);
  expect(summaryOf(moment.instruction.lanes)["also wrote"]).toEqual(["cr5=1", "cr5=2"]);
});

test.skipIf(lacks("shared"))(
  "a page's loop that writes a register in pieces shows all of it",
  () => {
    const name = "cr_int_predication.mdwn";
    const file = { name, text: readFileSync(shared("corpus/drafts", name), "utf8") };
    const { moment } = run("sv.crrweird/sw=16 r8.v,cr16.v,1,2,2", "VL=3\ncr16=2\ncr18=2", file);
    expect(summaryOf(moment.instruction.lanes).RT).toEqual(["r8=1", "r8=1", "r8=5"]);
  },
);

test("no lane is running while a branch finds its target", () => {
  shown("sv.bc/all 12,cr8.v.eq,.+8", "VL=2 cr8=2 cr9=2");
  expect(summaryOf(step("statement", -1).instruction.lanes).fates).toEqual(["done", "done"]);
});

describe("each lane's result follows from the sources that it shows", () => {
  const holds = (numRuns, given, check) =>
    fc.assert(fc.property(fc.record(given), check), { seed: 22, numRuns, endOnFailure: true });
  const oneOf = (...choices) => fc.constantFrom(...choices);
  const length = fc.integer({ min: 1, max: 5 });
  const mask = fc.integer({ min: 0, max: 31 });
  const cellOf = (rows, name, lane) => rows.find((row) => row.name === name)?.cells[lane] ?? [];
  const numberOf = ({ value: { bits } }, isSigned) =>
    isSigned ? BigInt.asIntN(bits.width, bits.value) : bits.value;

  const OPERATIONS = {
    add: ([a, b]) => a + b,
    subf: ([a, b]) => b - a,
    adde: ([a, b, carry]) => a + b + carry,
    addi: ([a]) => a + 5n,
  };
  const MODES = ["", "/dz", "/sz", "/sz/dz", "/satu", "/sats/dz", "/ff=ne", "/ff=ne/vli"];
  const REDUCTIONS = ["/pr=ne", "/mr", "/mr/rg", "/mrp"];

  test("in arithmetic", () => {
    let [legal, checked] = [0, 0];
    const register = oneOf("r16.v", "r17.v", "r20.v", "r24.v", "r16", "r0");
    const word = oneOf(0n, 1n, -1n, 0x80n, 0x7f80ff0102f07fn, -0x123456789abcdefn);
    const given = {
      name: oneOf(...Object.keys(OPERATIONS)),
      mode: oneOf(...MODES, ...REDUCTIONS),
      width: oneOf(64, 64, 8, 32),
      masked: oneOf(
        ["", ""],
        ["/m=r3", "/sm=r3"],
        ["/m=~r10", "/sm=r3/dm=r10"],
        ["/m=r3", "/dm=r3"],
      ),
      registers: fc.tuple(register, register, register),
      words: fc.array(word, { minLength: 14, maxLength: 14 }),
      masks: fc.tuple(mask, mask),
      length,
    };
    holds(120, given, ({ name, mode, width, masked, registers, words, masks, length: vl }) => {
      const isTwin = name === "addi";
      const widths = width === 64 ? "" : `/ew=${width}/sw=${width}`;
      const operands = isTwin ? [...registers.slice(0, 2), 5] : registers;
      const state = [`VL=${vl}`, `r3=${masks[0]}`, `r10=${masks[1]}`, "r0=9"];
      const { ending, moment } = run(
        `sv.${name}${mode}${masked[Number(isTwin)]}${widths} ${operands}`,
        [...state, ...words.map((each, at) => `r${16 + at}=${each}`)].join("\n"),
      );
      // Not every mode goes with every instruction.
      if (ending.kind !== "ended") return;
      legal++;
      const { lanes, rows } = moment.instruction.lanes;
      const isSigned = mode.includes("sats");
      const least = isSigned ? -(1n << BigInt(width - 1)) : 0n;
      const most = least + (1n << BigInt(width)) - 1n;
      const clamped = (exact) => (exact < least ? least : exact > most ? most : exact);
      for (const [lane, { tags }] of lanes.entries()) {
        const written = cellOf(rows, "RT", lane).filter(({ isUnwritten }) => !isUnwritten);
        const sources = ["RA", "RB", "CA in"].map((row) => cellOf(rows, row, lane));
        const isDropped = tags.includes("failed") && !tags.includes("kept");
        const isZeroed = tags.includes("zeroed") || (isDropped && mode.includes("dz"));
        const expected = sources[0].map((_, visit) => {
          const values = sources.map(
            (parts, at) => parts[visit] && numberOf(parts[visit], isSigned && at < 2),
          );
          const exact = OPERATIONS[name](values);
          const kept = mode.includes("sat") ? clamped(exact) : exact;
          expect(tags.includes("saturated")).toBe(kept !== exact);
          return BigInt.asUintN(width, kept);
        });
        expect(isDropped ? expected : [0n]).toEqual([0n]);
        const values = written.map((part) => BigInt.asUintN(width, numberOf(part)));
        expect(values).toEqual(isZeroed ? [0n] : isDropped ? [] : expected);
        checked += expected.length;
      }
      // No register changes that no lane owns up to.
      const named = rows.flatMap(({ cells }) => cells.flat()).filter((part) => !part.isUnwritten);
      expect(named.map(({ place }) => place?.register)).toEqual(
        expect.arrayContaining(moment.changes.flatMap(({ name: key }) => /^r\d+/.exec(key) ?? [])),
      );
    });
    expect(legal).toBeGreaterThan(70);
    expect(checked).toBeGreaterThan(90);
  });

  test("in a load", () => {
    const given = {
      mode: oneOf("", "/els", "/sm=r3", "/dm=r3", "/sm=r3/dm=r10"),
      base: oneOf("r4", "r8.v"),
      masks: fc.tuple(mask, mask),
      length,
    };
    // Each byte holds the low part of its address.
    const bytes = Buffer.from(Array.from({ length: 64 }, (_, at) => at)).toString("hex");
    const bases = [4, 8, 9, 11, 12].map((number) => `r${number}=${0x2000 + 3 * number}`).join(" ");
    let checked = 0;
    holds(25, given, ({ mode, base, masks, length: vl }) => {
      const state = `VL=${vl} r3=${masks[0]} r10=${0x2000 + masks[1]} ${bases} mem[0x2000]=${bytes}`;
      const { lanes, rows } = shown(`sv.lbz${mode} r20.v,2(${base})`, state) ?? { lanes: [] };
      for (const lane of lanes.keys()) {
        const numbers = (row) =>
          cellOf(rows, row, lane).flatMap((part) => (part.isUnwritten ? [] : [numberOf(part)]));
        expect(numbers("address")).toEqual(numbers("RA").map((each) => each + 2n));
        expect(numbers("RT")).toEqual(numbers("address").map((each) => each - 0x2000n));
        checked += numbers("RT").length;
      }
    });
    expect(checked).toBeGreaterThan(25);
  });

  test("in a branch", () => {
    const given = {
      all: oneOf("", "/all"),
      masked: oneOf("", "/m=r3", "/m=r3/sz", "/m=~r3/snz"),
      bo: oneOf(12, 4),
      masks: fc.tuple(mask, mask),
      length,
    };
    holds(40, given, ({ all, masked, bo, masks, length: vl }) => {
      const fields = [0, 1, 2, 3, 4].map((at) => `cr${8 + at}=${((masks[1] >> at) & 1) * 2}`);
      const { lanes, rows, verdict } = shown(
        `sv.bc${all}${masked} ${bo},cr8.v.eq,.+16`,
        `VL=${vl} r3=${masks[0]} ${fields.join(" ")}`,
      );
      const passes = lanes.map((_, lane) =>
        cellOf(rows, "BI", lane).map((part) => numberOf(part) === (bo === 12 ? 1n : 0n)),
      );
      const isTaken = all ? passes.flat().every(Boolean) : passes.flat().some(Boolean);
      expect(verdict).toBe(isTaken ? "Taken, to 0x10010" : "Not taken");
      // One failure settles an /all, one pass settles any other, and so does an only test.
      const isAlone = passes.flat().length === 1;
      expect(lanes.map(({ tags }) => tags.includes("decided"))).toEqual(
        passes.map((own) => own.includes(!all) || (isAlone && own.length > 0)),
      );
    });
  });
});

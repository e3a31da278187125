import { describe, expect, it } from "vitest";
import { msb0, scratch } from "../support.js";

const warnings = ({ err }) => err.match(/^warning\[undefined-outcome\]/gm)?.length ?? 0;
const page = (...lines) =>
  scratch({ "p.md": ["demo: RT,RA", "", ...lines].map((line) => `    ${line}\n`).join("") })(
    "p.md",
  );

describe.each(["reference", "compiled"])("an undefined outcome on the %s engine", (engine) => {
  const run = (code, ...options) => msb0("run", "-e", code, "--engine", engine, ...options);
  const lengths = ["--set", "maxvl=2", "--set", "vl=2"];

  it("is a fail-first test of a quotient by zero, and of no other", async () => {
    const code = "sv.divd/ff=eq r8.v,r16.v,r24.v";
    const result = await run(code, ...lengths, "--set", "r24=1");
    expect([result.status, warnings(result)]).toEqual([0, 1]);
    expect(warnings(await run(code, ...lengths, "--set", "r24=1", "--set", "r25=1"))).toBe(0);
  });

  it("is a parallel reduction with two masks, and is told once in a loop", async () => {
    const loop = (masks) => `li 5,3; mtctr 5; again: sv.neg/mrp/${masks} r8.v,r8.v; bdnz again`;
    expect(warnings(await run(loop("sm=r3/dm=r10"), ...lengths))).toBe(1);
    expect(warnings(await run(loop("m=r3"), ...lengths))).toBe(0);
  });

  it("is no endless loop, however long the arms that are not taken would be", async () => {
    const result = await run("sv.divd/pr=ne/vec4 r80,r0,r0", "--set", "maxvl=64", "--set", "vl=64");
    expect([result.status, warnings(result)]).toEqual([0, 1]);
  });

  it.each([
    [1, "if undefined(0b0) then", "    while 1", "        RT <- 1"],
    [1, "do i = 1 to undefined((RA))", "    CR{i} <- 0b1000"],
    [1, "for i in range(undefined((RA))):", "    CR{i} <- 0b1000"],
    [1, "for i in range(1, undefined((RA))):", "    CR{i} <- 0b1000"],
    [1, "do while undefined((RA)[63])", "    RT <- 1"],
    [1, "if undefined(0b0) then return", "do i = 0 to 1", "    if undefined(0b1) then leave"],
    [1, 'if (RA) = 0 then note("undefined")'],
    [0, 'if (RA) = 1 then note("undefined")'],
    [0, "do i = 0 to 1", "    if undefined(0b1) then CR{i} <- 0b1000"],
  ])("is told %i times of %s", async (count, ...lines) => {
    const result = await run("demo 3,4", "--spec", page("RT <- (RA)", ...lines));
    expect([result.status, warnings(result)]).toEqual([0, count]);
  });
});

it("eval warns of an undefined outcome too", async () => {
  const loop = (end) => msb0("eval", "-e", `do i = 1 to ${end}\n    x <- i`);
  expect([warnings(await loop("undefined(0b10)")), warnings(await loop("0b10"))]).toEqual([1, 0]);
});

import { describe, expect, it } from "vitest";
import { long } from "../support.js";
import { BUNDLED, compare, PATIENCE, page, sharedSolver } from "./support.js";

const solver = sharedSolver();

const LINK = `format: 1
functions:
  element_loop():
    source:
      page: mine.md
      after: The loop
      when: is_plain_loop("subf") and not has_widths()
      bind: { RT: _RT, RA: _RA, RB: _RB, predval: predval }
`;

const LOOP = `to = 0; left = 0; right = 0; n = 0
while n < VL:
    if predval[63-n]:
        iregs[RT+to] = iregs[RB+right] - iregs[RA+left]
        if not RT.isvec: break
    if RT.isvec: to += 1
    if RA.isvec: left += 1
    if RB.isvec: right += 1
    n += 1`;

async function resultFor(loop, isReversed = false) {
  const own = { "link.yaml": LINK, "mine.md": page("The loop", loop) };
  const sides = isReversed ? [own, BUNDLED] : [BUNDLED, own];
  return (await compare(...sides, { solver, only: ["sv.subf"] }))["sv.subf"];
}

describe("a page's loop against the bundled one", { timeout: PATIENCE }, () => {
  it.each([false, true])("is proved for every length, on either side: %s", async (isReversed) => {
    expect((await resultFor(LOOP, isReversed)).verdict).toBe("equivalent");
  });

  it.each([
    [
      "one value",
      "if not RT",
      "if iregs[RT+to] = 0x123456789abcdef1: iregs[RT+to] = 0\n        if not RT",
    ],
    ["one late pass", "n += 1", "n += 1\n    if n = 63 and RA.isvec and RA = 44: left += 1"],
    ["the end of the longest loop", "n < VL", "n < VL and (n < 63 or RB != 52)"],
  ])("is refuted if it goes wrong in %s", async (_, from, to) => {
    expect((await resultFor(LOOP.replace(from, to))).verdict).toBe("different");
  });

  long("is not proved if it leaves its steps wrong, however late", async () => {
    const late = LOOP + "\n    if n = 59 and RT = 36: SVSTATE.substep = 1";
    expect((await resultFor(late)).verdict).not.toBe("equivalent");
  });
});

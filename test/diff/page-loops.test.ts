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

const TREE_LINK = `format: 1
functions:
  parallel_reduce():
    source:
      page: mine.md
      after: The tree
      when: is_sum_in_place()
      bind: { RT: _RT, predval: predval }
`;

const TREE = `sums, owner = [], []
for n in range(VL):
    sums[n] = iregs[RT+n]
    owner[n] = n
gap = 1
while gap < VL:
    for n in range(gap, VL, gap + gap):
        low, high = owner[n-gap], owner[n]
        if predval[63-low] and predval[63-high]: sums[low] = sums[high] + sums[low]
        if predval[63-high] and not predval[63-low]: owner[n-gap] = high
    gap += gap
for n in range(VL):
    iregs[RT+n] = sums[n]`;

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

  async function verdictOf(tree) {
    const own = { "link.yaml": TREE_LINK, "mine.md": page("The tree", tree) };
    return (await compare(BUNDLED, own, { solver, only: ["sv.add"] }))["sv.add"].verdict;
  }

  long("is proved if it is a tree on a list, where ours is one on registers", async () => {
    expect(await verdictOf(TREE)).toBe("equivalent");
  });

  long("is refuted if its tree loses one element under a rare mask", async () => {
    const rare =
      "VL = 19 and high = 14 and n = 12 and predval[63] and not predval[62] and predval[58]";
    const wrong = TREE.replace(": owner[n-gap]", ` and not (${rare}): owner[n-gap]`);
    expect(await verdictOf(wrong)).toBe("different");
  });
});

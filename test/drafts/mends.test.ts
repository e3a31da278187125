// `node bench/index.js long-tests` compares every block, which takes minutes.
import { describe, expect, test } from "vitest";
import { lacks, msb0, scratch, shared } from "../support.js";
import { mendedPages, MENDS, type Mend } from "./mends.js";

const QUICK = ["setbc", "vertical_branch"];
/** Its tree of additions is proved only for the shortest vectors. */
const UNPROVEN = "parallel_reduce";
const tried = MENDS.filter(({ name }) => process.env.MSB0_LONG || QUICK.includes(name));
const named = [...new Map(tried.map((mend) => [mend.name, mend])).values()];

async function compared({ page, name }: Mend, mends: readonly Mend[], ...options: string[]) {
  const path = scratch(mendedPages(shared("corpus/drafts"), mends))(page);
  const { status, out } = await msb0("diff", "bundled", path, "--only", name, "--json", ...options);
  const results: { name: string; verdict: string }[] = JSON.parse(out).results;
  return [status, results.find((result) => result.name === name)?.verdict];
}

describe.skipIf(lacks("shared"))("the draft pages, mended", () => {
  test.each(named)("show no difference in $name", { timeout: 600_000 }, async (mend) => {
    const expected = mend.name === UNPROVEN ? [1, "unproven"] : [0, "equivalent"];
    expect(await compared(mend, MENDS, "--strict")).toEqual(expected);
  });

  test.each(tried)("differ again while $fault", { timeout: 600_000 }, async (mend) => {
    const others = MENDS.filter((other) => other !== mend);
    const verdict = expect.stringMatching(/^(different|invalid)$/);
    expect(await compared(mend, others)).toEqual([1, verdict]);
  });
});

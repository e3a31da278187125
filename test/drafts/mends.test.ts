// `node bench/index.js long-tests` compares every block, which takes minutes.
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { lacks, long, msb0, scratch, shared } from "../support.js";
import { mendedPages, MENDS, type Mend } from "./mends.js";

const QUICK = ["setbc", "vertical_branch"];
const tried = MENDS.filter(({ name }) => process.env.MSB0_LONG || QUICK.includes(name));
const named = QUICK.map((name) => MENDS.find((mend) => mend.name === name));

async function compared({ page, name }: Mend, mends: readonly Mend[], ...options: string[]) {
  const path = scratch(mendedPages(shared("corpus/drafts"), mends))(page);
  const { status, out } = await msb0("diff", "bundled", path, "--only", name, "--json", ...options);
  const results: { name: string; verdict: string }[] = JSON.parse(out).results;
  return [status, results.find((result) => result.name === name)?.verdict];
}

describe.skipIf(lacks("shared"))("the draft pages, mended", () => {
  test.each(named)("show no difference in $name", { timeout: 600_000 }, async (mend) => {
    expect(await compared(mend, MENDS, "--strict")).toEqual([0, "equivalent"]);
  });

  long("are proved the same as the bundled specs", { timeout: 1_200_000 }, async () => {
    const folder = dirname(scratch(mendedPages(shared("corpus/drafts"), MENDS))("normal.mdwn"));
    const { status, out } = await msb0("diff", "bundled", folder, "--strict");
    expect(out).toMatch(/^\d+ added, \d+ equivalent$/m);
    expect(status).toBe(0);
  });

  test.each(tried)("differ again while $fault", { timeout: 600_000 }, async (mend) => {
    const others = MENDS.filter((other) => other !== mend);
    const verdict = expect.stringMatching(/^(different|invalid)$/);
    expect(await compared(mend, others)).toEqual([1, verdict]);
  });
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { msb0, ROOT, scratch } from "../support.js";
import { PATIENCE } from "./support.js";

const MODES = `The Mode table for Arithmetic and Logical operations:

| 0-1 | 2 | 3 4 | description |
| --- | - | --- | ----------- |
| 00 | 0 | sz dz | normal mode |
`;

describe("a prefix that the sides read differently", { timeout: PATIENCE }, () => {
  it("is traced to the row of a page's table", async () => {
    const path = scratch({ "normal.mdwn": MODES })("normal.mdwn");
    const { out } = await msb0("diff", "bundled", path, "--only", "sv.addi");
    expect(out).toMatch(/first parts at\n.*prefix\.yaml.*\n +new .*normal\.mdwn:5 /);
  });

  it("is traced to the line that extends a register", async () => {
    const text = readFileSync(join(ROOT, "specs/svp64/profile.yaml"), "utf8");
    const path = scratch({ "old.yaml": text, "new.yaml": text.replace("32 * spec", "16 * spec") });
    const { out } = await msb0("diff", path("old.yaml"), path("new.yaml"), "--only", "sv.neg");
    expect(out).toMatch(/new .*new\.yaml:\d+ .*16 \* spec.*=> R[AT] = \d+/);
  });

  it("sends assembly to the page's table for a qualifier that it lacks", async () => {
    const path = scratch({ "normal.mdwn": MODES })("normal.mdwn");
    const { err } = await msb0("asm", "-e", "sv.add/sats 3,4,5", "--spec", path);
    expect(err).toMatch(/no row of the table at .*normal\.mdwn:5 has it/);
  });
});

import { describe, expect, test } from "vitest";
import { json, lacks, shared } from "../support.js";

describe.skipIf(lacks("shared"))("the wiki's page on bit manipulation", () => {
  test("defines ternlogi by a heading, a table and a body", async () => {
    const spec = ["--spec", shared("corpus/companions/bitmanip.mdwn")];
    // Bit 0 of the table is its most significant, so 0x17 gives the majority of three bits.
    const sources = ["r3=0b0110", "r4=0b1100", "r5=0b1010"].flatMap((each) => ["--set", each]);
    const { final } = await json("run", "-e", "ternlogi 3,4,5,0x17", ...sources, ...spec);
    expect(final.r3).toBe("0xe");
  });
});

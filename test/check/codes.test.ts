import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../support.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

// test/docs.test.ts runs the examples. This makes sure that there is one for each code.
it("the manual has a section for every code, whose example shows that code", () => {
  const unions = read("src/text/diagnostic.ts") + read("src/text/check-codes.ts");
  const codes = unions.match(/(?<=^ {2}\| ")[a-z-]+/gm);
  const sections = new Map(
    read("docs/diagnostics.md")
      .split(/^### /m)
      .slice(1)
      .map((text) => [text.split("\n")[0], text]),
  );
  expect([...sections.keys()].toSorted()).toEqual(codes.toSorted());
  const unshown = codes.filter((code) => !sections.get(code).includes(`[${code}]: `));
  expect(unshown.toSorted()).toEqual(["internal", "took-over"]);
});

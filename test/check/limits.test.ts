import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { LIMITS } from "../../src/text/limits.js";
import { ROOT, long } from "../support.js";
import { checkText, draft, section } from "./support.js";

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join("\n");

function expectToEnd(code) {
  const codes = checkText(draft(code)).diagnostics.map((finding) => finding.code);
  expect(codes.filter((each) => each !== "limit")).toEqual([]);
}

it.each([
  [
    "tests that share their parts",
    `t <- CA & OV\n${times(80, () => "t <- (t & t) | (t & SO)")}\nif t then RT <- (RA)`,
  ],
  [
    "lists that share their parts",
    `t <- (RA)\n${times(80, () => "if CA then t <- [t, t]")}\nRT <- len(t)`,
  ],
  [
    "many branches",
    `n <- 0\n${times(200, (at) => `if (RA)[${at % 64}] then n <- n * 3 + ${at}`)}\nRT <- n`,
  ],
  ["a long sum", `RT <- RA${"+1".repeat(LIMITS.operators - 1)}`],
  ["a function that calls itself", "def f(x):\n    return f(x + 1) + f(x + 2)\nRT <- f((RA))"],
  ["huge numbers", `t <- 3\n${times(40, () => "t <- t * t")}\nRT <- (RA) + [0]*t + (1 << t)`],
])("comes to an end on %s", (_, code) => expectToEnd(code));

long("comes to an end on deep loops", () =>
  expectToEnd(
    `RT <- (RA)\n${times(40, (at) => `${" ".repeat(at)}do i${at} = 0 to 3`)}\n${" ".repeat(40)}RT <- RT + 1`,
  ),
);

it("never throws on a damaged page, and marks only text that is there", () => {
  const pages = [
    readFileSync(join(ROOT, "examples/draft.md"), "utf8"),
    section(
      "x[0:7] <- (RA)[0:7]\ndo while x <u 9\n    switch (x)\n        case (1): x <- x + 1\nRT <- MEM(EXTS(x), 8)",
    ),
  ];
  const pieces = [
    "",
    "\n",
    "    ",
    "(",
    "]",
    "[",
    "-",
    "9999999",
    "||",
    "¬",
    ".",
    ",",
    "<-",
    "|",
    '"a"',
    "RT",
    "CR",
    "GPR",
    "{",
  ];
  const damage = fc.tuple(fc.nat(), fc.nat(6), fc.constantFrom(...pieces));
  fc.assert(
    fc.property(
      fc.constantFrom(...pages),
      fc.array(damage, { minLength: 1, maxLength: 6 }),
      (page, edits) => {
        const text = edits.reduce(
          (rest, [at, cut, put]) =>
            rest.slice(0, at % rest.length) + put + rest.slice((at % rest.length) + cut),
          page,
        );
        const spans = checkText(text).diagnostics.flatMap(({ span, fix }) => [
          span,
          ...(fix?.edits.map((edit) => edit.span) ?? []),
        ]);
        return spans.every(
          ({ source, start, end }) => 0 <= start && start <= end && end <= source.text.length,
        );
      },
    ),
    { seed: 5, numRuns: 15 * Number(process.env.MSB0_SAMPLES ?? 4) },
  );
});

import { describe, expect, it } from "vitest";
import { checkText, draft, fixed, found } from "./support.js";

const fenced = (...lines) => `\`\`\`\n${lines.join("\n")}\n\`\`\`\n`;

describe("one cause gives one finding", () => {
  const many = (code) =>
    Array.from({ length: 8 }, (_, n) => draft(code).replace("made", `made${n}`)).join("\n");

  it("for a function that many bodies lack", () => {
    const { diagnostics } = checkText(many("RT <- fused((RA))"));
    expect(diagnostics).toMatchObject([{ hints: ["and at 3 more"], related: { length: 4 } }]);
  });

  it("whose fix mends every place", () => {
    expect(found(fixed(many("RT <- EXTSS((RA))")))).toEqual([]);
  });

  it("for a character that was pasted in many places", () => {
    expect(checkText(draft("a \uf0df (RA)\nRT \uf0df a")).diagnostics).toMatchObject([
      { message: expect.stringContaining("U+F0DF"), hints: ["write <- in its place"] },
    ]);
  });

  it("and two causes give two", () => {
    expect(found(draft("a <- (RA) +\nb <- 1\nRT <- a + b +"))).toHaveLength(2);
  });
});

describe("a sketch", () => {
  it("may leave names to its prose, and dots in its lines", () => {
    expect(
      found(fenced("if wide then CTR <- fetch(stride)", "LR <- mix(...)", "TAR <- 0")),
    ).toEqual([]);
  });

  it("is still told of a slip", () => {
    expect(found(fenced("count <- CTR", "LR <- cuont"))).toEqual(["unknown-name: cuont"]);
  });

  it("may be a function that rests on its prose, unless something calls it", () => {
    const sketch = fenced("def walk(n):", "    CTR <- first + second + third + n");
    expect(checkText(sketch)).toMatchObject({
      diagnostics: [],
      blocks: [{ use: expect.stringContaining("nothing defines first, second, third") }],
    });
    expect(found(`${sketch}\n${draft("walk(1)\nRT <- (RA)")}`)).toHaveLength(3);
  });
});

it.each([
  ["if (RA) = 0 then RT <- 1", ["result-not-written: RT"]],
  ["if (RA)[63] then RT <- 1\nelse if (RA)[62] then RT <- 2", ["result-not-written: RT"]],
  ["if (RA)[63] = 0 then RT <- 1\nif (RA)[63] = 1 then RT <- 2", []],
  ["if (RA) = 0 then RT <- 1\nelse RT <- (RT)", []],
  ["if _RT != 0 then RT <- (RA)", []],
  ["do i = 0 to 63\n    RT[i] <- (RA)[63-i]", []],
  ["n <- (RA)[59:63] + 1\nRT <- n", ["truncation: (RA)[59:63] + 1"]],
  ["RT <- (RA)[61:63] << 3", ["truncation: (RA)[61:63] << 3"]],
  ["RT <- (RA)[58:60] + (RA)[61:63]", ["truncation: (RA)[58:60] + (RA)[61:63]"]],
  ["RT <- unsigned((RA)[59:63]) + 1", []],
  ["RT <- 1 << ((RA)[59:63] + 1)", []],
  ["RT <- 0\nRT[60:63] <- (RA)[60:63] + 1", []],
  ["RT <- (RA).byte[7]", ["unknown-name: byte"]],
  ["RT <- (RA)\nRT.low <- 0", ["unknown-name: low"]],
])("in %j it finds %j", (code, findings) => {
  expect(found(draft(code))).toEqual(findings);
});

it("mends a power, and zeros that were pasted", () => {
  expect(fixed(draft("RT <- 2^n", "RT,n:6"))).toContain("RT <- pow(2, n)");
  expect(fixed(draft("RT ← 560 || (RA)[56:63]"))).toContain("RT ← [0]*56 || ");
});

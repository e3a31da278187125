import { describe, expect, it } from "vitest";
import { instructionErrors, blockErrors, functionErrors } from "../../src/check/static-errors.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { wholeFile } from "../../src/text/source.js";
import { checkText, draft, fixed, found, marks, section } from "./support.js";

describe("one mistake gives one finding, at its place", () => {
  it.each([
    ["total <- (RA)\nRT <- totl + totl", "unknown-name: totl"],
    ["RT <- EXTSS((RA))", "unknown-name: EXTSS"],
    ["RT <- (RA) + XER[S0]", "unknown-name: S0"],
    ["RT <- (RA) + FPSCR.RM", "unknown-name: RM"],
    ["RT <- (RA) + (RB)", "not-an-operand: RB"],
    ["RT <- matching((RA)[0:3])", "not-an-operand: matching((RA)[0:3])"],
    ["TR <- (RA)", "result-not-written: TR"],
    ["RT <- 0", "unused-operand: RA"],
    ["if (RA)[0] then t <- 1\nRT <- t", "read-before-write: t"],
    ["do i = 0 to 7\n    n <- n + (RA)[i]\nRT <- n", "read-before-write: n"],
    [
      "n <- (RA)[62:63]\nif n = 0 then t <- 1\nif n = 1 then t <- 2\nif n = 3 then t <- 4\nRT <- t",
      "read-before-write: t",
    ],
    ["t <- (RA)\nt <- CTR\nRT <- t", "unused-value: t"],
    ["RT <- (RA)\nRT <- CTR[0:31]", "unused-value: RT"],
    ["spare <- (RA)\nRT <- (RA)", "unused-value: spare"],
    ["RT <- (RA) + (RA)[0:31]", "width-mismatch: (RA) + (RA)[0:31]"],
    ["if CA then w <- (RA)[0:31]\nelse w <- (RA)\nRT <- w & CTR", "width-mismatch: w & CTR"],
    ["RT <- low_word((RA)) | CTR", "width-mismatch: low_word((RA)) | CTR"],
    ["MEM((RA), 2) <- (RT)[32:63]", "width-mismatch: MEM((RA), 2) <- (RT)[32:63]"],
    ["w[0:30] <- (RA)[0:31]\nRT <- w[0:31] || w[0:31]", "width-mismatch: w[0:30] <- (RA)[0:31]"],
    ["n <- (RA)[59:63]\nRT[0:7] <- (RA)[n:n+8]", "width-mismatch: RT[0:7] <- (RA)[n:n+8]"],
    ["w <- (RA)[0:31] if CA else (RA)\nRT <- w & CTR", "width-mismatch: w & CTR"],
    [
      "w <- [0]*63\ndo i = 0 to 7\n    w[8*i:8*i+7] <- byte_of(RA, i)\nRT <- w",
      "slice-out-of-range: 8*i:8*i+7",
    ],
    ["RT <- (RA) * (RA)", "truncation: RT <- (RA) * (RA)"],
    ["RT <- [0]*31 || (RA)[0:31]", "short-value: RT <- [0]*31 || (RA)[0:31]"],
    ["RT <- (RA)[0:62] || 1", "unsized-value: 1"],
    ["RT[0:3] <- 16 if (RA)[0] else 16", "value-out-of-range: RT[0:3]"],
    ["RT <- (RA)[60:64]", "slice-out-of-range: 60:64"],
    ["RT <- (RA)[XLEN:XLEN-1]", "slice-reversed: XLEN:XLEN-1"],
    ["RT <- high_word((RA)[0:15])", "slice-out-of-range: high_word((RA)[0:15])"],
    ["RT <- CR[(RA)[59:63]]", "index-out-of-range: (RA)[59:63]"],
    ["do i = 0 to 64\n    RT[i] <- (RA)[i]", "index-out-of-range: i"],
    ["for i in range(9):\n    RT[0:7] <- (RA)[8*i:8*i+7]", "slice-out-of-range: 8*i:8*i+7"],
    ["RT <- MASK(0, (RA)[57:63])", "value-out-of-range: (RA)[57:63]"],
    ["RT <- EXTS((RA), 64, 2)", "wrong-arguments: EXTS((RA), 64, 2)"],
    ["RT <- (RA) / 0", "division-by-zero: (RA) / 0"],
    ["RT <- (RA)[56:63] < 64", "signed-comparison: (RA)[56:63] < 64"],
    ["RT <- ((RA) <u CTR) || ((RA) > CTR)", "signed-comparison: (RA) > CTR"],
    ["t <- (RA)\nRT = t", "assignment-sign: ="],
    ["RT <- (RA)\ndo i = 7 to 0\n    RT[i] <- 0", "empty-loop: do i = 7 to 0"],
    ["RT <- (RA) = 1 & CTR = 2", "read-differently: (RA) = 1 & CTR = 2"],
    ["RT <- CTR + (RA) << 2", "shifted-sum: CTR + (RA) << 2"],
    ["RT[0:31] <- [0]*XLEN/2\nRT[32:63] <- (RA)[0:31]", "width-mismatch: RT[0:31] <- [0]*XLEN/2"],
    ["RT <- (RA)[XLEN/2:63]", "narrow-element: XLEN/2:63"],
  ])("%s", (code, finding) => {
    expect(found(draft(code))).toEqual([finding]);
  });
});

describe("sound code gives none", () => {
  it.each([
    "n <- (RA)[62:63]\nif n = 0 then t <- 1\nif n = 2 then t <- 2\nif n = 3 then t <- 3\nif n = 1 then t <- 4\nRT <- t",
    "if CA then t <- (RA)\nRT <- 0\nif CA then RT <- t",
    "if CA then w <- (RA)[0:31]\nelse w <- (RA)\nif CA then RT <- w || w\nelse RT <- w & CTR",
    "n <- (RA)[56:63]\nif n <u 64 then RT <- CTR[n]\nelse RT <- 0",
    "n <- (RA)[57:63]\nif n[0] = 0 then RT <- MASK(0, 63-n)\nelse RT <- 0",
    'n <- (RA)[57:63]\nif n >u 63 then trap("illegal-instruction")\nRT <- CTR[n]',
    "n <- (RA)[57:63]\nRT <- n <u 64 and CTR[n]",
    "a <- (RA)[0:5]\nb <- (RA)[6:11]\nif a <=u b then RT <- CTR[a:b]\nelse RT <- 0",
    "do i = 0 to 64\n    if i = 64 then leave\n    RT[i] <- (RA)[i]",
    "k <- 0\ndo i = 0 to 63\n    RT[i-k] <- (RA)[i]\n    k <- k + 1",
    "do i = 0 to 63\n    if i > 0 then RT[i] <- last\n    last <- (RA)[i]",
    "t <- [0]*64\nif CA then t <- (RA)\nelse t <- CTR\nRT <- t",
    "RT <- ((RA) < 0) || ((RA) > 0)",
    "RT <- (RA) + CA + EXTS((RA)[0:15])",
    "def same(v):\n    return v\nRT <- same((RA)) + CTR\nLR[0:3] <- same((RA)[0:3])",
    "x <- (RA)\n...\nRT <- y",
  ])("%s", (code) => {
    expect(found(draft(code))).toEqual([]);
  });
});

it("reads on after a syntax error, and blames nothing on the broken line", () => {
  expect(found(draft("x <- (RA) +* 1\ny <- (RA)[60:64]\nRT <- x + y"))).toEqual([
    "syntax: *",
    "slice-out-of-range: 60:64",
  ]);
});

it("is an error to read what no path sets, and a warning if some path does", () => {
  const severities = (code) => checkText(draft(code)).diagnostics.map(({ severity }) => severity);
  expect(severities("RT <- t\nt <- (RA)\nLR <- t")).toEqual(["error"]);
  expect(severities("if CA then t <- (RA)\nRT <- t")).toEqual(["warning"]);
});

describe("a fix mends its finding", () => {
  it.each([
    ["total <- (RA)\nRT <- totl + totl", "RT <- total + total"],
    ["TR <- (RA)", "RT <- (RA)"],
    ["RT <- CR[(RA)[59:63]]", "CR[(RA)[59:63]+32]"],
    ["RT <- CR[0:3] & (RA)[0:3]", "CR[32:35]"],
    ["RT <- (RA)[7:0]", "(RA)[0:7]"],
    ["MEM((RA), 2) <- (RT)[32:63]", "MEM((RA), 4)"],
    ["RT <- (RA)[56:63]<64", "(RA)[56:63]<u 64"],
    ["t <- (RA)\nRT = t", "RT <- t"],
    ["RT <- (RA)\ndo i = 7 to 0\n    RT[i] <- 0", "7 downto 0"],
    ["RT <- (RA) = 1 & CTR = 2 | CA", "((RA) = 1) & (CTR = 2) | CA"],
    ["RT <- CTR + (RA) << 2", "CTR + ((RA) << 2)"],
    ["RT[0:31] <- [0]*XLEN/2\nRT[32:63] <- (RA)[0:31]", "[0]*(XLEN/2)"],
  ])("%s", (code, mended) => {
    const text = fixed(draft(code));
    expect(text).toContain(mended);
    expect(checkText(text).diagnostics.filter(({ severity }) => severity !== "note")).toEqual([]);
  });
});

describe("in upstream's style, what its simulator reads otherwise", () => {
  it.each([
    ["if RA = 0 then RT <- 0\nelse RT <- (RA)", "RA = 0"],
    ["RT <- (RA) <u EXTS(CTR[0:15])", "(RA) <u EXTS(CTR[0:15])"],
    ["RT <- 1\nswitch ((RA))\n    case (1):\n    default:\n        RT <- 0", "case (1):"],
  ])("%s", (code, marked) => {
    expect(found(section(code))).toEqual([`read-differently: ${marked}`]);
    expect(found(draft(code))).toEqual([]);
  });

  it("a field that would wrap", () => {
    const page = section("RT <- (RA) << (SH+1)", { bullets: ["made RT,RA,SH"] });
    expect(found(page)).toEqual(["read-differently: SH+1"]);
  });
});

it("infers the width of the expression at an offset", () => {
  const source = {
    name: "page.md",
    text: draft(
      "if CA then w <- (RA)[0:31]\nelse w <- 5\np <- MULS((RA), CTR)\nRT <- p[64:127] + w",
    ),
  };
  const { inferredAt, diagnostics } = checkText(source.text);
  const at = (text) => inferredAt(diagnostics[0].span.source, source.text.indexOf(text));
  expect(at("MULS")).toMatchObject({ width: 128, description: "128 bits" });
  expect(at("p <-").width).toBe(128);
  expect(at("[64:127]").width).toBe(64);
  expect(inferredAt(diagnostics[0].span.source, source.text.lastIndexOf("w"))).toMatchObject({
    width: undefined,
    description: "32 bits, or a number with no width",
  });
  expect(at("Draft")).toBeUndefined();
});

it("gives the static errors of one definition, and none of its neighbours'", () => {
  const { spec } = checkText(
    `${draft("spare <- 1\nRT <- (RA)[64]")}\nAlso:\n\n    def good(x):\n        return x\n    def bad(x):\n        return y\n`,
  );
  expect(marks(instructionErrors(spec, spec.instructions.get("made")))).toEqual([
    "index-out-of-range: 64",
  ]);
  expect(instructionErrors(spec, spec.instructions.get("add"))).toEqual([]);
  expect(marks(functionErrors(spec, spec.functions.get("bad")))).toEqual(["unknown-name: y"]);
  expect(functionErrors(spec, spec.functions.get("good"))).toEqual([]);
  const block = wholeFile({ name: "block", text: "x <- free + CR[BI]" });
  expect(marks(blockErrors(bundledSpec(), block))).toEqual(["index-out-of-range: BI"]);
});

describe("a while loop that is stepped by hand", () => {
  const loop = (start, test, step) =>
    draft(`n <- 0\ni <- ${start}\ndo while ${test}\n    n <- n + (RA)[i]\n    ${step}\nRT <- n`);

  it.each([
    [0, "i <= 64", "i <- i + 1"],
    [0, "i < XLEN+1", "i += 8"],
    [63, "i > -2", "i <- i - 1"],
  ])("overruns from %s while %s", (...parts) => {
    expect(found(loop(...parts))).toEqual(["index-out-of-range: i"]);
  });

  it.each([
    [0, "i < 64", "i <- i + 1"],
    [1, "i <= 64", "i += 8"],
    [63, "i >= 0", "i <- i - 1"],
    [0, "i <= 64", "if i = 63 then leave\n    i <- i + 1"],
  ])("stays inside from %s while %s", (...parts) => {
    expect(found(loop(...parts))).toEqual([]);
  });
});

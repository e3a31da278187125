import { describe, expect, it } from "vitest";
import { check } from "../../src/check/check.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { textOf } from "../../src/text/source.js";
import { checkText, draft, fixed, found, marks, section } from "./support.js";

const dotted = ["made RT,RA (Rc=0)", "made. RT,RA (Rc=1)"];
const recording = { bullets: dotted, altered: "CR0 (if Rc=1)" };

describe("mnemonic lines", () => {
  it.each([
    [[dotted[0], "made. RT,RA (Rc=0)"], "wrong-flag: Rc=0"],
    [["made RT,RA (Rc=1)", dotted[1]], "wrong-flag: Rc=1"],
    [[dotted[0], "made RT,RA (Rc=1)"], "repeated-definition: made"],
    [[dotted[0], "made. RA,RT (Rc=1)"], "operands-differ: * made. RA,RT (Rc=1)"],
    [[dotted[0], "made. RT (Rc=1)"], "operands-differ: * made. RT (Rc=1)"],
  ])("%s", (bullets, finding) => {
    expect(found(section("RT <- (RA)", { ...recording, bullets }))).toEqual([finding]);
  });

  it("accepts and mends flags", () => {
    const sound = section("RT <- (RA)", recording);
    expect(found(sound)).toEqual([]);
    expect(fixed(sound.replace("(Rc=1)", "(Rc=0)"))).toBe(sound);
  });

  it("finds an operand that the form lacks", () => {
    const page = section("RT <- (RA) + SI", { bullets: ["made RT,RA,SI"] });
    expect(found(page)).toEqual(["not-in-form: SI"]);
    expect(found(page.replace("X-Form", "D-Form"))).toEqual([]);
  });

  it("checks both of two definitions with one name, and points at the first", () => {
    const { diagnostics } = checkText(section("RT <- (RA)[64]") + section("RT <- (RA)[65]"));
    expect(marks(diagnostics)).toEqual([
      "index-out-of-range: 64",
      "repeated-definition: made",
      "index-out-of-range: 65",
    ]);
    expect(diagnostics[1].related[0].span.start).toBeLessThan(diagnostics[0].span.start);
  });

  it("knows the result of an instruction that it redefines", () => {
    const page = section("CTR <- (RA) + (RB) + (RT)", {
      form: "XO",
      bullets: ["add RT,RA,RB"],
      altered: "CTR CR0 OV",
    });
    expect(found(page)).toEqual(["result-not-written: RT"]);
  });
});

describe("Special Registers Altered", () => {
  it.each([
    ["RT <- (RA)\nCTR <- 0", {}, ["altered-not-listed: CTR"]],
    ["RT <- (RA)\nXER[CA] <- 0", { altered: "OV" }, ["altered-not-listed: XER"]],
    ["RT <- (RA)", { bullets: dotted }, ["altered-not-listed: None"]],
    ["RT <- (RA)", { altered: "LR" }, ["listed-not-altered: LR"]],
    [
      "RT <- (RA)\nCR1 <- 0",
      { altered: "CR2" },
      ["altered-not-listed: CR1", "listed-not-altered: CR2"],
    ],
    ["RT <- (RA)\nCA <- 0", { altered: "XER" }, []],
    ["RT <- (RA) + 1", { altered: "CA CA32" }, []],
    ["RT <- (RA)\nCR[36:39] <- 0", { altered: "CR field 1" }, []],
    ["RT <- (RA)\nSetFX(FPSCR.XX)", { altered: "FX XX" }, []],
  ])("%s, %j", (code, options, findings) => {
    expect(found(section(code, options))).toEqual(findings);
  });
});

describe("tables", () => {
  const encoding = (...rows) =>
    `| 0-5 | 6-10 | 11-15 | 16-30 | 31 | name |\n|-|-|-|-|-|-|\n${rows.map((row) => `| ${row} |\n`).join("")}\n`;
  const codes = (text) => checkText(text).diagnostics.map(({ code }) => code);
  const made = draft("RT <- (RA)");

  it("finds a word that two instructions match, and shows both", () => {
    const [clash, ...others] = checkText(
      encoding("31 | RT | RA | 266 | 0 | made") + made,
    ).diagnostics;
    expect(clash.message).toBe("made and add both match the word 0x7c000214");
    expect(clash.related[0].span.source.name).toMatch(/add\.yaml$/);
    expect(others).toEqual([]);
    expect(codes(encoding("9 | RT | RA | 266 | 0 | made") + made)).toEqual([]);
  });

  it("checks rows that no definition uses", () => {
    expect(codes(encoding("9 | RT | RA | 7 | Rc | one", "9 | RT | RA | 7 | 1 | two"))).toEqual([
      "encoding-overlap",
    ]);
    expect(codes(encoding("9 | RT | RA | 7 | 0 | one").replace("11-15", "10-15"))).toEqual([
      "invalid-table",
    ]);
    expect(codes(encoding("9 | RT | RA | 0101 | 0 | one"))).toEqual(["invalid-table"]);
  });

  it("finds a row whose name or fields are not its definition's", () => {
    expect(found(encoding("9 | RT | RA | 7 | 0 | mate") + made)).toEqual(["unmatched-row: mate"]);
    expect(found(encoding("9 | RT | RA | 7 | M | made") + made)).toEqual(["unused-field: M"]);
  });

  it.each([
    ["00 | 1 | dz sz | one", "00 | inv | 0 RG | two", ["mode-overlap"]],
    ["00 | 1 | 1 sz | one", "00 | inv | 0 RG | two", []],
    ["01 | inv | CR-bit | Rc=1: one", "01 | inv | VLi RC1 | Rc=0: two", []],
    ["01 | inv | CR-bit | Rc=1: one", "01 | inv | VLi RC1 | Rc=1: two", ["mode-overlap"]],
    ["00 | 1 | 0 RG | SUBVL=1", "00 | 1 | SVM RG | SUBVL>1", []],
    ["00 | 1 | 0 RG | SUBVL=2", "00 | 1 | SVM RG | SUBVL>1", ["mode-overlap"]],
    ["000 | 1 | 0 RG | one", "01 | 1 | 0 RG | two", ["invalid-table"]],
  ])("modes %s and %s", (first, second, expected) => {
    expect(
      codes(`| 0-1 | 2 | 3 4 | description |\n|-|-|-|-|\n| ${first} |\n| ${second} |\n`),
    ).toEqual(expected);
  });
});

describe("blocks", () => {
  const fenced = (text, language = "") => `Text.\n\n\`\`\`${language}\n${text}\n\`\`\`\n`;

  it.each([
    ["$ make test\ncd build && ls -l", ""],
    ["export VL=4\nCFLAGS=-O2 make", ""],
    ["add two numbers, then store them\nand do the rest", ""],
    ["Let EA be the sum of RA and RB.\nThe result goes into RT.", ""],
    ["uint64_t f(uint64_t RA) {\n  return RA >> 1 ? g(&RA) : 0;\n}", ""],
    ["RT <- nonsense(", "c"],
    ["import sys\nVL = int(sys.argv[1])", "python"],
    ["fetch <--> decode <--> issue", ""],
  ])("leaves alone %s", (text, language) => {
    const { diagnostics, blocks } = checkText(fenced(text, language));
    expect(diagnostics).toEqual([]);
    expect(blocks).toMatchObject([{ kind: "other", isParsed: false }]);
  });

  it("reports broken pseudocode that defines nothing", () => {
    const { diagnostics, blocks } = checkText(fenced("x <- CTR\ny <- x +\nLR <- y"));
    expect(diagnostics.map(({ code }) => code)).toEqual(["syntax"]);
    expect(blocks).toMatchObject([{ kind: "pseudocode", isParsed: false }]);
  });

  it("reports each line of an example that does not assemble", () => {
    const lines = [
      "r4 = 1",
      "VL=2 ctr=1",
      "N = 5",
      "addi r3, r3, N",
      "add r3, r4",
      "ad r1, r2, r3",
      "...",
      "bdnz elsewhere",
      "add r1, r2, rr3",
      "sv.add/ew=7 r1.v, r2, r3",
      "subf RT,RA,RB",
    ];
    expect(found(fenced(lines.join("\n")))).toEqual([
      "wrong-operand: add r3, r4",
      "unknown-mnemonic: ad",
      "unknown-symbol: rr3",
      "wrong-qualifier: /ew=7",
    ]);
  });

  it("checks a vector form with its operands as register numbers", () => {
    const loop =
      "for i in range(VL):\n    if RA.isvec and SVRMmode.sz then iregs[RT+i] <- iregs[RA+i]";
    const page = (code) => `${draft("RT <- (RA)")}\n${draft(code).replace("made", "sv.made")}`;
    expect(found(page(loop))).toEqual([]);
    expect(found(page(loop.replace("isvec", "isvce").replace(".sz", ".szz")))).toEqual([
      "unknown-name: isvce",
      "unknown-name: szz",
    ]);
  });
});

describe("YAML", () => {
  const yaml = (text) => found(`format: 1\n${text}\n`, "spec.yaml");
  const made = (more) =>
    `instructions:\n  made:\n    syntax: made RT,RA\n    pseudocode: RT <- (RA)\n${more}`;

  it.each([
    ["functions:\n  f(x): return x + y", "unknown-name: y"],
    ["views:\n  TOP: CTR[64]", "index-out-of-range: 64"],
    ["aliases:\n  twice RT,RA: add RT, RA, RX", "unknown-name: RX"],
    ["aliases:\n  twice RT,RA: addd RT, RA, RA", "unknown-mnemonic: twice RT,RA"],
    [made("").replace("made RT", "add RT"), "repeated-definition: add RT,RA"],
    [made("    examples: [{ asm: [made 1] }]"), "wrong-operand: { asm: [made 1] }"],
  ])("%s", (text, finding) => {
    expect(yaml(text)).toEqual([finding]);
  });

  it("reports a file that cannot be read, and goes on to the next", () => {
    const sources = [
      { name: "a.yaml", text: "format: 1\nviews: [" },
      { name: "b.md", text: draft("RT <- (RA)[64]") },
    ];
    expect(check(bundledSpec(), sources).diagnostics.map(({ code }) => code)).toEqual([
      "yaml-syntax",
      "index-out-of-range",
    ]);
  });

  it("checks a linked block with its bindings, and reports a link that is lost", () => {
    const link =
      "    source: { page: p.md, after: The move, bind: { src: RA, old: { stale: RA } } }";
    const spec = { name: "s.yaml", text: `format: 1\n${made(link)}\n` };
    const withPage = (text) => check(bundledSpec(), [spec, { name: "p.md", text }]).diagnostics;
    expect(marks(withPage("The move:\n\n    RT <- src[64] + old\n"))).toEqual([
      "index-out-of-range: 64",
      "stale-name: old",
    ]);
    expect(withPage("Moved.\n").map(({ code, span }) => [code, textOf(span)])).toEqual([
      ["link-not-found", "Moved."],
    ]);
  });
});

describe("a comment silences one finding", () => {
  it.each([
    ["RT <- (RA) * (RA)  # msb0-ignore truncation: the low half", []],
    ["# msb0-ignore truncation\nRT <- (RA) * (RA)", []],
    [
      "RT <- (RA) * (RA)  # msb0-ignore truncation\nLR <- CTR * CTR",
      ["truncation: LR <- CTR * CTR"],
    ],
    [
      "RT <- (RA)[64]  # msb0-ignore truncation",
      ["index-out-of-range: 64", "unused-ignore: # msb0-ignore truncation"],
    ],
    ["RT <- (RA)  # msb0-ignore", ["unused-ignore: # msb0-ignore"]],
  ])("%s", (code, findings) => {
    expect(found(draft(code))).toEqual(findings);
  });

  it("in prose", () => {
    const page = section("RT <- (RA)", { altered: "LR" });
    expect(
      found(page.replace("    LR", "<!-- msb0-ignore listed-not-altered -->\n    LR")),
    ).toEqual([]);
    expect(found("Write `# msb0-ignore truncation` after the line.\n")).toEqual([]);
  });
});

import { describe, expect, test } from "vitest";
import { BUILTINS } from "../../src/interp/builtins/index.js";
import { BUILT_IN_NAMES } from "../../src/spec/built-in-names.js";
import { json, msb0, scratch } from "../support.js";
import { block, over, section, table } from "./support.js";

const constant = (value) => block("one: RT", `RT <- ${value}`);

describe("a page's definition of a known mnemonic", () => {
  const page = section({ form: "XO", bullets: ["addc RT,RA,RB"], code: ["RT <- (RA) + (RB) + 2"] });

  test("replaces its body, and says so", async () => {
    const { run, said } = over(page);
    expect(await run("addc 3,4,5")).toEqual({ r3: "0x2" });
    expect(await said("nop")).toBe("note: addc runs from page.md:5\n");
  });

  test("inherits its encoding, its other spellings, its aliases and its effects", async () => {
    const { run, words } = over(page);
    expect(await words("addco. 3,4,5")).toEqual((await json("asm", "-e", "addco. 3,4,5")).code);
    expect(await run("addc. 3,4,5", "r4=-2")).toEqual({ cr0: "0x2", xer: "0x20040000" });
    expect(await over(block("addi: RT,RA,SI", "RT <- 7")).run("li 3,1")).toEqual({ r3: "0x7" });
  });

  test("may call an operand by another name", async () => {
    const { run, words } = over(block("ori: RA,RS,bits", "RA <- (RS) ^ EXTZ(bits)"));
    expect(await run("ori 3,4,3", "r4=1")).toEqual({ r3: "0x2" });
    expect(await words("ori 3,4,3")).toEqual(["60830003"]);
  });

  test("may read any field of its form", async () => {
    const { run } = over(
      section({ form: "DX", bullets: ["addpcis RT,D"], code: ["RT <- d1 || d2"] }),
    );
    expect(await run("addpcis 3,0x7fc5")).toEqual({ r3: "0x5" });
  });

  test("loses its machine code to an operand that has no bits, with a warning", async () => {
    const { run, said } = over(block("ori: RA,RS,UI,places", "RA <- UI << places"));
    expect(await run("ori 3,4,1,4")).toEqual({ r3: "0x10" });
    expect(await said("ori 3,4,1,4")).toContain("its encoding has no bits for places");
  });

  test("gains the effect of an Rc form that it adds", async () => {
    const bullets = ["popcntb RA,RS (Rc=0)", "popcntb. RA,RS (Rc=1)"];
    const { run } = over(section({ bullets, code: ["RA <- 1"] }));
    expect(await run("popcntb 3,4")).toEqual({ r3: "0x1" });
    expect(await run("popcntb. 3,4")).toEqual({ r3: "0x1", cr0: "0x4" });
  });

  test("never falls back on ours when it is faulty", async () => {
    const { command } = over(block("addi: RT,RA,SI", "RT <- $"));
    for (const asm of ["addi 3,4,5", "li 3,5", ".long 0x38600005"]) {
      const { status, err } = await command("run", "-e", asm);
      expect([status, err]).toEqual([1, expect.stringContaining("page.md:3:11")]);
    }
  });
});

test("a row alone gives a known instruction another opcode, and says so", async () => {
  const { words, said } = over(
    table("0-5|6-10|11-15|16-20|21-30|31|name", "31|RS|RA|RB|1|Rc|nand"),
  );
  expect(await words("nand 0,0,0")).toEqual(["7c000002"]);
  expect(await said("nop")).toBe("note: nand is encoded by page.md:4\n");
});

test("a page's function replaces ours, for every caller", async () => {
  const { run, said } = over(block("def analyse(x):", "  return 0b1111"));
  expect(await run("add. 3,4,5")).toEqual({ cr0: "0xf" });
  expect(await said("nop")).toBe("note: analyse runs from page.md:2\n");
});

test("a page's function hides a built-in only in its own block, with a warning", async () => {
  const { run, said } = over(block("one: RT", "def MASK(a, b):", "  return 5", "RT <- MASK(0, 0)"));
  expect(await run("one 3; rldicl 4,3,0,62")).toEqual({ r3: "0x5", r4: "0x1" });
  expect(await said("nop")).toContain("MASK is built in");
  expect(BUILT_IN_NAMES).toEqual(new Set(BUILTINS.keys()));
});

test("a new instruction takes its mnemonic from an alias, and says so", async () => {
  const { run, said } = over(block("mr: RT,RA", "RT <- 3"));
  expect(await run("mr 3,4")).toEqual({ r3: "0x3" });
  expect(await said("nop")).toBe("note: mr runs from page.md:2\n");
});

test("each path is laid over those before it, and leaves them as they were", async () => {
  const path = scratch({ "a.md": constant(1), "b.md": constant(2) });
  const result = async (...names) =>
    (await json("run", "-e", "one 3", ...names.flatMap((name) => ["--spec", path(name)]))).final.r3;
  expect([await result("a.md", "b.md"), await result("b.md", "a.md")]).toEqual(["0x2", "0x1"]);
  expect((await msb0("run", "-e", "one 3")).err).toContain("one is not an instruction");
});

describe("links", () => {
  const yaml = (link) => `format: 1
instructions:
  pick:
    syntax: pick RT,UI
    source: { page: notes/page.md, after: "The short case", ${link} }
    pseudocode: RT <- 1
`;
  const page = `${block("RT <- 9")}The short\ncase is this:\n${block("RT <- amount")}`;

  test("run the block after the anchor, for the cases named, with its names bound", async () => {
    const link = 'when: UI < 8, bind: { amount: "UI + 2" }';
    const { run } = over({ "spec.yaml": yaml(link), "notes/page.md": page });
    expect(await run("pick 3,5; pick 4,8")).toEqual({ r3: "0x7", r4: "0x1" });
  });

  test("match whole parts of a path", async () => {
    const { run } = over({ "spec.yaml": yaml(""), "footnotes/page.md": page });
    expect(await run("pick 3,5")).toEqual({ r3: "0x1" });
  });

  test("say when they find no block", async () => {
    const { said } = over({ "spec.yaml": yaml(""), "notes/page.md": block("RT <- 9") });
    expect(await said("pick 3,5")).toMatch(
      /warning\[link-not-found\][^]*the link is at spec.yaml:5:/,
    );
  });
});

describe("a wiki's other files", () => {
  test.each([
    ["_config.yml", "title: Wiki\nformat: html\naliases: [a]\nfunctions:\n  hello: { handler: x }"],
    ["chart.yaml", "{{ not: [yaml"],
    ["ci.yaml", "jobs:\n  one:\n    format: 2\n---\nmore: 1"],
    ["data.csv", "\0"],
    ["sample.md", block("add: something", "remove: other", "run: x = 1")],
    ["loop.md", block("b: blr", "nop")],
    ["shell.md", "```sh\nadd: RT,RA,RB\nRT=1\n```"],
    ["old.md", `<!--\n${block("add: RT,RA,RB", "RT <- 0")}-->`],
    ["map.md", table("0-5|6-20|21-31|name", "NN| |--11 110|add")],
    ["modes.md", table("0-1|2|3 4|description", "00|0|sz dz|add")],
  ])("%s changes nothing, and is not mentioned", async (name, text) => {
    const { run, said } = over({ "page.md": constant(1), [name]: text });
    expect(await run("one 3; add 4,3,3")).toEqual({ r3: "0x1", r4: "0x2" });
    expect(await said("nop")).toBe("");
  });

  test("a spec that forgot its format is not among them", async () => {
    const { said } = over({ "spec.yaml": "instructions:\n  add:\n    pseudocode: RT <- 0" });
    expect(await said("nop")).toContain('a spec begins with the line "format: 1"');
  });
});

import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { InputError, loadIsa } from "../../src/index.js";
import { json, msb0, parseLines, scratch } from "../support.js";
import { jsonl, pageWith } from "../vectors/support.js";

const isa = await loadIsa();
const nop = { name: "v", asm: ["nop"], final: {} };

describe("the library gives what the command prints with --json", () => {
  it("for assemble and disassemble", async () => {
    const asm = "here: sv.add r4.v,r8.v,r12; ba here; .short 1, 2";
    const assembled = isa.assemble(asm, { address: 0x100, bigEndian: true });
    expect(assembled).toEqual(await json("asm", "-e", asm, "--address", "256", "--big-endian"));
    expect(assembled.code.slice(2)).toEqual(["48000102", "00010002"]);
    const { code } = assembled;
    const expected = await json("disasm", "-e", code.join(" "));
    for (const given of [code, code.join(), code.map((word) => parseInt(word, 16))])
      expect(isa.disassemble(given)).toEqual(expected);
    expect(isa.disassemble(Buffer.from(code.join(""), "hex"), { bigEndian: true })).toEqual(
      expected,
    );
  });

  it("for diff", async () => {
    const draft = (operator) => `    both: RT,RA,RB\n\n    RT <- (RA) ${operator} (RB)\n`;
    const path = scratch({ "old.md": draft("&"), "new.md": draft("|") });
    const sides = [path("old.md"), path("new.md")];
    const found = JSON.parse(JSON.stringify(await isa.diff(...sides, { assume: "RA != 3" })));
    expect(found.results).toMatchObject([{ verdict: "different", assuming: "RA != 3" }]);
    expect(found).toEqual(
      JSON.parse((await msb0("diff", ...sides, "--assume", "RA != 3", "--json")).out),
    );
    await expect(isa.diff(...sides, { strict: true })).rejects.toThrow(InputError);
  });

  it("for check, of paths, of texts and of the loaded specs", async () => {
    const text = pageWith("RT <- (RA)[60:64]");
    const name = scratch({ "pick.md": text })("pick.md");
    const expected = JSON.parse((await msb0("check", name, "--json")).out);
    expect(expected.diagnostics).toContainEqual(
      expect.objectContaining({ code: "slice-out-of-range", line: 9 }),
    );
    expect(isa.check(name)).toEqual(expected);
    expect(isa.check([{ name, text }])).toEqual(expected);
    expect((await loadIsa({ specs: [name] })).check()).toEqual(expected);
  });

  it("for vectors, with a profile", async () => {
    const path = scratch({
      "pick.md": pageWith("RT <- ¬(RA)"),
      "core.yaml": "format: 1\nlacks: { instructions: [divd] }",
    });
    const core = await loadIsa({ specs: [path("pick.md")], profile: path("core.yaml") });
    const options = { count: 4, seed: 7, ignore: ["xer"], shard: { index: 2, parts: 2 } };
    const made = await core.vectors(["divd", "pick"], { ...options, mutate: true });
    const flags = "--count 4 --seed 7 --ignore xer --shard 2/2 --mutate".split(" ");
    const specs = ["--spec", path("pick.md"), "--profile", path("core.yaml")];
    expect(made).toEqual(await json("vectors", "divd", "pick", ...flags, ...specs));
    expect([made.total, made.mutation.caught]).toEqual([4, 2]);
    expect(core.run("divd 3,4,5").trap).toBe("illegal-instruction");
  });

  it("for verify, with results and without a ruling", async () => {
    const vectors = [nop, { ...nop, name: "w", rulings: ["x"] }];
    const results = [{ name: "v", final: { r3: 1 } }];
    const path = scratch({ set: jsonl(vectors), results: jsonl(results) });
    const flags = ["--results", path("results"), "--exclude-ruling", "all", "--json"];
    const verification = isa.verify(vectors, { results, excludeRuling: ["all"] });
    expect(verification).toEqual(JSON.parse((await msb0("verify", path("set"), ...flags)).out));
    expect(verification).toMatchObject({ total: 1, passed: 0 });
  });
});

it("tells onWarning why vectors were left out", async () => {
  const page = scratch({ "pick.md": pageWith("RT <- (RA)[60:64]") })("pick.md");
  const [faulty, warnings] = [await loadIsa({ specs: [page] }), []];
  const onWarning = (warning) => warnings.push(warning);
  expect((await faulty.vectors("pick", { count: 1, onWarning })).vectors).toEqual([]);
  expect(warnings).toMatchObject([{ code: "slice-out-of-range", line: 9 }]);
});

it("can be mapped over a list", () => {
  // oxlint-disable-next-line typescript/unbound-method
  expect(["add", "neg"].map(isa.show)).toEqual([isa.show("add"), isa.show("neg")]);
});

it.each([
  [() => loadIsa({ spec: [] }), "did you mean specs?"],
  [() => loadIsa({ specs: "a.md" }), "the option specs of loadIsa is wrong"],
  [() => loadIsa({ revision: 1999 }), "there is no revision 1999"],
  [() => isa.run("nop", { steps: 1 }), "run has no option steps"],
  [() => isa.run("nop", { constructor: 1 }), "run has no option constructor"],
  [() => isa.evaluate("x <- 1", { input: {} }), "did you mean inputs?"],
  [() => isa.show("add", { json: true }), "it takes none"],
  [() => isa.check([], { strict: true }), "check has no option strict"],
  [() => isa.verify([], { engine: "fast" }), "the option engine of verify is wrong"],
  [() => isa.vectors("add", { format: "asm" }), "vectors has no option format"],
  [() => isa.vectors("add", { count: 0 }), "the option count of vectors is wrong"],
  [() => isa.vectors("add", { shard: { index: 3, parts: 2 } }), "from 1 to parts"],
  [() => isa.vectors("addd"), "addd is not an instruction"],
  [() => isa.assemble("nop", true), "the options of assemble are an object"],
  [() => isa.assemble("nop", { bigendian: true }), "did you mean bigEndian?"],
  [() => isa.disassemble("", { address: 0 }), "disassemble has no option address"],
  [() => isa.evaluate("x <- 1", { inputs: null }), "the option inputs of evaluate is wrong"],
  [() => isa.run(["nop"]), "the first argument of run is assembly as text"],
  [() => isa.evaluate({}), "the first argument of evaluate"],
  [() => isa.show(), "the first argument of show"],
  [() => isa.assemble(), "the first argument of assemble"],
  [() => isa.disassemble(0x7c642a14), "the first argument of disassemble"],
  [() => isa.check({ strict: true }), "the first argument of check"],
  [() => isa.vectors({ count: 1 }), "the first argument of vectors"],
  [() => isa.verify("set.jsonl"), "the first argument of verify is a list of vectors"],
  [() => isa.disassemble([2 ** 32]), "a word has 32 bits"],
  [() => isa.disassemble(new Uint8Array(3)), "not a whole number of words"],
])("refuses %s", async (call, message) => {
  const thrown = await Promise.resolve()
    .then(call)
    .catch((reason) => reason);
  expect(thrown).toBeInstanceOf(InputError);
  expect(thrown.message).toContain(message);
});

describe("a vector's revision", () => {
  // The instruction differs between the two revisions of this folder.
  const amountOf = (value) => `format: 1\nfunctions:\n  amount(): return ${value}\n`;
  const setUp = () =>
    scratch({
      "own/pick.md": pageWith("RT <- amount()"),
      "own/amount.yaml": amountOf(1),
      "own/2024/revision.yaml": amountOf(2),
    });

  it("is recorded, and is the one that it is verified at", async () => {
    const path = setUp();
    const spec = ["--spec", path("own")];
    for (const revision of ["2022", "2024"])
      await json(
        "vectors",
        "pick",
        ...spec,
        "--revision",
        revision,
        "--count",
        "2",
        "-o",
        path(revision),
      );
    const both = ["2024", "2022"].flatMap((name) => parseLines(readFileSync(path(name), "utf8")));
    const results = both.map(({ origin, final }) => [origin.revision, Object.values(final)[0]]);
    expect([results[0], results[2]]).toEqual([
      ["2024", "0x2"],
      ["2022", "0x1"],
    ]);
    expect((await json("verify", path("2024"), path("2022"), ...spec)).passed).toBe(4);
    expect((await loadIsa({ specs: [path("own")] })).verify(both).passed).toBe(4);
    const clash = await msb0("verify", path("2024"), ...spec, "--revision", "2022");
    expect(clash.status).toBe(2);
    expect(clash.err).toMatch(/made at revision 2024, and revision 2022 was asked for\n.*2024:1:/);
  });

  it("is the chosen one if it records none, and must exist", async () => {
    const vector = { name: "v", asm: ["pick 3,4,5"], final: { r3: 2 } };
    const later = await loadIsa({ specs: [setUp()("own")], revision: 2024 });
    expect(later.verify([vector]).passed).toBe(1);
    expect(() => isa.verify([{ ...nop, origin: { revision: "1999" } }])).toThrow(
      "no revision 1999",
    );
  });
});

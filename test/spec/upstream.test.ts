import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { loadIsa } from "../../src/index.js";
import { loadLayers, specSources } from "../../src/node/load-spec.js";
import { decodeWords } from "../../src/spec/codec.js";
import { isPage } from "../../src/spec/file-kinds.js";
import { routineOf } from "../../src/spec/functions.js";
import { definitionsOf, functionsOf } from "../../src/spec/page/definitions.js";
import { readPage } from "../../src/spec/page/markdown.js";
import { splitWords } from "../../src/spec/pieces.js";
import { errorsIn } from "../syntax/support.js";
import { lacks, msb0, scratch, shared, sharedVectors } from "../support.js";

const CHECKOUT = shared("corpus", "openpower-isa");

/** Each instruction that fails QEMU's vectors, with the fault in its text and a change that mends it. */
const FAULTS = {
  // The high end of the first range takes in a ninth bit.
  cmprb: ["XLEN-32:XLEN-23", "XLEN-32:XLEN-25"],
  // The slice names 129 bits, of a value that has no width of its own.
  maddhd: ["(RC)[0:XLEN*2]", "(RC)"],
  // The loop is meant to count down, and so is empty.
  mtocrf: ["7 to 0", "7 downto 0"],
  // The count takes five bits of RB, where a doubleword needs six.
  rldcl: ["XLEN-5:", "XLEN-6:"],
  rldcr: ["XLEN-5:", "XLEN-6:"],
};

describe.skipIf(lacks("shared"))("upstream's checkout", () => {
  let isa;
  beforeAll(async () => void (isa = await loadIsa({ specs: [CHECKOUT] })));
  const failing = ({ failures }) =>
    [...new Set(failures.map(({ name }) => name.replace(/\.?#.*/, "")))].toSorted((a, b) =>
      a.localeCompare(b),
    );

  test("has 402 blocks and 59 functions, and all of them parse", () => {
    const pages = specSources(CHECKOUT)
      .filter(({ name }) => isPage(name))
      .map(readPage);
    const [definitions, functions] = [pages.flatMap(definitionsOf), pages.flatMap(functionsOf)];
    expect([definitions.length, functions.length]).toEqual([402, 59]);
    expect(definitions.flatMap(({ code }) => errorsIn(code))).toEqual([]);
    expect(functions.filter((each) => routineOf(each).statements.length === 0)).toEqual([]);
  });

  test("warns, beside its bare register numbers, only that two branches are not used", () => {
    const warnings = isa.diagnostics.filter(
      ({ severity, code }) => severity !== "note" && code !== "read-differently",
    );
    expect(warnings.map(({ message }) => message.split(":")[0])).toEqual([
      "this sv.bc is not used",
      "this sv.bclr is not used",
    ]);
  });

  test("passes the fixed-point and branch vectors, but for the faults in its text", () => {
    const vectors = [...sharedVectors("scalar-fixed"), ...sharedVectors("scalar-branch")];
    expect(failing(isa.verify(vectors))).toEqual(Object.keys(FAULTS));
  });

  test("passes the rest once those faults are mended", async () => {
    const mended = readdirSync(`${CHECKOUT}/isa`).map((name) => [
      name,
      readFileSync(`${CHECKOUT}/isa/${name}`, "utf8")
        .split(/^(?=# )/m)
        .filter((section) => /^\* (\w+)/m.exec(section)?.[1] in FAULTS)
        .map((section) => section.replace(...FAULTS[/^\* (\w+)/m.exec(section)[1]]))
        .join(""),
    ]);
    const over = await loadIsa({ specs: [scratch(Object.fromEntries(mended))()] });
    const vectors = sharedVectors("scalar-fixed").filter(
      ({ name }) => /^\w+/.exec(name)[0] in FAULTS,
    );
    expect(over.diagnostics).toHaveLength(Object.keys(FAULTS).length);
    expect(over.verify(vectors)).toMatchObject({ total: 200, failures: [] });
  });

  test("passes a sample of the floating-point vectors, but for two instructions", () => {
    // fcfids leaves FPSCR and the rounding mode for later. stfiwx stores a word in eight bytes.
    const vectors = sharedVectors("scalar-float").filter((_, at) => at % 6 === 0);
    expect(failing(isa.verify(vectors))).toEqual(["fcfids", "stfiwx"]);
  });

  test("leaves prefixed branches as they were", () => {
    const vectors = sharedVectors("svp64-drafts").filter(({ asm }) => asm?.[0].startsWith("sv.bc"));
    expect(vectors.length).toBeGreaterThan(20);
    expect(isa.verify(vectors).failures).toEqual([]);
  });

  test("says that its setvl and svstep take over", () => {
    const notes = isa.diagnostics.filter(({ file }) => file.endsWith("simplev.mdwn"));
    expect(notes.map(({ message }) => message.split(" ")[0])).toEqual(["svstep", "setvl"]);
    const { final } = isa.run("setvl. 0,4,8,0,1,1", { initial: { r4: 9 } });
    expect(final).toMatchObject({ vl: "0x8", maxvl: "0x8", cr0: "0x5" });
  });

  test("gives no instruction another's word", () => {
    const { spec } = loadLayers([CHECKOUT], true);
    const displaced = [...spec.instructions.values()].filter(
      ({ name, encoding, onlyUnder }) =>
        encoding &&
        !onlyUnder &&
        decodeWords(spec, splitWords(encoding.match, encoding)).instruction.name !== name,
    );
    expect(displaced.map(({ name }) => name)).toEqual([]);
  });

  const [ONE, TWO, THREE] = ["0x3ff0000000000000", "0x4000000000000000", "0x4008000000000000"];
  test.each([
    ["maddsubrs 4,6,7,1", { r4: 5, r6: 2, r7: 3 }, { r4: "0xb", r5: "0x5" }],
    ["lbzsx 3,0,4,1", { r4: 0x800, mem: { "0x2000": "07" } }, { r3: "0x7" }],
    ["ffadd 4,1,2", { f1: ONE, f2: TWO }, { f4: THREE, f5: ONE }],
    ["fminmax 3,1,2,8", { f1: ONE, f2: TWO }, { f3: TWO }],
    ["fminmax. 3,1,2,0", { f1: "0x7ff0000000000001" }, { fpscr: "0xa1000000", cr1: "0xa" }],
    ["mffpr. 3,1", { f1: ONE }, { r3: ONE, cr0: "0x4" }],
    ["pextd 3,4,5", { r4: 0xa5, r5: 0xf0 }, { r3: "0xa" }],
    ["svshape 2,3,4,0,0", {}, { vl: "0x18", maxvl: "0x18" }],
    ["lwarx 3,0,4; stwcx. 4,0,4", { r4: 0x2000 }, { cr0: "0x2", mem: { "0x2001": "20" } }],
  ])("runs %s", (asm, initial, final) => {
    expect(isa.run(asm, { initial }).final).toMatchObject(final);
  });

  test("raises a system call as ours does", () => {
    expect(isa.run("sc").trap).toBe("system-call");
  });

  test.each([
    ["fsin 1,2", "bfp64_SIN", "fptrans.mdwn"],
    ["svstep 3,0,1,0", "SVSTATE_NEXT", "simplev.mdwn"],
    ["ctfpr 1,3,0", "BFPState", "bfp.mdwn"],
  ])("names the function that %s lacks", (asm, name, page) => {
    expect(() => isa.run(asm)).toThrow(new RegExp(`no function ${name}\\n.*${page}:\\d+:\\d+`));
  });

  // The words are those of GNU as 2.40 with -mlibresoc and -mpower10.
  test("takes opcodes from its tables", async () => {
    const asm = "svshape 2,3,4,1,1; svremap 31,1,2,3,0,1,1; svindex 3,1,8,2,1,0,1; pextd 3,4,5";
    const { out } = await msb0("asm", "--spec", CHECKOUT, "-e", asm);
    expect(out.split("\n")).toEqual(["582218d9", "5bed8c39", "58613d69", "7c832978", ""]);
  });
});

test("the functions that older pages take for granted", async () => {
  const isa = await loadIsa();
  const { returned } = isa.evaluate("return log2(64), bitrev(0b0011, 16), SHL64(0x81, 121)");
  expect(returned).toEqual(["0x6", "0xc", "0x200000000000000"]);
});

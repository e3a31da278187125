import { symlinkSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { bundledSpec } from "../../src/node/bundled.js";
import { layer } from "../../src/spec/layer.js";
import { readFieldsText } from "../../src/spec/page/fields-text.js";
import { formatRange } from "../../src/spec/pieces.js";
import { mutationsOf } from "../robustness/support.js";
import { json, msb0, scratch } from "../support.js";
import { block, over, section } from "./support.js";

const FIELDS = `# 1.1 QQ-FORM
    |0   |6   |11  |16   |19   |21  |31 |
    | PO | RT | RA | lo  | hi  | XO |Rc |
    | PO | RT | RA |    both   | XO |Rc |

# 1.2 Fields
    hi,lo (19:20,16:18)
        Two parts of a count.
        Formats: QQ
    turn (31,16:17)
        Formats: QQ, QR
    wrong (30:40)
        Formats: QQ
`;

const TABLES = {
  "tables/fields.text": FIELDS,
  "tables/insndb.csv":
    "path,opcode,bitsel,mode\nminor.csv,5,21:30,pattern\n../../outside.csv,6,21:30,integer\n",
  "tables/minor.csv":
    "# A comment\nopcode,comment,form\n0000000011,3/0=tally,QQ\n-----00100,spin,QQ\n",
};

test("fields.text gives each form's fields, with pieces in their true order", () => {
  const { listed, drawn } = readFieldsText({ name: "fields.text", text: FIELDS });
  const show = (form) => [...form].map(([name, pieces]) => `${name}=${pieces.map(formatRange)}`);
  expect(show(listed.get("QQ"))).toEqual(["hi=19:20", "lo=16:18", "turn=31,16:17"]);
  expect(show(drawn.get("QQ")).join(" ")).toBe(
    "PO=0:5 RT=6:10 RA=11:15 lo=16:18 hi=19:20 XO=21:30 Rc=31 both=19:20,16:18",
  );
});

describe("a checkout's new instruction", () => {
  const tally = (name) =>
    section({
      form: "QQ",
      bullets: [`${name} RT,RA,both (Rc=0)`, `${name}. RT,RA,both (Rc=1)`],
      code: ["RT <- (RA) + both"],
    });

  test("takes its operands' widths from fields.text", async () => {
    const { run, said } = over({ ...TABLES, "isa/page.mdwn": tally("count") });
    expect(await run("count 3,4,31")).toEqual({ r3: "0x1f" });
    expect(await said("count 3,4,32")).toContain("both must be from 0 to 31");
  });

  test("takes its opcode from the tables", async () => {
    const { words } = over({ ...TABLES, "isa/page.mdwn": tally("tally") });
    const word = (5 << 26) | (3 << 21) | (4 << 16) | (0b00111 << 11) | (3 << 1) | 1;
    expect(await words("tally. 3,4,0b11001")).toEqual([word.toString(16)]);
  });

  test("reads fields that are no operands", async () => {
    const page = section({ form: "QQ", bullets: ["tally RT,RA,both"], code: ["RT <- lo || hi"] });
    expect(await over({ ...TABLES, "page.md": page }).run("tally 3,4,0b11001")).toEqual({
      r3: "0x7",
    });
  });

  test("runs from assembly only if its form has no room for an operand", async () => {
    const page = section({ form: "QQ", bullets: ["spin RT,RB"], code: ["RT <- (RB)"] });
    const { run, said } = over({ ...TABLES, "page.md": page });
    expect(await run("spin 3,4", "r4=1")).toEqual({ r3: "0x1" });
    expect(await said("nop")).toMatch(/no bits for RB\n.*minor.csv:4:1/);
  });

  test("finds the tables under another --spec", async () => {
    const path = scratch({ ...TABLES, "page.md": tally("tally") });
    const specs = ["--spec", path("page.md"), "--spec", path("tables")];
    expect((await json("asm", "-e", "tally 0,0,0", ...specs)).code).toEqual(["14000006"]);
  });
});

test("a damaged table gives messages at worst", () => {
  const page = section({ form: "QQ", bullets: ["tally RT,RA,both"], code: ["RT <- lo"] });
  const files = Object.entries({ ...TABLES, "page.md": page }).map(([name, text]) => ({
    name,
    text,
  }));
  const damaged = fc.oneof(
    ...files.map((file, at) =>
      mutationsOf(file.text).map((text) => files.with(at, { ...file, text })),
    ),
  );
  const property = fc.property(damaged, (sources) => {
    expect(layer(bundledSpec(), sources).messages.filter(({ span }) => !span)).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

describe("an inlined body", () => {
  const page = (name) =>
    `# One\n\n* one. RT (Rc=1)\n\nPseudo-code:\n\n[[!inline pagenames="${name}" raw="yes"]]\n\n` +
    `Special Registers Altered:\n${block("CR0")}${section({ bullets: ["two RT"], code: ["RT <- 2"] })}`;
  const files = { "isa/av.mdwn": page("wiki/isa/av/one."), "isa/av/one..mdwn": "    RT <- 1\n" };

  test("runs from its own file", async () => {
    const { run } = over({ ...files, "isa/other/one..mdwn": "    RT <- 9\n" });
    expect(await run("one. 3")).toEqual({ r3: "0x1", cr0: "0x4" });
  });

  test("has its faults placed there", async () => {
    const { said } = over({ ...files, "isa/av/one..mdwn": "    RT <- RZ\n" });
    expect(await said("one. 3")).toContain("isa/av/one..mdwn:1:11");
  });

  test("is found only among the files given", async () => {
    const path = scratch(files);
    const alone = ["run", "--spec", path("isa/av.mdwn"), "-e"];
    expect((await msb0(...alone, "one. 3")).err).toMatch(
      /not among the files given\n.*av.mdwn:7:1/,
    );
    expect((await json(...alone, "two 3")).final.r3).toBe("0x2");
    expect((await json(...alone, "one. 3", "--spec", path("isa/av"))).final.r3).toBe("0x1");
  });

  test("cannot be reached by a path, or by a link, that leaves the folder", async () => {
    const outside = scratch({ "private.mdwn": "    RT <- 1\n" });
    for (const name of [outside("private"), `../${outside().split("/").at(-1)}/private`, "link"]) {
      const { path, said } = over({ "page.mdwn": page(name) });
      symlinkSync(outside("private.mdwn"), path("link.mdwn"));
      expect(await said("one. 3")).toContain("is not among the files given");
    }
  });
});

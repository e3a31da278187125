import { describe, expect, test } from "vitest";
import { checkText, found } from "../check/support.js";
import { block, over, table } from "./support.js";

const fence = (...lines) => `\n\`\`\`\n${lines.join("\n")}\n\`\`\`\n\n`;
const BODY = "RT <- (RA) - (RB)";
const DRAWN = ["|0   |6   |11  |16  |21  |31 |", "| 9  | RT | RA | RB | 5  | / |"];

describe("an instruction is defined by", () => {
  const ENCODED = {
    "a heading, a table and a body": `## less\n${table("0.5|6.10|11.15|16.20|21..30|31", "9|RT|RA|RB|5|Rc")}${block(BODY)}`,
    "a bullet, a drawn table and a fence": `## Less X-Form\n\n* less RT,RA,RB\n${fence(...DRAWN)}${fence(BODY)}`,
    "an RFC's section": `# Less\n\n\`less RT, RA, RB\`\n${block(...DRAWN)}Pseudocode:\n${fence(BODY)}`,
    "the book's lines in one block": block(
      "less  RT,RA,RB (Rc=0)",
      "less. RT,RA,RB (Rc=1)",
      "",
      "9 RT RA RB 5 Rc",
      "0 6 11 16 21 31",
      "",
      "RT ← (RA) - (RB)",
    ),
    "a boxed diagram with its bits beneath": `less RT,RA,RB\n${fence("+---+----+----+----+---+---+", "| 9 | RT | RA | RB | 5 | / |", "+---+----+----+----+---+---+", "0   6    11   16   21  31")}${fence(BODY)}`,
    "a table with its bits beneath": `* less RT,RA,RB\n${table("9|RT|RA|RB|5|/", "0|6|11|16|21|31")}${block(BODY)}`,
  };
  test.each(Object.entries(ENCODED))("%s", async (_style, text) => {
    const page = over(text);
    expect(await page.run("less 3,4,5", "r4=7 r5=2")).toEqual({ r3: "0x5" });
    expect(await page.words("less 3,4,5")).toEqual(["2464280a"]);
    expect(found(text)).toEqual([]);
  });

  test.each([
    ["a syntax line in a fence of its own", fence("less RT, RA, RB") + fence("(RT) = (RA) - (RB)")],
    ["a signature in a fence of its own", fence("less: RT,RA,RB") + fence(BODY)],
    ["a syntax line with no colon", block("less RT, RA, RB", BODY)],
  ])("%s", async (_style, text) => {
    expect(await over(text).run("less 3,4,5", "r4=7 r5=2")).toEqual({ r3: "0x5" });
    expect(found(text)).toEqual([]);
  });

  test("a heading whose table abbreviates an operand, and has the result last", async () => {
    const row = table("0.5|6.10|11.15|16.20|21..29|30|31", "9|RS|RA|im0-4|3|im5|Rc");
    const page = over(`## \`bump\` Add a little\n${row}${block("RA <- (RS) + imm")}`);
    expect(await page.run("bump. 3,4,33", "r4=1")).toEqual({ r3: "0x22", cr0: "0x4" });
  });

  test("no line of prose", () => {
    expect(checkText(`* sets CR0\n${block("CR0 <- 0b0010")}`).spec.instructions.has("sets")).toBe(
      false,
    );
  });
});

test.each([
  ["True and False", ["on = True", "if on and not False: RT = (RA)", "else: RT = 0"], "0x6"],
  ["then and else below", ["if (RA) <u 7", "   then RT ← 1", "   else RT ← 2"], "0x1"],
  [
    "an else that belongs to the outer then",
    ["RT ← 3", "if (RA) = 0", "  then if (RA) = 1 then RT ← 1", "  else RT ← 2"],
    "0x2",
  ],
  [
    "then do and end",
    ["RT ← 0", "do i = 0 to 2", "  if i > 0 then do", "    RT ← RT + 2", "  end", "end"],
    "0x4",
  ],
  ["single bits shifted into an index", ["RT <- (RA)[61] << 2 | (RA)[62] << 1 | (RA)[63]"], "0x6"],
])("code may have %s", async (_what, lines, r3) => {
  expect(await over(block("made: RT,RA", "", ...lines)).run("made 3,4", "r4=6")).toEqual({ r3 });
});

describe("a split field", () => {
  const CODE = [
    "n <- sh[5] || sh[0:4]",
    "b <- mb[5] || mb[0:4]",
    "RA <- ROTL64((RS), n) & MASK(b, 63)",
  ];
  const HEADER = "0|6|11|16|21|27|30|31";

  test.each([
    [
      "in a table",
      table(HEADER, "9|RS|RA|sh|mb|0|sh|Rc") + block("rot: RA,RS,sh,mb", "", ...CODE),
      "rot",
    ],
    ["in a form", `MD-Form\n\n* rot RA,RS,sh,mb\n\nPseudo-code:\n${block(...CODE)}`, "rot"],
    ["with no encoding", block("rot: RA,RS,sh,mb", "", ...CODE), "rot"],
    [
      "of a known instruction",
      block("rldicl: RA,RS,sh,mb", "", ...CODE).replace(/^/, "MD-Form\n"),
      "rldicl",
    ],
  ])("%s is the number that assembly gives", async (_where, text, name) => {
    expect(await over(text).run(`${name} 3,4,33,2`, "r4=0x60000001")).toEqual({
      r3: "0x200000000",
    });
  });

  test("lies in the word as the book has it, whether the code puts it in order or not", async () => {
    const words = await over("# Nothing\n").words("rldicl 3,4,33,2");
    for (const code of [CODE, ["n <- sh", ...CODE.slice(1)]]) {
      const page = over(
        table(HEADER, "30|RS|RA|sh|mb|0|sh|Rc") + block("rot: RA,RS,sh,mb", "", ...code),
      );
      expect(await page.words("rot 3,4,33,2")).toEqual(words);
    }
  });

  test("of a page's own takes its order from the code", async () => {
    const row = table("0|6|11|14|30", "9|RT|k|1|k");
    const page = over(row + block("put: RT,k", "", "RT <- k[3:4] || k[0:2]"));
    expect(await page.run("put 3,0b10001")).toEqual({ r3: "0x11" });
    expect(await page.words("put 0,0b10001")).toEqual(["24040006"]);
  });

  test("is not taken for one that the code only shuffles", async () => {
    const page = over(block("swap: RT,k:8", "", "RT <- k[4:7] || k[0:3]"));
    expect(await page.run("swap 3,0x12")).toEqual({ r3: "0x21" });
  });

  test("gets a warning if the code also reads it as it lies", async () => {
    const page = over(block("rot: RT,sh:6", "", "RT <- (sh[5] || sh[0:4]) + sh[5]"));
    expect(await page.said("rot 3,1")).toContain("sh is split in the word");
  });
});

describe("a page declares a register", () => {
  const USES = `${block("setk: RA", "", "KEY <- (RA)")}And:\n${block("getk: RT", "", "RT <- KEY")}`;

  test.each(["Register: KEY, SPR 720", "`KEY` is SPR 720.", "* SPR 720: KEY", "## KEY (SPR 720)"])(
    "and numbers it with %s",
    async (line) => {
      const page = over(`${line}\n\nSo:\n${USES}`);
      expect(
        await page.run("setk 4; mfspr 3,720; mtspr 720,5; getk 6; mtctr 4", "r4=7 r5=9"),
      ).toEqual({
        r3: "0x7",
        r6: "0x9",
        key: "0x9",
        ctr: "0x7",
      });
    },
  );

  test("with a width, or by a heading alone", async () => {
    expect(await over(`Register: KEY, 8 bits\n${USES}`).run("setk 4", "r4=0x1234")).toEqual({
      key: "0x34",
    });
    expect(await over(`## \`KEY\` SPR -- The key\n${USES}`).run("getk 3", "key=5")).toEqual({
      r3: "0x5",
    });
  });

  test.each([
    ["Register: RT", "already names an operand"],
    ["Register: CTR, 8 bits", "already has 64 bits"],
    ["Register: KEY, 0 bits", "from 1 to"],
  ])("but not with %s", (line, message) => {
    expect(checkText(`${line}\n`).diagnostics[0].message).toContain(message);
  });

  test("or is told how to", () => {
    expect(checkText(USES).diagnostics.at(-1).hints[0]).toContain('"Register: KEY"');
  });
});

describe("loading says", () => {
  test.each([
    ["RT <- ((RA) × (RB))[0:63]", "× takes bits as unsigned"],
    ["a <- (RA)[32:63]; RT <- a ÷ (RB)[32:63]", "÷ takes bits as unsigned"],
    ["RT <- (RA) + 3 * 2^(RB)[58:63]", "is an exclusive or"],
    ["RT ← 320 || (RA)[32:63] | (RB)", "write [0]*32"],
    ["RT <- (RA)[5] & (RB)[5] # in LSB0 order", "the comment says LSB0"],
  ])("that %s may be misread", async (code, message) => {
    expect(await over(block("made: RT,RA,RB", "", code)).said("nop")).toContain(message);
  });

  test("that a signed instruction has lost its sign", async () => {
    const body = block("NAME: RT,RA,RB", "", "RT <- ((RA) * (RB))[0:63]");
    expect(await over(body.replace("NAME", "mulhd")).said("nop")).toContain("write MULS");
    expect(await over(body.replace("NAME", "mulhdu")).said("nop")).not.toContain("warning");
  });

  test("whose words an instruction takes", async () => {
    const row = table("0-5|6-10|11-15|16-20|21-30|31", "31|RT|RA|RB|40|Rc");
    expect(await over(row + block("less: RT,RA,RB", "", BODY)).said("nop")).toContain(
      "less takes over words of subf, such as 0x7c000050",
    );
  });
});

describe("a page that names an instruction and does not define it", () => {
  test.each([
    ["a heading", `## less\n${block(BODY)}`, '"less: RT,RA,RB"'],
    ["a known heading", `## Add\n${block(BODY)}`, '"add: RT,RA,RB"'],
    ["a name in bold", `**less**\n${block(BODY)}`, '"less: RT,RA,RB"'],
    [
      "a fence of another language",
      `* less RT,RA,RB\n\n\`\`\`rust\n${BODY}\n\`\`\`\n`,
      "tag any fence",
    ],
    [
      "a syntax line far from its code",
      `${block("less RT,RA,RB")}# Code\n${block("d = a - b")}`,
      '"less: RT,RA,RB"',
    ],
    [
      "C",
      `# less\n${fence("uint64_t less(uint64_t RA) {", "  return -RA;", "}")}`,
      "block of pseudocode",
    ],
    ["an inlined file", `# less\n${fence('[[!inline pages="less.py"]]')}`, "put the code itself"],
  ])("by %s is told what to write", (_how, text, hint) => {
    const [finding] = checkText(text).diagnostics;
    expect([finding.code, finding.hints[0]]).toEqual([
      "defines-nothing",
      expect.stringContaining(hint),
    ]);
  });
});

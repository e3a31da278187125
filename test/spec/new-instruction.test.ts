import { describe, expect, test } from "vitest";
import { block, over, section, table } from "./support.js";

const CODE = "RT <- (RA) + EXTS(bump)";
const SIGNED = block("addb: RT,RA,bump", "", CODE);
const HEADER = "0-5|6-10|11-15|16-21|22-30|31|name";
const ROW = "5|RT|RA|bump|000000011|Rc|addb";
const BULLETS = "* addb RT,RA,bump (Rc=0)\n* addb. RT,RA,bump (Rc=1)\n";

describe("a signature and a block run from assembly", () => {
  test.each([
    SIGNED,
    block("addb: RT, RA, bump", CODE),
    block("addb:RT,RA,bump # adds a little", CODE),
    block("# Adds a little.", "addb : RT,RA,bump", `    ${CODE}`),
    block("addb: RT,RA,bump:6", CODE),
    block("addb: RT,RA,bump:s6", CODE),
    block("addb: RT, RA, bump[0:5]", CODE),
    block("addb: RT,RA,bump", "RT = RA + EXTS(bump)"),
    block("addb: RT,RA,bump", "iregs[RT] = iregs[RA] + EXTS(bump);"),
    block("addb: RT,RA,bump", "RT <- more(RA)") + block("def more(x):", "  return x + EXTS(bump)"),
    `\`\`\`pseudocode\naddb: RT,RA,bump\n${CODE}\n\`\`\``,
    `Pseudo-code:\n${SIGNED}`,
    `* addb RT,RA,bump\n\nPseudo-code:\n${block(CODE)}`,
    `* \`addb RT, RA, bump\`\n* see below\n\n**Pseudocode:**\n\n\`\`\`\n${CODE}\n\`\`\``,
    `X-Form\n- addb RT,RA,bump\nPseudo-code:\n    ${CODE}\nSpecial Registers Altered:\n    None`,
    `# Add\n\n* addb RT,RA,bump\n\n## Pseudo-code\n${block(CODE)}`,
  ])("%j", async (page) => {
    expect(await over(page).run("addb 3,4,5; addb 5,4,-1", "r4=10")).toEqual({
      r3: "0xf",
      r5: "0x9",
    });
  });

  test("but have no machine code", async () => {
    const { status, err } = await over(SIGNED).command("asm", "-e", "addb 3,4,5");
    expect([status, err]).toEqual([1, expect.stringContaining("addb has no encoding yet")]);
  });

  test("with no operands, or with a displacement", async () => {
    const page = `${block("tick:", "", "CTR <- CTR + 1")}Next\n${block("lea: RT,off(RA)", "RT <- (RA|0) + off")}`;
    expect(await over(page).run("tick; lea 3,8(4)", "r4=1")).toEqual({ ctr: "0x1", r3: "0x9" });
  });

  test("with a label as its target", async () => {
    const code = ["if (RA) = 0 then NIA <-iea CIA + EXTS(BD || 0b00)"];
    const { run } = over(section({ form: "B", bullets: ["bzero RA,target_addr"], code }));
    expect(await run("bzero 3,over; li 4,1; over: li 5,1")).toEqual({ r5: "0x1" });
  });

  test("with a usually signed field that it takes as bits", async () => {
    const { run } = over(block("high: RT,D", "RT <- D || 0x0000"));
    expect(await run("high 3,0x8000")).toEqual({ r3: "0x80000000" });
  });

  test("an annotation bounds the operand", async () => {
    const { said } = over(block("addb: RT,RA,bump:s6", CODE));
    expect(await said("addb 3,4,32")).toContain("bump must be from -32 to 31, not 32");
  });
});

describe("an Rc form sets CR0, and the plain form does not", () => {
  test.each([
    block("addb[.]: RT,RA,bump", CODE),
    block("addb/addb.: RT,RA,bump", CODE),
    block("addb, addb.: RT,RA,bump", CODE),
    block("addb: RT,RA,bump", "addb.: RT,RA,bump", CODE),
    block("addb: RT,RA,bump (Rc=0)", "addb.: RT,RA,bump (Rc=1)", "", CODE),
    block("addb: RT,RA,bump", CODE, "If Rc:", "    CR0 = analyse(RT)"),
    `${SIGNED}Or\n${block("addb.: RT,RA,bump", CODE)}`,
    table(HEADER, ROW) + SIGNED,
    `${BULLETS}\nPseudo-code:\n${block(CODE)}`,
    section({ bullets: ["addb RT,RA,bump", "addb. RT,RA,bump"], code: [CODE] }),
    section({ bullets: ["addb RT,RA,bump", "addb. RT,RA,bump (Rc=1)"], code: [CODE] }),
    section({ bullets: ["addb[.] RT,RA,bump"], code: [CODE], altered: "CR0 (if Rc=1)" }),
    section({ bullets: ["addb. RT,RA,bump (Rc=1)"], code: [CODE] }) +
      section({ bullets: ["addb RT,RA,bump (Rc=0)"], code: [CODE], altered: "CR0 (if Rc=1)" }),
  ])("%j", async (page) => {
    const { run } = over(page);
    expect(await run("addb 3,4,5")).toEqual({ r3: "0x5" });
    expect(await run("addb. 3,4,5")).toEqual({ r3: "0x5", cr0: "0x4" });
  });
});

describe("effects", () => {
  const code = ["RT <- (RA) + (RB)"];

  test("come from the bullets and the registers altered", async () => {
    const bullets = ["sum RT,RA,RB (OE=0)", "sumo RT,RA,RB (OE=1)"];
    const { run } = over(section({ form: "XO", bullets, code, altered: "CA CA32" }));
    const big = "r4=0x8000000000000000 r5=0x8000000000000001";
    expect(await run("sum 3,4,5", big)).toEqual({ r3: "0x1", xer: "0x20000000" });
    expect(await run("sumo 3,4,5", big)).toEqual({ r3: "0x1", xer: "0xe0000000" });
  });

  test("are listed for one definition only", async () => {
    const page = `${block("one: RT,RA,RB", ...code)}Next\n${block("two: RT,RA,RB", ...code)}Special Registers Altered: CA`;
    const { run } = over(page);
    expect(await run("one 3,4,4", "r4=-1")).not.toHaveProperty("xer");
    expect(await run("two 3,4,4", "r4=-1")).toHaveProperty("xer", "0x20040000");
  });

  test("give way to an assignment", async () => {
    const { run } = over(block("sum.: RT,RA,RB", ...code, "CR0 <- 0b0001"));
    expect(await run("sum. 3,4,4", "r4=1")).toEqual({ r3: "0x2", cr0: "0x1" });
  });

  test("of a floating-point result go to CR1", async () => {
    const { run } = over(block("fcopy[.]: FRT,FRB", "FRT <- (FRB)"));
    expect(await run("fcopy. 1,2", "f2=1 fpscr=0x80000000")).toEqual({ f1: "0x1", cr1: "0x8" });
  });
});

describe("an encoding table gives machine code", () => {
  const word = (rc) =>
    ((5 << 26) | (3 << 21) | (4 << 16) | (62 << 10) | (3 << 1) | rc).toString(16);

  test.each([
    [HEADER, ROW],
    [HEADER, "PO|RT|RA|bump|XO|Rc|", "5| | | |111111111| |rsvd", ROW],
    [HEADER, "000101|RT|RA|bump|3|Rc|`addb[.]`"],
    [HEADER, "0b000101|RT|RA|bump|0x3|Rc|addb, addb."],
    [HEADER, "PO=5|RT|RA|bump|XO = 0b0_0000_0011|Rc|**addb.**"],
    [HEADER, "5|RT|RA|bump|3|0|addb", "5|RT|RA|bump|3|1|addb."],
    ["0:5|6:10|11:15|16:21|22:30|31|name|Form", `${ROW}|Z22-Form`],
    ["Mnemonic|0.5|6.10|11..15|16...21|22–30|31", "addb|5|RT|RA|bump|3|Rc"],
    ["0-5|6-10|11-15|16-21|22-30|31", "5|RT|RA|bump|3|Rc"],
    ["0-5|6-10|11-15|16-21|22-30|31|Form", "5|RT|RA|bump|3|Rc|Z22-Form"],
    ["0|6|11|16|22|31|name", ROW],
    ["0-5|6-15|16-25|26-31|name", "5|RT RA|bump 0 0 00|00011 Rc|addb"],
    ["0-5|6-10|11-15|16-20|21-25|26-30|31|name", "5|RT|RA|bump[0:4]|bump[5] 0000|00011|Rc|addb"],
    ["0-5|6-10|11-15|16-17|18-21|22-30|31|name", "5|RT|RA|bump0-1|bump2-5|3|Rc|addb"],
  ])("%s / %s", async (...lines) => {
    const { words, command, run } = over(`${table(...lines)}Text\n${SIGNED}`);
    expect(await words("addb 3,4,-2; addb. 3,4,-2")).toEqual([word(0), word(1)]);
    expect(await run(`.long 0x${word(1)}`, "r4=1")).toEqual({
      r3: "0xffffffffffffffff",
      cr0: "0x8",
    });
    expect((await command("disasm", "-e", word(1))).out).toMatch(/addb\. r?3,r?4,-2/);
  });

  test("in upstream's style too, where the table may follow the code", async () => {
    const { words } = over(`${BULLETS}\nPseudo-code:\n${block(CODE)}${table(HEADER, ROW)}`);
    expect(await words("addb. 3,4,-2")).toEqual([word(1)]);
  });

  test("a field's pieces may lie in any order", async () => {
    const row = "5|RT|RA|bump[1:5] bump[0]|3|/|addb";
    const { words } = over(table(HEADER, row) + SIGNED);
    expect(await words("addb 0,0,-32")).toEqual([((5 << 26) | (1 << 10) | 6).toString(16)]);
  });

  test("the table bounds the operand", async () => {
    const { said } = over(table(HEADER, ROW) + SIGNED);
    expect(await said("addb 3,4,64")).toContain("bump must be from -32 to 63, not 64");
  });

  test.each([
    ["NN|RT|RA|bump|3|Rc|addb", "NN"],
    ["5|RT|RA|bump|XO|Rc|addb", "XO"],
  ])("%s has widths and an Rc form, but no opcode yet", async (row, placeholder) => {
    const { run, said } = over(table(HEADER, row) + SIGNED);
    expect(await run("addb. 3,4,63", "r4=1")).toEqual({ cr0: "0x2" });
    expect(await said("addb 3,4,1")).toContain(
      `addb runs from assembly only: this row gives no number for ${placeholder}`,
    );
  });
});

describe("a faulty definition says where, and stops only itself", () => {
  const OTHER = `Another\n${block("one: RT", "RT <- 1")}`;

  test.each([
    [table(HEADER, "5|RT|RA|bump|0011|Rc|addb") + SIGNED, '"0011" does not fill the 9 bits', "4:1"],
    [table(HEADER, "64|RT|RA|bump|3|Rc|addb") + SIGNED, '"64" does not fill the 6 bits', "4:1"],
    [table(HEADER, "5|RT|RA|imm|3|Rc|addb") + SIGNED, "no field bump", "4:1"],
    [table(HEADER.replace("16-21", "17-21"), ROW) + SIGNED, "should begin at bit 16", "2:1"],
    [
      table(HEADER.replace("22-30|31", "22-29|30"), "5|RT|RA|bump|3|Rc|addb") + SIGNED,
      "end at bit 30",
      "2:1",
    ],
    [block("addb: RT,RA,bump", "RT <- (RA) +"), "expected a value", "3:17"],
    [block("addb: RT,RA,RA", CODE), "an operand is named twice", "2:5"],
    [block("addb: RD,RA,bump", "RD <- (RA) + bump"), "RD, which names no register", "2:5"],
    [table(HEADER, "5|RT|RA|bump[0:2] bump[4:6]|3|Rc|addb") + SIGNED, "no bit 3 of bump", "4:1"],
    [block("addb: RT RA bump", CODE), "this defines nothing", "2:5"],
    [`* A note\n${SIGNED}`, "reads this signature as prose", "3:5"],
    [block("addb[q]: RT,RA,bump", CODE), "[q]", "2:5"],
    [
      `* addb RT RA bump\n\nPseudo-code:\n${block(CODE)}`,
      "this bullet spells no instruction",
      "1:1",
    ],
  ])("%j", async (page, message, place) => {
    const { run, command } = over(page + OTHER);
    const { status, err } = await command("run", "-e", "addb 3,4,5");
    expect(status).toBe(1);
    expect(err).toContain(message);
    expect(err).toContain(`page.md:${place}`);
    expect(await run("one 3")).toEqual({ r3: "0x1" });
  });

  test("an opcode that is taken is not shared in silence", async () => {
    const { said } = over(table(HEADER, "14|RT|RA|bump|3|Rc|addb") + SIGNED);
    expect(await said("addi 3,4,6")).toContain("this addi has the same word as addb");
  });
});

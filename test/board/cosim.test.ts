import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { InputError, loadIsa } from "../../src/index.js";
import { BIN, msb0, parseLines, scratch } from "../support.js";
import { example, exampleText } from "./support.js";

const [plain, microwatt] = [await loadIsa(), await loadIsa({ board: "microwatt" })];

it("cosim answers each line, and a bad one changes nothing", () => {
  const input = `\ufeff{"set": {"r4": 18446744073709551615}}\r

    {"set": {"r4": 1, "r200": 1}}
    {"step": -1}
    {"step": 1, "get": []}
    [1
    {"step": 1}
    {"get": ["r3", "vl"]}`;
  const args = [BIN, "cosim", "-e", "addi 3,4,2"];
  const { stdout, status } = spawnSync(process.execPath, args, { input, encoding: "utf8" });
  const refusal = (code: string) => ({ diagnostics: [expect.objectContaining({ code })] });
  const line = { pc: "0x10000", code: ["38640002"], asm: "addi r3,r4,2", writes: { r3: "0x1" } };
  expect([status, ...parseLines(stdout)]).toEqual([
    0,
    {},
    ...["invalid-state", "usage", "usage", "syntax"].map(refusal),
    { retired: [line], exit: 0 },
    { state: { r3: "0x1", vl: "0x0" } },
  ]);
});

describe("machine()", () => {
  it("runs words that were set, and tells of loads and undefined bits", () => {
    const machine = plain.machine();
    machine.set({ pc: 0x100, mem: { "0x100": "000160a0d203a37c" } });
    expect(machine.step(3)).toMatchObject({
      retired: [
        { asm: "lhz r3,256(r0)", reads: { "0x100": "0001" } },
        { ignore: { r5: "0xffffffffffffffff" } },
        { pc: "0x108", trap: "illegal-instruction" },
      ],
      trap: "illegal-instruction",
    });
  });

  it("adopts only the bits that are undefined", () => {
    const machine = plain.machine({ asm: "darn 3,0; stw 3,0x100(0)" });
    machine.step(2);
    machine.adopt({ r3: -1, r4: 1, mem: { "0x102": "11223344" } });
    expect(machine.get(["r3", "r4", "mem[0x100,6]"])).toEqual({
      state: { r3: "0xffffffff", r4: "0x0", mem: { "0x100": "000011220000" } },
      ignore: { mem: { "0x100": "ffff00000000" } },
    });
  });

  it("stops inside a vector, and takes an interrupt there", () => {
    const asm = "b 1f; .org 0x500; rfid; 1: sv.addi r8.v,r8.v,1";
    const initial = { maxvl: 4, vl: 4, msr: "0x9000000000008001" };
    const machine = microwatt.machine({ asm, initial, externalTime: true });
    expect(machine.step(2, { elements: 3 }).retired[1]).toMatchObject({ elements: 3 });
    expect(machine.interrupt("external").retired).toMatchObject([
      { interrupt: "external", writes: { srr0: "0x504", srcstep: "0x0", pc: "0x500" } },
    ]);
    expect(() => machine.interrupt("external")).toThrow("MSR.EE is 0");
    expect(() => machine.interrupt("coffee")).toThrow("no such interrupt");
    const [, resumed] = machine.step(2).retired;
    expect(resumed?.writes).toEqual({ r11: "0x1", srcstep: "0x0", dststep: "0x0" });
  });

  it("keeps its own time unless the core does", () => {
    const read = (externalTime: boolean) =>
      microwatt.machine({ asm: "nop; nop; mftb 3", externalTime }).step(3).retired[2];
    expect([read(false)?.writes, read(false)?.ignore]).toEqual([{ r3: "0x2" }, undefined]);
    expect(read(true)?.ignore).toEqual({ r3: "0xffffffffffffffff" });
  });

  it("refuses what it does not know", () => {
    const machine = microwatt.machine();
    for (const misuse of [
      () => plain.machine({ progam: "a.s" } as object),
      () => machine.step(1, { element: 1 } as object),
      () => machine.step(1e6),
      () => machine.get(["mem[0xc0002000]"]),
      () => machine.set({ r3: 1, mem: { "0xc0002000": "00" } }),
      () => machine.check({ pc: 0, write: {} }),
    ])
      expect(misuse).toThrow(InputError);
    expect(machine.get(["r3", "pc"]).state).toEqual({ r3: "0x0", pc: "0x0" });
  });
});

describe("verify --trace", () => {
  type Line = Record<string, unknown> & { writes: Record<string, unknown> };
  const PROGRAM = `li 4,0x2000; li 5,-1; addic. 6,5,2; sth 5,2(4); lwz 7,0(4); beq 1f; nop
    1: divd 8,5,0; cmpdi 8,0; beq 2f; li 9,1; 2: nop`;

  /** Follows the model's own log, after an edit. */
  async function follow(asm: string, edit: (log: Line[]) => unknown, ...options: string[]) {
    const path = scratch({ "program.s": asm });
    const board = options[0] === "--board" ? options.slice(0, 2) : [];
    const run = await msb0("run", ...board, path("program.s"), "--trace-format", "jsonl");
    const log = parseLines(run.out);
    edit(log);
    writeFileSync(path("log"), log.map((line: Line) => JSON.stringify(line)).join("\n"));
    const args = ["--trace", path("log"), path("program.s"), "--json", ...options];
    const { status, out } = await msb0("verify", ...args);
    return { status, ...JSON.parse(out) };
  }
  const at = (index: number, change: (line: Line) => unknown) => (log: Line[]) =>
    change(log[index] ?? { writes: {} });

  it.each([
    ["powernv", "interrupts.s"],
    ["microwatt", "resume.s"],
  ])("accepts a run on %s of %s", async (board, name) => {
    const verdict = await follow(exampleText("boards", name), () => {}, "--board", board);
    expect(verdict).toMatchObject({ status: 0, failures: [], ended: true });
  });

  it.each([
    ["a flag", at(2, ({ writes }) => (writes["xer"] = "0x40000")), 3, "xer", ["34 (CA)"]],
    ["a missing write", at(2, ({ writes }) => delete writes["cr0"]), 3, "cr0", ["1 (GT)"]],
    ["a stray write", at(0, ({ writes }) => (writes["r9"] = "0x1")), 1, "r9", ["63"]],
    [
      "a byte",
      at(3, (line) => (line.writes["mem"] = { "0x2002": "ff7f" })),
      4,
      "mem[0x2002]",
      ["8"],
    ],
    ["a missing store", at(3, (line) => (line.writes = {})), 4, "mem[0x2002]", ["0:15"]],
    [
      "a long store",
      at(3, (line) => (line.writes["mem"] = { "0x2002": "ffffff" })),
      4,
      "mem[0x2002]",
    ],
    ["a load's address", at(4, (line) => (line["reads"] = { "0x2004": "00" })), 5, "reads[0x2000]"],
    ["a word", at(1, (line) => (line["code"] = ["60000000"])), 2, "code"],
    ["a trap", at(1, (line) => (line["trap"] = "alignment")), 2, "trap"],
    ["a branch", (log: Line[]) => log.splice(6, 1), 6, "pc", ["61"]],
    ["one too many", (log: Line[]) => log.push({ pc: "0x10030", writes: {} }), 12, "end"],
  ])("stops at %s", async (_what, edit, step, key, bits?: string[]) => {
    const { status, failures } = await follow(PROGRAM, edit);
    expect([status, failures]).toMatchObject([
      1,
      [{ name: `step ${step}`, mismatches: [{ key }] }],
    ]);
    expect(failures[0].mismatches[0].bits).toEqual(bits);
  });

  it("names the line of pseudocode that chose a branch", async () => {
    const asm = "nop; b 1f; nop; 1: nop";
    const { failures } = await follow(
      asm,
      at(2, (line) => (line["pc"] = "0x10008")),
    );
    expect(failures).toMatchObject([
      { asm: ["b .+8"], mismatches: [{ setAt: { code: "NIA <-iea target_of(LI)" } }] },
    ]);
  });

  it("follows the core through an undefined result, and holds it to that", async () => {
    const other = (flags: string) => (log: Line[]) => {
      at(7, ({ writes }) => (writes["r8"] = "0x5"))(log);
      at(8, ({ writes }) => (writes["cr0"] = flags))(log);
      log.splice(9, 1, { pc: "0x10024", writes: {} }, { pc: "0x10028", writes: { r9: 1 } });
    };
    expect(await follow(PROGRAM, other("0x4"))).toMatchObject({ status: 0, total: 12 });
    expect((await follow(PROGRAM, other("0x8"))).failures).toMatchObject([{ name: "step 9" }]);
  });

  it("passes over what a core does not log", async () => {
    const edit = at(2, (line) => (line.writes = { r6: "0x1" }));
    expect((await follow(PROGRAM, edit, "--ignore", "xer,cr")).status).toBe(0);
  });

  it("refuses an interrupt that is masked", async () => {
    const edit = (log: Line[]) =>
      log.splice(1, 1, { pc: "0x4", interrupt: "external", writes: {} });
    const { failures } = await follow("nop; nop", edit, "--board", "microwatt");
    expect(failures[0].mismatches).toMatchObject([{ expected: "none, as MSR.EE is 0" }]);
  });

  it.each([
    ["", "there are no instructions"],
    ['{"pc": 0}\nhello', "log:2:1"],
    ['{"pc": 0, "writes": {"r3": "x"}}', "r3 must be a whole number"],
  ])("says what is wrong with the log %j", async (log, message) => {
    const args = [scratch({ log })("log"), example("cosim", "fibonacci.s")];
    expect((await msb0("verify", "--board", "microwatt", "--trace", ...args)).err).toContain(
      message,
    );
  });
});

import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { Machine } from "../../src/machine/machine.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { applyState } from "../../src/run/state.js";
import { layer } from "../../src/spec/layer.js";
import { C_FLAGS, GCC } from "../binutils.js";
import { BIN, json, lacks, msb0, scratch, set, shared } from "../support.js";
import { assembled, runOn } from "./support.js";

const over = (name, text) => layer(bundledSpec(), [{ name, text }]).spec;

/** Runs a program in all three ways, which must agree. Both compilers must do most of the work. */
function expectSameRun(text, state = {}, { spec = bundledSpec(), least = 40, ...options } = {}) {
  const start = new Machine(spec);
  applyState(start, state, () => undefined);
  start.memory.faults = options.faults ?? [];
  const program = assembled(start, text);
  const reference = runOn("reference", start, program, options);
  expect(reference.compiled).toBe(0);
  for (const engine of [undefined, "compiled"]) {
    const { seen, compiled } = runOn(engine, start, program, options);
    expect(seen).toBe(reference.seen);
    expect(compiled).toBeGreaterThanOrEqual(least);
  }
  const register = (number) => reference.machine.read(spec.registers.get("GPR").slot + number);
  return { ...reference, register };
}

describe("a hot loop", () => {
  it.each([199, 200, 201])("stops after exactly %i steps", (steps) => {
    const { register } = expectSameRun("1: addi 3,3,1; addi 4,4,1; b 1b", {}, { steps });
    expect(register(3).value).toBe(BigInt(Math.ceil(steps / 3)));
  });

  it("is reported as endless at the limit on steps", async () => {
    const { status, err } = await msb0("run", "-e", "1: addi 3,3,1; addi 4,4,1; b 1b");
    expect(status).toBe(1);
    expect(err).toContain("still running after 1000000 instructions, at 0x10004");
  });

  it("may take a hundred steps for each byte of a long program", async () => {
    const { err } = await msb0("run", "-e", "b .; .space 19996");
    expect(err).toContain("still running after 2000000 instructions");
  });

  it("sees a store into its own next instruction", () => {
    const { register } = expectSameRun(
      "1: addi 5,5,1; cmpdi 5,100; bne 2f; stw 7,16(6); 2: addi 3,3,1; bdnz 1b",
      { ctr: 200, r6: 0x10000, r7: 0x38630100 },
    );
    expect(register(3).value).toBe(99n + 101n * 0x100n);
  });

  it("sees a compiled store reach its code from the data beside it", () => {
    const { register } = expectSameRun(
      "1: stwu 7,-4(6); bdnz 2f; b 3f; 2: addi 3,3,1; b 1b; 3: nop",
      { ctr: 200, r6: 0x10000 + 4 * 104, r7: 0x60000000 },
    );
    expect(register(3).value).toBe(100n);
  });

  it("sees a store into the second word of a prefixed instruction", () => {
    const { register } = expectSameRun(
      "1: sv.addi *8,*8,1; cmpdi 8,50; bne 2f; stw 7,4(6); 2: bdnz 1b",
      { ctr: 60, vl: 2, maxvl: 2, r6: 0x10000, r7: 0x38420100 },
    );
    expect(register(9).value).toBe(50n + 10n * 0x100n);
  });

  it.each([
    ["a page", "0x20f00"],
    ["2^32", "0xffffff00"],
    ["the top of memory", "0xffffffffffffff00"],
  ])("loads and stores across %s", (_, r6) => {
    const text =
      "1: stdu 3,4(6); addi 6,6,-3; lwz 4,2(6); ld 5,-4(6); sth 4,6(6); mulld 3,3,7; add 3,3,5; bdnz 1b";
    for (const mode of [{}, { bigendian: 1 }, { mode32: 1 }])
      expectSameRun(text, { ...mode, r6, r3: 1, r7: "0x123456789abcdef1", ctr: 270 });
  });

  it("traps precisely", () => {
    const { seen, register } = expectSameRun("1: addi 3,3,1; tdeqi 3,90; b 1b");
    expect([seen.split("\n")[1], register(3).value]).toEqual(["trap", 90n]);
  });

  it("raises the storage trap before an update form changes its base", () => {
    const { register } = expectSameRun("1: ldu 3,8(6); b 1b", {}, { faults: [[0x404n, 0x500n]] });
    expect(register(6).value).toBe(0x3f8n);
  });

  it("carries undefined bits that first appear late, through registers and memory", () => {
    const { register } = expectSameRun(
      "1: addi 4,4,-1; divd 5,7,4; xor 8,8,5; andi. 9,8,0xf0; std 9,0x100(0); ld 10,0x100(0); bdnz 1b",
      { r4: 60, r7: 1000, ctr: 120 },
      { least: 400 },
    );
    expect(register(10).marks).not.toBe(0n);
  });

  it("marks what follows a branch on an undefined bit", () => {
    const { register } = expectSameRun("1: addi 4,4,-1; divd. 5,4,4; bgt 1b; li 6,1", { r4: 60 });
    expect(register(6).marks).not.toBe(0n);
  });

  it("follows calls, and a change of length", () => {
    expectSameRun(
      "1: bl 2f; bdnz 1b; b 3f; 2: addi 5,5,1; andi. 6,5,3; addi 6,6,1; setvl 0,6,4,0,1,1; sv.add *8,*8,5; blr; 3: nop",
      { ctr: 80 },
    );
  });

  it.each([37, 38])("is interrupted after exactly %i elements", (elements) => {
    expectSameRun(
      "1: sv.addi *8,*8,1; addi 3,3,1; b 1b",
      { vl: 1, maxvl: 1 },
      { elements, least: 10 },
    );
  });
});

describe("a draft instruction", () => {
  const draft = (code, name = "probe") =>
    over(
      "draft.yaml",
      `format: 1\ninstructions:\n  ${name}:\n    syntax: ${name} RT,RA\n    pseudocode: |\n      ${code.replaceAll("\n", "\n      ")}\n`,
    );

  it("fails at the same place in its text", () => {
    const spec = draft("RT <- (RA)[unsigned(RA)]");
    const { seen } = expectSameRun("1: addi 4,4,1; probe 3,4; b 1b", {}, { spec });
    expect(seen).toContain("bit 64 is outside RA");
  });

  it("can change a mode", () => {
    const spec = draft("if (RA) = 70 then MODE32 <- 1");
    const { register } = expectSameRun(
      "1: addi 4,4,1; probe 3,4; bdnz 1b",
      { ctr: "0x100000090" },
      { spec },
    );
    expect(register(4).value).toBe(0x90n);
  });

  it("may loop for longer than the compiler unrolls", () => {
    const spec = draft("n <- 0\nwhile n < unsigned(RA)\n    n <- n + 1\nRT <- n");
    const { register } = expectSameRun("1: addi 4,4,2; probe 3,4; bdnz 1b", { ctr: 80 }, { spec });
    expect(register(3).value).toBe(160n);
  });

  it("puts none of its text into generated code", () => {
    const generated = vi.spyOn(WebAssembly, "Module");
    const spec = draft(
      `quux <- {"quux*/}": RA}\nif (RA) = 90 then trap("quux';}")\nRT <- quux["quux*/}"] + 1`,
      "quux",
    );
    const { seen } = expectSameRun("1: quux 3,3; b 1b", {}, { spec });
    const texts = generated.mock.calls
      .map(([bytes]) => Buffer.from(bytes).toString("latin1"))
      .join("\n");
    generated.mockRestore();
    expect(seen).toContain("quux';}");
    expect(texts).toContain("memory");
    expect(texts).not.toContain("quux");
  });
});

describe("the command line", () => {
  const LOOP = ["run", "-e", "1: addi 3,3,2; bdnz 1b", ...set("ctr=100")];

  it.each(["reference", "compiled"])("takes --engine %s", async (engine) => {
    expect((await json(...LOOP, "--engine", engine)).final.r3).toBe("0xc8");
  });

  it.each([
    ["sv.add *8,*8,*8", "", true],
    ["sv.add *8,*8,*8", "vl=0", false],
    ["setvl 0,0,4,0,1,1; sv.add *8,*8,*8", "", false],
    ["add 8,8,8", "", false],
  ])("notes a length that was left at 0: %s %s", async (text, settings, isNoted) => {
    const { err } = await msb0("run", "-e", text, ...set(settings));
    expect(err).toBe(isNoted ? "note: VL is 0; give it with --set VL=VALUE\n" : "");
  });

  it.runIf(process.platform === "linux")(
    "interprets where address space is too short for WebAssembly",
    () => {
      const command = ["-c", 'ulimit -v 4000000; exec "$@"', "sh", process.execPath, BIN, ...LOOP];
      const { stdout, stderr } = spawnSync("sh", command, { encoding: "utf8" });
      expect(stdout, stderr).toContain("r3 = 0xc8");
    },
  );

  it("interprets where generating code is forbidden", () => {
    const flags = ["--jitless", BIN, ...LOOP];
    const { stdout, stderr } = spawnSync(process.execPath, flags, { encoding: "utf8" });
    expect(stdout, stderr).toContain("r3 = 0xc8");
  });
});

describe.skipIf(lacks("shared"))("with the draft pages laid over", () => {
  it("a loop that a page does not cover is compiled, and still says so", () => {
    const name = shared("corpus/drafts/normal.mdwn");
    const { seen } = expectSameRun(
      "1: sv.add./pm=gt/ew=8 *8,*8,*12; bdnz 1b",
      { vl: 2, maxvl: 2, ctr: 100, r12: 1 },
      { spec: over(name, readFileSync(name, "utf8")), least: 120 },
    );
    expect(seen.match(/runs from ours/g)).toHaveLength(1);
  });

  it("a page's own loop is compiled", () => {
    const name = shared("corpus/drafts/normal.mdwn");
    const { seen } = expectSameRun(
      "1: sv.add./pm=gt *8,*8,*12; bdnz 1b",
      { vl: 2, maxvl: 2, ctr: 100, r12: 1 },
      { spec: over(name, readFileSync(name, "utf8")), least: 120 },
    );
    expect(seen).not.toContain("runs from ours");
  });
});

describe.skipIf(lacks("shared", GCC))("a C program", () => {
  it.each(["crc32", "quicksort", "nbody"])("%s prints what it does under QEMU", async (name) => {
    const path = scratch()(name);
    spawnSync(GCC, [...C_FLAGS, "-o", path, shared("programs", `${name}.c`)]);
    const { out, status } = await msb0("run", path);
    expect([out, status]).toEqual([
      readFileSync(shared("programs", `${name}.expected`), "utf8"),
      0,
    ]);
  });
});

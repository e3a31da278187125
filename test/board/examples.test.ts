import { execFileSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { BIN, json, lacks, msb0, scratch } from "../support.js";
import { example } from "./support.js";

const BOARD = ["--board", "microwatt"];

it("a handler emulates what a core with no element widths traps on", async () => {
  const run = (...more: string[]) => json("run", ...BOARD, example("boards", "emulate.s"), ...more);
  const whole = await run();
  const partial = await run("--profile", example("boards", "no-widths.yaml"));
  expect([whole.stdout, partial.stdout]).toEqual(["\n", "EE\n"]);
  expect(whole.final).toMatchObject({ r25: "0xfd040300", r26: "0x1fd010401030100" });
  const registers = ({ final }: typeof whole) =>
    Object.entries(final).filter(([key]) => /^(r\d+|vl)$/.test(key));
  expect(registers(partial)).toEqual(registers(whole));
});

it("a vector instruction resumes after the decrementer", async () => {
  const { out } = await msb0("run", ...BOARD, example("boards", "resume.s"));
  expect(out).toBe("5 bbbbbbbb\n");
});

it.skipIf(lacks("python3"))("the Python client drives the model", () => {
  const args = [example("cosim", "client.py"), process.execPath, BIN];
  expect(execFileSync("python3", args, { encoding: "utf8" })).toBe(
    `lbzcix r3,r0,r9 gives 0x21
divd r4,r3,r0 leaves undefined 0xffffffffffffffff
the console shows !
{'r5': '0x2a', 'pc': '0x500', 'srr0': '0x10'}
`,
  );
});

describe.skipIf(lacks("verilator"))("the Verilog core", () => {
  it("passes in lock-step, and with its bug stops where that first shows", async () => {
    const [path, program] = [scratch(), example("cosim", "fibonacci.s")];
    const sources = ["testbench.sv", "core.sv", "msb0_dpi.cpp"].map((name) =>
      example("cosim", name),
    );
    const quickly = ["-j", "2", "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"];
    execFileSync("verilator", ["--binary", ...quickly, "--top-module", "testbench", ...sources], {
      cwd: path(),
    });
    await msb0("asm", ...BOARD, "--address", "0", program, "-o", path("image.hex"));
    const simulate = (...more: string[]): string =>
      execFileSync(
        path("obj_dir/Vtestbench"),
        [
          "+image=image.hex",
          "+log=core.log",
          '+model=node "$BIN" cosim $BOARD "$PROGRAM"',
          ...more,
        ],
        {
          cwd: path(),
          encoding: "utf8",
          env: { ...process.env, BIN, BOARD: BOARD.join(" "), PROGRAM: program },
        },
      );
    const follow = () => msb0("verify", ...BOARD, "--trace", path("core.log"), program);

    expect(simulate()).toContain("PASS 372 steps");
    expect(await follow()).toEqual({ status: 0, out: "372 steps matched\n", err: "" });

    // Five instructions come first, and the 47th add makes the 48th number.
    const step = 5 + 6 * 46 + 3;
    expect(simulate("+bug")).toMatch(
      new RegExp(`FAIL step ${step}: .*"key":"r3".*"bits":\\["31"\\]`),
    );
    const { status, out } = await follow();
    expect(status).toBe(1);
    expect(out).toContain(`FAIL step ${step} at 0x1c`);
    expect(out).toMatch(/add r3,r6,r7\n.*wrong bit 31\n.*add.yaml:\d+ {2}RT <- \(RA\) \+ \(RB\)/);
  });
});

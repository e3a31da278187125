import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { lacks, msb0, ROOT, scratch, long } from "../support.js";
import { vectorsOf, written } from "./support.js";

function tool(path, ...command) {
  return spawnSync(command[0], command.slice(1), {
    cwd: path(),
    encoding: "utf8",
    timeout: 60_000,
  });
}

/** The names of those vectors of a program whose first row checks a value. */
const namesIn = (program) =>
  program.match(/(?<=^# )\S+#\d+(?=.*\n.*\n.*\n.*, 0x\w+, 0x\w+, 0x\w*f  #)/gm);

/** Flips the lowest bit of the first expected value of one vector. */
function spoilt(program, name) {
  const start = program.indexOf(`# ${name} `);
  const rest = program
    .slice(start)
    .replace(
      /(msb0_image\+\d+, \w+, )(\w+)/,
      (_, before, after) => `${before}${BigInt(after) ^ 1n}`,
    );
  return program.slice(0, start) + rest;
}

describe.skipIf(lacks("qemu-ppc64le", "powerpc64le-linux-gnu-as"))(
  "the asm format under QEMU",
  () => {
    function run(program, stubs = "") {
      const path = scratch({ "set.s": program, "stubs.s": `.abiversion 2\n${stubs}\n` });
      for (const name of ["set", "stubs"])
        expect(tool(path, "powerpc64le-linux-gnu-as", "-o", `${name}.o`, `${name}.s`).stderr).toBe(
          "",
        );
      expect(tool(path, "powerpc64le-linux-gnu-ld", "-o", "set", "set.o", "stubs.o").stderr).toBe(
        "",
      );
      const { status, stdout } = tool(path, "qemu-ppc64le", "-cpu", "power9", "./set");
      return [status, stdout];
    }

    it("passes, and names a vector once its expected value is changed", async () => {
      const mnemonics = "adde addpcis bc bctar lhau stdux stwcx. mtspr icbi".split(" ");
      const program = await written(...mnemonics, "--format", "asm", "--count", "50");
      for (const name of mnemonics) expect(program).toContain(`\n# ${name}#`);
      expect(run(program)).toEqual([0, ""]);
      const name = namesIn(program)[2];
      expect(run(spoilt(program, name))).toEqual([1, `FAIL ${name}\n`]);
    });

    it("sees a register that should not have changed, and a branch that goes astray", async () => {
      const program = await written("neg", "b", "--format", "asm", "--count", "20");
      expect(run(program.replace(/\.Lhere\d+:/, "$& crnot 31,31"))).toEqual([
        1,
        expect.stringMatching(/^FAIL neg#/),
      ]);
      const astray = program.replace(/\.long 0x4[8-b]\w+/g, "nop");
      expect(run(astray)).toEqual([1, expect.stringMatching(/^FAIL b#/)]);
    });

    it("leaves chosen state unchecked", async () => {
      const order = ["fcfid", "--format", "asm", "--count", "60"];
      expect(run(await written(...order))[0]).toBe(1);
      expect(run(await written(...order, "--ignore", "fpscr,cr1"))).toEqual([0, ""]);
    });

    describe("what QEMU gets wrong", () => {
      const order = ["--format", "asm", "--count", "60", "--ignore", "fpscr,cr1"];
      const profile = ["--profile", join(ROOT, "examples/qemu-power9.yaml")];

      const expectToPass = async (mnemonics, empty = []) => {
        const program = await written(...mnemonics, ...empty, ...order, ...profile);
        expect([...new Set(program.match(/(?<=^# )\S+(?=#\d)/gm))]).toEqual(mnemonics);
        expect(run(program)).toEqual([0, ""]);
      };

      it("passes once its profile skips those cases", () => expectToPass(["lwat"], ["icbt"]));

      long("passes in each instruction of which its profile skips some cases", async () => {
        await expectToPass(["divde", "stqcx."], ["lfdp", "icbt", "wait"]);
        await expectToPass(["fnmadd", "fre"]);
        await expectToPass(["lwat", "ldat", "stwat"]);
      });

      it("fails without the profile", async () => {
        expect(run(await written("lwat", ...order))[0]).toBe(1);
      });
    });

    it("tries again when a reservation is lost, but not for ever", async () => {
      const program = await written("stwcx.", "--format", "asm", "--count", "60");
      const losing = (tries) =>
        program.replace(
          "bflr 27",
          `ld 5,-24(31); cmpdi 5,${tries}; bgt 5f; addi 5,31,-32; stdcx. 5,0,5; 5: $&`,
        );
      expect(run(losing(7))).toEqual([0, ""]);
      expect(run(losing(8))).toEqual([1, expect.stringMatching(/^FAIL stwcx\.#/)]);
    });

    it("takes a bare core's own stubs", async () => {
      const program = await written("neg", "--format", "asm", "--count", "5");
      const stubs =
        ".globl _start, msb0_pass, msb0_fail\n_start: b msb0_main\nmsb0_pass: li 5,42\nmsb0_fail: mr 3,5; li 0,1; sc";
      expect(run(program, stubs)).toEqual([42, ""]);
      const name = namesIn(program)[1];
      expect(run(spoilt(program, name), stubs)).toEqual([Number(name.split("#")[1]), ""]);
    });
  },
);

it("writes a program for prefixed instructions that msb0 runs", async () => {
  const program = await written("sv.addi", "sv.bc", "--format", "asm", "--count", "8");
  const path = scratch({ "good.s": program, "bad.s": spoilt(program, namesIn(program)[0]) });
  expect(program).not.toMatch(/^\s+sv\./m);
  expect((await msb0("run", path("good.s"))).status).toBe(0);
  expect(await msb0("run", path("bad.s"))).toMatchObject({
    status: 1,
    out: expect.stringContaining(`FAIL ${namesIn(program)[0]}\n`),
  });
});

it("uses no floating point to test a prefixed integer instruction", async () => {
  const program = await written("sv.neg", "--format", "asm", "--count", "60");
  expect(program).toMatch(/^# sv\.neg#\d+ .*\/(ff|pr)=/m);
  expect(program).not.toMatch(/^\s+(mffs|mtfsf|lfd|stfd) /m);
});

describe("the memh format", () => {
  it("holds the same memory, faults and traps as jsonl", async () => {
    const path = scratch();
    await written("stb", "--format", "memh", "-o", path("set"));
    const records = (file) =>
      readFileSync(path(`set/${file}.memh`), "utf8")
        .split(/^\/\/ \d+: .*\n/m)
        .slice(1)
        .map((text) =>
          text
            .trim()
            .split("\n")
            .map((line) => line.split("_").map((part) => BigInt(`0x${part}`))),
        );
    const [stimulus, expected, masks] = ["stimulus", "expected", "mask"].map(records);
    const vectors = await vectorsOf("stb");
    expect(masks.map((each) => each.length)).toEqual(expected.map((each) => each.length));
    for (const [at, { code, final, trap, faults = [] }] of vectors.entries()) {
      expect(stimulus[at]).toContainEqual([1n, 0x10000n, BigInt(`0x${code[0]}`)]);
      for (const range of faults) expect(stimulus[at]).toContainEqual([4n, ...range.map(BigInt)]);
      for (const [address, byte] of Object.entries(final.mem ?? {}))
        expect(expected[at]).toContainEqual([3n, BigInt(address), BigInt(`0x${String(byte)}`)]);
      expect(expected[at]).toContainEqual([5n, 0n, trap === "storage" ? 4n : 0n]);
    }
    expect(vectors.some(({ faults }) => faults)).toBe(true);
  });

  it.skipIf(lacks("iverilog"))(
    "passes the example's Verilog, and fails it with a bug",
    async () => {
      const path = scratch();
      await written("crrweird", "--format", "memh", "-o", path("vectors"));
      const example = (name) => readFileSync(join(ROOT, "examples/verilog", name), "utf8");
      writeFileSync(path("testbench.v"), example("testbench.v"));
      const simulate = (unit, ...options) => {
        writeFileSync(path("unit.v"), unit);
        expect(
          tool(
            path,
            "iverilog",
            ...options,
            "-I",
            "vectors",
            "-o",
            "bench",
            "testbench.v",
            "unit.v",
          ).stderr,
        ).toBe("");
        return tool(path, "vvp", "bench");
      };
      const unit = example("crrweird.v");
      expect(simulate(unit)).toMatchObject({
        status: 0,
        stdout: expect.stringContaining("200 of 200 vectors passed"),
      });
      expect(simulate(unit, "-DBUG")).toMatchObject({
        status: 1,
        stdout: expect.stringContaining("FAIL vector"),
      });
      expect(simulate(unit.replace("~passes, so}", "~passes, 1'b0}")).status).toBe(1);
    },
  );
});

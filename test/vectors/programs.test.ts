import { execFileSync, spawnSync } from "node:child_process";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { AS } from "../binutils.js";
import { QEMU_SYSTEM, underQemuSystem } from "../board/support.js";
import { json, lacks, msb0, parseLines, scratch, long } from "../support.js";
import { jsonl, vectorsOf, written } from "./support.js";

const tool = (name: string, ...args: string[]) => execFileSync(AS.replace(/as$/, name), args);

/** What a program prints on QEMU's bare machine, built as its first lines say. */
function onQemu(program: string): string {
  const path = scratch({ "set.s": program });
  tool("as", "-o", path("set.o"), path("set.s"));
  tool("objcopy", "-O", "binary", path("set.o"), path("set.bin"));
  return underQemuSystem(path("set.bin"));
}

async function judged(vectors, results: string) {
  const path = scratch({ "set.jsonl": jsonl(vectors), "results.jsonl": results });
  return msb0("verify", path("set.jsonl"), "--results", path("results.jsonl"));
}

const specOf = (instructions) =>
  scratch({ "s.yaml": JSON.stringify({ format: 1, instructions }) })("s.yaml");

const SCALAR = "addc subfe mulhw lwz stw ldu stdx bc bclr mfspr mtspr cmp isel fadd lfd".split(" ");
const PROGRAMS = [...SCALAR, "--length", "30", "--count", "6", "--ignore", "fpscr,cr1"];
const BARE = ["--format", "asm", "--board", "powernv"];

describe("random programs", () => {
  it("are dense, loop and branch, and pass under the reference", async () => {
    const programs = await vectorsOf(...PROGRAMS);
    expect(programs.map(({ name }) => name)).toEqual([1, 2, 3, 4, 5, 6].map((n) => `program#${n}`));
    for (const { asm, initial } of programs) {
      expect(asm.length).toBeGreaterThanOrEqual(30);
      expect(new Set(asm.join().match(/\br\d+/g)).size).toBeLessThanOrEqual(10);
      expect(Object.values(initial.mem).join("").length).toBeLessThan(400);
    }
    const loops = await vectorsOf("addic", "bc", "--length", "30", "--count", "2");
    const all = loops.flatMap(({ asm }) => asm).join("\n");
    expect(all).toMatch(/^bcl? .*\.-\d+$/m);
    expect(all).toMatch(/^bcl? .*\.\+\d+$/m);
    const path = scratch({ "set.jsonl": jsonl(programs) });
    expect((await json("verify", path("set.jsonl"), "--engine", "reference")).passed).toBe(6);
  });

  it("let no undefined bit steer", async () => {
    const order = ["divw", "cmp", "bc", "lwz", "--length", "20", "--count", "8"];
    const path = scratch({ "set.jsonl": await written(...order) });
    // Only the undefined high word differs.
    const other = specOf({
      divw: {
        pseudocode:
          "a <- signed(RA[32:63]); b <- signed(RB[32:63]); RT <- 0xdeadbeef || ([1] * 32 if b = 0 else EXTZ(DIVS(EXTS(a, 64), EXTS(b, 64)), 32))",
      },
    });
    const { out } = await msb0("verify", path("set.jsonl"), "--spec", other, "--json");
    const keys = JSON.parse(out).failures.flatMap(({ mismatches, diagnostics }) => [
      ...diagnostics,
      ...mismatches.map(({ key }) => key),
    ]);
    expect(keys.filter((key) => key !== "xer")).toEqual([]);
  });

  it("change VL among prefixed instructions, on a bare machine too", async () => {
    const order = [
      "sv.addi",
      "sv.lwz",
      "--length",
      "12",
      "--count",
      "2",
      "--format",
      "asm",
      "--board",
      "microwatt",
    ];
    const program = await written(...order);
    expect(program).toMatch(/^# program#\d .*sv\.[^;]*;.* setvl/m);
    const { out } = await msb0(
      "run",
      "--board",
      "microwatt",
      scratch({ "set.s": program })("set.s"),
    );
    expect(parseLines(out)).toMatchObject([{ passed: true }]);
  });

  it("are cut down to the instructions that matter", async () => {
    // This core gives a load the old bytes, if the instruction before it was a store.
    const resultsOf = (vectors) =>
      jsonl(
        vectors.map(({ name, asm, final }) => ({
          name,
          final: /stw [^;]*;lwz/.test(asm.join(";")) ? { ...final, tar: 1 } : final,
        })),
      );
    let programs = await vectorsOf("addc", "lwz", "stw", "--length", "24", "--count", "1");
    for (let round = 0, isDone = false; !isDone; round++) {
      expect(round).toBeLessThan(4);
      const path = scratch({ "set.jsonl": jsonl(programs), "results.jsonl": resultsOf(programs) });
      const next = await json(
        "vectors",
        "--shrink",
        path("set.jsonl"),
        "--results",
        path("results.jsonl"),
      );
      [programs, isDone] = [next.vectors, next.shrunk[0].isDone];
    }
    expect(programs).toMatchObject([
      { asm: [expect.stringMatching(/^stw/), expect.stringMatching(/^lwz/)] },
    ]);
    expect(
      (await json("verify", scratch({ "last.jsonl": jsonl(programs) })("last.jsonl"))).passed,
    ).toBe(1);
  });

  it.each([
    ["add --length 1001", "at most 1000"],
    ["add --length 5 --mutate", "not for programs"],
    ["--shrink set.jsonl", "go together"],
  ])("refuse %s", async (line, message) => {
    const { status, err } = await msb0("vectors", ...line.split(" "));
    expect([status, err]).toEqual([2, expect.stringContaining(message)]);
  });

  it.skipIf(lacks("qemu-ppc64le", AS))(
    "pass under Linux, and fail once a value is spoilt",
    async () => {
      const status = (program: string) => {
        const path = scratch({ "set.s": program });
        tool("as", "-o", path("set.o"), path("set.s"));
        tool("ld", "-o", path("set"), path("set.o"));
        return spawnSync("qemu-ppc64le", ["-cpu", "power9", path("set")]).status;
      };
      const program = await written(...PROGRAMS, "--format", "asm");
      expect(status(program)).toBe(0);
      expect(status(program.replace(/(msb0_image\+\d+, \w+, \w+)(, 0xf{16}  # r)/, "$1^1$2"))).toBe(
        1,
      );
    },
  );
});

describe.skipIf(lacks(QEMU_SYSTEM, AS))("a program for a bare machine", () => {
  it("runs random programs", async () => {
    expect(parseLines(onQemu(await written(...PROGRAMS, ...BARE)))).toMatchObject([
      { passed: true, ran: { program: ["1-6", expect.any(Number)] } },
    ]);
  });

  it("keeps traps and modes, goes on after a failure, and is judged by verify", async () => {
    const order = ["tw", "sth", "--count", "150", "--board", "powernv"];
    const [vectors, program] = [
      await vectorsOf(...order),
      await written(...order, "--format", "asm"),
    ];
    const held = vectors.filter(({ name }) => program.includes(`\n# ${name} `));
    for (const has of [
      ({ trap }) => trap,
      ({ initial }) => initial.mode32,
      ({ initial }) => initial.bigendian,
    ])
      expect(held.some(has)).toBe(true);
    const good = onQemu(program);
    expect(await judged(vectors, good)).toMatchObject({
      status: 0,
      out: `${held.length} of ${held.length} vectors passed\n`,
    });

    // One core never traps, and another also stores a byte and spoils a register.
    const isUsual = ({ name, initial, final }) =>
      name.startsWith("sth") &&
      !initial.bigendian &&
      Object.values(final.mem).join().slice(2) !== Object.values(initial.mem).join().slice(4, 6);
    const [trapping, store] = [
      held.find(({ trap }) => trap),
      held.find((each) => isUsual(each) && !each.asm[0].includes("r9")),
    ];
    const changed = (text: string, { code }, to: string) => text.replace(`.long 0x${code[0]}`, to);
    const byte = `.long 0x${(BigInt(`0x${store.code[0]}`) ^ 0x28000000n).toString(16)}; li 9,6`;
    const bad = onQemu(changed(changed(program, trapping, "nop"), store, byte));
    const { status, out } = await judged(vectors, bad);
    expect([status, out.match(/(?<=^FAIL )\S+/gm)]).toEqual([1, [trapping.name, store.name]]);
    expect(out).toContain("trap  expected trap  got none");
    expect(out).toContain("r9  expected 0x0  got 0x6  wrong bits 61:62");
    expect(out).toMatch(/mem\[0x\w+\] .* wrong bits? .*\n +set at specs\/scalar\/store.yaml:\d+/);

    const others = vectors.map((each) => ({ ...each, asm: undefined, code: ["60000000"] }));
    expect((await judged(others, good)).out).toContain("the program held other vectors");
    expect((await judged(vectors, "")).status).toBe(1);
  });
});

it("reads any line of a bare machine's results without failing itself", async () => {
  const vectors = [{ name: "v#1", code: ["60000000"], final: {} }];
  const odd = fc.oneof(fc.jsonValue(), fc.constantFrom("1", "2-1", "0x1", ["1", "x"], ["1-", 1]));
  const state = fc.dictionary(fc.constantFrom("v", "r3", "pc", "mem", "__proto__"), odd);
  const line = fc.oneof(
    fc.record({ ran: fc.oneof(odd, state) }),
    fc.record({ name: fc.constant("v#1"), flipped: fc.oneof(odd, state) }),
  );
  const isHandled = async (result): Promise<void> => {
    expect((await judged(vectors, jsonl([result]))).err).not.toContain("error[internal]");
  };
  await fc.assert(fc.asyncProperty(line, isHandled), { seed: 1, numRuns: 40 });
});

describe("a board", () => {
  const board = (size: string) =>
    scratch({
      "b.yaml": `format: 1\nboard: { extends: microwatt, memory: [{ at: 0, size: ${size} }] }\n`,
    })("b.yaml");

  it("retires at most 100 instructions for an integer vector", async () => {
    const program = await written(
      "addc",
      "--count",
      "24",
      "--format",
      "asm",
      "--board",
      "microwatt",
    );
    const { out, err } = await msb0(
      "run",
      "--board",
      "microwatt",
      scratch({ "set.s": program })("set.s"),
      "--trace-format",
      "jsonl",
    );
    // Each vector passes once through the code that looks for stray writes.
    const lengths = (out + err)
      .split(/^{"pc":"0x1200".*\n/m)
      .slice(1, -1)
      .map((text) => text.split("\n").length);
    expect(lengths).toHaveLength(23);
    expect(Math.max(...lengths)).toBeLessThanOrEqual(100);
  });

  long("must have room for the set, which goes round the data area", async () => {
    const order = ["vectors", "neg", "--count", "1200", "--format", "asm", "--board"];
    const path = scratch();
    const small = await msb0(...order, board("0x60000"), "-o", path("set.s"));
    expect([small.status, small.err]).toEqual([1, expect.stringContaining("--shard")]);
    expect((await msb0(...order, board("0x100000"), "-o", path("set.s"))).status).toBe(0);
    const { out } = await msb0("run", "--board", board("0x100000"), path("set.s"));
    expect(parseLines(out)).toMatchObject([
      { passed: true, ran: { neg: ["1-1200", expect.any(Number)] } },
    ]);
    expect((await msb0(...order, board("0x1000"))).err).toContain("needs memory from 0 to 0x60000");
  });

  it("tells a set from another with the same words and other states", async () => {
    const order = ["sync", "--count", "3", "--board", "powernv"];
    const path = scratch({ "set.s": await written(...order, "--format", "asm") });
    const { out } = await msb0("run", "--board", "powernv", path("set.s"));
    const [first, ...others] = await vectorsOf(...order);
    expect((await judged([first, ...others], out)).status).toBe(0);
    const changed = { ...first, initial: { ...first.initial, r31: "0x12345" } };
    expect((await judged([changed, ...others], out)).out).toContain("held other vectors");
  });

  it("gives its own choices", async () => {
    const [first] = await vectorsOf("dcbz", "--count", "1", "--board", "microwatt");
    expect(first.choices).toEqual({ cache_block_size: 64 });
  });
});

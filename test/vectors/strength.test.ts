import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { json, msb0, ROOT, scratch, long } from "../support.js";
import { jsonl, pageWith } from "./support.js";

const PAGE = pageWith(
  "low <- (RA) & 0x0000_0000_0000_00ff",
  "if low >u 0x0000_0000_0000_00ff then",
  "    low <- 0",
  "RT <- low if (RA) < (RB) else (RB)",
);

function setUp(page = PAGE) {
  const path = scratch({ "pick.md": page });
  return { path, spec: ["--spec", path("pick.md")], output: ["-o", path("set.jsonl")] };
}

describe("coverage", () => {
  it("is of the author's own page, and marks what is proved unreachable", async () => {
    const { path, spec, output } = setUp();
    const { coverage } = await json(
      "vectors",
      "pick",
      ...spec,
      ...output,
      "--coverage",
      "--lcov",
      path("lcov.info"),
    );
    expect(coverage.files).toEqual([
      {
        file: path("pick.md"),
        lines: { reached: 3, total: 4 },
        branches: { reached: 3, total: 4 },
      },
    ]);
    expect(coverage.missed).toMatchObject([
      { line: 10, way: "true", status: "unreachable" },
      { line: 11, way: "run", status: "unreachable" },
    ]);
    const lcov = readFileSync(path("lcov.info"), "utf8").split("\n");
    expect(lcov).toEqual(
      expect.arrayContaining([
        `SF:${path("pick.md")}`,
        "DA:9,200",
        "DA:11,0",
        "BRDA:10,0,0,0",
        "BRDA:10,0,1,200",
        "BRH:3",
        "LF:4",
        "end_of_record",
      ]),
    );
  });

  it("proves nothing of code that a fault in the pseudocode cuts off", async () => {
    const { spec, output } = setUp(pageWith("RT <- 0", "if (RA)[63] then RT <- (RA)[60:64]"));
    const { coverage } = await json("vectors", "pick", ...spec, ...output, "--coverage");
    expect(coverage.missed.length).toBeGreaterThan(0);
    expect(coverage.missed.filter(({ status }) => status !== "missed")).toEqual([]);
  });

  long("from verify shows what a weak set misses, and does not call it unreachable", async () => {
    const { path, spec } = setUp();
    writeFileSync(
      path("one.jsonl"),
      jsonl([{ name: "one", asm: ["pick 3,4,5"], initial: { r4: 1, r3: 2 }, final: { r3: 0 } }]),
    );
    const { coverage } = await json("verify", path("one.jsonl"), ...spec, "--coverage");
    expect(coverage.missed.map(({ line, status }) => [line, status])).toEqual([
      [10, "unreachable-unprefixed"],
      [11, "unreachable-unprefixed"],
      [12, "missed"],
    ]);
    const { out } = await msb0("verify", path("one.jsonl"), ...spec, "--coverage");
    expect(out).toContain("pick.md:12  never true:  low if (RA) < (RB) else (RB)");
  });

  it("does not call unreachable what a program can reach and a vector may not", async () => {
    const { spec, output } = setUp(pageWith("RT <- (RA)", "if FPSCR[61] then", "    RT <- 0"));
    const { coverage } = await json("vectors", "pick", ...spec, ...output, "--coverage");
    expect(coverage.missed.map(({ status }) => status)).toEqual(["left-out", "left-out"]);
  });

  it("finds all of a body unreachable on a core that lacks it", async () => {
    const { path, spec, output } = setUp();
    writeFileSync(path("core.yaml"), "format: 1\nlacks:\n  instructions: [pick]\n");
    const options = [...spec, ...output, "--profile", path("core.yaml"), "--coverage"];
    const { coverage } = await json("vectors", "pick", ...options);
    expect(new Set(coverage.missed.map(({ status }) => status))).toEqual(new Set(["unreachable"]));
  });

  it("tells apart what only an invalid form reaches", async () => {
    const { coverage } = await json("vectors", "stbu", "--coverage");
    expect(new Set(coverage.missed.map(({ status }) => status))).toEqual(new Set(["left-out"]));
  });
});

describe("mutation", () => {
  it("catches every mutant that is not equivalent, and proves the rest", async () => {
    const { spec, output } = setUp();
    const { mutation } = await json("vectors", "pick", ...spec, ...output, "--mutate");
    expect(mutation.caught + mutation.equivalent).toBe(mutation.total);
    expect(mutation.survivors.map(({ mutant }) => mutant)).toEqual([
      "if low > 0x0000_0000_0000_00ff then",
      "low <- 1",
    ]);
  });

  it.each(["RT <- GPR(_RA+1)", "RT <- EXTZ(CR{_RA+1})", "GPR[_RT+1] <- (RA)"])(
    "tries the faults in the number of a register: %s",
    async (line) => {
      const { spec, output } = setUp(pageWith(line));
      const { mutation } = await json("vectors", "pick", ...spec, ...output, "--mutate");
      expect([mutation.caught, mutation.survivors]).toEqual([3, []]);
    },
  );

  it("lists the survivors of a weak set", async () => {
    const { spec, output } = setUp();
    const { out } = await msb0("vectors", "pick", ...spec, ...output, "--mutate", "--count", "1");
    expect(out).toMatch(
      /pick\.md:12 {2}survived\n {4}- RT <- low if \(RA\) < \(RB\).*\n {4}\+ RT <- low if \(RA\) (<=|>) \(RB\)/,
    );
  });

  it("takes a mutant that never ends as caught", async () => {
    const { spec, output } = setUp(pageWith("n <- 0", "while n < 3", "    n <- n + 1", "RT <- n"));
    const { mutation } = await json(
      "vectors",
      "pick",
      ...spec,
      ...output,
      "--mutate",
      "--count",
      "2",
    );
    expect(mutation.survivors.map(({ mutant }) => mutant)).toEqual(["n <- 1"]);
  });

  it("leaves alone a function that only serves a note", async () => {
    const functions = [
      "remark(x): if is_odd(x) then note('odd')",
      "is_odd(x): return x % 2 = 1",
      "twice(x): return x + x",
    ];
    const path = scratch({
      "pick.md": pageWith("remark((RA))", "RT <- twice((RA))"),
      "more.yaml": `format: 1\nfunctions:\n${functions.map((each) => `  ${each.replaceAll("'", '"')}\n`).join("")}`,
    });
    const specs = ["--spec", path("pick.md"), "--spec", path("more.yaml")];
    const { mutation } = await json("vectors", "pick", ...specs, "--mutate", "--count", "9");
    expect(mutation).toMatchObject({ total: 2, caught: 2 });
  });

  describe("beside a mark", () => {
    /** The files of `pick` that have mutants, if it calls `f` and the one function is in a file of its own. */
    async function mutated(line: string, definition: string) {
      const path = scratch({
        "pick.md": pageWith("RT <- (RA)", line),
        "more.yaml": `format: 1\nfunctions:\n  f(x): |\n${definition.replace(/^/gm, "    ")}\n`,
      });
      const specs = ["--spec", path("pick.md"), "--spec", path("more.yaml")];
      const { mutation } = await json("vectors", "pick", ...specs, "--mutate", "--count", "9");
      return mutation.files.some(({ file }) => file === path("more.yaml"));
    }

    it.each([
      ["RT <- undefined(RT) if f((RA)) else RT", "return x[63] = 1"],
      ["if f((RA)) then RT <- undefined(RT)", "odd <- x[63]\nreturn odd = 1"],
      ["f((RA))", "odd <- x[63]\nif odd = 1 then CTR[0:3] <- undefined(CTR[0:3])"],
    ])("leaves alone what only decides it: %s", async (line, definition) => {
      expect(await mutated(line, definition)).toBe(false);
    });

    it.each([
      ["RT <- undefined(RT) if f((RA)) else 0", "return x[63] = 1"],
      ["if f((RA)) then RT <- undefined(RT)", "CTR <- x + 1\nreturn x[63]"],
      ['if f((RA)) then note("odd")', 'if x[62] = 1 then trap("alignment")\nreturn x[63]'],
      ["f((RA))", "odd <- x[63]\nif odd = 1 then CTR[0:3] <- undefined(CTR[4:7]) & 0b0001"],
    ])("mutates what also gives a value, writes or traps: %s", async (line, definition) => {
      expect(await mutated(line, definition)).toBe(true);
    });
  });

  long("gives the same report, and the same vectors, however many threads there are", async () => {
    const order = ["vectors", "and", "or", "xor", "nor", "andc", "--count", "4"];
    const command = [join(ROOT, "bin/msb0.js"), ...order, "--mutate", "--json", "--jobs", "2"];
    const threaded = JSON.parse(spawnSync(process.execPath, command, { encoding: "utf8" }).stdout);
    expect(threaded.mutation.caught).toBeGreaterThan(10);
    expect(threaded).toEqual(await json(...order, "--mutate"));
    expect(threaded.vectors).toEqual((await json(...order)).vectors);
  });

  it("minimises to a small set of the same strength", async () => {
    const { path, output } = setUp();
    const order = ["vectors", "srad", ...output, "--mutate", "--coverage"];
    const whole = await json(...order);
    const lines = readFileSync(path("set.jsonl"), "utf8").split("\n");
    const small = await json(...order, "--minimise");
    expect(small.total).toBeLessThan(whole.total / 5);
    expect([small.mutation, small.coverage]).toEqual([whole.mutation, whole.coverage]);
    expect(lines).toEqual(
      expect.arrayContaining(readFileSync(path("set.jsonl"), "utf8").split("\n")),
    );
  });
});

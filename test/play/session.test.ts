import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compareWithOriginals } from "../../src/play/compare.js";
import { Session } from "../../src/play/session.js";
import { json, lacks, ROOT, shared } from "../support.js";
import { byName, draft, run, session, site, step } from "./support.js";

const marked = (text, { place }) => text.slice(place.from, place.to);

describe("a run", () => {
  test.each(site.programs.map(({ name }) => name))("of %s ends as msb0 run says", async (name) => {
    const path = join(ROOT, "examples", name);
    const { steps, final } = await json("run", path);
    const { ending, moment } = run(readFileSync(path, "utf8"));
    const registers = moment.changes.filter(({ bits }) => bits);
    const { pc: _pc, mem: _mem, ...expected } = final;
    expect(ending).toMatchObject({ kind: "ended", count: steps });
    expect(
      Object.fromEntries(
        registers.map(({ name: key, bits }) => [key, `0x${bits.value.toString(16)}`]),
      ),
    ).toMatchObject(expected);
  });

  test("marks each mistake of the state and the program", () => {
    const [program, state] = ["nop\nadx 1,2,3", "r3 = 1\nr999 = 2\nnonsense\ncr0 = 99 # wide"];
    const { problems, moment } = run(program, state);
    expect(moment).toBeUndefined();
    expect(
      problems.map((each) => marked(each.place.file === "state" ? state : program, each)),
    ).toEqual(["r999", "nonsense", "99", "adx"]);
  });

  test("that never ends is cut off, and can still be stepped through", () => {
    const { ending } = run("again: addi 3,3,1\nb again");
    expect(ending).toMatchObject({ kind: "unfinished", count: 10_000 });
    const { changes } = session.move({ kind: "instruction", index: 9_000 });
    expect(changes[0].bits.value).toBe(4_501n);
  });

  test("names the line of pseudocode that never ends", () => {
    const file = draft("n <- 0\n", "n <- 0\n    while n = 0 do n <- 0\n");
    const { ending, problems } = run("li 4,1\ncrcount 3,1", "", file);
    const endless = problems.find(({ code }) => code === "endless-loop");
    expect(ending).toMatchObject({ kind: "error", count: 2 });
    expect(file.text.split("\n")[endless.place.line - 1]).toContain("while n = 0");
  });

  test("traps at the addresses that the state names", () => {
    expect(run("ld 3,0(4)", "r4 = 0x2000\nfaults = 0x2004..0x2007").ending.text).toBe(
      "Trap at 0x10000: storage (an access to 8 bytes at 0x2000)",
    );
    expect(run("nop", "faults = 9..1").problems).toMatchObject([{ code: "invalid-state" }]);
  });

  test("that jumps out of the program says so", () => {
    expect(run("b .+16").ending.text).toBe(
      "Jumped out of the program, to 0x10010, after 1 instruction",
    );
    expect(run("b end\nnop\nend:").ending.kind).toBe("ended");
  });

  test("shows what a program prints, and its exit status", () => {
    const { ending } = run(
      "li 0,4; li 3,1; li 4,0x2000; li 5,2; sc; li 0,1; li 3,7; sc",
      "mem[0x2000] = 6869",
    );
    expect(ending).toMatchObject({ output: "hi", text: expect.stringContaining("exit status 7") });
  });
});

describe("stepping", () => {
  test("goes through a body's statements with their locals, and back again", () => {
    run("li 4,6\navgu 3,4,5", "r5 = 9");
    const seen = [session.move({ kind: "first" })];
    while (!seen.at(-1).isLast) seen.push(step("statement"));
    const last = seen.at(-2).statement;
    expect(last.text).toBe("RT <- sum[0:XLEN-1]");
    expect(byName(last.locals)).toEqual({ RA: "0x6", RB: "0x9", RT: "0x8", sum: "0x10" });
    expect(byName(seen.at(-3).changes)).toEqual({ r4: "0x6" });
    expect(seen.slice(1).map(() => step("statement", -1))).toEqual(seen.slice(0, -1).toReversed());
  });

  test("enters the specs beneath only on request", () => {
    const filesSeen = (isDeep) => {
      run("sv.avgu r4.v, r8.v, r12.v", "VL = 1");
      const files = new Set();
      for (let at = session.move({ kind: "first" }); !at.isLast; at = step("statement", 1, isDeep))
        if (at.statement) files.add(at.statement.place.file);
      return [...files];
    };
    expect(filesSeen(false)).toEqual(["draft.md"]);
    expect(filesSeen(true)).toContain("specs/svp64/loop.yaml");
  });

  test("by element writes one lane at a time", () => {
    run("sv.addi/ew=8/sw=8 r4.v, r8.v, 1", "VL = 3\nr8 = 0x302010");
    session.move({ kind: "first" });
    const values = [1, 2, 3].map(() => step("element").changes[0].bits.value);
    expect(values).toEqual([0x11n, 0x2111n, 0x312111n]);
  });

  const statementsOf = (program, state) => {
    run(program, state);
    const seen = [session.move({ kind: "first" })];
    while (!seen.at(-1).isLast) seen.push(step("statement"));
    return seen.flatMap(({ statement }) => statement ?? []);
  };

  test("a vector branch shows the user's own BO", () => {
    const [{ locals }] = statementsOf("sv.bc 12,cr8.v.eq,.+8", "VL=1\ncr8=2");
    expect(locals.find(({ name }) => name === "BO")).toMatchObject({
      bits: { value: 12n },
      remark: expect.stringContaining("the loop runs this body with"),
    });
  });

  test("a vector branch that never runs its body stops at its elements", () => {
    run("sv.bc/all 12,cr8.v.eq,.+8", "VL=3\ncr8=2\ncr9=2");
    session.move({ kind: "first" });
    expect([1, 2, 3].map(() => step("statement").element)).toEqual([0, 1, undefined]);
  });

  test("a saturating add shows its exact sum, and no width of the loop's", () => {
    const [{ writes }] = statementsOf("sv.add/satu/ew=8/sw=8 r4.v,r8.v,r8.v", "VL=1\nr8=0xf0");
    expect(writes).toMatchObject([{ name: "RT", text: "0x1e0", bits: { isExact: true } }]);
  });

  test("keeps its place through an edit", () => {
    const work = { files: [draft()], program: "li 3,1\nli 4,2\nli 5,3", state: "" };
    session.update(work, 1);
    expect(
      session.update({ ...work, program: "li 3,1\nli 4,7\nli 5,3" }).moment.instruction.asm,
    ).toBe("addi r4,r0,7");
  });

  test("goes to the next time that a line runs", () => {
    run("li 3,3\nmtctr 3\nagain: addi 4,4,1\nbdnz again");
    expect([1, 2, 3, 4].map(() => session.move({ kind: "line", line: 3 }).index)).toEqual([
      2, 4, 6, 2,
    ]);
  });
});

test("the fields of every word cover it, and spell its value", () => {
  const { words } = run("sv.add./sats/m=r10/ew=16 r4.v, r8.v, r12", "VL=1").moment.instruction;
  expect(words.map(({ title }) => title)).toEqual(["SVP64", "RM", "XO-form"]);
  for (const { text, fields } of words)
    expect(BigInt(`0b${fields.map(({ digits }) => digits).join("")}`)).toBe(BigInt(text));
  expect(words[1].fields.find(({ label }) => label === "ew")).toMatchObject({
    first: 4,
    digits: "10",
  });
});

test("a register that is written with its old value is shown, and so is a jump", () => {
  expect(byName(run("li 3,0").moment.changes)).toEqual({ r3: "0x0" });
  expect(byName(run("b .+16").moment.changes)).toEqual({ pc: "0x10010" });
});

test("a worked example that an edit breaks is marked", () => {
  const file = draft("n <- n + 1", "n <- n + 2");
  const { problems, examples } = run("", "", file);
  expect(examples).toEqual({ total: 4, passed: 3 });
  expect(problems.map((each) => [marked(file.text, each), each.message])).toEqual([
    ["# expect r3=2", "this example fails: r3 is 0x4, not 0x2"],
  ]);
});

test("an instruction with no example is given one that runs", () => {
  const text = "    twice: RT,RA\n\n    RT <- (RA) + (RA)\n";
  const file = { name: "new.md", text, original: text };
  run("", "", file);
  const [{ program, state }] = session.examples();
  expect(program).toMatch(/^twice /);
  expect(run(program, state, file).moment.changes).toHaveLength(1);
});

test.skipIf(lacks("shared")).each(["branches", "normal", "cr_int_predication"])(
  "the draft %s opens on an example that runs its code",
  (page) => {
    const name = `${page}.mdwn`;
    const text = readFileSync(shared("corpus/drafts", name), "utf8");
    const [own, files] = [new Session(site), [{ name, text, original: text }]];
    own.update({ files, program: "", state: "" });
    const { ending } = own.update({ files, ...own.examples()[0] });
    const seen = [own.move({ kind: "first" })];
    while (!seen.at(-1).isLast && seen.at(-1).statement?.place.file !== name)
      seen.push(own.move({ kind: "step", unit: "statement", by: 1, isDeep: false }));
    expect(["ended", "left"]).toContain(ending.kind);
    expect(seen.at(-1).statement?.place.file).toBe(name);
  },
);

test("an edit to a bundled file takes effect", () => {
  const { name, text } = site.layers[0].find((each) => each.name.endsWith("saturation.yaml"));
  const file = { name, text: text.replace("(1 << width) - 1", "(1 << width) - 2"), original: text };
  const { moment } = run("sv.add/satu/ew=8/sw=8 r4.v, r8.v, r8.v", "VL=1\nr8=200", file);
  expect(moment.changes[0].bits.value).toBe(254n);
});

test("a redefinition is compared with the instruction beneath, and a removal is told", async () => {
  const original = "    twice: RT,RA\n\n    RT <- (RA) + (RA)\n";
  const text = "    neg: RT,RA\n\n    RT <- ¬(RA)\n";
  const { results } = await compareWithOriginals(session, [{ name: "new.md", text, original }]);
  expect(results).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ name: "neg", verdict: "different" }),
      expect.objectContaining({ name: "twice", verdict: "removed" }),
    ]),
  );
});

test("an edit to a file beneath leaves a later layer the last word", () => {
  const specOf = (name, sum) => ({
    name,
    text: `format: 1\ninstructions:\n  seven: { syntax: seven RT, pseudocode: RT <- ${sum} }\n`,
  });
  const [lower, upper] = [specOf("lower.yaml", 1), specOf("upper.yaml", 7)];
  const own = new Session({ ...site, layers: [...site.layers, [lower], [upper]] });
  const files = [{ ...specOf("lower.yaml", 2), original: lower.text }];
  expect(byName(own.update({ files, program: "seven 3", state: "" }).moment.changes)).toEqual({
    r3: "0x7",
  });
});

test("a counterexample, once loaded, gives each side's value", async () => {
  const file = draft("(RB)) + 1", "(RB))");
  const { results } = await compareWithOriginals(session, [file]);
  const { scenario, differences } = results.find(({ name }) => name === "avgu").counterexamples[0];
  const valueUnder = (version) => {
    const { changes } = run(scenario.program, scenario.state, version).moment;
    const initial = new RegExp(`${differences[0].key} = (.*)`).exec(scenario.state)?.[1] ?? 0;
    return changes.find(({ name }) => name === differences[0].key)?.bits.value ?? BigInt(initial);
  };
  expect([valueUnder(draft()), valueUnder(file)]).toEqual([
    BigInt(differences[0].old),
    BigInt(differences[0].new),
  ]);
});

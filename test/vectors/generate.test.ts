import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import * as z from "zod";
import { json, lacks, msb0, ROOT, scratch, shared, long } from "../support.js";
import { jsonl, pageWith, vectorsOf, written } from "./support.js";

async function expectToVerify(vectors, ...options) {
  const path = scratch({ "set.jsonl": jsonl(vectors) });
  const report = await json("verify", path("set.jsonl"), "--engine", "reference", ...options);
  expect(report.passed).toBe(vectors.length);
}

describe("vectors", () => {
  it("writes a set that the reference interpreter passes and the schema accepts", async () => {
    const mnemonics = "addc mtcrf lwzux stdcx. bclr tw mulhw fcmpu sv.stw".split(" ");
    const vectors = await vectorsOf(...mnemonics, "--count", "40");
    expect(new Set(vectors.map(({ name }) => name)).size).toBe(360);
    await expectToVerify(vectors);
    const schema = z.fromJSONSchema(
      JSON.parse(readFileSync(join(ROOT, "generated/vector.schema.json"), "utf8")),
    );
    for (const vector of vectors) expect(schema.safeParse(vector).error).toBeUndefined();
    expect(schema.safeParse({ ...vectors[0], code: ["7c0"] }).success).toBe(false);
    expect(vectors[0].origin).toEqual({
      version: expect.any(String),
      seed: 1,
      revision: "2022",
      spec: expect.stringMatching(/^[0-9a-f]{16}$/),
    });
    expect(vectors.map(({ trap }) => trap)).toEqual(
      expect.arrayContaining(["trap", "alignment", "storage"]),
    );
    const undefinedHalf = vectors.filter(
      ({ name, ignore }) =>
        name.startsWith("mulhw") && Object.values(ignore).includes("0xffffffff00000000"),
    );
    expect(undefinedHalf.length).toBe(40);
  });

  it("aims at carries, aliased operands and RA=0, and leaves out invalid forms", async () => {
    const vectors = await vectorsOf("addc", "addi", "lbzu", "--count", "60");
    const all = vectors.map(({ asm }) => asm[0]).join("\n");
    expect(all).toMatch(/^addco?\.? (r\d+),\1,/m);
    expect(all).toMatch(/^addco?\.? r\d+,(r\d+),\1$/m);
    expect(all).not.toMatch(/^lbzu (r\d+),.*\((r0|\1)\)/m);
    expect(
      vectors.some(({ asm, initial }) => /^addi r[1-9]\d*,r0,/.test(asm[0]) && initial.r0),
    ).toBe(true);
    const carries = vectors
      .filter(({ name }) => name.startsWith("addc"))
      .map(({ initial, final }) => BigInt(final.xer ?? initial.xer ?? 0) & 0x20040000n);
    expect(new Set(carries).size).toBe(4);
  });

  it("tries every mode of a prefix, and lists each VL that a fail-first load may leave", async () => {
    const vectors = await vectorsOf("sv.lwz");
    const all = vectors.map(({ asm }) => asm[0]).join("\n");
    for (const part of [
      "/satu",
      "/sats",
      "/pr=",
      "/els",
      "/dz",
      "/sm=",
      "=~r30",
      "=ns",
      "/ew=8",
      "/vec4",
      ".v)",
    ])
      expect(all).toContain(part);
    const lengths = (some) => [...new Set(some.map(({ initial }) => Number(initial.vl ?? 0)))];
    expect(lengths(vectors)).toEqual(expect.arrayContaining([0, 1, 4]));
    expect(Math.max(...lengths(vectors))).toBeGreaterThan(15);
    const whole = vectors.filter(
      ({ asm, initial, final, trap }) =>
        /\/(lf|ff=)/.test(asm[0]) && initial.vl > 1 && !initial.srcstep && !final.vl && !trap,
    );
    expect(whole.length).toBeGreaterThan(2);
    for (const { initial, alternatives } of whole)
      expect(alternatives.map(({ final }) => Number(final.vl))).toEqual(
        Array.from({ length: initial.vl - 1 }, (_, at) => initial.vl - 1 - at),
      );
    expect(lengths(vectors.filter(({ trap }) => !trap))).toContain(64);
    const stopped = vectors.filter(({ elements }) => elements);
    expect(stopped.length).toBeGreaterThan(2);
    const faulting = vectors.filter(({ faults }) => faults);
    expect(
      new Set(faulting.map(({ trap, final }) => `${trap} ${Boolean(final.dststep ?? final.vl)}`)),
    ).toEqual(new Set(["storage false", "storage true", "undefined true"]));
    await expectToVerify([...stopped, ...faulting]);
  });

  long("gives the same bytes for a seed, however the work is shared", async () => {
    const order = ["neg", "lbz", "--count", "4200"];
    const whole = await written(...order);
    const shards = [];
    for (const part of ["1/3", "2/3", "3/3"]) shards.push(await written(...order, "--shard", part));
    expect(shards.join("") === whole).toBe(true);
    const threaded = spawnSync(
      process.execPath,
      [join(ROOT, "bin/msb0.js"), "vectors", ...order, "--jobs", "2"],
      { encoding: "utf8", maxBuffer: 2 ** 26 },
    );
    expect(threaded.stdout === whole, threaded.stderr).toBe(true);
    expect(whole.startsWith(await written("neg", "--count", "30"))).toBe(true);
    const [other] = await vectorsOf("neg", "--count", "1", "--seed", "2");
    expect(other.initial).not.toEqual(JSON.parse(whole.slice(0, whole.indexOf("\n"))).initial);
    await expectToVerify(
      whole
        .trim()
        .split("\n")
        .slice(-150)
        .map((line) => JSON.parse(line)),
    );
  });

  long("starts from an instruction's own examples, unless they are of another form", async () => {
    const examples = [
      { asm: ["neg 3,4"], initial: { r4: "0x1234567" } },
      { asm: ["neg. 3,4"], initial: { r4: "0x7654321" } },
      { asm: ["sv.neg r4.v,r8.v"], initial: { maxvl: 1, vl: 1, r8: "0x2222333" } },
      { asm: ["neg 3,4", "nop"], initial: { r4: "0x4444555" } },
      { asm: ["neg 3,4"], initial: { r4: "0x6666777", r444: 1 } },
    ];
    const spec = { format: 1, instructions: { neg: { examples } } };
    const path = scratch({ "s.yaml": JSON.stringify(spec) })("s.yaml");
    const shownBy = async (mnemonic) => {
      const text = await written(mnemonic, "--spec", path);
      const values = examples.map(({ initial }) => initial.r4 ?? initial.r8);
      return values.flatMap((value, at) => (text.includes(`"${value}"`) ? at : []));
    };
    expect(await shownBy("neg")).toEqual([0, 1]);
    expect(await shownBy("neg.")).toEqual([1]);
    expect(await shownBy("sv.neg")).toEqual([2]);
  });

  it("sets every CR field and LR at times, where nothing touches them", async () => {
    const keys = (await vectorsOf("addi")).flatMap(({ initial }) => Object.keys(initial));
    expect(keys).toEqual(expect.arrayContaining(["cr0", "cr3", "cr7", "lr", "ctr", "xer"]));
  });

  long(
    "leaves out the states of a loop that no program can reach, or that are undefined",
    async () => {
      const isOdd = ({ asm, initial: { vl = 0, maxvl, srcstep, substep, vfirst } }) =>
        (vl <= 64 && (maxvl > 64 || srcstep > 64)) || substep || (vfirst && /\/all/.test(asm[0]));
      const vectors = await vectorsOf("sv.bc");
      expect(vectors.filter((each) => isOdd(each) && !each.trap)).toEqual([]);
    },
  );

  it("leaves out a loop whose end hangs on an undefined bit", async () => {
    const page = pageWith(
      "RT <- 0",
      "do i = 0 to 1",
      "    if (RA)[63] & undefined(0b1) then leave",
      "    CR{i} <- 0b1000",
    );
    const picks = await vectorsOf("pick", "--spec", scratch({ "p.md": page })("p.md"));
    expect(picks.length).toBe(200);
    expect(picks.filter(({ ignore }) => ignore)).toEqual([]);
    const tested = (await vectorsOf("sv.divd")).filter(({ asm }) => asm[0].includes("/ff="));
    expect(tested.length).toBeGreaterThan(5);
    expect(tested.filter(({ ignore }) => ignore?.vl)).toEqual([]);
  });

  it("warns of a loop that may not end, and keeps the cases in which it does", async () => {
    const page = pageWith("RT <- 0", "do while (RA)[63]", "    RT <- 1");
    const spec = ["--spec", scratch({ "pick.md": page })("pick.md")];
    const { status, out, err } = await msb0("vectors", "pick", ...spec, "--count", "20");
    expect([status, out.trim().split("\n").length]).toEqual([0, 20]);
    expect(err).toMatch(/warning\[endless-loop\].*\n.*pick.md:10:/);
  });

  it("asks the solver for a branch that random inputs miss", async () => {
    const path = scratch({
      "pick.md": pageWith(
        "RT <- 0",
        "if (RA) + (RB) = 0x1234_5678_9abc_def1 then",
        "    if ((RA) ^ (RB)) = 0x1234_5678_9abc_def1 then RT <- 7",
      ),
    });
    const vectors = await vectorsOf("pick", "--spec", path("pick.md"), "--count", "20");
    expect(vectors.some(({ final }) => Object.values(final).includes("0x7"))).toBe(true);
  });

  it("expects a trap for what a profile lacks", async () => {
    const path = scratch({
      "core.yaml": "format: 1\nlacks: { instructions: [divd], qualifiers: [ew, satu] }",
    });
    const profile = ["--profile", path("core.yaml")];
    const vectors = await vectorsOf("divd", "sv.neg", "--count", "60", ...profile);
    const lacked = vectors.filter(({ asm }) => /^divd|\/ew=|\/satu/.test(asm[0]));
    expect(new Set(lacked.map(({ trap }) => trap))).toEqual(new Set(["illegal-instruction"]));
    expect(lacked.length).toBeGreaterThan(60);
    expect(vectors.filter(({ trap }) => !trap).length).toBeGreaterThan(25);
    await expectToVerify(vectors, ...profile);
  });

  it("names rulings, and can leave them out", async () => {
    const order = ["crrweird", "--count", "40"];
    const vectors = await vectorsOf(...order);
    expect(new Set(vectors.map(({ rulings }) => rulings?.join()))).toEqual(
      new Set(["result-fills-register", undefined]),
    );
    const rest = await vectorsOf(...order, "--exclude-ruling", "result-fills-register");
    expect(rest).toEqual(vectors.filter(({ rulings }) => !rulings));
  });

  it("holds state fixed and leaves state unchecked, as asked", async () => {
    const vectors = await vectorsOf(
      "addo.",
      "--count",
      "30",
      "--set",
      "mode32=0",
      "--set",
      "XER.SO=1",
      "--ignore",
      "XER.OV,cr0=1",
    );
    for (const { asm, initial, ignore } of vectors) {
      expect(asm[0]).toMatch(/^addo\. /);
      expect([initial.mode32, BigInt(initial.xer) >> 31n]).toEqual([undefined, 1n]);
      expect(ignore).toEqual({ cr0: "0x1", xer: "0x40000000" });
    }
  });

  it("takes an instruction with no encoding, and by default all that a page defines", async () => {
    const page = ["--spec", join(ROOT, "examples/draft.md")];
    const vectors = await vectorsOf("crcount", "--count", "10", ...page);
    expect(vectors.map(({ code }) => code)).toEqual(Array(10).fill(undefined));
    await expectToVerify(vectors, ...page);
    const path = scratch({ "pick.md": pageWith("RT <- (RA)") });
    const all = await json("vectors", "--spec", path("pick.md"), "--count", "1");
    expect(all.vectors.map(({ name }) => name)).toEqual(["pick#1", "sv.pick#1"]);
  });

  it("reports pseudocode that fails, at its line", async () => {
    const path = scratch({ "pick.md": pageWith("RT <- (RA)[60:64]") });
    const { status, err } = await msb0("vectors", "pick", "--spec", path("pick.md"));
    expect(status).toBe(1);
    expect(err).toMatch(/slice-out-of-range[^]*pick\.md:9[^]*no vectors for pick/);
  });

  it.each([
    ["addd", 1, "addd is not an instruction"],
    ["sv.sync", 1, "there is no sv.sync"],
    ["add --count 0", 2, "at least 1"],
    ["add --shard 3/2", 2, "from 1 to N"],
    ["add --format memh", 2, "-o must name a folder"],
    ["add --exclude-ruling link-past-sufix", 2, "link-past-suffix"],
    ["add --ignore xerr", 1, "xerr is not part of the state"],
    ["add --ignore XER.ZZ", 1, "│ XER.ZZ\n"],
    ["add --ignore mem[0x10]", 2, "only a register can be named"],
    ["add --ignore xer,", 2, "an empty name"],
    ["add --ignore mem", 2, "only a register can be named"],
    ["add --lcov -", 2, "standard output is in use"],
    ["add --set pc=4", 2, "cannot be set"],
  ])("refuses %s", async (line, status, message) => {
    const result = await msb0("vectors", ...line.split(" "));
    expect([result.status, result.out]).toEqual([status, ""]);
    expect(result.err).toContain(message);
  });

  it("replaces a file only with a whole set", async () => {
    const path = scratch({ "set.jsonl": "old" });
    expect((await msb0("vectors", "add", "-o", path("missing/set.jsonl"))).status).toBe(2);
    expect((await msb0("vectors", "addd", "-o", path("set.jsonl"))).status).toBe(1);
    expect(readFileSync(path("set.jsonl"), "utf8")).toBe("old");
    expect((await json("vectors", "neg", "--count", "3", "-o", path("set.jsonl"))).total).toBe(3);
    expect(readdirSync(path())).toEqual(["set.jsonl"]);
  });

  it("fails on an empty set and writes no file, but lets one shard be empty", async () => {
    const path = scratch({ "set.s": "old", "bare.md": "    bare: RT,RA\n\n    RT <- (RA)\n" });
    const order = ["vectors", "bare", "--spec", path("bare.md"), "--count", "3", "--format"];
    for (const [format, name] of Object.entries({ asm: "set.s", memh: "set" })) {
      const { status, err } = await msb0(...order, format, "-o", path(name));
      expect([status, err]).toEqual([1, expect.stringContaining("error[no-vectors]")]);
    }
    expect(readdirSync(path()).toSorted()).toEqual(["bare.md", "set.s"]);
    expect(readFileSync(path("set.s"), "utf8")).toBe("old");
    expect((await msb0(...order, "asm")).status).toBe(1);
    const part = await msb0(...order, "asm", "--shard", "1/2");
    expect([part.status, part.err]).toEqual([0, expect.stringContaining("bare in this shard")]);
  });

  it("misses no vectors in a shard from which minimising has dropped them all", async () => {
    const order = ["neg", "--minimise", "--count", "1000", "--shard", "1000/1000"];
    expect(await msb0("vectors", ...order)).toMatchObject({ status: 0, out: "", err: "" });
  });

  it("leaves out a qualifier that a page's own loop never reads, and says so once", async () => {
    const loop = ["", "sv.pick: RT,RA,RB", "", "for i in range(VL):", "    GPR(_RT) <- i"];
    const page = `${pageWith("RT <- 0")}\nIts vector form:\n${loop.join("\n    ")}\n`;
    const path = scratch({ "pick.md": page });
    const spec = ["--spec", path("pick.md")];
    const made = await msb0("vectors", "sv.pick", ...spec, "--count", "20", "-o", path("set"));
    expect(made.err.match(/unread-qualifier/g)).toHaveLength(1);
    const { out, err } = await msb0("verify", path("set"), ...spec);
    expect(out).toBe("20 of 20 vectors passed\n");
    expect(err).not.toContain("unread-qualifier");
  });

  it("passes the set that is kept in generated/", async () => {
    expect((await json("verify", join(ROOT, "generated/draft-vectors.jsonl"))).passed).toBe(420);
  });
});

if (!lacks("shared")) {
  long(
    "vectors from the newer text of a real edit fail under the older, wherever the two differ",
    async () => {
      const edits = readFileSync(shared("corpus/changes.jsonl"), "utf8")
        .trim()
        .split("\n")
        .map((line) => JSON.parse(line))
        .filter(({ label }) => label === "different");
      const missed = [];
      for (const { id, mnemonic, before, after } of edits) {
        const path = scratch({ "old.mdwn": before, "new.mdwn": after });
        await written(mnemonic, "--spec", path("new.mdwn"), "-o", path("set.jsonl"));
        expect((await json("verify", path("set.jsonl"), "--spec", path("new.mdwn"))).passed).toBe(
          200,
        );
        const { out } = await msb0(
          "verify",
          path("set.jsonl"),
          "--spec",
          path("old.mdwn"),
          "--json",
        );
        if (!JSON.parse(out).failures.some(({ mismatches }) => mismatches.length > 0))
          missed.push(id);
      }
      expect([edits.length, missed]).toEqual([18, []]);
    },
  );
}

import { describe, expect, it } from "vitest";
import { bundledSpec } from "../../src/node/bundled.js";
import { liveUnder } from "../../src/prove/live.js";
import { Tracer } from "../../src/search/tracer.js";
import { Random } from "../../src/search/random.js";
import { codeReachedBy } from "../../src/search/reach.js";
import { Sampler } from "../../src/search/sampler.js";
import { Values } from "../../src/search/states.js";
import { runCase } from "../../src/search/trial.js";
import { placeOf } from "../../src/text/source.js";
import { assemblyOf } from "../../src/vectors/formats/format.js";
import { Corpus } from "../../src/search/corpus.js";
import { targetsNamed } from "../../src/vectors/generate/targets.js";
import { stepsOf } from "../../src/vectors/strength/proofs.js";
import { json, scratch } from "../support.js";
import { pageWith, vectorsOf } from "./support.js";

const spec = bundledSpec();
const values = new Values(spec, 1);
const samplerFor = (mnemonic) => new Sampler(values, targetsNamed(spec, [mnemonic])[0]);

describe("the corpus", () => {
  const find = (name, chief, minor = [], isPlain = true) => ({ name, chief, minor, isPlain });

  it("puts a small cover of the chief features first, and plain cases before the others", () => {
    const corpus = new Corpus("scarce");
    corpus.offer(find("odd", [1, 2, 3, 4], [], false));
    corpus.offer(find("small", [1], [7, 8, 9]));
    corpus.offer(find("large", [1, 2, 3]));
    expect(corpus.ordered().map(({ name }) => name)).toEqual(["large", "odd", "small"]);
  });

  it("wants each feature several times, and then no more", () => {
    const corpus = new Corpus("scarce");
    const answers = Array.from({ length: 5 }, (_, at) => corpus.offer(find(at, [], [1])));
    expect(answers).toEqual(["new", "scarce", "scarce", "scarce", undefined]);
    expect(corpus.ordered().length).toBe(4);
  });
});

describe("the search", () => {
  it("tells apart the operands of a comparison that take the same branch", () => {
    const { target } = samplerFor("cmpl");
    const tracer = new Tracer(codeReachedBy(spec, target));
    const fields = new Map(Object.entries({ BF: 0n, L: 1n, RA: 3n, RB: 4n }));
    const { slot } = spec.registers.get("GPR");
    const [near, far, further] = [99n, 50n, 40n].map((value) => {
      const registers = new Map([
        [slot + 3, value],
        [slot + 4, 100n],
      ]);
      const decoded = { instruction: target.instruction, fields };
      runCase(spec, { decoded, registers, memory: new Map(), faults: [] }, tracer);
      return tracer.take();
    });
    expect(near.goals).toEqual(far.goals);
    expect(near.facts).not.toEqual(far.facts);
    expect(further.facts).toEqual(far.facts);
  });

  it("varies a prefix a little at a time", () => {
    const [sampler, random] = [samplerFor("sv.and"), new Random(3)];
    const { start, filler } = sampler.fresh(random);
    const parent = runCase(spec, start, { filler });
    const words = ({ decoded }) => assemblyOf(spec, decoded).split(" ");
    const [stem, operands] = words(start);
    const children = Array.from({ length: 80 }, () => words(sampler.derived(parent, random).start));
    expect(new Set(children.map(([each]) => each)).size).toBeGreaterThan(10);
    expect(new Set(children.map(([, each]) => each)).size).toBeGreaterThan(4);
    expect(children.filter((each) => each[0] !== stem && each[1] !== operands)).toEqual([]);
  });

  it("shows a rare case in the spelling that reports it", async () => {
    const vectors = await vectorsOf("divw");
    const overflows = vectors.filter(({ asm, initial }) => {
      const [, left, right] = /^divwo\.? r\d+,(r\d+),(r\d+)/.exec(asm[0]) ?? [];
      return initial[left]?.endsWith("80000000") && initial[right]?.endsWith("ffffffff");
    });
    expect(overflows.length).toBeGreaterThan(0);
  });

  it("finds a case for a fault that no branch leads to", async () => {
    const line = "RT <- (RA) + EXTZ((((RA) + (RB)) ^ (RA)) >=u 0xffff_ffff_1234_5678, 64)";
    const path = scratch({ "pick.md": pageWith(line) });
    const order = ["pick", "--spec", path("pick.md"), "--count", "12"];
    const { mutation } = await json("vectors", ...order, "--mutate");
    expect([mutation.total > 6, mutation.survivors]).toEqual([true, []]);
  });
});

describe("a case from the solver", () => {
  it("sets no lone register that the instruction does not read", async () => {
    const lines = [
      "RT <- 0",
      "if (RA) + (RB) = 0x1234_5678_9abc_def1 then",
      "    if ((RA) ^ (RB)) = 0x1234_5678_9abc_def1 then RT <- 7",
    ];
    const path = scratch({ "pick.md": pageWith(...lines) });
    const vectors = await vectorsOf("pick", "--spec", path("pick.md"), "--count", "20");
    const keys = new Set(vectors.flatMap(({ initial }) => Object.keys(initial)));
    expect(vectors.some(({ final }) => Object.values(final).includes("0x7"))).toBe(true);
    expect([...keys].filter((key) => !/^(r\d+|cr[0-7]|xer|ctr|lr|mode32)$/.test(key))).toEqual([]);
  });
});

describe("the code that may run under a prefix", () => {
  it.each(["sv.crand", "sv.lbzu", "sv.bclr"])(
    "holds all that %s does run, and not the whole loop",
    (mnemonic) => {
      const [sampler, random] = [samplerFor(mnemonic), new Random(1)];
      const { coverage } = new Tracer(codeReachedBy(spec, sampler.target));
      for (let run = 0; run < 40; run++) {
        const { start, filler } = sampler.fresh(random);
        runCase(spec, start, { filler, observer: coverage.observer });
      }
      const live = liveUnder([stepsOf({ old: spec, new: spec }, sampler.target)]);
      const isDead = (goal) => !live.goals.has(goal);
      const met = coverage.goals.filter((_, at) => coverage.counts[at] > 0);
      expect(met.filter(isDead).map(({ span }) => placeOf(span))).toEqual([]);
      expect(coverage.goals.filter(isDead).length).toBeGreaterThan(coverage.goals.length / 5);
    },
  );
});

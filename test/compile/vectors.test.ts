import { describe, expect, it } from "vitest";
import { bundledSpec } from "../../src/node/bundled.js";
import { verifyAll } from "../../src/vectors/verify.js";
import { lacks, sharedVectors } from "../support.js";

/** MSB0_SAMPLES=all replays every vector. */
const isWhole = process.env.MSB0_SAMPLES === "all";

describe.skipIf(lacks("shared"))("the shared vectors, compiled", () => {
  it.each([
    ["scalar-fixed", 20],
    ["scalar-branch", 10],
    ["scalar-float", 100],
    ["microwatt", 10],
    ["svp64-peer", 20],
    ["svp64-drafts", 6],
  ])("%s", { timeout: 900_000 }, (name, stride) => {
    const vectors = sharedVectors(name).filter((_, at) => isWhole || at % stride === 0);
    let compiled = 0;
    const { failures } = verifyAll(
      bundledSpec(),
      vectors.map((data) => ({ data })),
      { engine: "compiled", onCompiled: (steps) => (compiled += steps) },
    );
    expect(failures.map((failure) => failure.name)).toEqual([]);
    expect(compiled).toBeGreaterThan(vectors.length / 2);
  });
});

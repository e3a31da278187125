// Replays every shared vector that runs code under both engines. It fails if any vector does.
import { readFileSync } from "node:fs";
import { bundledSpec } from "../dist/node/bundled.js";
import { verifyAll } from "../dist/vectors/verify.js";
import { need, shared } from "./support/measure.js";

const FILES = "scalar-fixed scalar-branch scalar-float microwatt svp64-peer svp64-drafts".split(
  " ",
);

need("shared");

function replay(vectors, options) {
  const before = process.cpuUsage();
  const { passed, total } = verifyAll(bundledSpec(), vectors, options);
  const { user, system } = process.cpuUsage(before);
  if (passed < total) process.exitCode = 1;
  return { passed, seconds: (user + system) / 1e6 };
}

for (const name of FILES) {
  const lines = readFileSync(shared("vectors", `${name}.jsonl`), "utf8")
    .trim()
    .split("\n");
  const vectors = lines.map((line) => ({ data: JSON.parse(line) }));
  let [all, compiled] = [0, 0];
  const reference = replay(vectors, { engine: "reference", onStep: () => all++ });
  const eager = replay(vectors, { engine: "compiled", onCompiled: (steps) => (compiled += steps) });
  console.log(
    `${name.padEnd(14)} ${reference.passed} and ${eager.passed} of ${vectors.length} pass;`,
    `${((100 * compiled) / all).toFixed(0)}% of steps compiled, in ${(eager.seconds / reference.seconds).toFixed(1)}x the time`,
  );
}

// Peak memory of a run, and of one with ten times the steps.
import { build, COMPILER, msb0, need, peakOf, report } from "./support/measure.js";

const MOST_MB = 300;

need("shared", COMPILER);

for (const [name, scale] of [
  ["crc32", 1],
  ["quicksort", 1],
  ["nbody", 1],
  ["crc32", 30],
  ["quicksort", 30],
  ["nbody", 5],
]) {
  const [usual, long] = [scale, 10 * scale].map((each) => peakOf(msb0("run", build(name, each))));
  const detail = `${long.toFixed(0)} MB against ${usual.toFixed(0)} MB`;
  if (long >= MOST_MB) console.log(`${name} MISSES the bound of ${MOST_MB} MB`);
  report(`${name}, ${scale} to ${10 * scale}`, long / usual, 1.2, detail);
}

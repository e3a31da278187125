// Peak memory of a run, and of one with ten times the steps.
import { writeFileSync } from "node:fs";
import { build, COMPILER, measure, msb0, need, report, scratch } from "./support/measure.js";

const MOST_MB = 300;

need("shared", COMPILER);

const probe = scratch("probe.cjs");
writeFileSync(
  probe,
  'process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));',
);

function peakOf(program) {
  const [node, ...rest] = msb0("run", program);
  return Number(/peak (\d+)/.exec(measure([node, "-r", probe, ...rest]).stderr)[1]) / 1024;
}

for (const [name, scale] of [
  ["crc32", 1],
  ["quicksort", 1],
  ["nbody", 1],
  ["crc32", 30],
  ["quicksort", 30],
  ["nbody", 5],
]) {
  const [usual, long] = [scale, 10 * scale].map((each) => peakOf(build(name, each)));
  const detail = `${long.toFixed(0)} MB against ${usual.toFixed(0)} MB`;
  if (long >= MOST_MB) console.log(`${name} MISSES the bound of ${MOST_MB} MB`);
  report(`${name}, ${scale} to ${10 * scale}`, long / usual, 1.2, detail);
}

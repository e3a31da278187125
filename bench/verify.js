// Code that runs once: `verify` and a trace, each against parsing and rewriting its own JSON.
import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import {
  build,
  COMPILER,
  measure,
  msb0,
  need,
  peakOf,
  report,
  scratch,
  shared,
} from "./support/measure.js";

need("shared", COMPILER);

/** A file of so many of a shared file's vectors, taken in turn under new names. */
function repeated(name, total) {
  const lines = readFileSync(shared("vectors", `${name}.jsonl`), "utf8")
    .trim()
    .split("\n");
  const path = scratch(`${name}-${total}.jsonl`);
  writeFileSync(path, "");
  for (let done = 0; done < total; done += lines.length) {
    const renamed = lines
      .slice(0, total - done)
      .map((line, at) => `${JSON.stringify({ ...JSON.parse(line), name: `v#${done + at}` })}\n`);
    appendFileSync(path, renamed.join(""));
  }
  return path;
}

const REWRITE = `for (const line of fs.readFileSync(process.argv[1], "utf8").trim().split("\\n")) JSON.stringify(JSON.parse(line))`;

function against(what, { cpu }, path) {
  const base = measure([process.execPath, "-e", REWRITE, path]).cpu;
  console.log(
    `${what.padEnd(24)} ${(cpu / base).toFixed(1).padStart(6)}x  (CPU ${cpu.toFixed(2)} s against ${base.toFixed(2)} s)`,
  );
}

for (const [name, total] of [
  ["scalar-fixed", 50_000],
  ["svp64-peer", 5000],
  ["microwatt", 100],
]) {
  const path = repeated(name, total);
  against(`${total} of ${name}`, measure(msb0("verify", path)), path);
}

const trace = scratch("trace.jsonl");
const tracing = msb0(
  "run",
  build("quicksort", 100),
  "--trace-format",
  "jsonl",
  "--max-steps",
  "200000",
);
against("trace of 200000 steps", measure(["bash", "-c", '"$@" > "$0"', trace, ...tracing]), trace);

const [tenth, whole] = [100_000, 1_000_000].map((total) =>
  peakOf(msb0("verify", repeated("scalar-fixed", total))),
);
if (whole >= 300) console.log("a million vectors MISS the bound of 300 MB");
report(
  "memory, ten times over",
  whole / tenth,
  1.2,
  `${whole.toFixed(0)} MB against ${tenth.toFixed(0)} MB`,
);

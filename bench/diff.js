// The labelled edits from upstream's history: every verdict, and the time of a whole process.
import { readFileSync, writeFileSync } from "node:fs";
import { measure, median, msb0, need, reportTimes, scratch, shared } from "./support/measure.js";

need("shared");
const pairs = readFileSync(shared("corpus/changes.jsonl"), "utf8")
  .trim()
  .split("\n")
  .map((line) => JSON.parse(line));
const [old, recent] = [scratch("old.mdwn"), scratch("new.mdwn")];
const runs = pairs.map(({ id, before, after, label }) => {
  writeFileSync(old, before);
  writeFileSync(recent, after);
  const idle = measure([process.execPath, "-e", "0"]);
  // A difference is status 1, and is no failure here.
  const own = measure([
    "bash",
    "-c",
    '"$@" || [ $? = 1 ]',
    "bash",
    ...msb0("diff", old, recent, "--json"),
  ]);
  const [{ verdict, side, method, counterexample }] = JSON.parse(own.stdout).results;
  const said = side
    ? `${side === "old" ? "before" : side === "new" ? "after" : side}-${verdict}`
    : verdict;
  const isRight = said === label && (verdict !== "different" || counterexample !== undefined);
  if (!isRight) console.log(`${id}: labelled ${label}, found ${said}`);
  if (!isRight && verdict !== "unproven") process.exitCode = 1;
  return { label, method, isRight, own, idle };
});

for (const label of new Set(pairs.map((pair) => pair.label))) {
  const some = runs.filter((run) => run.label === label);
  const solved = some.filter(({ method }) => method === "solver").length;
  console.log(
    `${label.padEnd(24)} ${some.filter(({ isRight }) => isRight).length} of ${some.length}, ${solved} by the solver`,
  );
}
const middle = (key) => ({
  cpu: median(runs.map((run) => run[key].cpu)),
  wall: median(runs.map((run) => run[key].wall)),
});
reportTimes("the median pair", middle("own"), middle("idle"), 40);
console.log(
  `the slowest pair         CPU ${Math.max(...runs.map(({ own }) => own.cpu)).toFixed(1)} s`,
);

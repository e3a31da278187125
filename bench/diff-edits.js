// Seeded edits of every kind, with each `equivalent` checked by running both sides: [COUNT] [SEED] [CHECKOUT]
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { judgeOf, onlyFor } from "../test/diff/edits/judge.js";
import { editsTo } from "../test/diff/edits/make.js";
import { randomFrom } from "../test/diff/edits/random.js";
import { scratch } from "./support/measure.js";

const [count = 2000, seed = 2] = process.argv.slice(2, 4).map(Number);
// Another built checkout, such as a release, can be judged in place of this one.
const root = resolve(process.argv[4] ?? fileURLToPath(new URL("..", import.meta.url)));
const load = (name) => import(pathToFileURL(`${root}/dist/${name}.js`).href);
const [{ main }, { loadIsa }] = await Promise.all([load("cli/main"), load("index")]);

async function msb0(...argv) {
  const [out, err] = [[], []];
  const into = (chunks) => (text) => void chunks.push(text);
  const status = await main(argv, { out: into(out), err: into(err), isInteractive: false });
  return { status, out: out.join(""), err: err.join("") };
}

const cpuSeconds = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
const random = randomFrom(seed, "edits");
const judge = judgeOf({ root, msb0, loadIsa }, randomFrom(seed, "probes"), scratch, [
  "--timeout",
  "20",
]);
const edits = editsTo(root, random);
const tally = {};
for (let number = 1; number <= count; number++) {
  const edit = edits.next().value;
  const [only, started] = [onlyFor(random, edit), cpuSeconds()];
  const { claimed, verdicts = ["refused"], ran, difference, refusal } = await judge(edit, only);
  const outcome = difference ? "WRONG" : claimed.length > 0 ? "equivalent" : worstOf(verdicts);
  const row = (tally[edit.kind] ??= {});
  row[outcome] = (row[outcome] ?? 0) + 1;
  const asked = only === undefined ? "" : ` --only ${only}`;
  const cost = `${ran} runs, ${(cpuSeconds() - started).toFixed(1)} s`;
  console.log(`${number}. ${edit.kind}: ${edit.name}${asked}: ${outcome} (${cost})`);
  if (difference ?? refusal) console.log([difference ?? refusal, ...edit.texts].join("\n"));
  if (difference) process.exitCode = 1;
}
console.table(tally);

function worstOf(verdicts) {
  return (
    ["invalid", "different", "unproven"].find((each) => verdicts.includes(each)) ?? verdicts[0]
  );
}

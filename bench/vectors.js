// Generating a million fixed-point vectors, against parsing and rewriting the file that they make.
//   node bench/vectors.js [--total N] [--rounds N] [MNEMONIC...]
// The measurements take turns, so that they meet the same noise. Each ratio is the median of the rounds'.
import { createHash } from "node:crypto";
import { closeSync, createReadStream, openSync, rmSync, statSync, writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { measure, median, msb0, scratch } from "./support/measure.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    total: { type: "string", default: "1000000" },
    rounds: { type: "string", default: "5" },
  },
});
const mnemonics =
  positionals.length > 0
    ? positionals
    : "add addi adde subf mulld divw and cmp rlwinm srad".split(" ");
const [total, path] = [Number(options.total), scratch("vectors.jsonl")];
const REPORT = `data:text/javascript,import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS))`;

async function generate(amount, jobs) {
  const count = Math.ceil(amount / mnemonics.length);
  const flags = ["--count", count, "--jobs", jobs, "-o", path].map(String);
  // Replacing a large file costs time that is no part of generating one.
  rmSync(path, { force: true });
  const [node, ...command] = msb0("vectors", ...mnemonics, ...flags);
  const { wall, stderr } = measure([node, "--import", REPORT, ...command]);
  const hash = createHash("sha256");
  for await (const piece of createReadStream(path)) hash.update(piece);
  return { wall, megabytes: /^peak (\d+)$/m.exec(stderr)[1] / 1024, hash: hash.digest("hex") };
}

async function rewrite() {
  const [start, out] = [performance.now(), openSync(`${path}.copy`, "w")];
  let rest = "";
  for await (const piece of createReadStream(path, { encoding: "utf8", highWaterMark: 2 ** 20 })) {
    const lines = (rest + piece).split("\n");
    rest = lines.pop();
    writeFileSync(out, lines.map((line) => `${JSON.stringify(JSON.parse(line))}\n`).join(""));
  }
  closeSync(out);
  const wall = (performance.now() - start) / 1000;
  rmSync(`${path}.copy`);
  return { wall };
}

const tenth = await generate(total / 10, 1);
const rounds = [];
while (rounds.length < Number(options.rounds)) {
  const [two, one, json] = [await generate(total, 2), await generate(total, 1), await rewrite()];
  if (one.hash !== two.hash) throw new Error("two jobs wrote other vectors than one");
  rounds.push({ one, two, json });
  const [first, second, third] = [one, two, json].map(({ wall }) => `${wall.toFixed(1)} s`);
  console.log(`one job ${first}, two jobs ${second}, parse and rewrite ${third}`);
}

function print(what, ratioOf, target) {
  const ratios = rounds.map(ratioOf);
  const [least, most] = [Math.min(...ratios), Math.max(...ratios)].map((each) => each.toFixed(2));
  console.log(`${what.padEnd(36)} ${median(ratios).toFixed(2)}x  (${least} to ${most}; ${target})`);
}

const peak = (jobs) => Math.max(...rounds.map((round) => round[jobs].megabytes)).toFixed(0);
console.log(`${total} vectors, ${(statSync(path).size / 2 ** 20).toFixed(0)} MiB`);
print("one job's time, against the rewrite", ({ one, json }) => one.wall / json.wall, "at most 5");
print("two jobs' speed, against one", ({ one, two }) => one.wall / two.wall, "at least 1.6");
console.log(
  `peak memory ${peak("one")} MiB, ${tenth.megabytes.toFixed(0)} MiB for a tenth as many,`,
  `and ${peak("two")} MiB with two jobs`,
);

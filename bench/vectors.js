// Generating a million fixed-point vectors, against parsing and rewriting the file that they make.
//   node bench/vectors.js [TOTAL]
import { spawnSync } from "node:child_process";
import { closeSync, createReadStream, mkdtempSync, openSync, rmSync, statSync } from "node:fs";
import { writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const MNEMONICS = "add addi adde subf mulld divw and cmp rlwinm srad".split(" ");
const total = Number(process.argv[2] ?? 1_000_000);
const msb0 = fileURLToPath(new URL("../bin/msb0.js", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "msb0-"));
const path = join(folder, "vectors.jsonl");
const REPORT = `data:text/javascript,import { isMainThread } from "node:worker_threads";
  if (isMainThread) process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))`;

function generate(amount, jobs) {
  const count = Math.ceil(amount / MNEMONICS.length);
  const options = ["--count", count, "--jobs", jobs, "-o", path].map(String);
  // Replacing a large file costs time that is no part of generating one.
  rmSync(path, { force: true });
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, [
    "--import",
    REPORT,
    msb0,
    "vectors",
    ...MNEMONICS,
    ...options,
  ]);
  if (status !== 0) throw new Error(String(stderr));
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr);
  return {
    seconds: (performance.now() - start) / 1000,
    busy: (userCPUTime + systemCPUTime) / 1e6,
    megabytes: maxRSS / 1024,
  };
}

async function rewrite() {
  const [start, usage, out] = [
    performance.now(),
    process.cpuUsage(),
    openSync(`${path}.copy`, "w"),
  ];
  let rest = "";
  for await (const piece of createReadStream(path, { encoding: "utf8", highWaterMark: 2 ** 20 })) {
    const lines = (rest + piece).split("\n");
    rest = lines.pop();
    writeFileSync(out, lines.map((line) => `${JSON.stringify(JSON.parse(line))}\n`).join(""));
  }
  closeSync(out);
  const { user, system } = process.cpuUsage(usage);
  return { seconds: (performance.now() - start) / 1000, busy: (user + system) / 1e6 };
}

const shown = ({ seconds, busy }) =>
  `${seconds.toFixed(1)} s (${busy.toFixed(1)} s of processor time)`;
try {
  const tenth = generate(total / 10, 1);
  const two = generate(total, 2);
  const one = generate(total, 1);
  const baseline = await rewrite();
  console.log(`${total} vectors, ${(statSync(path).size / 2 ** 20).toFixed(0)} MiB`);
  console.log(`parse and rewrite  ${shown(baseline)}`);
  console.log(
    `one job            ${shown(one)}: ${(one.seconds / baseline.seconds).toFixed(2)} times as long`,
  );
  console.log(
    `two jobs           ${shown(two)}: ${(one.seconds / two.seconds).toFixed(2)} times one job's speed`,
  );
  console.log(
    `peak memory        ${one.megabytes.toFixed(0)} MiB, and ${tenth.megabytes.toFixed(0)} MiB for a tenth as many`,
  );
} finally {
  rmSync(folder, { recursive: true });
}

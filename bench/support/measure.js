import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const shared = (...parts) => join(ROOT, "..", "shared", ...parts);
export const msb0 = (...args) => [process.execPath, join(ROOT, "bin/msb0.js"), ...args];

/** Ends the benchmark, saying so, unless "shared" or each named program is there. */
export function need(...needs) {
  const missing = needs.filter((each) =>
    each === "shared" ? !existsSync(shared()) : spawnSync(each, ["--version"]).error,
  );
  if (missing.length === 0) return;
  console.log(`skipped: this needs ${missing.join(" and ").replace("shared", "../shared")}`);
  process.exit(0);
}

let folder;
process.once("exit", () => folder && rmSync(folder, { recursive: true, force: true }));

/** A path in a folder that is removed at the end. */
export function scratch(name) {
  folder ??= mkdtempSync(join(tmpdir(), "msb0-"));
  return join(folder, name);
}

/** Runs a whole process that must succeed. `cpu` counts user and system seconds, on all threads. */
export function measure(command) {
  // Node reads the certificates that this names as it starts, which would flatter every ratio.
  const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
  const script = 'TIMEFORMAT="%3U %3S %3R"; time "$@"';
  const { status, stdout, stderr } = spawnSync("bash", ["-c", script, "bash", ...command], {
    env: { ...env, LC_ALL: "C" },
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${stderr}`);
  const [user, system, wall] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
  return { cpu: user + system, wall, stdout, stderr };
}

/** The most memory that a command of Node's uses, in MB. */
export function peakOf([node, ...rest]) {
  const probe = scratch("probe.cjs");
  writeFileSync(
    probe,
    'process.on("exit", () => console.error("peak", process.resourceUsage().maxRSS));',
  );
  return Number(/peak (\d+)/.exec(measure([node, "-r", probe, ...rest]).stderr)[1]) / 1024;
}

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** The median times of some measurements, which take turns so that they meet the same noise. */
export function alternate(rounds, ...measurements) {
  const all = Array.from({ length: rounds }, () => measurements.map((each) => each()));
  return measurements.map((_, at) => ({
    ...all[0][at],
    cpu: median(all.map((round) => round[at].cpu)),
    wall: median(all.map((round) => round[at].wall)),
  }));
}

export function report(what, ratio, target, detail) {
  const verdict = ratio <= target ? "within" : "MISSES";
  console.log(
    `${what.padEnd(24)} ${ratio.toFixed(2).padStart(6)}x  ${verdict} ${target}x  (${detail})`,
  );
}

export function reportTimes(what, own, base, target) {
  const detail = `CPU ${own.cpu.toFixed(3)} s against ${base.cpu.toFixed(3)} s; by the clock ${(own.wall / base.wall).toFixed(1)}x`;
  report(what, own.cpu / base.cpu, target, detail);
}

export const COMPILER = "powerpc64le-linux-gnu-gcc";

/** Builds a C program, by default a shared one, and gives the executable's path. */
export function build(name, scale, source = shared("programs", `${name}.c`)) {
  const path = scratch(name);
  const flags = "-O2 -mcpu=power9 -mno-vsx -mno-altivec -static -nostdlib -ffreestanding".split(
    " ",
  );
  measure([COMPILER, ...flags, `-DSCALE=${scale}`, "-o", path, source]);
  return path;
}

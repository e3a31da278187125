// Whole C programs against QEMU, each at a scale that keeps msb0 busy for ten seconds or more.
import { fileURLToPath } from "node:url";
import {
  alternate,
  build,
  COMPILER,
  measure,
  msb0,
  need,
  report,
  reportTimes,
} from "./support/measure.js";

const LEAST_SECONDS = 10;
const [MOST_EACH, MOST_MEAN] = [7, 4];

need("shared", "qemu-ppc64le", COMPILER);

const own = (name) => fileURLToPath(new URL(`programs/${name}.c`, import.meta.url));

function compare(name, first, target, source) {
  for (let scale = first; ; scale *= 2) {
    const program = build(name, scale, source);
    const times = measure(msb0("run", program));
    if (Math.min(times.cpu, times.wall) < LEAST_SECONDS) continue;
    const [qemu] = alternate(3, () => measure(["qemu-ppc64le", "-cpu", "power9", program]));
    if (times.stdout !== qemu.stdout) throw new Error(`${name} printed:\n${times.stdout}`);
    reportTimes(`${name}, SCALE=${scale}`, times, qemu, target);
    return times.cpu / qemu.cpu;
  }
}

const SCALES = {
  bignum: 4000,
  bytecode: 4000,
  compress: 10_000,
  divide: 3000,
  hash: 10_000,
  matrix: 6000,
  queens: 12_000,
  sieve: 1500,
  tree: 4000,
};
const ratios = [
  ...Object.entries(SCALES).map(([name, scale]) => compare(name, scale, MOST_EACH, own(name))),
  compare("crc32", 4000, MOST_EACH),
  compare("quicksort", 1000, MOST_EACH),
];
const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
report("geometric mean", mean, MOST_MEAN, `${ratios.length} integer programs`);
compare("nbody", 100, 300);

// Whole C programs against QEMU, each at a scale that keeps msb0 busy for ten seconds or more.
import { alternate, build, COMPILER, measure, msb0, need, reportTimes } from "./support/measure.js";

const LEAST_SECONDS = 10;

need("shared", "qemu-ppc64le", COMPILER);

for (const [name, first, target] of [
  ["crc32", 1500, 25],
  ["quicksort", 500, 25],
  ["nbody", 60, 300],
]) {
  for (let scale = first; ; scale *= 2) {
    const program = build(name, scale);
    const own = measure(msb0("run", program));
    if (Math.min(own.cpu, own.wall) < LEAST_SECONDS) continue;
    const [qemu] = alternate(3, () => measure(["qemu-ppc64le", "-cpu", "power9", program]));
    if (own.stdout !== qemu.stdout) throw new Error(`${name} printed:\n${own.stdout}`);
    reportTimes(`${name}, SCALE=${scale}`, own, qemu, target);
    break;
  }
}

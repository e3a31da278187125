// A loop of sv.add at VL=32, against the same adds unrolled as scalar code. Whole process.
import { alternate, measure, msb0, reportTimes } from "./support/measure.js";

const [LENGTH, PASSES] = [32, 100_000_000];

const loop = (body, mask) => () => {
  const settings = { vl: LENGTH, maxvl: LENGTH, ctr: PASSES, r3: mask, r4: 1, r64: 1 };
  const flags = Object.entries(settings).flatMap(([key, value]) => ["--set", `${key}=${value}`]);
  return measure(msb0("run", "-e", `1: ${body}; bdnz 1b`, "--max-steps", "4000000000", ...flags));
};

/** Scalar code reaches only 32 registers, so it goes round 24 of them. */
const adds = (count) =>
  Array.from({ length: count }, (_, at) => `add ${8 + (at % 24)},${8 + (at % 24)},4`).join("; ");

const [scalar, half, plain, full, sparse] = alternate(
  3,
  loop(adds(LENGTH), 0),
  loop(adds(LENGTH / 2), 0),
  loop("sv.add *32,*32,*64", 0),
  loop("sv.add/m=r3 *32,*32,*64", 0xffffffff),
  loop("sv.add/m=r3 *32,*32,*64", 0x5a5a5a5a),
);
reportTimes("plain", plain, scalar, 3);
reportTimes("masked, 32 of 32 run", full, scalar, 3);
reportTimes("masked, 16 of 32 run", sparse, half, 3);

// The specs find each item of a schedule from its step alone. These are the same schedules as loops.
import { describe, expect, test } from "vitest";
import { bitsOf, isa, range, registers, vector } from "./support.js";

const pack = ({ x, y = 1, z = 1, perm = 0, inv = 0, offset = 0, skip = 0, mode = 0 }) =>
  [
    [x - 1, 26],
    [y - 1, 20],
    [z - 1, 14],
    [perm, 11],
    [inv, 8],
    [offset, 4],
    [skip, 2],
    [mode, 0],
  ].reduce((bits, [value, shift]) => bits + value * 2 ** shift, 0);

const turned = (items, isReversed) => (isReversed ? items.toReversed() : items);
const from = (first, limit, stride) =>
  range(Math.max(0, Math.ceil((limit - first) / stride))).map((at) => first + at * stride);
const powersBelow = (limit) => [1, 2, 4, 8, 16, 32].filter((power) => power < limit);
const sizes = (x) => powersBelow(x).map((half) => 2 * half);
const gray = (i) => i ^ (i >> 1);
const ungray = (code) => range(64).find((i) => gray(i) === code);
const rev = (i, x) => parseInt([...(i + x).toString(2).slice(1)].toReversed().join(""), 2);
const strided = ({ z, offset, skip }, tuples) => tuples.map((tuple) => tuple[skip] * z + offset);

function matrix({ x, y, z = 1, perm, inv, skip, offset }) {
  const bases = { x, y, z };
  const order = ["xyz", "xzy", "yxz", "yzx", "zxy", "zyx"][perm].split("");
  const kept = order.filter((_, place) => place + 1 !== skip);
  return turned(range(z), inv & 4).flatMap((k) =>
    turned(range(y), inv & 2).flatMap((j) =>
      turned(range(x), inv & 1).map(
        (i) =>
          offset +
          kept.reduceRight((high, axis) => high * bases[axis] + { x: i, y: j, z: k }[axis], 0),
      ),
    ),
  );
}

function butterflies(shape) {
  const { x, y, perm, inv } = shape;
  const table = range(x).map(perm === 1 ? gray : ungray);
  const tuples = [];
  let finished = 0;
  for (const size of turned(sizes(x), inv & 1)) {
    const half = size / 2;
    for (const b of turned(from(0, x, size), inv & 2)) {
      for (const c of turned(range(half), inv & 4)) {
        if (y === 1) tuples.push([b + c, b + c + half, (c * x) / size]);
        else if (perm === 3) tuples.push([table[b + c], table[b + half + c], finished + c]);
        else tuples.push([rev(table[b + c], x), rev(table[b + size - 1 - c], x), finished + c]);
      }
      table.splice(b + half, half, ...table.slice(b + half, b + size).toReversed());
    }
    finished += half;
  }
  return strided(shape, tuples);
}

function sums(shape) {
  const { x, perm, inv } = shape;
  const point = (j) => (perm === 3 ? ungray(rev(j, x)) : j);
  const tuples = turned(sizes(x / 2).toReversed(), inv & 1).flatMap((size) =>
    range(size / 2).flatMap((i) =>
      turned(from(i + size / 2, i + x - size / 2, size), inv & 4).map((j) => [
        point(j),
        point(j + size),
      ]),
    ),
  );
  return strided(shape, tuples);
}

function cosines(shape) {
  const columns = turned(sizes(shape.x), shape.inv & 1).flatMap((size) =>
    range(size / 2).map((c) => [c, size]),
  );
  return strided(
    shape,
    columns.map((rest, t) => [t, undefined, ...rest]),
  );
}

const loadOrder = ({ x, z, mode, perm }) =>
  range(x).map(
    (i) => z * (mode === 1 ? rev(i, x) : perm === 1 ? rev(gray(i), x) : ungray(rev(i, x))),
  );

function tree({ x, inv, skip, offset }) {
  const sweep = (distances, start) =>
    distances.flatMap((d) => turned(from(start * d - 1, x, 2 * d), true).map((i) => [i - d, i]));
  const pairs =
    skip < 2
      ? turned(powersBelow(x), inv & 2).flatMap((d) => from(0, x - d, 2 * d).map((i) => [i, i + d]))
      : [...sweep(powersBelow(x), 2), ...sweep(powersBelow(x).toReversed(), 3)];
  return pairs.map((pair) => offset + (inv & 1 ? x - 1 - pair[skip % 2] : pair[skip % 2]));
}

const INDICES = [5, 0, 3, 9, 1, 1, 7, 2, 8, 4, 6, 11];

function indexed(shape) {
  const { perm, inv, offset } = shape;
  const plane = { ...shape, z: 1, perm: perm === 6 ? 0 : 2, skip: inv >> 2, offset: 0 };
  return (shape.x * shape.y === 1 ? range(12) : matrix(plane)).map((p) => INDICES[p] + offset);
}

/** The indices from r62 on, at the width that skip gives. */
function indexRegisters({ skip }) {
  const each = 2 ** skip;
  const word = (first) =>
    INDICES.slice(first, first + each).reduceRight(
      (high, low) => (high << BigInt(64 / each)) | BigInt(low),
      0n,
    );
  return vector("r", 62, from(0, 12, each).map(word));
}

const SIZES = [2, 4, 8, 16, 32];
const COMMON = { inv: range(8), offset: [0, 3], z: [1, 2] };
const SCHEDULES = [
  [
    "matrix",
    matrix,
    { ...COMMON, x: [1, 2, 3], y: [1, 3, 4], z: [1, 2, 3], perm: range(6), skip: range(4) },
  ],
  ["FFT", butterflies, { ...COMMON, mode: [1], y: [1], x: SIZES, skip: range(3) }],
  [
    "inner DCT",
    butterflies,
    { ...COMMON, mode: [1, 3], y: [4], x: SIZES, perm: [1, 3], skip: range(3) },
  ],
  [
    "outer DCT",
    sums,
    { ...COMMON, mode: [1, 3], y: [3], x: SIZES.slice(1), perm: [3, 4], skip: [0, 1] },
  ],
  ["cosine table", cosines, { ...COMMON, mode: [1], y: [5], x: SIZES, skip: [0, 2, 3] }],
  ["load order", loadOrder, { ...COMMON, mode: [1, 3], y: [6], x: SIZES, perm: [0, 1] }],
  ["tree", tree, { ...COMMON, mode: [2], x: [2, 3, 5, 6, 8, 13, 21], skip: range(4) }],
  [
    "indexed",
    indexed,
    { ...COMMON, x: [1, 3], y: [1, 2, 4], z: [32], perm: [6, 7], skip: range(4) },
  ],
];
const ROUNDS = 16 * Number(process.env.ROUNDS ?? 1);
const PERSISTS = 2n;
const lengths = (vl) => (BigInt(vl) << 57n) | (BigInt(vl) << 50n);

test.each(SCHEDULES)("the %s schedule is what its loops give", (name, loops, choices) => {
  let seed = 1;
  const pick = (items) => items[((seed = (seed * 48271) % 0x7fffffff) >> 8) % items.length];
  for (let round = 0; round < ROUNDS; round++) {
    const shape = Object.fromEntries(Object.entries(choices).map(([key, all]) => [key, pick(all)]));
    const once = loops(shape);
    // A schedule starts again at its end, unless its items count the steps.
    const counts = name === "cosine table" || (name === "indexed" && shape.x * shape.y === 1);
    const expected = counts ? once : [...once, once[0]];
    const initial = {
      ...(name === "indexed" && indexRegisters(shape)),
      svshape2: pack(shape),
      svstate: lengths(expected.length) | PERSISTS,
    };
    const { final } = isa.run("sv.svstep *0,0,3,1", { initial });
    const items = registers(final, "r", 0, expected.length).map(Number);
    expect(items, JSON.stringify(shape)).toEqual(expected);
  }
});

describe("stopping and resuming changes nothing", () => {
  const START = {
    ...vector(
      "r",
      0,
      range(64).map((n) => (n * 7 + 3) % 11),
    ),
    ...vector(
      "f",
      0,
      range(32).map((n) => bitsOf(n / 2 - 3)),
    ),
    r10: 0b110101,
    r30: 0x2000,
    mem: { "0x2000": "0102030405060708090a0b0c0d0e0f10" },
  };
  const transform = (mode) => `svshape 8,1,1,${mode},0`;

  test.each([
    "svshape 2,3,2,0,0; svremap 15,1,2,3,0,0,0; sv.maddld *32,*16,*24,*32",
    "setvl 0,0,6,0,1,1; svshape2 1,1,9,2,0,0; sv.subf *32,*32,*16",
    "setvl 0,0,5,0,1,1; svindex 2,9,1,0,0,0,0; sv.subf *32,*32,*16",
    `${transform(1)}; svremap 31,1,0,2,0,1,0; sv.ffmadds *0,*16,*0`,
    `${transform(1)}; svremap 31,0,0,2,0,1,1; sv.maddsubrs *32,*32,*16,1`,
    `${transform(4)}; svremap 31,1,0,2,0,1,0; sv.fdmadds *0,*16,*0`,
    `${transform(12)}; svremap 11,0,1,0,0,0,0; sv.subf *32,*32,*32`,
    `${transform(3)}; svremap 11,0,1,0,0,0,0; sv.subf *32,*32,*32`,
    `${transform(11)}; svremap 11,0,1,0,1,0,0; sv.subf *32,*32,*32`,
    `${transform(5)}; sv.svstep *32,0,3,1`,
    ...[6, 14, 15].map((mode) => `${transform(mode)}; svremap 1,0,0,0,0,0,0; sv.lbz *32,0(30)`),
    "svshape 6,1,1,7,0; svremap 11,0,1,0,0,0,0; sv.subf *32,*32,*32",
    "svshape 6,1,1,7,0; svremap 11,0,1,0,0,0,0; sv.subf/m=r10 *32,*32,*32",
    "svshape 6,3,1,7,0; svremap 11,0,1,0,1,0,0; sv.subf *32,*32,*32",
    "svshape 3,2,1,0,0; svremap 1,1,0,0,0,0,0; sv.subf/mrr 5,*32,5",
    ...[14, 15, 16].map((SVi) => `setvl 0,0,3,0,1,1; svstep 0,0,${SVi},0; sv.addi/vec2 *33,*32,1`),
    "setvl 0,0,4,0,1,1; svstep 0,0,15,0; sv.addi/vec2/sm=r10/dm=~r10 *33,*32,1",
    "setvl 0,0,5,0,1,1; sv.subf/m=r10/sz *33,*32,*16",
    "setvl 0,0,4,0,1,1; sv.lbzu/pi *32,3(30)",
    "setvl 0,0,4,0,1,1; sv.stbu/pi 5,2(30)",
    "setvl 0,0,6,0,1,1; sv.addi/ff=RC1/vli *32,*14,-1",
    "setvl 0,0,4,0,1,1; sv.maddedu *32,*16,5,6",
    "setvl 0,0,4,0,1,1; mtctr 4; sv.bc/all 0,*2,.+8",
  ])("%s", (setUp) => {
    // The last instruction would show a REMAP that outlived its own.
    const asm = `${setUp}; sv.addi *48,*16,1`;
    const { code } = isa.assemble(asm);
    const whole = after(START, isa.run(asm, { initial: START }));
    let [state, stops] = [START, 0];
    do {
      // A program is placed at pc, so the run is given only the words that remain.
      const done = (Number(state.pc ?? 0x10000) - 0x10000) / 4;
      const rest = `.long ${code
        .slice(done)
        .map((word) => `0x${word}`)
        .join()}`;
      state = after(state, isa.run(rest, { initial: state, maxElements: 1 }));
    } while (state.pc !== whole.pc && ++stops < 100);
    expect(stops).toBeGreaterThan(4);
    expect(state).toEqual(whole);
  });
});

const SVSTATE_PARTS = {
  maxvl: [57n, 127n],
  vl: [50n, 127n],
  srcstep: [43n, 127n],
  dststep: [36n, 127n],
  vfirst: [0n, 1n],
};

/** A state with a run's changes, in one spelling: SVSTATE whole, memory by the byte, and no zeros. */
function after(before, { final, trap }) {
  expect(trap).toBeUndefined();
  const [state, mem] = [{}, {}];
  for (const { mem: runs = {}, ...keys } of [before, final]) {
    for (const [address, bytes] of Object.entries(runs))
      for (const [at, byte] of bytes.match(/../g).entries()) mem[Number(address) + at] = byte;
    for (const [key, value] of Object.entries(keys)) {
      const [shift, mask] = SVSTATE_PARTS[key] ?? [];
      if (mask === undefined) state[key] = BigInt(value);
      else state.svstate = ((state.svstate ?? 0n) & ~(mask << shift)) | (BigInt(value) << shift);
    }
  }
  return { ...Object.fromEntries(Object.entries(state).filter(([, value]) => value)), mem };
}

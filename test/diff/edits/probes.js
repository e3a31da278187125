// A check on `diff` that shares none of its code: programs are written as text, and run on both sides
// through the library.
import { isDeepStrictEqual } from "node:util";

const BOUNDARIES = [7n, 8n, 15n, 16n, 31n, 32n, 63n, 64n].map((bits) => 1n << bits);
const CORNERS = [0n, 0n, 1n, 2n, ...BOUNDARIES.flatMap((each) => [each - 1n, each, -each])];
const FLOATS = [0x3ff0n, 0xc008n, 0x7ff0n, 0x7ff4n, 0x7fefn, 0x8000n].map((top) => top << 48n);
const WIDTHS = ["", "=32", "=16", "=8"];
const MEMORY = { start: 0x2000, size: 256 };
const FILE_SIZE = 128;
/** More elements than any instruction has. Counting them keeps a run on the reference interpreter. */
const UNINTERRUPTED = 10_000;
const UNPREFIXED = 30;
/** Operands are drawn this often for one form, until the old side takes them. */
const TRIES = 4;

const hex = (value) => `0x${BigInt.asUintN(64, value).toString(16)}`;

function valueFrom(random) {
  const kind = random.below(4);
  if (kind === 0) return random.pick(CORNERS);
  return kind === 1 ? BigInt(random.below(70)) : random.bits(64);
}

function operandFrom(random, name, isPrefixed) {
  const vector = isPrefixed && random.below(4) > 0 ? ".v" : "";
  const register = vector ? 4 * random.below(8) : random.below(13);
  const field = `cr${vector ? random.pick([0, 8, 16, 32]) : random.below(8)}${vector}`;
  if (/^R[A-Z]$/.test(name)) return `r${register}${vector}`;
  if (/^FR[A-Z]$/.test(name)) return `f${register}${vector}`;
  if (/^BFA?$/.test(name)) return field;
  if (/^B[TABCI]$/.test(name))
    return isPrefixed ? `${field}.${random.pick(["lt", "gt", "eq", "so"])}` : random.below(32);
  if (name === "BO") return random.pick([0, 2, 4, 8, 10, 12, 16, 18, 20]);
  if (name === "BD") return ".+16";
  if (/^DS?$/.test(name)) return random.pick([0, 8, 16, -8]);
  if (/^(SI|UI|value)$/.test(name)) return random.pick([0, 1, -1, 77, 32767, -32768, 32768, 65535]);
  return random.below(/^(L|M|vf|vs|ms)$/.test(name) ? 2 : random.pick([4, 16]));
}

/** One line from a syntax such as `add[o][.] RT,RA,RB`. `prefix` is "" or as in `sv.`. */
function lineFrom(random, { syntax, prefix }, qualifiers) {
  const [mnemonic, operands = ""] = syntax.split(" ");
  const spelt = mnemonic.replace(/\[(.)\]/g, (_, flag) => (random.below(2) ? flag : ""));
  const given = operands
    .replace(/[[\]]/g, "")
    .replace(/\w+/g, (name) => operandFrom(random, name, prefix !== ""));
  return `${prefix}${spelt}${qualifiers} ${given}`;
}

function loopStateFrom(random, line) {
  const vl = random.below(12) === 0 ? random.pick([0, 9, 17, 33, 64]) : 1 + random.below(5);
  const step = () => random.below(Math.max(vl, 1));
  const [srcstep, parts] = [step(), Number(/\/vec(\d)/.exec(line)?.[1] ?? 1)];
  const resumed = random.below(4) === 0 && {
    srcstep,
    dststep: random.below(2) ? srcstep : step(),
    substep: random.below(parts),
  };
  const maxvl = Math.min(64, vl + random.below(3));
  return { vl, maxvl, vfirst: Number(random.below(8) === 0), ...resumed };
}

function stateFrom(random, line, isPrefixed) {
  const loop = isPrefixed ? loopStateFrom(random, line) : {};
  const hasAccess = /^(\w+\.)?(l[bhwdf]|st)/.test(line);
  const address = () => BigInt(random.below(3) ? MEMORY.start + random.below(128) : 8);
  const file = (key, count, draw) =>
    Array.from({ length: count }, (_, number) => [`${key}${number}`, hex(draw())]);
  const count = loop.vl > 5 ? FILE_SIZE : 40;
  const bytes = () => random.bits(8 * MEMORY.size).toString(16);
  return {
    ...Object.fromEntries([
      ...file("r", count, () => (hasAccess && random.below(3) ? address() : valueFrom(random))),
      ...file("cr", count, () => random.bits(4)),
      ...file("f", /\bf\d/.test(line) ? count : 0, () =>
        random.below(2) ? random.pick(FLOATS) : random.bits(64),
      ),
    ]),
    ...loop,
    ...(hasAccess && { mem: { [MEMORY.start]: bytes().padStart(2 * MEMORY.size, "0") } }),
    xer: hex(random.bits(32) & 0xe00c0000n),
    ctr: hex(random.below(2) ? BigInt(random.below(4)) : valueFrom(random)),
    lr: hex(random.bits(16) << 2n),
    mode32: Number(random.below(6) === 0),
    bigendian: Number(random.below(6) === 0),
  };
}

/** What may follow a prefixed mnemonic: each pair of widths, each qualifier, and some mixtures. */
function* qualifiersFrom(random, { qualifiers, mixtures, hasEveryValue }) {
  const spellings = Object.entries(qualifiers).map(([name, { values }]) =>
    values ? Object.keys(values).map((value) => `/${name}=${value}`) : [`/${name}`],
  );
  for (const result of WIDTHS)
    for (const source of WIDTHS) yield `${result && `/ew${result}`}${source && `/sw${source}`}`;
  yield* hasEveryValue ? spellings.flat() : spellings.map((each) => random.pick(each));
  const some = () => new Set(Array.from({ length: 4 }, () => random.pick(spellings)));
  for (let made = 0; made < mixtures; made++) yield [...some()].map((each) => random.pick(each));
}

/** What a call gives, or the code of the fault in its input. */
function outcomeOf(call) {
  try {
    return call();
  } catch (thrown) {
    if (!thrown.diagnostics) throw thrown;
    return { error: thrown.diagnostics[0].code };
  }
}

const assembles = (isa, line) => !outcomeOf(() => isa.run(line, { maxSteps: 0 })).error;

/**
 * Lines of one `form`, each with a state. A few are lines that `isa` refuses, as the other side
 * must. The `choice` gives the prefix's `qualifiers`, and how many `mixtures` of them to draw.
 */
export function probesFor(random, isa, form, choice) {
  const plain = Array.from({ length: UNPREFIXED }, () => "");
  return [...(form.prefix ? qualifiersFrom(random, choice) : plain)].map((wanted) => {
    let line = "";
    if (Array.isArray(wanted)) {
      // Few mixtures are legal whole, so each qualifier is kept if it fits with those before it.
      let kept = "";
      for (const each of ["", ...wanted]) {
        const longer = lineFrom(random, form, kept + each);
        if (!line || assembles(isa, longer)) [line, kept] = [longer, kept + each];
      }
    } else {
      line = lineFrom(random, form, wanted);
      for (let tries = random.below(TRIES); tries > 0 && !assembles(isa, line); tries--)
        line = lineFrom(random, form, wanted);
    }
    const initial = stateFrom(random, line, form.prefix !== "");
    const first = MEMORY.start + random.below(MEMORY.size / 2);
    return {
      line,
      initial,
      elements: form.prefix && random.below(3) === 0 ? 1 + random.below(4) : UNINTERRUPTED,
      faults: initial.mem && random.below(3) === 0 ? [[first, first + 64]] : undefined,
    };
  });
}

/** A register without its undefined bits. Of memory that has some, only the mask is compared. */
function defined(value, ignored) {
  if (ignored === undefined) return value;
  return typeof value === "string" ? hex(BigInt(value) & ~BigInt(ignored)) : "partly undefined";
}

function observe(isa, { line, initial, elements, faults }) {
  const failure = () => (assembles(isa, line) ? "fails" : "refused");
  if (faults) {
    // Only a vector can make an access fault. It expects no change, so its mismatches are the changes.
    const vector = { name: "probe", asm: [line], initial, elements, faults, steps: 1, final: {} };
    const { diagnostics = [], mismatches = [] } = isa.verify([vector]).failures[0] ?? {};
    return diagnostics.length > 0 ? failure() : mismatches;
  }
  const run = () => isa.run(line, { initial, maxSteps: 1, maxElements: elements });
  const { error, trap, final, ignore = {} } = outcomeOf(run);
  if (error) return failure();
  const state = Object.keys({ ...final, ...ignore }).map((key) => [
    key,
    defined(final[key] ?? initial[key] ?? "0", ignore[key]),
  ]);
  return { trap, ignore, state: Object.fromEntries(state) };
}

/**
 * The first probe that tells two sides apart, if any does, and how many `ran` without a trap.
 * A side is an `isa`, a function that gives the `words` of some lines, and a map of what it has `seen`.
 */
export async function differenceIn(sides, probes) {
  const lines = [];
  let ran = 0;
  for (const probe of probes) {
    const [old, recent] = sides.map(({ isa, seen }) => {
      if (!seen.has(probe)) seen.set(probe, observe(isa, probe));
      return seen.get(probe);
    });
    if (!isDeepStrictEqual(old, recent))
      return { ran, difference: `${probe.line} fares differently`, probe, old, new: recent };
    if (old !== "refused") lines.push(probe.line);
    if (old.state && !old.trap) ran++;
  }
  const [old, recent] = [await sides[0].words(lines), await sides[1].words(lines)];
  return old === recent ? { ran } : { ran, difference: `the words differ, as of ${lines[0]}` };
}

/** The side that one spec file makes of a `product`: its command line `msb0`, and its `loadIsa`. */
export async function sideAt({ msb0, loadIsa }, path) {
  const words = async (lines) => {
    const { status, out, err } = await msb0("asm", "-e", lines.join("\n"), "--spec", path);
    if (status !== 0) throw new Error(err);
    return out;
  };
  return { isa: await loadIsa({ specs: [path] }), words, seen: new Map() };
}

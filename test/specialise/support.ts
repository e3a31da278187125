import { ones } from "../../src/bits/bits.js";
import { Machine } from "../../src/machine/machine.js";
import { Overlay } from "../../src/machine/overlay.js";
import { step } from "../../src/step/step.js";
import { CIA, NIA, slotCount } from "../../src/spec/registers.js";
import { Valuation } from "../../src/ir/evaluate.js";
import { DiagnosticError } from "../../src/text/diagnostic.js";

/** A seeded source of numbers, which favours the corners of each width. */
export function randomOf(seed) {
  let state = seed * 2654435761 + 1;
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    const mixed = Math.imul(state ^ (state >>> 15), state | 1);
    const more = mixed ^ (mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61));
    return (more ^ (more >>> 14)) >>> 0;
  };
  const below = (count) => next() % count;
  const pick = (items) => items[below(items.length)];
  const uniform = (width) => {
    let value = 0n;
    for (let made = 0; made < width; made += 32) value = (value << 32n) | BigInt(next());
    return value & ones(width);
  };
  const power = (width) => 1n << BigInt(below(width + 1));
  const bits = (width) =>
    pick([
      () => uniform(width),
      () => uniform(width),
      () => uniform(below(width + 1)),
      () => BigInt(below(5) - 2),
      () => power(width) - BigInt(below(2)),
      () => -power(width),
      // As a float, a number near one.
      () => ((0x3f8n + uniform(4)) << 52n) | (uniform(1) << 63n) | (uniform(52) & -power(52)),
    ])() & ones(width);
  return { below, pick, uniform, bits };
}

/** A machine with random registers, and random bytes where the first of them point. */
export function randomMachine(spec, random, { marks = false } = {}) {
  const machine = new Machine(spec);
  const some = (width) => (marks && random.below(8) === 0 ? random.bits(width) : 0n);
  for (const { name, slot, count = 1, width } of spec.registers.values()) {
    if (slot <= NIA.slot) continue;
    const isMode = Object.values(spec.modes).includes(name);
    for (let at = 0; at < Math.min(count, 40); at++) {
      const value = isMode ? BigInt(random.below(5) === 0) : random.bits(width);
      machine.write(slot + at, { value, marks: isMode ? 0n : some(width) }, ones(width));
      if (name === "GPR" && at < 6)
        machine.save(value, 16, { value: random.uniform(128), marks: some(128) });
    }
  }
  return machine;
}

/** All that a run can be seen to have done. */
export function snapshot(machine) {
  const registers = Array.from({ length: slotCount(machine.spec) }, (_, slot) => {
    const { value, marks } = machine.read(slot);
    return slot === NIA.slot ? "" : `${slot}=${value.toString(16)}/${marks.toString(16)}`;
  });
  const memory = machine.memory.pages().map(({ address, bytes, marks }) => {
    const hex = (data) =>
      Buffer.from(data ?? [])
        .toString("hex")
        .replace(/(00){8,}/g, (run) => `<${run.length}>`);
    return `${address}:${hex(bytes)}/${marks?.some(Boolean) ? hex(marks) : ""}`;
  });
  return [...registers, ...memory].join("\n");
}

const faultAt = (code, span) => `${code} at ${span?.start}:${span?.end}`;

function outcomeOf(action) {
  try {
    return action();
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    return faultAt(thrown.diagnostics[0].code, thrown.diagnostics[0].span);
  }
}

export function byReference(start, decoded) {
  const machine = start.copy();
  return outcomeOf(() => step(machine, decoded).trap?.trap ?? snapshot(machine));
}

/** Held back, since each is computed from the state before any of them. */
function writesOf({ registers, indexed, stores }, valuation) {
  const writes = new Overlay(valuation.store);
  for (const [slot, result] of [...registers, ...(indexed ?? [])]) {
    const mask = valuation.of(result.mask);
    const number = typeof slot === "number" ? slot : Number(valuation.of(slot));
    if (mask) writes.write(number, valuation.marked(result), mask);
  }
  for (const store of stores) {
    if (valuation.of(store.when))
      writes.save(valuation.of(store.address), store.size, valuation.marked(store));
  }
  return writes;
}

/** Undefined if the residual leaves this case to the interpreter. */
export function byResidual(start, residual, inputs) {
  const machine = start.copy();
  const valuation = new Valuation(machine, inputs);
  const exit = residual.exits.find(({ when }) => valuation.of(when));
  if (exit?.kind === "unknown") return undefined;
  if (exit) return exit.kind === "trap" ? exit.trap : faultAt(exit.code, exit.span);
  const writes = writesOf(residual, valuation);
  writes.commit();
  return writes.registers.has(CIA.slot) ? snapshot(machine) : "no next address";
}

export const randomFields = (instruction, random) =>
  new Map(
    [...instruction.fields]
      .filter(([name]) => !instruction.constants.has(name))
      .map(([name, { width = 4, file }]) => [name, file ? random.uniform(3) : random.bits(width)]),
  );

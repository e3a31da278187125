import { Machine } from "../machine/machine.js";
import { applyState, readKey, Runs } from "../run/state.js";
import type { Spec } from "../spec/model.js";
import { keysAt } from "../spec/registers.js";
import { hex } from "../text/numbers.js";
import type { Vector } from "./vector.js";

export interface Line {
  readonly file: string;
  readonly line: number;
  readonly code: string;
}

/** One thing that is not as a vector says. `key` is a state key, `mem[address]`, `trap`, `code` or `error`. */
export interface Mismatch {
  readonly key: string;
  readonly expected: string;
  readonly actual: string;
  /** For another implementation's result: the runs of wrong bits, and the line that set the expected value. */
  readonly bits?: readonly string[];
  readonly setAt?: Line;
  /** Under a prefix: the element that was being written, and the last line of the instruction to run for it. */
  readonly element?: number;
  readonly computedAt?: Line;
  /** Where no line set it: the start of the instruction's pseudocode. */
  readonly definedAt?: Line;
}

/** A machine with a 1 in each bit that the vector's masks ignore. */
export function ignoredBy(spec: Spec, { ignore, locate }: Vector): Machine {
  const ignored = new Machine(spec, []);
  const masks = ignore.mem === "all" ? { ...ignore, mem: {} } : ignore;
  applyState(ignored, masks, (...path) => locate("ignore", ...path));
  return ignored;
}

/** Compares every bit that the vector does not ignore. What its `final` leaves out is as in `start`. */
export function compareStates(vector: Vector, start: Machine, actual: Machine): Mismatch[] {
  const { final, ignore, locate, isPartial } = vector;
  const expected = (isPartial ? actual : start).copy();
  applyState(expected, final, (...path) => locate("final", ...path));
  const ignored = ignoredBy(start.spec, vector);
  const mismatches: Mismatch[] = [];
  for (const key of keysAt(start.spec, expected.slotsUnlike(actual))) {
    if (key.register.isComparedOnRequest && !isNamed(key.key, final)) continue;
    const [want, got] = [readKey(expected, key).value, readKey(actual, key).value];
    if ((want ^ got) & ~readKey(ignored, key).value)
      mismatches.push({ key: key.key, expected: hex(want), actual: hex(got) });
  }
  return ignore.mem === "all"
    ? mismatches
    : mismatches.concat(compareMemory(expected, actual, ignored));
}

function isNamed(key: string, state: object): boolean {
  return Object.keys(state).some((name) => name.toLowerCase() === key);
}

function compareMemory(expected: Machine, actual: Machine, ignored: Machine): Mismatch[] {
  const [wanted, found] = [new Runs(), new Runs()];
  for (const address of expected.memory.addressesUnlike(actual.memory)) {
    const [want = 0n, got = 0n, mask = 0n] = [expected, actual, ignored].map(
      ({ memory }) => memory.load(address, 1).value,
    );
    if (((want ^ got) & ~mask) === 0n) continue;
    wanted.add(address, Number(want));
    found.add(address, Number(got));
  }
  return Object.entries(wanted.state).map(([address, bytes]) => ({
    key: `mem[${address}]`,
    expected: bytes,
    actual: found.state[address] ?? "",
  }));
}

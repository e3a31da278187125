// Cuts a failing program down. msb0 cannot run the user's core, so it goes by rounds: each writes shorter
// programs, and the next starts from the shortest of them that the core still fails.
import { startOf, type Machine } from "../../machine/machine.js";
import { run } from "../../run/run.js";
import type { Filler, Trial } from "../../search/trial.js";
import { lengthOf, type Decoded } from "../../spec/codec.js";
import { fetchInstruction } from "../../step/step.js";
import { fail } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import { dataAreaOf } from "../../search/states.js";
import type { Vector } from "../vector.js";
import { prepare } from "../verify.js";
import { Walk, type Rules } from "./walk.js";

/** Failing programs that are cut down in one round. One bug mostly fails many. */
const MOST_PROGRAMS = 4;
/** A longer program loses one of this many parts, and a shorter one a single instruction. */
const PARTS = 16;
/** Steps for each instruction of a shorter program, after which it is taken to loop for ever. */
const STEPS = 64;

export interface Shrinking {
  /** The failing program's name, without the numbers that earlier rounds added. */
  readonly name: string;
  /** Instructions in the shortest that fails. */
  readonly length: number;
  /** No shorter one that was tried fails. */
  readonly isDone: boolean;
  /** That one, and then the shorter ones to try. */
  readonly trials: readonly Trial[];
}

const rootOf = (name: string): string => /^[^#]*#[^#]*/.exec(name)?.[0] ?? name;
const sizeOf = ({ code, asm }: Vector): number => (asm ?? code)?.length ?? 0;

export function shrink(
  rules: Rules,
  vectors: readonly Vector[],
  failed: ReadonlySet<string>,
): Shrinking[] {
  const shortest = new Map<string, Vector>();
  for (const vector of vectors.filter(({ name }) => failed.has(name))) {
    const best = shortest.get(rootOf(vector.name));
    if (!best || sizeOf(vector) < sizeOf(best)) shortest.set(rootOf(vector.name), vector);
  }
  return [...shortest].slice(0, MOST_PROGRAMS).map(([name, vector]) => {
    const [whole, ...shorter] = cutsOf(rules, vector);
    const wasCut = vector.name === `${name}#1`;
    const isDone = wasCut || shorter.length === 0;
    return { name, length: sizeOf(vector), isDone, trials: isDone ? [whole] : [whole, ...shorter] };
  });
}

/** The program itself, each stretch of it from the state that it has there, and it less each part. */
function cutsOf(rules: Rules, vector: Vector): [Trial, ...Trial[]] {
  const { machine, program } = prepare(rules.spec, vector);
  const places = new Map<bigint, Decoded>();
  for (let at = program.start; at < program.end;) {
    const { decoded } = fetchInstruction(machine, at);
    if (!decoded || places.size > LIMITS.programLength + PARTS) break;
    places.set(at, decoded);
    at += BigInt(lengthOf(rules.spec, decoded));
  }
  const [addresses, all, initial] = [[...places.keys()], [...places.values()], machine.copy()];
  const whole =
    (program.start === startOf(rules.spec) && trialOf(rules, all, initial)) ||
    fail(
      "invalid-vector",
      `${vector.name} is no program that can be cut down`,
      vector.locate(),
      "make programs with --length",
    );
  const states = new Map([[program.start, initial]]);
  const onStep = (): void => {
    if (!states.has(machine.pc)) states.set(machine.pc, machine.copy());
  };
  run(machine, { program, onStep });
  const cuts: Trial[] = [];
  const add = (code: readonly Decoded[], state: Machine | undefined): void => {
    const trial = state && trialOf(rules, code, state);
    if (trial) cuts.push(trial);
  };
  for (let size = 1; size < all.length - 1; size = Math.ceil(size * 1.5 + 0.1)) {
    const stride = Math.ceil(size / 3);
    for (let from = (all.length - size) % stride; from + size <= all.length; from += stride)
      add(all.slice(from, from + size), states.get(addresses[from] ?? 0n));
  }
  const part = Math.ceil(all.length / PARTS);
  for (let from = 0; from < all.length && all.length > 1; from += part)
    add(all.toSpliced(from, part), from === 0 ? states.get(addresses[part] ?? 0n) : initial);
  return [whole, ...cuts];
}

/** It holds only the state that the instructions use. */
function trialOf(rules: Rules, code: readonly Decoded[], state: Machine): Trial | undefined {
  const memory = new Map<bigint, number>();
  for (const { address } of state.memory.pages())
    if (address >= dataAreaOf(rules.spec).start && address < dataAreaOf(rules.spec).end)
      state.memory
        .page(address)
        ?.forEach((byte, at) => byte && memory.set(address + BigInt(at), byte));
  const walk = new Walk(rules, undefined, memory);
  const filler: Filler = {
    register: (slot) => state.read(slot).value,
    memory: () => 0n,
    faults: () => false,
  };
  const isSound =
    code.every((decoded) => walk.append(decoded)) &&
    walk.finish(filler, STEPS * code.length) &&
    walk.pc === walk.end;
  return isSound ? walk.trial() : undefined;
}

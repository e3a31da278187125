// Makes a point as small as it can be while it still shows a difference.
import { bitLength, ones } from "../bits/bits.js";
import { placeIn } from "../prefix/tables.js";
import { ELEMENTS } from "../prove/induction/run.js";
import { type Point, freshVector } from "../prove/question.js";
import { PREFIX } from "../prove/reading.js";
import { legalised } from "../search/advice.js";
import { Random } from "../search/random.js";
import { MAX_XLEN } from "../spec/model.js";
import { CIA, registersBySlot, stateKeys } from "../spec/registers.js";
import { attempt } from "../text/diagnostic.js";
import { SIDES } from "../text/pair.js";
import { pointOf, type Subject } from "./subject/subject.js";

const ROUNDS = 3;
/** The fresh states that are tried with each plainer prefix. */
const REFILLS = 8;
/** A small count is tried at each value below this. */
const MOST_COUNTED = 66n;
/** Operands are numbered from here, for the lowest registers often mean something special. */
const FIRST_REGISTER = 3n;

/** `shows` is asked at most `budget` times. */
export function shrink(
  subject: Subject,
  point: Point,
  shows: (point: Point) => boolean,
  budget: number,
): Point {
  return new Shrinker(subject, point, shows, budget).smallest();
}

/** Gives `accepts` ever smaller values, each from the last that it took. */
function lower(start: bigint, accepts: (value: bigint) => boolean): void {
  let value = start;
  const tried = (next: bigint): boolean => {
    const isTaken = next !== value && accepts(next);
    if (isTaken) value = next;
    return isTaken;
  };
  if (value === 0n || tried(0n) || value === 1n || tried(1n)) return;
  if (value < 0n && !tried(-value)) return void tried(-1n);
  const clear = (from: number, width: number): void => {
    const mask = ones(width) << BigInt(from);
    if ((value & mask) === 0n || tried(value & ~mask) || width === 1) return;
    clear(from + (width >> 1), width - (width >> 1));
    clear(from, width >> 1);
  };
  clear(0, bitLength(value));
}

class Shrinker {
  readonly #subject: Subject;
  readonly #shows: (point: Point) => boolean;
  #point: Point;
  #budget: number;

  constructor(subject: Subject, point: Point, shows: (point: Point) => boolean, budget: number) {
    this.#subject = subject;
    this.#point = point;
    this.#shows = shows;
    this.#budget = budget;
  }

  smallest(): Point {
    for (let round = 0, before; round < ROUNDS && before !== this.#point; round++) {
      before = this.#point;
      this.#drop(before.faults, (ranges) => ({
        ...this.#point,
        faults: this.#point.faults.filter((range) => !ranges.includes(range)),
      }));
      if (round === 0) this.#simplifyPrefix();
      this.#drop([...this.#point.registers.keys()], (slots) => this.#withoutRegisters(slots));
      this.#shrinkInputs();
      this.#drop([...this.#point.registers.keys()], (slots) => this.#withoutRegisters(slots));
      for (const slot of this.#point.registers.keys()) this.#shrinkRegister(slot);
      this.#drop([...this.#point.memory.keys()], (addresses) => ({
        ...this.#point,
        memory: new Map([...this.#point.memory].filter(([at]) => !addresses.includes(at))),
      }));
      for (const [at, byte] of this.#point.memory) {
        lower(BigInt(byte), (value) =>
          this.#try({ ...this.#point, memory: new Map(this.#point.memory).set(at, Number(value)) }),
        );
      }
    }
    return this.#point;
  }

  #try(candidate: Point): boolean {
    const isTaken = this.#budget-- > 0 && this.#shows(candidate);
    if (isTaken) this.#point = candidate;
    return isTaken;
  }

  /** A plainer prefix or a shorter vector mostly needs other data to show the same, so that is drawn afresh. */
  #simplifyPrefix(): void {
    const { steps, specs, name } = this.#subject;
    if (!steps) return;
    const [random, files, { prefix }] = [new Random(name), registersBySlot(specs.old), steps.old];
    const tryRefilled = (change: (point: Point) => Point): boolean =>
      this.#try(change(this.#point)) ||
      Array.from({ length: REFILLS }).some(() => {
        const lone = [...this.#point.registers].filter(
          ([slot]) => files[slot]?.count === undefined,
        );
        const candidate = change({ ...pointOf(this.#point.inputs), registers: new Map(lone) });
        const { filler } = this.#subject.draw(random) ?? {};
        for (const side of this.#budget > 0 ? SIDES : [])
          this.#subject.run(side, candidate, { filler });
        return this.#try(candidate);
      });
    const length = stateKeys(specs.old).get(prefix.length.toLowerCase());
    if (length) {
      [1n, 2n, 3n].some((value) =>
        tryRefilled((point) => ({
          ...point,
          registers: new Map(point.registers).set(
            length.slot,
            freshVector(specs.old, length, value),
          ),
        })),
      );
    }
    const rows = [...prefix.tables.values()];
    const masks = [
      ...rows.map((table) => table.reduce((mask, row) => mask | row.mask, 0n)),
      ...rows
        .flat()
        .flatMap((row) => [...row.fields.values()].map((range) => placeIn(prefix, range).mask)),
    ];
    for (const mask of new Set(masks)) {
      const bits = this.#point.inputs.get(PREFIX) ?? 0n;
      if (bits & mask)
        tryRefilled((point) => ({
          ...point,
          inputs: new Map(point.inputs).set(PREFIX, bits & ~mask),
        }));
    }
  }

  /** Also tries it with the contents of memory moved to where it now looks. */
  #tryMoving(candidate: Point): boolean {
    if (this.#try(candidate)) return true;
    const { memory, faults } = candidate;
    if (this.#budget <= 0 || memory.size + faults.length === 0) return false;
    const [from, to] = [this.#point, candidate].map(
      (point) => this.#subject.run("old", point).accesses[0]?.address,
    );
    if (from === undefined || to === undefined || from === to) return false;
    const moved = (address: bigint): bigint => BigInt.asUintN(MAX_XLEN, address + to - from);
    return this.#try({
      ...candidate,
      memory: new Map([...memory].map(([address, byte]) => [moved(address), byte])),
      faults: faults.map(([first, last]) => [moved(first), moved(last)]),
    });
  }

  #drop<Key>(keys: readonly Key[], without: (keys: readonly Key[]) => Point): void {
    if (keys.length === 0 || this.#tryMoving(without(keys)) || keys.length === 1) return;
    this.#drop(keys.slice(0, keys.length >> 1), without);
    this.#drop(keys.slice(keys.length >> 1), without);
  }

  #withoutRegisters(slots: readonly number[]): Point {
    const kept = [...this.#point.registers].filter(([slot]) => !slots.includes(slot));
    return { ...this.#point, registers: new Map(kept) };
  }

  #shrinkInputs(): void {
    const operands = this.#subject.operandsOf(this.#point.inputs);
    const registers = registersBySlot(this.#subject.specs.old);
    const numbered = operands.filter(({ slot }) => registers[slot]?.width === MAX_XLEN);
    for (const [input, value] of this.#point.inputs) {
      const without = new Map([...this.#point.inputs].filter(([name]) => name !== input));
      if (input === ELEMENTS && this.#try({ ...this.#point, inputs: without })) continue;
      const position = numbered.findIndex((operand) => operand.input === input);
      const usual =
        (FIRST_REGISTER + BigInt(position)) * (numbered[position]?.count === 2 ? 2n : 1n);
      if (position >= 0 && (value === usual || this.#setInput(input, usual))) continue;
      // A prefix's bits may be legal only together, so they are also cleared in pairs and threes.
      for (const width of input === PREFIX ? [3n, 2n] : [])
        for (let shift = 0n; value >> shift > 0n; shift++) {
          const now = this.#point.inputs.get(input) ?? 0n;
          if (now & (ones(Number(width)) << shift))
            this.#setInput(input, now & ~(ones(Number(width)) << shift));
        }
      lower(
        this.#point.inputs.get(input) ?? value,
        (smaller) => (input !== ELEMENTS || smaller > 0n) && this.#setInput(input, smaller),
      );
    }
  }

  /** An operand that comes to name other registers takes its contents with it. */
  #setInput(input: string, value: bigint): boolean {
    const point = this.#point;
    const inputs = new Map(point.inputs).set(input, value);
    const registers = new Map(point.registers);
    const before = this.#subject.operandsOf(point.inputs);
    for (const [at, { slot, count }] of this.#subject.operandsOf(inputs).entries()) {
      const from = before[at]?.slot ?? slot;
      const file = registersBySlot(this.#subject.specs.old);
      for (let part = 0; part < count && from !== slot; part++) {
        const contents = point.registers.get(from + part);
        const isInFile = file[from + part] === file[from] && file[slot + part] === file[from];
        if (contents !== undefined && isInFile) registers.set(slot + part, contents);
      }
    }
    return this.#tryMoving({ ...point, inputs, registers });
  }

  /** A register that the spec restricts is kept to the values that it allows, if it starts at one. */
  #shrinkRegister(slot: number): void {
    const spec = this.#subject.specs.old;
    const register = registersBySlot(spec)[slot];
    const legal = (value: bigint): bigint =>
      (register && attempt([], () => legalised(spec, register, value))) ?? value;
    const set = (value: bigint): boolean =>
      this.#tryMoving({
        ...this.#point,
        registers: new Map(this.#point.registers).set(slot, value),
      });
    const now = (): bigint => this.#point.registers.get(slot) ?? 0n;
    if (legal(now()) !== now()) set(legal(now()));
    const isLegal = legal(now()) === now();
    const accepts = (value: bigint): boolean => {
      const next = isLegal ? legal(value) : value;
      return next < now() && (slot !== CIA.slot || next % 4n === 0n) && set(next);
    };
    // Each part with a key of its own, such as a count, is a number to make small.
    for (const { first, last } of [...(register?.keys.values() ?? [])].toReversed()) {
      const [shift, mask] = [BigInt((register?.width ?? 0) - 1 - last), ones(last - first + 1)];
      const withPart = (part: bigint): bigint => (now() & ~(mask << shift)) | (part << shift);
      for (let part = 0n; part < MOST_COUNTED && part < ((now() >> shift) & mask); part++)
        accepts(withPart(part));
      // What the last element needs moves down with it.
      for (let isShorter = true; isShorter && ((now() >> shift) & mask) > 1n;) {
        const shorter = legal(withPart(((now() >> shift) & mask) - 1n));
        const others = [...this.#point.registers].filter(
          ([other]) => registersBySlot(spec)[other]?.count !== undefined,
        );
        const [top, value] = others.toSorted(([one], [other]) => one - other).at(-1) ?? [];
        if (top === undefined || value === undefined) break;
        const registers = new Map(this.#point.registers).set(slot, shorter).set(top - 1, value);
        registers.delete(top);
        isShorter = this.#try({ ...this.#point, registers });
      }
    }
    lower(now(), accepts);
  }
}

// Runs one instruction on a state that is filled in as the pseudocode asks for it. What a case
// holds afterwards is therefore just what its result depends on.
import type { Marked } from "../bits/bits.js";
import type { Control, Observer } from "../interp/frame.js";
import { Machine, merge, startOf } from "../machine/machine.js";
import { after, type AddressRange } from "../machine/memory.js";
import { STORAGE, Trap } from "../machine/trap.js";
import { step, type Step } from "../step/step.js";
import { lengthOf, type Decoded } from "../spec/codec.js";
import type { Spec } from "../spec/model.js";
import { CIA, NIA } from "../spec/registers.js";
import { DiagnosticError, fail, type Diagnostic } from "../text/diagnostic.js";

/** The most that a program may take, for each of its instructions. */
const STEPS = 64;

/** An instruction and the state that it starts from. What the maps leave out is zero. */
export interface Case {
  readonly decoded: Decoded;
  /** By slot. */
  readonly registers: Map<number, bigint>;
  /** Bytes, by address. */
  readonly memory: Map<bigint, number>;
  readonly faults: AddressRange[];
  /** The rest of a program, which runs until `pc` leaves it. */
  readonly following?: readonly Decoded[];
  /** It is interrupted after this many element operations. */
  readonly elements?: number;
}

/** Supplies the state that a case does not hold yet. */
export interface Filler {
  register(slot: number): bigint;
  /** Little-endian. */
  memory(address: bigint, size: number): bigint;
  /** Whether an access to bytes that nothing has touched raises the storage trap. */
  faults(address: bigint, size: number): boolean;
}

export interface Access {
  readonly address: bigint;
  readonly size: number;
}

/** What a case did. */
export interface Trial {
  readonly start: Case;
  /** The registers that were written, by slot, with the next address in the slot of CIA. */
  readonly registers: ReadonlyMap<number, Marked>;
  /** The bytes that were written. */
  readonly memory: ReadonlyMap<bigint, Marked>;
  readonly accesses: readonly Access[];
  readonly notes: readonly string[];
  readonly trap: string | undefined;
  /** The pseudocode itself failed. */
  readonly error: Diagnostic | undefined;
  /** It stopped between two elements. */
  readonly isInterrupted?: boolean;
  /** What else a core may do. Only a vector that is about to be written has them. */
  readonly alternatives?: readonly Trial[];
}

export function emptyCase(decoded: Decoded): Case {
  return { decoded, registers: new Map(), memory: new Map(), faults: [] };
}

export function programOf({ decoded, following = [] }: Case): Decoded[] {
  return [decoded, ...following];
}

export function copyOf(start: Case): Case {
  const { registers, memory, faults } = start;
  return { ...start, registers: new Map(registers), memory: new Map(memory), faults: [...faults] };
}

/** A machine that reads its start from a case, and adds to the case what a filler gives it. */
export class CaseMachine extends Machine {
  readonly written = new Map<number, Marked>();
  readonly stored = new Map<bigint, Marked>();
  readonly accesses: Access[] = [];
  readonly #start: Case;
  readonly #filler: Filler | undefined;

  constructor(spec: Spec, start: Case, filler?: Filler) {
    super(spec, []);
    this.#start = start;
    this.#filler = filler;
  }

  override read(slot: number): Marked {
    return this.written.get(slot) ?? { value: this.initial(slot), marks: 0n };
  }

  initial(slot: number): bigint {
    const known = this.#start.registers.get(slot);
    if (known !== undefined) return known;
    if (slot === CIA.slot) return startOf(this.spec);
    if (slot === NIA.slot || !this.#filler) return 0n;
    const value = this.#filler.register(slot);
    this.#start.registers.set(slot, value);
    return value;
  }

  override write(slot: number, contents: Marked, mask: bigint): void {
    this.written.set(slot, merge(this.read(slot), contents, mask));
    this.takeNewVersion();
  }

  override check(address: bigint, size: number): void {
    const { faults } = this.#start;
    const last = address + BigInt(size - 1);
    const isFresh = this.accesses.every(
      (other) => other.address > last || other.address + BigInt(other.size) <= address,
    );
    this.accesses.push({ address, size });
    if (isFresh && last >> 64n === 0n && this.#filler?.faults(address, size))
      faults.push([address, last]);
    if (faults.some(([low, high]) => address <= high && last >= low)) throw new Trap(STORAGE);
  }

  override load(address: bigint, size: number): Marked {
    this.#fill(address, size);
    let [value, marks] = [0n, 0n];
    for (let at = size - 1; at >= 0; at--) {
      const place = after(address, at);
      const byte = this.stored.get(place);
      value = (value << 8n) | (byte?.value ?? BigInt(this.#start.memory.get(place) ?? 0));
      marks = (marks << 8n) | (byte?.marks ?? 0n);
    }
    return { value, marks };
  }

  override save(address: bigint, size: number, { value, marks }: Marked): void {
    this.#fill(address, size);
    for (let at = 0, shift = 0n; at < size; at++, shift += 8n) {
      const byte = { value: (value >> shift) & 0xffn, marks: (marks >> shift) & 0xffn };
      this.stored.set(after(address, at), byte);
    }
  }

  /** The byte on either side is filled too, so that an access of the wrong size or place shows. */
  #fill(address: bigint, size: number): void {
    const { memory } = this.#start;
    if (!this.#filler) return;
    let bytes = (this.#filler.memory(address, size) << 8n) | this.#filler.memory(address, 1);
    bytes |= this.#filler.memory(address, 1) << BigInt(8 * size + 8);
    for (let at = -1; at <= size; at++, bytes >>= 8n) {
      const place = BigInt.asUintN(this.spec.widths.xlen, address + BigInt(at));
      if (!memory.has(place)) memory.set(place, Number(bytes & 0xffn));
    }
  }

  trial(notes: readonly string[], trap?: string, error?: Diagnostic): Trial {
    this.written.delete(NIA.slot);
    if (!this.written.has(CIA.slot)) this.written.set(CIA.slot, this.read(CIA.slot));
    const { written: registers, stored: memory, accesses } = this;
    return { start: this.#start, registers, memory, accesses, notes, trap, error };
  }
}

export interface TrialOptions {
  /** Without one, the case is left as it is. */
  readonly filler?: Filler;
  readonly observer?: Observer;
  /** The same instruction as another spec decodes it. */
  readonly decoded?: Decoded;
  /** A run of more statements than this fails, as one that may never end. */
  readonly mostStatements?: number;
  readonly control?: Control;
  /** Called after each instruction of a program. */
  readonly onStep?: (machine: Machine) => void;
}

/** Runs a case on the reference interpreter. */
export function runCase(spec: Spec, start: Case, options: TrialOptions = {}): Trial {
  const { filler, mostStatements, decoded = start.decoded } = options;
  const { elements } = start;
  const control = elements === undefined ? options.control : { ...options.control, elements };
  const observer =
    mostStatements === undefined ? options.observer : limited(options.observer, mostStatements);
  const machine = new CaseMachine(spec, start, filler);
  const notes: string[] = [];
  const note = (tag: string, element?: number): void => {
    if (!notes.includes(tag)) notes.push(tag);
    observer?.note?.(tag, element);
  };
  try {
    const run = (next: Decoded): Step => step(machine, next, { ...observer, note }, control);
    const { trap, isInterrupted } = start.following
      ? runProgram(machine, programOf(start), run, options.onStep)
      : run(decoded);
    return { ...machine.trial(notes, trap?.trap), isInterrupted };
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    return machine.trial(notes, undefined, thrown.diagnostics[0]);
  }
}

function runProgram(
  machine: Machine,
  program: readonly Decoded[],
  run: (decoded: Decoded) => Step,
  onStep: TrialOptions["onStep"],
): Partial<Step> {
  const code = new Map<bigint, Decoded>();
  let end = machine.pc;
  for (const decoded of program) {
    code.set(end, decoded);
    end += BigInt(lengthOf(machine.spec, decoded));
  }
  for (let steps = 0, next = code.get(machine.pc); next; next = code.get(machine.pc)) {
    if (++steps > STEPS * program.length) fail("endless-loop", "this program may never end");
    const done = run(next);
    if (done.trap) return done;
    onStep?.(machine);
  }
  return {};
}

function limited(observer: Observer | undefined, most: number): Observer {
  let left = most;
  return {
    ...observer,
    statement: (span, writes, outcome, frame) => {
      if (left-- <= 0) fail("endless-loop", "this was still running, and may never end", span);
      observer?.statement?.(span, writes, outcome, frame);
    },
  };
}

/** An ordinary machine in a case's initial state. The instruction is not placed in its memory. */
export function machineOf(spec: Spec, { registers, memory, faults }: Case): Machine {
  const machine = new Machine(spec);
  for (const [slot, value] of registers) machine.write(slot, { value, marks: 0n }, -1n);
  for (const [address, byte] of memory)
    machine.save(address, 1, { value: BigInt(byte), marks: 0n });
  machine.memory.faults = faults;
  return machine;
}

/** Whether a second run of a case ends as the first, in every bit that the first defines. */
export function isSameOutcome(
  { start, trap, registers, memory }: Trial,
  other: Trial,
  unchecked?: ReadonlyMap<number, bigint>,
): boolean {
  return (
    other.error === undefined &&
    other.trap === trap &&
    !differ(registers, other.registers, (slot) => start.registers.get(slot), unchecked) &&
    !differ(memory, other.memory, (address) => start.memory.get(address))
  );
}

/** Whether the second changes a bit that the first defines to something else. */
function differ<Place>(
  expected: ReadonlyMap<Place, Marked>,
  actual: ReadonlyMap<Place, Marked>,
  initial: (place: Place) => bigint | number | undefined,
  unchecked?: ReadonlyMap<Place, bigint>,
): boolean {
  return [...expected.keys(), ...actual.keys()].some((place) => {
    const before = BigInt(initial(place) ?? 0);
    const { value = before, marks = 0n } = expected.get(place) ?? {};
    const ignored = marks | (unchecked?.get(place) ?? 0n);
    return ((value ^ (actual.get(place)?.value ?? before)) & ~ignored) !== 0n;
  });
}

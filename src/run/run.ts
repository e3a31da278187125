import type { Program } from "../asm/assemble.js";
import { ones } from "../bits/bits.js";
import { Compiler } from "../compile/compiler.js";
import { stepperFor, type Stepper } from "../compile/stepper.js";
import { within } from "../interp/call.js";
import type { Control, Observer } from "../interp/frame.js";
import { onUndefined, undefinedOutcome } from "../interp/undefined.js";
import type { Machine } from "../machine/machine.js";
import type { Trap } from "../machine/trap.js";
import { outsideNote, warningsFor } from "../prefix/unread.js";
import { lengthOf, type Decoded } from "../spec/codec.js";
import { MAX_XLEN, type Takeover } from "../spec/model.js";
import { CIA } from "../spec/registers.js";
import { DiagnosticError, fail, type Diagnostic } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { hex } from "../text/numbers.js";
import type { Span } from "../text/source.js";
import { BoardMachine } from "./board/board-machine.js";
import { Interrupts, type BoardOptions } from "./board/interrupts.js";
import { finderFor, type Found } from "./find.js";
import { undecodedTrap } from "./undecoded.js";
import { step, type Step } from "../step/step.js";

const STEPS_FOR_EACH_BYTE = 100;

/** One instruction of a run, for a trace. */
export interface Executed extends Step {
  readonly address: bigint;
  /** Empty if it has no encoding. */
  readonly words: readonly number[];
  readonly decoded: Decoded;
  /** How many elements it was allowed, which is how many it ran if it was interrupted. */
  readonly elements?: number;
}

/** An interrupt from outside, or one for `words` that are no instruction. */
export type Taken = Omit<Executed, "decoded">;

/** `compiled` compiles even code that runs once. With neither, only hot code is compiled. */
export type Engine = "reference" | "compiled";

export interface RunOptions extends BoardOptions {
  readonly engine?: Engine;
  /** The run ends when `pc` leaves it. Without one, only a trap, the host or a count ends it. */
  readonly program?: Program;
  /** Stop after this many instructions. A program that is given no count must end within the limit. */
  readonly steps?: number;
  /** Stop, as an interrupt would, after this many element operations. */
  readonly elements?: number;
  /** Go on past the program, for as long as there is code there. */
  readonly mayLeave?: boolean;
  /** Serves a trap. `resume` goes on after the instruction, and `exit` ends the run. */
  readonly host?: (trap: Trap, machine: Machine) => "resume" | "exit" | undefined;
  /** A run is interpreted if this hears more than notes, warnings and loads. */
  readonly observer?: Observer;
  /** Only values matter. The run may then throw `MarksNeeded`, and must be made again without this. */
  readonly forgetsMarks?: boolean;
  readonly onStep?: (executed: Executed) => void;
  /** On a board: hears of each interrupt that no instruction raised. */
  readonly onInterrupt?: (taken: Taken) => void;
  /** Hears how many instructions have just run as compiled code. */
  readonly onCompiled?: (steps: number) => void;
}

export interface Outcome {
  readonly steps: number;
  readonly trap: Trap | undefined;
}

/** Places a program in memory, with `pc` at its entry. */
export function loadProgram(machine: Machine, { start, entry, bytes }: Program): void {
  machine.memory.setBytes(start, bytes);
  machine.write(CIA.slot, { value: entry, marks: 0n }, ones(MAX_XLEN));
}

export function run(machine: Machine, options: RunOptions): Outcome {
  return new Runner(machine, options).run(options.steps, options.elements);
}

/** A run that can be taken up again. */
export class Runner {
  /** Present on a board. */
  readonly interrupts: Interrupts | undefined;
  readonly #machine: Machine;
  readonly #options: RunOptions;
  readonly #find: (address: bigint) => Found | undefined;
  readonly #warnOnce: ReturnType<typeof warningsFor>;
  readonly #warned = new WeakSet<Decoded>();
  readonly #missed = new Set<Takeover>();
  readonly #observer: Observer | undefined;
  readonly #compiler: Compiler | undefined;
  readonly #stepper: Stepper | undefined;

  constructor(machine: Machine, options: RunOptions) {
    this.#machine = machine;
    this.#options = options;
    this.#find = finderFor(machine, options.program, options.mayLeave);
    this.#warnOnce = warningsFor(machine.spec, options.onWarning);
    this.#observer = observerFor(machine, options, this.#find);
    const stepper = generalCodeSuits(machine, options) ? stepperFor(machine.spec) : undefined;
    this.#compiler = compilerFor(machine, options, this.#find, this.#warned, stepper);
    this.#stepper = this.#compiler ? undefined : stepper;
    this.interrupts =
      machine instanceof BoardMachine
        ? new Interrupts(machine, this.#observer, options)
        : undefined;
  }

  /** On a board, each interrupt and each instruction that causes one counts as a step too. */
  run(count?: number, elements = Infinity): Outcome {
    const [machine, { interrupts }] = [this.#machine, this];
    const { program, host, onStep, onCompiled } = this.#options;
    const control: Control = { elements };
    const limit = count ?? (program ? limitFor(program) : Infinity);
    for (let steps = 0; ; steps++) {
      if (interrupts?.hasEnded) return { steps, trap: interrupts.failure?.trap };
      const address = machine.pc;
      const found = steps === count || control.elements <= 0 ? undefined : this.#find(address);
      if (!found) return { steps, trap: undefined };
      const { words, decoded, span } = found;
      if (steps === limit) {
        fail(
          "endless-loop",
          `the program was still running after ${limit} instructions, at ${hex(address)}`,
          span,
          "--max-steps sets another limit",
        );
      }
      if (interrupts && this.takePending()) continue;
      if (!decoded) {
        const trap = undecodedTrap(machine, words, program !== undefined && !interrupts);
        if (!interrupts) return { steps, trap };
        interrupts.reject(words);
        this.#interrupt(interrupts, trap, words);
        continue;
      }
      const fuel = interrupts ? Math.min(limit - steps, interrupts.fuel) : limit - steps;
      const compiled =
        fuel > 0 ? this.#compiler?.run(decoded, fuel, wordsAhead(program, address, words)) : 0;
      if (compiled) {
        steps += compiled - 1;
        interrupts?.ranCompiled(compiled);
        onCompiled?.(compiled);
        continue;
      }
      const allowed = Math.min(control.elements, interrupts?.clock.left ?? Infinity);
      const done = this.#stepCompiled(decoded, words) ?? this.#interpret(decoded, found, control);
      this.#compiler?.follow(done.writes);
      if (interrupts && done.trap) interrupts.take(done.trap).commit(done.writes);
      const { writes, trap, isInterrupted } = done;
      onStep?.({ writes, trap, isInterrupted, address, words, decoded, elements: allowed });
      if (done.isInterrupted && control.elements <= 0) return { steps, trap: undefined };
      if (!done.trap || interrupts) continue;
      const served = host?.(done.trap, machine);
      if (!served) return { steps, trap: done.trap };
      if (served === "exit") return { steps: steps + 1, trap: undefined };
      machine.write(
        CIA.slot,
        { value: address + BigInt(lengthOf(machine.spec, decoded)), marks: 0n },
        ones(MAX_XLEN),
      );
    }
  }

  /** Whether `pc` has left the program. */
  get hasLeft(): boolean {
    const [{ pc }, { program }] = [this.#machine, this.#options];
    return program !== undefined && (pc < program.start || pc >= program.end) && !this.#find(pc);
  }

  /** On a board: takes the interrupt that comes before the next instruction, if there is one. */
  takePending(): boolean {
    const pending = this.interrupts?.pending();
    if (this.interrupts && pending) this.#interrupt(this.interrupts, pending, []);
    return pending !== undefined;
  }

  #stepCompiled({ instruction }: Decoded, words: readonly number[]): Step | undefined {
    const machine = this.#machine;
    if (!this.#stepper || words.length !== 1 || machine.read(CIA.slot).marks !== 0n)
      return undefined;
    const writes = this.#stepper.step(machine, instruction, words[0] ?? 0, this.#observer);
    if (writes) this.#options.onCompiled?.(1);
    return writes && { writes, trap: undefined };
  }

  #interpret(decoded: Decoded, { words, span }: Found, control: Control): Step {
    control.onPageCode = (block, link) => {
      this.#warned.add(decoded);
      if (decoded.under) this.#warnOnce(decoded)?.(block, link);
    };
    control.onOutside = (missed) => {
      this.#warned.add(decoded);
      if (!this.#missed.has(missed)) this.#options.onWarning?.(outsideNote(missed, decoded));
      this.#missed.add(missed);
    };
    try {
      return this.interrupts
        ? this.interrupts.step(words, decoded, control)
        : step(this.#machine, decoded, this.#observer, control);
    } catch (thrown) {
      throw span && thrown instanceof DiagnosticError
        ? within(thrown, `while running ${decoded.instruction.name} at`, span)
        : thrown;
    }
  }

  #interrupt(interrupts: Interrupts, trap: Trap, words: readonly number[]): void {
    const address = this.#machine.pc;
    const writes = interrupts.take(trap);
    this.#options.onInterrupt?.({ address, words, writes, trap });
  }
}

/** A long program, such as one that works through a large table, may take longer. */
function limitFor({ bytes }: Program): number {
  return Math.max(LIMITS.steps, STEPS_FOR_EACH_BYTE * bytes.length);
}

/** It warns, once for each address, of an instruction whose outcome is undefined or not modelled. */
function observerFor(
  machine: Machine,
  { observer, onWarning }: RunOptions,
  find: (address: bigint) => Found | undefined,
): Observer | undefined {
  if (!onWarning) return observer;
  const seen = new Set<bigint>();
  const once = (warningAt: (address: string, span: Span | undefined) => Diagnostic): void => {
    const { pc } = machine;
    if (!seen.has(pc)) onWarning(warningAt(hex(pc), find(pc)?.span));
    seen.add(pc);
  };
  const hearing = onUndefined(observer, () =>
    once((address, span) => undefinedOutcome(`the instruction at ${address}`, span)),
  );
  hearing.warn = (text) =>
    once((address, span) => {
      return { severity: "warning", code: "not-modelled", message: `at ${address}: ${text}`, span };
    });
  return hearing;
}

/** How many words from an instruction's own lie in the program. One with no encoding has none. */
function wordsAhead(
  program: Program | undefined,
  address: bigint,
  words: readonly number[],
): number {
  if (words.length !== 1) return 0;
  if (!program) return Infinity;
  return address < program.start ? 1 : Math.max(1, Math.floor(Number(program.end - address) / 4));
}

const HEARD_BY_GENERAL_CODE = new Set(["note", "warn", "load"]);

function generalCodeSuits(machine: Machine, { engine, observer }: RunOptions): boolean {
  if (engine === "reference" || machine instanceof BoardMachine) return false;
  return !observer || Object.keys(observer).every((hook) => HEARD_BY_GENERAL_CODE.has(hook));
}

function compilerFor(
  machine: Machine,
  { engine, observer, onStep, onWarning, elements, forgetsMarks }: RunOptions,
  find: (address: bigint) => Found | undefined,
  warned: WeakSet<Decoded>,
  stepper: Stepper | undefined,
): Compiler | undefined {
  if (engine === "reference" || observer || onStep) return undefined;
  const source = {
    instructionAt(address: bigint): Decoded | undefined {
      const decoded = find(address)?.decoded;
      // Compiled code does not count elements, and on a board each of them takes time.
      const countsElements = elements !== undefined || machine instanceof BoardMachine;
      return decoded?.under && countsElements ? undefined : decoded;
    },
    allowsPageCode: (decoded: Decoded) => !onWarning || warned.has(decoded),
  };
  const isEager = engine === "compiled";
  return new Compiler(machine, source, {
    isEager,
    mayForget: forgetsMarks === true,
    stepper: isEager ? undefined : stepper,
  });
}

import type { Program } from "../asm/assemble.js";
import { ones } from "../bits/bits.js";
import { Compiler } from "../compile/compiler.js";
import { within } from "../interp/call.js";
import type { Control, Observer } from "../interp/frame.js";
import { onUndefined, undefinedOutcome } from "../interp/undefined.js";
import type { Machine } from "../machine/machine.js";
import { ILLEGAL_INSTRUCTION, STORAGE, Trap } from "../machine/trap.js";
import { warningsFor } from "../prefix/unread.js";
import { lengthOf, type Decoded } from "../spec/codec.js";
import { XLEN } from "../spec/model.js";
import { CIA } from "../spec/registers.js";
import { DiagnosticError, fail, type Diagnostic } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { hex, hexWord } from "../text/numbers.js";
import { finderFor, type Found } from "./find.js";
import { isReadable } from "./process.js";
import { step, type Step } from "../step/step.js";

const STEPS_FOR_EACH_BYTE = 100;

/** One instruction of a run, for a trace. */
export interface Executed extends Step {
  readonly address: bigint;
  /** Empty if it has no encoding. */
  readonly words: readonly number[];
  readonly decoded: Decoded;
}

/** `compiled` compiles even code that runs once. With neither, only hot code is compiled. */
export type Engine = "reference" | "compiled";

export interface RunOptions {
  /** A run that is observed or traced is always interpreted. */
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
  readonly observer?: Observer;
  readonly onStep?: (executed: Executed) => void;
  /** Hears how many instructions have just run as compiled code. */
  readonly onCompiled?: (steps: number) => void;
  readonly onWarning?: (warning: Diagnostic) => void;
}

export interface Outcome {
  readonly steps: number;
  readonly trap: Trap | undefined;
}

/** Places a program in memory, with `pc` at its entry. */
export function loadProgram(machine: Machine, { start, entry, bytes }: Program): void {
  machine.memory.setBytes(start, bytes);
  machine.write(CIA.slot, { value: entry, marks: 0n }, ones(XLEN));
}

export function run(machine: Machine, options: RunOptions): Outcome {
  const { program, host, onStep } = options;
  const find = finderFor(machine, program, options.mayLeave);
  const control: Control = { elements: options.elements ?? Infinity };
  const warnOnce = warningsFor(machine.spec, options.onWarning);
  const warned = new WeakSet<Decoded>();
  const observer = observerFor(machine, options, find);
  const compiler = compilerFor(machine, options, find, warned);
  const limit = options.steps ?? (program ? limitFor(program) : Infinity);
  for (let steps = 0; ;) {
    const address = machine.pc;
    const found = find(address);
    if (steps === options.steps || control.elements <= 0 || !found)
      return { steps, trap: undefined };
    const { words, decoded, span } = found;
    if (steps === limit) {
      fail(
        "endless-loop",
        `the program was still running after ${limit} instructions, at ${hex(address)}`,
        span,
        "--max-steps sets another limit",
      );
    }
    if (!decoded) {
      if (!program && !isReadable(machine, address, 1n)) return { steps, trap: new Trap(STORAGE) };
      const spelt = words.map(hexWord).join(" ");
      return {
        steps,
        trap: new Trap(ILLEGAL_INSTRUCTION, `no instruction is encoded as ${spelt}`),
      };
    }
    const compiled = compiler?.run(decoded, limit - steps);
    if (compiled) {
      steps += compiled;
      options.onCompiled?.(compiled);
      continue;
    }
    control.onPageCode = (block, link) => {
      warned.add(decoded);
      if (decoded.under) warnOnce(decoded)?.(block, link);
    };
    let done;
    try {
      done = step(machine, decoded, observer, control);
    } catch (thrown) {
      throw span && thrown instanceof DiagnosticError
        ? within(thrown, `while running ${decoded.instruction.name} at`, span)
        : thrown;
    }
    onStep?.({ ...done, address, words, decoded });
    if (done.isInterrupted) return { steps, trap: undefined };
    if (done.trap) {
      const served = host?.(done.trap, machine);
      if (!served) return { steps, trap: done.trap };
      if (served === "exit") return { steps: steps + 1, trap: undefined };
      machine.write(
        CIA.slot,
        { value: address + BigInt(lengthOf(machine.spec, decoded)), marks: 0n },
        ones(XLEN),
      );
    }
    steps++;
  }
}

/** A long program, such as one that works through a large table, may take longer. */
function limitFor({ bytes }: Program): number {
  return Math.max(LIMITS.steps, STEPS_FOR_EACH_BYTE * bytes.length);
}

/** It warns, once for each address, of an instruction whose outcome is undefined. */
function observerFor(
  machine: Machine,
  { observer, onWarning }: RunOptions,
  find: (address: bigint) => Found | undefined,
): Observer | undefined {
  if (!onWarning) return observer;
  const seen = new Set<bigint>();
  return onUndefined(observer, () => {
    const { pc } = machine;
    if (!seen.has(pc)) onWarning(undefinedOutcome(`the instruction at ${hex(pc)}`, find(pc)?.span));
    seen.add(pc);
  });
}

function compilerFor(
  machine: Machine,
  { engine, observer, onStep, onWarning, elements }: RunOptions,
  find: (address: bigint) => Found | undefined,
  warned: WeakSet<Decoded>,
): Compiler | undefined {
  if (engine === "reference" || observer || onStep) return undefined;
  const source = {
    instructionAt(address: bigint): Decoded | undefined {
      const decoded = find(address)?.decoded;
      // Compiled code does not count elements.
      return decoded?.under && elements !== undefined ? undefined : decoded;
    },
    allowsPageCode: (decoded: Decoded) => !onWarning || warned.has(decoded),
  };
  return new Compiler(machine, source, engine === "compiled");
}

import type { Program } from "../asm/assemble.js";
import { ones } from "../bits/bits.js";
import { within } from "../interp/call.js";
import type { Control, Observer } from "../interp/frame.js";
import type { Machine } from "../machine/machine.js";
import { ILLEGAL_INSTRUCTION, Trap } from "../machine/trap.js";
import { warningsFor } from "../prefix/unread.js";
import type { Decoded } from "../spec/codec.js";
import { XLEN } from "../spec/model.js";
import { CIA } from "../spec/registers.js";
import { DiagnosticError, fail, type Diagnostic } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { hex, hexDigits } from "../text/numbers.js";
import { fetchInstruction, step, type Step } from "./step.js";

/** One instruction of a run, for a trace. */
export interface Executed extends Step {
  readonly address: bigint;
  /** Empty if it has no encoding. */
  readonly words: readonly number[];
  readonly decoded: Decoded;
}

export interface RunOptions {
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
  const { program, host, observer, onStep, onWarning } = options;
  const placed = new Map(program?.instructions.map((each) => [each.address, each]));
  const control: Control = { elements: options.elements ?? Infinity };
  const warnOnce = warningsFor(machine.spec, onWarning);
  for (let steps = 0; ; steps++) {
    const address = machine.pc;
    const fetched = fetchInstruction(machine, address);
    const isBlank = fetched.words[0] === 0;
    const isOutside = program && (address < program.start || address >= program.end);
    if (
      steps === options.steps ||
      control.elements <= 0 ||
      (isOutside && (isBlank || !options.mayLeave))
    )
      return { steps, trap: undefined };
    const source = placed.get(address);
    if (program && options.steps === undefined && steps === LIMITS.steps) {
      fail(
        "endless-loop",
        `the program was still running after ${LIMITS.steps} instructions, at ${hex(address)}`,
        source?.span,
        "--max-steps sets another limit",
      );
    }
    const { words, decoded } =
      source && !source.words && isBlank ? { words: [], decoded: source.decoded } : fetched;
    if (!decoded) {
      const spelt = words.map((word) => hexDigits(BigInt(word), 32)).join(" ");
      return {
        steps,
        trap: new Trap(ILLEGAL_INSTRUCTION, `no instruction is encoded as ${spelt}`),
      };
    }
    control.onPageCode = decoded.under && warnOnce(decoded);
    let done;
    try {
      done = step(machine, decoded, observer, control);
    } catch (thrown) {
      throw source && thrown instanceof DiagnosticError
        ? within(thrown, `while running ${decoded.instruction.name} at`, source.span)
        : thrown;
    }
    onStep?.({ ...done, address, words, decoded });
    if (done.isInterrupted) return { steps, trap: undefined };
    if (!done.trap) continue;
    const served = host?.(done.trap, machine);
    if (!served) return { steps, trap: done.trap };
    if (served === "exit") return { steps: steps + 1, trap: undefined };
    machine.write(CIA.slot, { value: address + 4n, marks: 0n }, ones(XLEN));
  }
}

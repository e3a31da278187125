// A whole run, kept so that the state before any of its instructions can be had again.
import type { Program } from "../asm/assemble.js";
import type { Machine } from "../machine/machine.js";
import { STORAGE } from "../machine/trap.js";
import { LinuxHost } from "../run/linux.js";
import { run, type Executed, type Outcome, type RunOptions } from "../run/run.js";
import { attempt, type Diagnostic } from "../text/diagnostic.js";
import { count, hex } from "../text/numbers.js";
import type { Ending } from "./view.js";
import { MOST_STATEMENTS, Watch } from "./watch.js";

const MOST_INSTRUCTIONS = 10_000;
/** Statements between two kept states, which bounds the cost of a step back. */
const KEEP_EVERY = 20_000;
const MOST_OUTPUT = 10_000;

class CutOff extends Error {}

/** Goes on from a machine's state for some instructions, and drops what they print. */
export function resume(
  machine: Machine,
  program: Program,
  options: Pick<RunOptions, "steps" | "observer">,
): Outcome {
  const host = new LinuxHost(() => undefined).serve;
  return run(machine, { ...options, program, host, engine: "reference" });
}

export class History {
  readonly start: Machine;
  readonly program: Program;
  /** Of each instruction that began, in order. */
  readonly addresses: bigint[] = [];
  /** The error that ended the run, if one did, and any warnings. */
  readonly diagnostics: Diagnostic[] = [];
  readonly ending: Ending;
  readonly #kept = new Map<number, Machine>();
  #output = "";

  /** `start` holds the program, and is not changed. */
  constructor(start: Machine, program: Program) {
    this.start = start;
    this.program = program;
    this.#kept.set(0, start);
    this.ending = { ...this.#record(), count: this.addresses.length, output: this.#output };
  }

  /** A new machine in the state in which an instruction began. */
  before(index: number): Machine {
    const [from, kept] = [...this.#kept].findLast(([at]) => at <= index) ?? [0, this.start];
    const machine = kept.copy();
    resume(machine, this.program, { steps: index - from });
    return machine;
  }

  #record(): Pick<Ending, "kind" | "text"> {
    const machine = this.start.copy();
    const decoder = new TextDecoder();
    const host = new LinuxHost((_descriptor, bytes) => {
      this.#output = (this.#output + decoder.decode(bytes, { stream: true })).slice(-MOST_OUTPUT);
    });
    const watch = new Watch();
    let keptAt = 0;
    let accessed: string | undefined;
    const access = (address: bigint, size: number): void => {
      accessed = `${count(size, "byte")} at ${hex(address)}`;
    };
    const onStep = ({ address, trap }: Executed): void => {
      const done = this.addresses.push(address);
      const statements = watch.renew();
      // The host has yet to serve a trap, so this is no state to stop in or to keep.
      if (trap) return;
      if (done >= MOST_INSTRUCTIONS || statements >= MOST_STATEMENTS) throw new CutOff();
      if (statements - keptAt < KEEP_EVERY) return;
      this.#kept.set(done, machine.copy());
      keptAt = statements;
    };
    const ran = (): string => count(this.addresses.length, "instruction");
    try {
      const outcome = attempt(this.diagnostics, () =>
        run(machine, {
          program: this.program,
          host: host.serve,
          observer: { ...watch.observer, access },
          onStep,
          onWarning: (warning) => this.diagnostics.push(warning),
        }),
      );
      if (!outcome) {
        this.addresses.push(machine.pc);
        const cause = this.diagnostics.find(({ severity }) => severity === "error")?.message;
        return { kind: "error", text: `Instruction ${this.addresses.length} failed: ${cause}` };
      }
      if (outcome.trap) {
        const { trap } = outcome.trap;
        const where = trap === STORAGE && accessed && `an access to ${accessed}`;
        const reason = [outcome.trap.reason, where].filter(Boolean).join(", ");
        return {
          kind: "trap",
          text: `Trap at ${hex(machine.pc)}: ${trap}${reason ? ` (${reason})` : ""}`,
        };
      }
      if (host.status === undefined && machine.pc !== this.program.end)
        return {
          kind: "left",
          text: `Jumped out of the program, to ${hex(machine.pc)}, after ${ran()}`,
        };
      const status = host.status === undefined ? "" : `, with exit status ${host.status}`;
      return { kind: "ended", text: `Ended after ${ran()}${status}` };
    } catch (thrown) {
      if (!(thrown instanceof CutOff)) throw thrown;
      return { kind: "unfinished", text: `Stopped after ${ran()}. msb0 run goes further.` };
    }
  }
}

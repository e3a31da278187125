// The machine that a testbench keeps beside its core, one step at a time.
import type { Program } from "../asm/assemble.js";
import type { Marked } from "../bits/bits.js";
import type { Machine } from "../machine/machine.js";
import { after } from "../machine/memory.js";
import { Overlay, type MemoryWrite } from "../machine/overlay.js";
import { Trap } from "../machine/trap.js";
import { BoardMachine } from "../run/board/board-machine.js";
import { LinuxHost } from "../run/linux.js";
import { isReadable } from "../run/process.js";
import { Recorder, type Retired } from "../run/retired.js";
import { Runner, type Taken } from "../run/run.js";
import { hexBytes, numberFrom, readKey, type State } from "../run/state.js";
import type { Decoded } from "../spec/codec.js";
import type { Spec } from "../spec/model.js";
import { CIA, stateKeys } from "../spec/registers.js";
import { fetchInstruction } from "../step/step.js";
import { fail, type Diagnostic } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { hex } from "../text/numbers.js";
import { suggest } from "../text/suggest.js";
import type { Changes, CheckedState } from "./changes.js";

export interface ModelOptions {
  /** The core says when it takes a timer's interrupt, and what the time is. */
  readonly hasExternalTime?: boolean | undefined;
  readonly onWarning?: (warning: Diagnostic) => void;
}

/** One step, with what is needed to judge it. */
export interface Done extends Taken {
  readonly decoded?: Decoded;
  readonly line: Retired;
  /** What the memory that it stored to held before, in the order of the stores. */
  readonly overwritten: readonly MemoryWrite[];
}

/** What a program has printed since it was last asked, and how it has ended, if it has. */
export interface Progress {
  console?: string;
  exit?: number;
  /** The trap that no handler takes. */
  trap?: string;
  reason?: string;
}

export class Model {
  readonly machine: Machine;
  readonly #board: BoardMachine | undefined;
  readonly #runner: Runner;
  readonly #recorder: Recorder;
  readonly #host: LinuxHost;
  readonly #decoder = new TextDecoder();
  #printed = "";
  #done: Done[] = [];
  #overwritten: MemoryWrite[] = [];
  #trap: Trap | undefined;

  constructor(machine: Machine, program: Program | undefined, options: ModelOptions = {}) {
    const print = (bytes: Uint8Array): void =>
      void (this.#printed += this.#decoder.decode(bytes, { stream: true }));
    const record = (step: Taken): void => this.#record(step);
    this.machine = machine;
    this.#board = machine instanceof BoardMachine ? machine : undefined;
    if (this.#board) this.#board.onConsole = (byte) => print(Uint8Array.of(byte));
    this.#host = new LinuxHost((_descriptor, bytes) => print(bytes));
    this.#recorder = new Recorder(machine.spec);
    this.#runner = new Runner(machine, {
      ...options,
      program,
      mayLeave: true,
      isLockStep: true,
      // A core with no program of ours has no Linux beneath it either.
      host: program || machine.memory.faults.length > 0 ? this.#host.serve : undefined,
      observer: {
        ...this.#recorder.observer,
        access: (address, size, isStore) => {
          if (!isStore) return;
          this.#overwritten.push({ address, size, contents: machine.memory.load(address, size) });
        },
      },
      onStep: record,
      onInterrupt: record,
    });
  }

  /** Setting `pc` lets a program that has ended go on. */
  set({ writes, runs }: CheckedState): void {
    for (const { address, bytes } of runs) this.#requireMemory(address, bytes.length);
    this.#runner.interrupts?.clock.synchronise();
    writes.commit(this.machine);
    for (const { address, bytes } of runs) this.machine.memory.setBytes(address, bytes);
    this.#board?.settle();
    if (!writes.registers.has(CIA.slot)) return;
    this.#runner.interrupts?.restart();
    this.#trap = this.#host.status = undefined;
  }

  /** Takes a core's values for the bits that are undefined, which are then defined. */
  adopt({ registers, stores }: Changes): void {
    const { machine } = this;
    for (const [slot, { contents, mask }] of registers) {
      const { marks } = machine.read(slot);
      machine.write(slot, contents, slot === CIA.slot && marks !== 0n ? mask : marks & mask);
    }
    for (const { address, size, contents } of stores) {
      const { value, marks } = machine.memory.load(address, size);
      if (marks === 0n) continue;
      const adopted = (value & ~marks) | (contents.value & marks);
      machine.memory.save(address, size, { value: adopted, marks: 0n });
    }
  }

  /** Each key is a register's, or `mem[ADDRESS,SIZE]`. */
  get(names: readonly string[]): { state: State; ignore?: State } {
    this.#runner.interrupts?.clock.flush();
    const [state, ignore]: [State, State] = [{}, {}];
    const keys = stateKeys(this.machine.spec);
    for (const name of names) {
      const key = keys.get(name.toLowerCase());
      if (key) {
        const { value, marks } = readKey(this.machine, key);
        state[key.key] = hex(value);
        if (marks !== 0n) ignore[key.key] = hex(marks);
        continue;
      }
      const [address, size] = memoryNamed(this.machine.spec, name);
      const { value, marks } = this.#memoryAt(address, size);
      (state.mem ??= {})[hex(address)] = hexBytes(value, size);
      if (marks !== 0n) (ignore.mem ??= {})[hex(address)] = hexBytes(marks, size);
    }
    return Object.keys(ignore).length > 0 ? { state, ignore } : { state };
  }

  /** Runs some steps. While they run, loads from devices give the bytes in `loads`. */
  step(count: number, elements?: number, loads: readonly MemoryWrite[] = []): void {
    if (this.#host.status !== undefined) return;
    for (const { address, size, contents } of loads)
      for (let at = 0; at < size; at++)
        this.#board?.given.set(
          after(address, at),
          Number((contents.value >> BigInt(8 * at)) & 0xffn),
        );
    try {
      const { trap } = this.#runner.run(count, elements);
      this.#trap = trap && this.#host.explain(trap);
    } finally {
      this.#board?.given.clear();
    }
    if (!this.#trap || this.#board) return;
    // With no board, words that are no instruction end the run before it has a step to show.
    const { pc } = this.machine;
    const { words, decoded } = fetchInstruction(this.machine, pc);
    if (decoded || this.#done.at(-1)?.address === pc) return;
    this.#record({ address: pc, words, writes: new Overlay(this.machine), trap: this.#trap });
  }

  /** Takes an interrupt before the next instruction. If the board refuses, nothing changes and it says why. */
  interrupt(name: string): string | undefined {
    const { interrupts } = this.#runner;
    if (!interrupts) return "only a board has interrupts";
    if (interrupts.hasEnded) return "the program has ended";
    const [address, trap] = [this.machine.pc, new Trap(name)];
    const writes = interrupts.tryToTake(trap);
    if (writes instanceof Trap) return writes.reason ?? "the board has no such interrupt";
    this.#record({ address, words: [], writes, trap });
    return undefined;
  }

  /** Takes any interrupt that the model itself has waiting, such as the one after a traced instruction. */
  takePending(): void {
    this.#runner.takePending();
  }

  /** The steps since this was last called. */
  collect(): Done[] {
    const done = this.#done;
    this.#done = [];
    return done;
  }

  progress(): Progress {
    const progress: Progress = {};
    const trap = this.#runner.interrupts?.failure?.trap ?? this.#trap;
    const status = this.#host.status ?? this.#board?.status;
    if (this.#printed !== "") progress.console = this.#printed;
    if (trap) progress.trap = trap.trap;
    if (trap?.reason) progress.reason = trap.reason;
    if (status !== undefined || (!trap && this.#runner.hasLeft)) progress.exit = status ?? 0;
    this.#printed = "";
    return progress;
  }

  isMemory(address: bigint, size: number): boolean {
    return !this.#board || isReadable(this.machine, address, BigInt(size));
  }

  #record(step: Taken): void {
    this.#done.push({ ...step, line: this.#recorder.finish(step), overwritten: this.#overwritten });
    this.#overwritten = [];
  }

  #requireMemory(address: bigint, size: number): void {
    if (this.isMemory(address, size)) return;
    const hint = 'a step takes what a device gives under "loads"';
    fail("invalid-state", `the board has no memory at ${hex(address)}`, undefined, hint);
  }

  #memoryAt(address: bigint, size: number): Marked {
    this.#requireMemory(address, size);
    return this.machine.memory.load(address, size);
  }
}

function memoryNamed(spec: Spec, name: string): [address: bigint, size: number] {
  const [, address, size = "1"] = /^mem\[([^,]+)(?:,(.+))?\]$/i.exec(name) ?? [];
  if (address === undefined) {
    const hint = suggest(name, stateKeys(spec).keys()) ?? "memory is named as in mem[0x2000,8]";
    fail("invalid-state", `${name} is not part of the state`, undefined, hint);
  }
  const bytes = numberFrom(size, "a size", spec.widths.xlen, () => undefined);
  if (bytes < 1n || bytes > LIMITS.width / 8)
    fail("limit", `one key gives from 1 to ${LIMITS.width / 8} bytes`);
  return [numberFrom(address, "an address", spec.widths.xlen, () => undefined), Number(bytes)];
}

// What a board adds to a run: time passes, traps become interrupts, and the program may end it.
import { ones } from "../../bits/bits.js";
import type { Control, Observer } from "../../interp/frame.js";
import { integer, truth, vector } from "../../interp/known/values.js";
import { list, table, text, type Value } from "../../interp/value.js";
import { Overlay } from "../../machine/overlay.js";
import { Trap } from "../../machine/trap.js";
import type { Decoded } from "../../spec/codec.js";
import { CIA, NIA } from "../../spec/registers.js";
import { step, type Step } from "../../step/step.js";
import type { Diagnostic } from "../../text/diagnostic.js";
import { hex } from "../../text/numbers.js";
import { HALT, type BoardMachine } from "./board-machine.js";
import { Clock } from "./clock.js";
import { callHook } from "../hooks.js";

/** Compiled code runs for no longer than this at once, so that a loop that does nothing is seen. */
const MOST_FUEL = 2 ** 22;
const MOST_ELEMENTS = 2 ** 30;

/** The instruction that has just run or trapped. */
interface Latest {
  readonly address: bigint;
  readonly words: readonly number[];
  readonly decoded?: Decoded | undefined;
  hasJumped?: boolean;
  hasLoaded?: boolean;
  hasStored?: boolean;
  dataAddress?: bigint;
}

export interface BoardOptions {
  /** A core keeps the time and says when it takes an interrupt, so the model's time is undefined. */
  readonly hasExternalTime?: boolean;
  /** The run goes on through a loop that nothing can end, as a core would. */
  readonly isLockStep?: boolean;
  readonly onWarning?: (warning: Diagnostic) => void;
}

export class Interrupts {
  readonly clock: Clock;
  /** Hears what the board's pseudocode says, as well as all that the run's own observer does. */
  readonly observer: Observer;
  /** Why the run cannot go on, and where. */
  failure: { readonly trap: Trap; readonly address: bigint } | undefined;
  readonly #machine: BoardMachine;
  readonly #options: BoardOptions;
  #latest: Latest | undefined;
  /** The first of the interrupts since an instruction last finished. */
  #unhandled:
    { readonly trap: Trap; readonly address: bigint; readonly vector: bigint } | undefined;
  #owesLook = false;

  constructor(machine: BoardMachine, observer: Observer | undefined, options: BoardOptions) {
    this.#machine = machine;
    this.#options = options;
    this.clock = new Clock(machine, options.hasExternalTime ?? false);
    this.observer = {
      ...observer,
      synchronise: () => this.clock.synchronise(),
      access: (address, size, isStore) => {
        observer?.access?.(address, size, isStore);
        if (this.clock.isWatchful) this.#watch(address, size, isStore);
      },
    };
    machine.settle();
  }

  get hasEnded(): boolean {
    return this.failure !== undefined || this.#machine.status !== undefined;
  }

  restart(): void {
    this.failure = this.#unhandled = this.#machine.status = this.#machine.fault = undefined;
  }

  /** How many instructions may now run as compiled code. */
  get fuel(): number {
    return this.clock.isWatchful || this.#owesLook ? 0 : Math.min(this.clock.left, MOST_FUEL);
  }

  ranCompiled(steps: number): void {
    this.clock.tick(steps);
    this.#owesLook = steps === MOST_FUEL;
    this.#latest = this.#unhandled = undefined;
  }

  /** The interrupt that is to be taken before the next instruction. */
  pending(): Trap | undefined {
    const { clock } = this;
    if (clock.left > 0 && !clock.isWatchful) return undefined;
    clock.synchronise();
    const name = callHook(this.#machine, this.#machine, "pending", [this.#event()]);
    if (name.kind === "text" && name.text !== "") return new Trap(name.text);
    clock.plan();
    this.#latest = undefined;
    return undefined;
  }

  /** Runs one instruction, and stops a vector at the element before which an interrupt is due. */
  step(words: readonly number[], decoded: Decoded, control: Control): Step {
    const machine = this.#machine;
    const latest: Latest = { address: machine.pc, words, decoded };
    const [asked, allowed] = [control.elements, Math.min(this.clock.left, MOST_ELEMENTS)];
    const given = Math.min(asked, allowed);
    [this.#latest, this.#owesLook, control.elements] = [latest, false, given];
    const done = step(machine, decoded, this.observer, control);
    const used = given - Math.max(control.elements, 0);
    control.elements = asked - used;
    this.clock.tick(Math.max(used, 1));
    if (machine.fault) this.failure = { trap: machine.fault, address: latest.address };
    if (done.isInterrupted) this.#latest = undefined;
    if (done.trap || done.isInterrupted) return done;
    latest.hasJumped = done.writes.registers.has(NIA.slot);
    if (machine.pc === latest.address && isIdle(done)) this.#endIfStuck();
    else this.#unhandled = undefined;
    return done;
  }

  /** Notes that the words at `pc` are no instruction. */
  reject(words: readonly number[]): void {
    this.#latest = { address: this.#machine.pc, words };
    this.clock.tick(1);
  }

  /** Enters an interrupt, and gives what that wrote. If the board has none for the trap, the run ends. */
  take(trap: Trap): Overlay {
    const address = this.#machine.pc;
    const writes = this.tryToTake(trap);
    if (writes instanceof Trap) {
      if (writes.trap === HALT) this.#machine.status = 0;
      else this.failure = { trap: writes.trap === trap.trap ? trap : writes, address };
      return new Overlay(this.#machine);
    }
    const isAgain = this.#unhandled !== undefined && this.#machine.pc === address;
    this.#unhandled ??= { trap, address, vector: this.#machine.pc };
    if (isAgain && !this.#options.isLockStep) this.#failUnhandled();
    return writes;
  }

  /** The same, but it gives the trap with which the board refuses, and has then changed nothing. */
  tryToTake(trap: Trap): Overlay | Trap {
    const machine = this.#machine;
    this.clock.synchronise();
    const writes = new Overlay(machine);
    try {
      callHook(machine, writes, "interrupt", [this.#event(trap)], this.observer);
    } catch (thrown) {
      if (thrown instanceof Trap) return thrown;
      throw thrown;
    }
    if (!writes.registers.has(NIA.slot)) return trap;
    writes.commit();
    const { marks } = machine.read(CIA.slot);
    machine.write(CIA.slot, { ...machine.read(NIA.slot), marks }, ones(machine.spec.widths.xlen));
    this.#latest = undefined;
    return writes;
  }

  #watch(address: bigint, size: number, isStore: boolean): void {
    const machine = this.#machine;
    if (this.#latest) {
      this.#latest[isStore ? "hasStored" : "hasLoaded"] = true;
      this.#latest.dataAddress ??= address;
    }
    callHook(machine, machine, "access", [this.#address(address), integer(size), truth(isStore)]);
  }

  #endIfStuck(): void {
    const machine = this.#machine;
    if (this.#options.isLockStep || this.clock.left !== Infinity) return;
    if (this.clock.isWatchful && this.#wouldInterrupt()) return;
    if (this.#unhandled) return this.#failUnhandled();
    machine.status = 0;
    this.#options.onWarning?.({
      severity: "note",
      code: "endless-loop",
      message: `the program waits for ever at ${hex(machine.pc)}, so the run ends`,
    });
  }

  #wouldInterrupt(): boolean {
    const name = callHook(this.#machine, new Overlay(this.#machine), "pending", [this.#event()]);
    return name.kind === "text" && name.text !== "";
  }

  #failUnhandled(): void {
    if (!this.#unhandled) return;
    const { trap, address, vector } = this.#unhandled;
    const reason = [trap.reason, `there is no handler at ${hex(vector)}`];
    this.failure = { trap: new Trap(trap.trap, reason.filter(Boolean).join("; ")), address };
  }

  #address(value: bigint): Value {
    return vector(this.#machine.spec.widths.xlen, { value, marks: 0n });
  }

  /** The record that the hooks `pending` and `interrupt` are given. */
  #event(trap?: Trap): Value {
    const { word } = this.#machine.spec.widths;
    const latest = this.#latest ?? { address: this.#machine.pc, words: [] };
    const words = latest.words.map((each) => vector(word, { value: BigInt(each), marks: 0n }));
    return table([
      ["trap", text(trap?.trap ?? "")],
      ...(trap?.detail === undefined ? [] : [["detail", this.#address(trap.detail)] as const]),
      ["address", this.#address(latest.address)],
      ["words", list(words)],
      ["name", text(latest.decoded?.instruction.name ?? "")],
      ["prefix", text(latest.decoded?.under?.prefix.name ?? "")],
      ["jumped", truth(latest.hasJumped ?? false)],
      ["loaded", truth(latest.hasLoaded ?? false)],
      ["stored", truth(latest.hasStored ?? false)],
      ["data_address", this.#address(latest.dataAddress ?? 0n)],
      ["has_clock", truth(!this.clock.isExternal)],
    ]);
  }
}

function isIdle({ writes }: Step): boolean {
  return writes.stores.length === 0 && writes.registers.size === 1;
}

// A board's time: one tick for each instruction, or for each element of a vector. Ticks are counted
// here, and the board's pseudocode hears of them only when it could tell.
import { ones } from "../../bits/bits.js";
import { vector } from "../../interp/known/values.js";
import { isNumeric, type Value } from "../../interp/value.js";
import type { Machine } from "../../machine/machine.js";
import { callHook } from "../hooks.js";

const numberIn = (value: Value): number => (isNumeric(value) ? Number(value.value) : 0);

export class Clock {
  /** Whether time passes as in some core, so that the model cannot know it. */
  readonly isExternal: boolean;
  /** Whether the board must see every instruction. */
  isWatchful = false;
  readonly #machine: Machine;
  /** Ticks that the board has not heard of. */
  #owed = 0;
  /** How many it can be owed before an interrupt is due. */
  #quiet = 0;

  constructor(machine: Machine, isExternal: boolean) {
    this.#machine = machine;
    this.isExternal = isExternal;
  }

  /** The ticks left before the board must be asked for an interrupt. */
  get left(): number {
    return this.#quiet - this.#owed;
  }

  tick(ticks: number): void {
    this.#owed += ticks;
  }

  /** Brings the board's registers up to date. */
  flush(): void {
    if (this.#owed === 0) return;
    const { xlen } = this.#machine.spec.widths;
    const ticks = vector(xlen, {
      value: BigInt(this.#owed),
      marks: this.isExternal ? ones(xlen) : 0n,
    });
    this.#quiet -= this.#owed;
    this.#owed = 0;
    callHook(this.#machine, this.#machine, "elapse", [ticks]);
  }

  /** The same, before something that may change when the next interrupt is due. */
  synchronise(): void {
    this.flush();
    this.#quiet = 0;
  }

  /** Asks the board how long it can be left alone. */
  plan(): void {
    const machine = this.#machine;
    const quiet = this.isExternal ? 0 : numberIn(callHook(machine, machine, "quiet"));
    this.#quiet = quiet > 0 ? quiet : Infinity;
    this.isWatchful = numberIn(callHook(machine, machine, "watchful")) !== 0;
  }
}

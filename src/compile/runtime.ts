import { bitLength } from "../bits/bits.js";
import { NIA } from "../spec/registers.js";
import type { Emitted } from "./emit.js";
import type { Accesses } from "./memory-port.js";
import { pair, signedPair, wordAt, wordOf } from "./registers.js";

/** Runs one instruction at an address, and gives 1, or changes nothing and gives 0. */
export type Unit = (low: number, high: number, ...inputs: number[]) => number;

/** Where a unit leaves the next address. */
export const NEXT = wordAt(NIA.slot, "value", 0);

/** Turns generated text into functions that work on one machine. */
export class Runtime {
  readonly #names: Record<string, unknown>;
  readonly #units = new WeakMap<Emitted, Unit>();

  constructor(words: Int32Array, accesses: Accesses) {
    this.#names = { R: words, ...accesses, pair, signedPair, wordOf, bitLength };
  }

  /** The value of a function expression, which may also call `f0`, `f1` and so on. */
  link(text: string, callees: readonly Unit[] = []): unknown {
    const names = [...Object.keys(this.#names), ...callees.map((_, at) => `f${at}`)];
    const body = `"use strict";const [${names.join()}]=values;return(${text})`;
    // oxlint-disable-next-line typescript/no-implied-eval -- this is the compiler's output
    const make = new Function("values", body) as (values: readonly unknown[]) => unknown;
    return make([...Object.values(this.#names), ...callees]);
  }

  unit(code: Emitted, inputs = 0): Unit {
    const parameters = ["low", "high", ...Array.from({ length: inputs }, (_, at) => `p${at}`)];
    const finish = `R[${NEXT}]=nextLow;R[${NEXT + 1}]=nextHigh;return 1`;
    const unit =
      this.#units.get(code) ??
      (this.link(
        `function unit(${parameters.join()}){let nextLow=0,nextHigh=0;run:{\n${code.text}\n${finish}}return 0}`,
      ) as Unit);
    this.#units.set(code, unit);
    return unit;
  }
}

import { bitLength } from "../bits/bits.js";
import type { Emitted } from "./emit.js";
import type { Accesses } from "./memory-port.js";
import { pair, signedPair, wordOf } from "./registers.js";

/** Runs one instruction at an address, and gives 1, or changes nothing and gives 0. */
export type Unit = (low: number, high: number, ...inputs: number[]) => number;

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
    const unit = this.#units.get(code) ?? (this.link(unitText(code, inputs)) as Unit);
    this.#units.set(code, unit);
    return unit;
  }
}

function unitText({ shared, stages }: Emitted, inputs: number): string {
  const parameters = ["low", "high", ...Array.from({ length: inputs }, (_, at) => `p${at}`)].join();
  // Each stage ends by calling the next.
  const functions = stages.map((stage, at) => {
    const finish = at + 1 < stages.length ? `stage${at + 1}(${parameters})` : "1";
    return `function stage${at}(${parameters}){run:{\n${stage}\nreturn ${finish}}return 0}`;
  });
  return `(()=>{${shared}${functions.join("\n")};return stage0})()`;
}

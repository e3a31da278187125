import { memoise } from "../text/memoise.js";
import { unitOf, wordAt } from "./layout.js";
import type { Variant } from "./plans.js";
import { compileModule, type Compiled, type Runtime } from "./runtime.js";
import { Body, moduleOf, OP } from "./wasm.js";
import { unitFrom } from "./write.js";

/** Beyond this many states, a prefixed instruction is interpreted in new ones. */
const MOST_VARIANTS = 160;

const OTHERWISE = { ...unitOf(0), name: "otherwise" };

let nothing: object | undefined;

/** A unit that runs the variant if the registers are as it needs, and if not tries another. */
const moduleFor = memoise(({ pins, code }: Variant): object => {
  const guard = (body: Body): void => {
    for (const [slot, value] of pins) {
      body.i32(0).access(OP.load, wordAt(slot)).constant(value).op(OP.unequal).open(OP.if);
      body.call(OTHERWISE).op(OP.return).end();
    }
    if (!code) body.i32(0).op(OP.return);
  };
  return compileModule(moduleOf({ run: unitFrom(code?.statements ?? [], 0, guard) }));
});

/** The code of one prefixed instruction for each length, step and so on that it has met. */
export class Variants {
  /** Where the table of functions has the unit that picks among them. */
  readonly place: number;
  readonly #runtime: Runtime;
  readonly #none: Compiled;
  #latest: Compiled;
  #all: Variant[] = [];
  #misses = 0;

  constructor(runtime: Runtime) {
    nothing ??= compileModule(moduleOf({ run: new Body(unitOf(0)).i32(0) }));
    this.#runtime = runtime;
    this.#latest = this.#none = runtime.link(nothing);
    this.place = runtime.reserve();
    runtime.list(this.#none, this.place);
  }

  /** Counts a state that has no code, and says whether it is time to make some. */
  isDue(threshold: number): boolean {
    const { view } = this.#runtime;
    const suits = ({ pins }: Variant): boolean =>
      [...pins].every(([slot, value]) => view.getBigUint64(wordAt(slot), true) === value);
    return (
      this.#all.length < MOST_VARIANTS && !this.#all.some(suits) && ++this.#misses >= threshold
    );
  }

  add(variant: Variant): void {
    this.#misses = 0;
    this.#all.push(variant);
    this.#latest = this.#runtime.link(moduleFor(variant), { otherwise: this.#latest });
    this.#runtime.list(this.#latest, this.place);
  }

  /** Drops the code that stops short of a page's. */
  allowPageCode(): void {
    const kept = this.#all.filter(({ avoidsPageCode }) => !avoidsPageCode);
    if (kept.length === this.#all.length) return;
    [this.#all, this.#latest] = [[], this.#none];
    this.#runtime.list(this.#none, this.place);
    for (const variant of kept) this.add(variant);
  }
}

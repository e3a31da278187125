// Picks the compiled code to run. That code handles only instructions that finish normally. Before
// any other, it stops with nothing changed, and the interpreter takes over.
import type { Machine } from "../machine/machine.js";
import type { Overlay } from "../machine/overlay.js";
import type { Decoded } from "../spec/codec.js";
import { CIA } from "../spec/registers.js";
import { Engine, type Source } from "./engine.js";
import { Forgetting, MarksNeeded } from "./forgetting.js";
import { withinLimits } from "./plans.js";
import { canCompile } from "./runtime.js";
import type { Stepper } from "./stepper.js";
import { Visits } from "./visits.js";

/** How often an instruction is met before it is compiled for its own operands. */
const HOT = 24;
/** A loop over elements is slow to interpret, so compiling it pays sooner. */
const HOT_PREFIXED = 8;

export interface CompilerOptions {
  /** Treats even what runs once as hot. */
  readonly isEager: boolean;
  /** Lets it drop undefined bits between instructions, and throw `MarksNeeded` if they may matter. */
  readonly mayForget: boolean;
  /** Runs what is not hot. */
  readonly stepper: Stepper | undefined;
}

export class Compiler {
  readonly #machine: Machine;
  readonly #source: Source;
  readonly #options: CompilerOptions;
  readonly #visits = new Visits();
  #forgetting: Forgetting | undefined;
  #engine: Engine | undefined;
  /** Failing to get a linear memory is slow, so it is tried once. */
  #hasRoom = true;

  constructor(machine: Machine, source: Source, options: CompilerOptions) {
    this.#machine = machine;
    this.#source = source;
    this.#options = options;
    this.#forgetting = options.mayForget ? new Forgetting(machine.spec) : undefined;
  }

  /**
   * Runs at most `fuel` instructions, and gives how many. If none, interpret the next. `ahead` is
   * how many words from here on are known to lie in the program.
   */
  run(decoded: Decoded, fuel: number, ahead: number): number {
    const { instruction, under } = decoded;
    const { isEager, stepper } = this.#options;
    const { value: address, marks } = this.#machine.read(CIA.slot);
    if (marks !== 0n) return 0;
    const count = this.#visits.add(address);
    const threshold = isEager ? 1 : under ? HOT_PREFIXED : HOT;
    const isHot = count >= threshold || this.#engine?.hasEntry(address) === true;
    if (this.#forgetting?.hasForgotten && (isHot || under || this.#forgetting.misses(instruction)))
      throw new MarksNeeded();
    const hot = isHot ? this.#runHot(address, decoded, fuel, count > threshold ? threshold : 1) : 0;
    if (hot > 0 || under || !stepper) return hot;
    const most = Math.min(fuel, isHot ? 1 : ahead);
    return stepper.run(
      this.#machine,
      instruction,
      count === 1,
      most,
      this.#visits,
      this.#forgetting,
    );
  }

  /** Hears what the interpreter has written. */
  follow(writes: Overlay): void {
    this.#forgetting?.clear(writes, this.#machine);
  }

  #runHot(address: bigint, decoded: Decoded, fuel: number, patience: number): number {
    // Hot code keeps undefined bits at little cost.
    this.#forgetting = undefined;
    if (!this.#engine?.isAttached && this.#hasRoom && canCompile()) {
      this.#engine = withinLimits(() => new Engine(this.#machine, this.#source, this.#visits));
      this.#hasRoom = this.#engine !== undefined;
    }
    return this.#engine?.run(address, decoded, fuel, patience) ?? 0;
  }
}

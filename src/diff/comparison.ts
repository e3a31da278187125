import { Values } from "../search/states.js";
import type { Solver } from "../solver/solver.js";
import type { Spec } from "../spec/model.js";
import type { Snippet, Span } from "../text/source.js";
import { Changes } from "./changes.js";
import type { Settings } from "./ladder.js";
import { both, otherThan, SIDES, type Pair, type SideName } from "../text/pair.js";
import { aligned, type Side } from "./side.js";

export interface DiffOptions {
  /** Mnemonics, functions or blocks. Nothing else is compared. */
  readonly only?: readonly string[];
  readonly seed?: number;
  /** Without one, only identical code and small input spaces are proved. */
  readonly solver?: Solver;
  /** The solver's time for each definition. */
  readonly milliseconds?: number;
  /** Hears of each comparison as it starts. `total` may grow. */
  readonly onProgress?: (name: string, done: number, total: number) => void;
}

export const SOLVER_SECONDS = 30;

/** What every part of one comparison shares. */
export class Comparison {
  readonly sides: Pair<Side>;
  readonly specs: Pair<Spec>;
  readonly changes: Changes;
  readonly settings: Settings;
  readonly isAgainstBundled: boolean;
  readonly #options: DiffOptions;
  readonly #sources: Pair<ReadonlySet<Span["source"]>>;
  readonly #progress = { done: 0, total: 0 };

  constructor(sides: Pair<Side>, options: DiffOptions) {
    const { seed = 0, solver, milliseconds = 1000 * SOLVER_SECONDS } = options;
    this.sides = sides;
    this.specs = aligned(both((side) => sides[side].spec));
    this.changes = new Changes(this.specs);
    const values = both((side) => new Values(this.specs[side], seed));
    this.settings = { seed, solver, milliseconds, values };
    this.isAgainstBundled = SIDES.some((side) => sides[side].isBundled);
    this.#options = options;
    this.#sources = both((side) => new Set(sides[side].files.values()));
  }

  get isNarrowed(): boolean {
    return this.#options.only !== undefined;
  }

  /** Whether `only` names any of these. */
  isNamed(...names: readonly string[]): boolean {
    const wanted = this.#options.only?.map((name) => name.toLowerCase()) ?? [];
    return names.some((name) => wanted.includes(name.toLowerCase()));
  }

  isWanted(...names: readonly string[]): boolean {
    return !this.isNarrowed || this.isNamed(...names);
  }

  /** Whether some text stands in a side's own files. */
  owns(side: SideName, spans: readonly (Span | undefined)[]): boolean {
    return spans.some((span) => span && this.#sources[side].has(span.source));
  }

  /**
   * The side that lacks a definition, given where each has its code. Between two sets of files, what
   * lies beneath them does not stand in for a definition that only one has.
   */
  lacking(code: Pair<readonly Snippet[]>): SideName | undefined {
    const isOwn = both((side) =>
      this.owns(
        side,
        code[side].map(({ span }) => span),
      ),
    );
    return SIDES.find(
      (side) =>
        code[side].length === 0 ||
        (!this.isAgainstBundled && !isOwn[side] && isOwn[otherThan(side)]),
    );
  }

  /** Whether it is only the bundled set that has something, which is then of no interest. */
  isOnlyBundled(lacking: SideName | undefined): boolean {
    return lacking !== undefined && this.sides[otherThan(lacking)].isBundled === true;
  }

  expect(count: number): void {
    this.#progress.total += count;
  }

  begin(name: string): void {
    const { done, total } = this.#progress;
    this.#options.onProgress?.(name, done, Math.max(total, done + 1));
    this.#progress.done++;
  }
}

export function absence(lacking: SideName): { verdict: "added" | "removed" } {
  return { verdict: lacking === "old" ? "added" : "removed" };
}

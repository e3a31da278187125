import { Values } from "../search/states.js";
import type { Solver } from "../solver/solver.js";
import type { Spec } from "../spec/model.js";
import { memoise } from "../text/memoise.js";
import { snippetText, type Snippet, type Span } from "../text/source.js";
import { changesBetween, SHARED, spanOf, type Change, type Changes } from "../prove/changes.js";
import type { Settings } from "./ladder.js";
import { both, otherThan, SIDES, type Pair, type SideName } from "../text/pair.js";
import type { Judgement, Result } from "./result.js";
import { aligned, type Side } from "./side.js";

export interface DiffOptions {
  /** Mnemonics, functions or blocks. Nothing else is compared. */
  readonly only?: readonly string[];
  readonly seed?: number;
  /** Without one, only identical code and small input spaces are proved. */
  readonly solver?: Solver;
  /** A limit on the solver's time for each definition, beside that on its effort. */
  readonly milliseconds?: number;
  /** Pseudocode. Only the inputs for which it holds are compared. */
  readonly assumption?: Snippet;
  /** Whether a definition that only one side's files have is compared with that which lies beneath the other's. */
  readonly isBeneathCompared?: boolean;
  /** Whether a change to a prefix's code is proved for every instruction, however long that takes. */
  readonly isThorough?: boolean;
  /** Hears of each result as soon as it is known. */
  readonly onResult?: (result: Result) => void;
  /** Hears of each comparison as it starts. `total` may grow. */
  readonly onProgress?: (name: string, done: number, total: number) => void;
}

/** What every part of one comparison shares. */
export class Comparison {
  readonly sides: Pair<Side>;
  readonly specs: Pair<Spec>;
  readonly changes: Changes;
  readonly settings: Settings;
  readonly isAgainstBundled: boolean;
  readonly assumption: Snippet | undefined;
  readonly valuesFor: (spec: Spec) => Values;
  readonly #options: DiffOptions;
  readonly #sources: Pair<ReadonlySet<Span["source"]>>;
  readonly #told = new Set<string>();
  readonly #progress = { done: 0, total: 0 };

  constructor(sides: Pair<Side>, options: DiffOptions) {
    const { seed = 0, solver, milliseconds } = options;
    this.sides = sides;
    this.specs = aligned(both((side) => sides[side].spec));
    this.changes = changesBetween(this.specs);
    this.assumption = options.assumption;
    this.valuesFor = memoise((spec: Spec) => new Values(spec, seed));
    const values = both((side) => this.valuesFor(this.specs[side]));
    this.settings = { seed, solver, milliseconds, values };
    this.isAgainstBundled = SIDES.some((side) => sides[side].isBundled);
    this.#options = options;
    this.#sources = both((side) => new Set(sides[side].files.values()));
  }

  get isThorough(): boolean {
    return this.#options.isThorough === true;
  }

  get isAcrossRevisions(): boolean {
    return this.specs.old.revision !== this.specs.new.revision;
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
        (!this.isAgainstBundled &&
          !this.#options.isBeneathCompared &&
          !isOwn[side] &&
          isOwn[otherThan(side)]),
    );
  }

  /** Whether it is only the bundled set that has something, which is then of no interest. */
  isOnlyBundled(lacking: SideName | undefined): boolean {
    return (
      lacking !== undefined &&
      this.sides[otherThan(lacking)].isBundled === true &&
      !this.sides[lacking].isBundled
    );
  }

  labelOf({ part, name }: Change): string {
    return part === "functions" ? name : `${SHARED[part]} ${name}`;
  }

  /** Makes a result known, unless one of its name has been, and gives it with the assumption that it rests on. */
  tell<Told extends Result>(found: Told): Told {
    // Between revisions only behaviour is news, and not the helpers that give it.
    const isInner =
      found.kind !== "instruction"
        ? found.verdict !== "different" && found.verdict !== "invalid"
        : found.verdict === "equivalent";
    const result =
      this.isAcrossRevisions && isInner && !this.isNamed(found.name)
        ? { ...found, isEcho: true }
        : found;
    const told =
      this.assumption && !result.isUntouched
        ? { ...result, assuming: snippetText(this.assumption) }
        : result;
    if (this.#told.size < this.#told.add(`${result.kind} ${result.name}`).size)
      this.#options.onResult?.(told);
    return told;
  }

  /** The same for a shared definition. */
  tellOf(change: Change, judgement: Judgement & Pick<Result, "isEcho">): Result {
    const [name, spans] = [this.labelOf(change), both((side) => spanOf(this.specs[side], change))];
    return this.tell({
      name,
      kind: change.part === "functions" ? "function" : "declaration",
      spans,
      ...judgement,
    });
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

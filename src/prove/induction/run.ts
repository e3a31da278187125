// One function, run by itself along every path, and what a proof learns from that.
import type { Range } from "../../bits/integers.js";
import type { Term } from "../../ir/ir.js";
import { ONE } from "../../ir/make.js";
import { and, not, or } from "../../ir/terms.js";
import type { Register } from "../../spec/model.js";
import { NIA } from "../../spec/registers.js";
import type { Exit, Explorer } from "../../specialise/symbolic/explorer.js";
import type { Snapshot } from "../../specialise/symbolic/history.js";
import type { Layer } from "../../specialise/symbolic/layer.js";
import type { Held } from "../../specialise/symbolic/value.js";
import type { Diagram } from "../../ir/diagrams.js";
import { allOf, OWN, type Claim } from "../claims.js";

const ownRegister = (name: string, slot: number, width: number): Register => ({
  ...NIA,
  name: OWN + name,
  slot,
  width,
});

/** The checkpoints that a step has passed. An interrupt comes at the one that `ELEMENTS` gives. */
export const CHECKPOINTS = ownRegister("checkpoints", -2, 32);
/** Whether a step has branched on an undefined bit. */
export const DOUBTED = ownRegister("doubted", -3, 1);

/** The input that says how many elements may begin before an interrupt. */
export const ELEMENTS = "elements";

/** A point in a run. It is reached if its conditions hold, and none of the run's first `exits` is taken. */
export interface Site {
  readonly conditions: readonly Term[];
  readonly exits: number;
}

/** Something that holds at the head of a loop if it holds there again after each pass. */
export interface Invariant {
  readonly atHead: Term;
  readonly again: readonly { readonly site: Site; readonly holds: Term }[];
}

export type Entry = { readonly site: Site } & Readonly<
  | { kind: "call"; run: Run }
  /** `about` is the function that is not proved the same unless these are. */
  | { kind: "claims"; about: string; claims: () => readonly Claim[] }
  | { kind: "loop"; head: string; invariants: () => readonly Invariant[] }
>;

export class Run {
  readonly explorer: Explorer;
  readonly layer: Layer;
  readonly entries: Entry[] = [];
  /** Whether it stands for some of its work by unknowns, which another run of it would name afresh. */
  hasUnknowns = false;
  /** The conditions that none of the first so many exits is taken. */
  readonly #survivals = [ONE];

  constructor(explorer: Explorer, layer: Layer) {
    this.explorer = explorer;
    this.layer = layer;
  }

  get site(): Site {
    return { conditions: [...this.explorer.conditions], exits: this.explorer.exits.length };
  }

  /** Gives a function that takes back all that has been done since. */
  mark(): () => void {
    const [undo, { length }] = [this.explorer.mark(), this.entries];
    return () => {
      undo();
      this.entries.length = length;
    };
  }

  /** When a site is reached, given that the run starts. Ask only once it has ended. */
  reaches({ conditions, exits }: Site): Term {
    const survivals = this.#survivals;
    for (const { when } of this.explorer.exits.slice(survivals.length - 1, exits))
      survivals.push(and(survivals.at(-1) ?? ONE, not(when)));
    return and(allOf(conditions), survivals[exits] ?? ONE);
  }
}

/** What a function does from one start. It serves wherever the function is called on the same. */
export interface Summary {
  /** That of the old side, and then that of the new if the function differs. */
  readonly runs: readonly Run[];
  readonly args: readonly Held[];
  readonly start: Snapshot;
  /** What it takes for granted about the modes, and about some numbers among its arguments. */
  readonly settings: Diagram;
  readonly ranges: ReadonlyMap<Term, Range>;
  readonly touched: ReadonlySet<number>;
  readonly exits: readonly Exit[];
  /** Undefined if every path takes an exit. */
  readonly result: Held | undefined;
  readonly end: Snapshot;
}

/** When each run starts that another leads to. */
export function startsUnder(top: Run): Map<Run, Term> {
  const order: Run[] = [];
  const seen = new Set<Run>();
  const visit = (run: Run): void => {
    if (seen.size === seen.add(run).size) return;
    for (const entry of run.entries) if (entry.kind === "call") visit(entry.run);
    order.push(run);
  };
  visit(top);
  const starts = new Map([[top, ONE]]);
  for (const run of order.toReversed()) {
    const isStarted = starts.get(run) ?? ONE;
    for (const entry of run.entries) {
      if (entry.kind !== "call") continue;
      const [isCalled, others] = [and(isStarted, run.reaches(entry.site)), starts.get(entry.run)];
      starts.set(entry.run, others ? or(others, isCalled) : isCalled);
    }
  }
  return starts;
}

// Keeps two runs of a function side by side. Their loops share the unknowns at each head, and where
// the new side makes a call that the old made, it takes the old one's summary.
import { ONE } from "../../ir/make.js";
import type { Term } from "../../ir/ir.js";
import { isWithin } from "../../ir/terms.js";
import type { Exit } from "../../specialise/symbolic/explorer.js";
import type { Variable } from "../../specialise/symbolic/journal.js";
import type { Loop } from "../../syntax/ast.js";
import { both, SIDES, type SideName } from "../../text/pair.js";
import { allOf, Claims, type Claim, type Strictness } from "../claims.js";
import { COUNTER, partNames, type Head, type Heads } from "./cut-loop.js";
import type { Run, Summary } from "./run.js";
import type { Call, Summaries } from "./summaries.js";

/** Numbers things of each name along a path, so that no path meets one number twice. */
export class Ordinals {
  readonly #run: Run;
  readonly #counts = new Map<string, Variable<number>>();

  constructor(run: Run) {
    this.#run = run;
  }

  next(name: string): string {
    const count = this.#counts.get(name) ?? {
      content: 0,
      merge: (_: Term, one: number, other: number) => Math.max(one, other),
    };
    this.#counts.set(name, count);
    this.#run.explorer.journal.set(count, count.content + 1);
    return `${name} ${count.content}`;
  }
}

interface Made {
  readonly place: string;
  readonly when: Term;
  readonly summary: Summary;
}

export class LockStep {
  /** The function whose two runs these are. */
  readonly about: string;
  readonly #label: string;
  readonly #heads = new Map<string, Head>();
  readonly #carried = both(() => new Map<string, readonly string[]>());
  readonly #parts = both(() => new Set<string>());
  #made: Made[] = [];

  constructor(about: string, label: string) {
    this.about = about;
    this.#label = label;
  }

  /** It changes whenever a head is widened. */
  get version(): number {
    return [...this.#heads.values()].reduce((sum, { version }) => sum + version, 0);
  }

  get hasHeads(): boolean {
    return this.#heads.size > 0;
  }

  restart(): void {
    this.#made = [];
  }

  /** `placeOfLoop` names a loop by the function that it is in, and its number there. */
  headsFor(
    side: SideName,
    placeOfLoop: () => string,
    fresh: (name: string, loop: Loop) => Head,
  ): Heads {
    return {
      isInStep: true,
      headFor: (loop, carried) => {
        const name = `${this.#label} ${placeOfLoop()}`;
        const head = this.#heads.get(name) ?? fresh(name, loop);
        this.#heads.set(name, head);
        // A local that has no namesake is taken for the next of the old side's that has none.
        const spare =
          side === "new"
            ? (this.#carried.old.get(name) ?? []).filter((each) => !carried.includes(each))
            : [];
        const isKnown = (local: string): boolean =>
          this.#carried.old.get(name)?.includes(local) === true;
        const names = carried.map((local) => (isKnown(local) ? local : (spare.shift() ?? local)));
        this.#carried[side].set(name, [
          ...new Set([...(this.#carried[side].get(name) ?? []), ...names]),
        ]);
        for (const [at, each] of names.entries())
          for (const part of carried[at] === COUNTER ? [each] : partNames(each))
            this.#parts[side].add(`${name} ${part}`);
        return { head, names };
      },
    };
  }

  /** The same exit, keeping only the locals that both sides carry: no other stands for one unknown on both. */
  shared(exit: Exit): Exit {
    if (exit.kind !== "trap" || !exit.kept?.values) return exit;
    const head = [...this.#heads.keys()].find((name) => exit.trap.includes(`${name} `)) ?? "";
    const isShared = (name: string): boolean =>
      SIDES.every((side) => this.#parts[side].has(`${head} ${name}`));
    return {
      ...exit,
      kept: {
        ...exit.kept,
        values: new Map([...exit.kept.values].filter(([name]) => isShared(name))),
      },
    };
  }

  /** Takes note of a call that the old side makes. */
  made(run: Run, place: string, summary: Summary): void {
    if (summary.runs.some(({ hasUnknowns }) => hasUnknowns))
      this.#made.push({ place, when: allOf(run.explorer.conditions), summary });
  }

  /** The old side's summary for a call of the new, with the claims that it then rests on. */
  partnerOf(
    run: Run,
    place: string,
    call: Call,
    summaries: Summaries,
    strictness: Strictness,
  ): Summary | undefined {
    const made = this.#made.filter((each) => each.place.startsWith(`${call.name} `));
    const fitting = made.findLast(({ summary }) => summaries.fits(summary, call));
    if (fitting) return fitting.summary;
    const { explorer, layer } = run;
    // A pass that was taken back is superseded by a later one under the same conditions.
    const candidates = [
      ...new Map(
        made.filter((each) => each.place === place).map((each) => [each.when, each]),
      ).values(),
    ].toReversed();
    const open = candidates.filter(({ when }) => explorer.truthOf(when) !== false);
    const { summary } =
      open.find(({ when }, at) => at === open.length - 1 || explorer.decide(when)) ?? {};
    if (!summary || summary.args.length !== call.args.length) return undefined;
    const claims = (): Claim[] => {
      const all = new Claims(layer.unknowns, strictness);
      for (const [at, old] of summary.args.entries())
        all.held(ONE, { old, new: call.args[at] ?? old });
      all.states(ONE, { old: summary.start, new: call.start }, (slot) => summary.touched.has(slot));
      const granted = [...summary.ranges].map(([term, { low, high }]) => isWithin(term, low, high));
      if (!call.modes.diagrams.includes(summary.settings, call.modes.settings))
        granted.push(call.modes.diagrams.termOf(summary.settings));
      all.equal(ONE, { old: ONE, new: allOf(granted) });
      return all.all;
    };
    run.entries.push({ kind: "claims", site: run.site, about: this.about, claims });
    return summary;
  }
}

import type { Coverage } from "../../search/coverage.js";
import { addUses } from "../formats/format.js";
import { MutationScore } from "../strength/mutation-score.js";
import { unpacked } from "../strength/measured.js";
import type { Plan, ChunkResult } from "./chunk-writer.js";

/** What came of one target. */
interface Yield {
  readonly written: number;
  /** How many, by the reason. One that minimising drops is not counted. */
  readonly leftOut: Map<string, number>;
  readonly errors: ChunkResult["errors"];
}

/** What the results of a plan come to. They come in order, so no figure depends on the threads. */
export class Tally {
  written = 0;
  readonly leftOut = new Map<string, number>();
  readonly uses = new Map<string, number>();
  /** By the name of each target that the plan has reached. */
  readonly byTarget = new Map<string, Yield>();
  /** The targets whose pseudocode always fails. */
  readonly broken = new Set<string>();
  readonly coverage: Coverage | undefined;
  readonly open = new Set<number>();
  readonly caught = new Set<number>();
  readonly #plan: Plan;
  readonly #score: MutationScore | undefined;

  constructor(plan: Plan) {
    const { scope, targets, mutates, unchecked } = plan;
    this.#plan = plan;
    this.coverage = scope?.coverage();
    if (scope && mutates) this.#score = new MutationScore(scope, targets, unchecked);
  }

  async add({
    chunk,
    written,
    leftOut,
    uses,
    errors,
    alwaysFails,
    counts,
    open,
    caught,
    measured,
  }: ChunkResult): Promise<void> {
    const { name = "", target } = this.#plan.series[chunk.series] ?? {};
    const earlier = this.byTarget.get(name);
    const gaps = earlier?.leftOut ?? new Map<string, number>();
    addUses(gaps, leftOut);
    this.byTarget.set(name, {
      written: (earlier?.written ?? 0) + written,
      leftOut: gaps,
      errors: new Map([...errors, ...(earlier?.errors ?? [])]),
    });
    if (alwaysFails) this.broken.add(name);
    this.written += written;
    addUses(this.leftOut, leftOut);
    addUses(this.uses, uses);
    for (const goal of open) this.open.add(goal);
    const catchers =
      target && (await this.#score?.catchers(measured.map((each) => unpacked(target, each))));
    for (const mutant of [...caught, ...(catchers?.keys() ?? [])]) this.caught.add(mutant);
    const totals = this.coverage?.counts;
    if (totals) for (const [goal, amount] of counts) totals[goal] = (totals[goal] ?? 0) + amount;
  }
}

import type { Coverage } from "../../sample/coverage.js";
import { addUses } from "../formats/format.js";
import type { Order, Product } from "./workshop.js";

/** What the products of an order come to. */
export class Tally {
  written = 0;
  readonly leftOut = new Map<string, number>();
  readonly uses = new Map<string, number>();
  /** By the name of each target that the plan has reached. */
  readonly byTarget = new Map<string, { written: number; error?: string }>();
  readonly coverage: Coverage | undefined;
  readonly open = new Set<number>();
  readonly caught = new Set<number>();
  readonly #order: Order;

  constructor(order: Order) {
    this.#order = order;
    this.coverage = order.scope?.coverage();
  }

  add({ unit, written, leftOut, uses, error, counts, open, caught }: Product): void {
    const name = this.#order.targets[unit.target]?.name ?? "";
    const earlier = this.byTarget.get(name);
    this.byTarget.set(name, {
      written: (earlier?.written ?? 0) + written,
      error: earlier?.error ?? error,
    });
    this.written += written;
    addUses(this.leftOut, leftOut);
    addUses(this.uses, uses);
    for (const goal of open) this.open.add(goal);
    for (const mutant of caught) this.caught.add(mutant);
    const totals = this.coverage?.counts;
    if (totals) for (const [goal, amount] of counts) totals[goal] = (totals[goal] ?? 0) + amount;
  }
}

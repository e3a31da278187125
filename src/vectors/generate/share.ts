// Shares the units of a set among this thread and others, and gives their products in order.
import type { Unit } from "./plan.js";

/** Units that each thread may run ahead of the one that is due. It bounds the memory that is held. */
export const AHEAD = 16;
/** Units that a helper holds, so that it has work while this thread is busy with its own. */
const IN_HAND = 3;

export interface Hand<Product> {
  make(unit: Unit): Promise<Product>;
}

export interface Team<Product> {
  /** It works on this thread, so nothing is dealt while it does. */
  readonly own: Hand<Product>;
  readonly helpers: readonly Hand<Product>[];
  /** Lets the helpers' answers be heard, and signals. */
  readonly listen: () => Promise<unknown>;
}

/** A unit and what has become of it. A failure is met when its turn comes. */
class Task<Product> {
  readonly unit: Unit;
  hand: Hand<Product> | undefined;
  product: Promise<Product> | undefined;
  settled: Promise<unknown> | undefined;
  isReady = false;

  constructor(unit: Unit) {
    this.unit = unit;
  }

  giveTo(hand: Hand<Product>): void {
    const settle = (): boolean => (this.isReady = true);
    this.hand = hand;
    this.product = hand.make(this.unit);
    this.settled = this.product.then(settle, settle);
  }
}

export async function* share<Product>(
  units: Iterator<Unit>,
  { own, helpers, listen }: Team<Product>,
): AsyncGenerator<Product> {
  const room = helpers.length > 0 ? AHEAD * (helpers.length + 1) : 1;
  const tasks: Task<Product>[] = [];
  for (;;) {
    while (tasks.length < room) {
      const next = units.next();
      if (next.done) break;
      tasks.push(new Task(next.value));
    }
    const [due] = tasks;
    if (!due) return;
    const free = dealTo(helpers, tasks);
    if (due.isReady && due.product) {
      yield await due.product;
      tasks.shift();
      continue;
    }
    // A first block starts with a search. That is long, so the helpers would run dry behind it, and
    // it is much more code, which each thread that runs it must compile for itself.
    const mine = helpers.length > 0 ? (free.find(({ unit }) => unit.block > 0) ?? free[0]) : due;
    mine?.giveTo(own);
    await (mine ?? due).settled;
    await listen();
  }
}

/** Gives the earliest free tasks to the least busy helpers, and returns those that are left. */
function dealTo<Product>(
  helpers: readonly Hand<Product>[],
  tasks: readonly Task<Product>[],
): Task<Product>[] {
  const free = tasks.filter(({ hand }) => !hand);
  for (;;) {
    const loads = helpers.map(
      (helper) => tasks.filter(({ hand, isReady }) => hand === helper && !isReady).length,
    );
    const least = Math.min(...loads);
    const helper = helpers[loads.indexOf(least)];
    // Near the end no helper takes more than its share, or the others would stand idle.
    if (!helper || least >= Math.min(IN_HAND, free.length - 1)) return free;
    free.shift()?.giveTo(helper);
  }
}

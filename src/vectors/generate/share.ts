// Shares some work, such as the chunks of a set, among this thread and others, and gives the results in order.

/** Tasks that each thread may run ahead of the one that is due. It bounds the memory that is held. */
export const AHEAD = 16;
/** Tasks that a helper holds, so that it has work while this thread is busy with its own. */
const QUEUED = 3;

export interface Producer<Work, Result> {
  make(work: Work): Promise<Result>;
}

export interface Producers<Work, Result> {
  /** It works on this thread, so nothing is dealt while it does. */
  readonly own: Producer<Work, Result>;
  readonly helpers: readonly Producer<Work, Result>[];
  /** Whether all the work is left to the helpers. There must then be one. */
  readonly onlyDeals?: boolean;
  /** Lets the helpers' answers be heard, and signals. */
  readonly listen?: () => Promise<unknown>;
}

/** Some work, and what has become of it. A failure is met when its turn comes. */
class Task<Work, Result> {
  readonly work: Work;
  producer: Producer<Work, Result> | undefined;
  result: Promise<Result> | undefined;
  settled: Promise<unknown> | undefined;
  isReady = false;

  constructor(work: Work) {
    this.work = work;
  }

  giveTo(producer: Producer<Work, Result>): void {
    const settle = (): boolean => (this.isReady = true);
    this.producer = producer;
    this.result = producer.make(this.work);
    this.settled = this.result.then(settle, settle);
  }
}

export async function* share<Work, Result>(
  all: Iterator<Work>,
  { own, helpers, onlyDeals, listen }: Producers<Work, Result>,
  isQuick: (work: Work) => boolean = () => true,
): AsyncGenerator<Result, void> {
  const room = helpers.length > 0 ? AHEAD * (helpers.length + 1) : 1;
  const tasks: Task<Work, Result>[] = [];
  for (;;) {
    while (tasks.length < room) {
      const next = all.next();
      if (next.done) break;
      tasks.push(new Task(next.value));
    }
    const [due] = tasks;
    if (!due) return;
    const free = dealTo(helpers, tasks, onlyDeals ? 0 : 1);
    if (due.isReady && due.result) {
      yield await due.result;
      tasks.shift();
      continue;
    }
    if (onlyDeals) {
      await Promise.race(tasks.flatMap(({ isReady, settled }) => (isReady ? [] : (settled ?? []))));
      continue;
    }
    // Behind a long task the helpers would run dry.
    const mine = helpers.length > 0 ? (free.find(({ work }) => isQuick(work)) ?? free[0]) : due;
    mine?.giveTo(own);
    await (mine ?? due).settled;
    await listen?.();
  }
}

/** Gives the earliest free tasks to the least busy helpers, and returns those that are left: `kept` at least. */
function dealTo<Work, Result>(
  helpers: readonly Producer<Work, Result>[],
  tasks: readonly Task<Work, Result>[],
  kept: number,
): Task<Work, Result>[] {
  const free = tasks.filter(({ producer }) => !producer);
  for (;;) {
    const loads = helpers.map(
      (helper) => tasks.filter(({ producer, isReady }) => producer === helper && !isReady).length,
    );
    const least = Math.min(...loads);
    const helper = helpers[loads.indexOf(least)];
    // Near the end no helper takes more than its share, or the others would stand idle.
    if (!helper || least >= Math.min(QUEUED, free.length - kept)) return free;
    free.shift()?.giveTo(helper);
  }
}

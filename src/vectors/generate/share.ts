// Shares the chunks of a set among this thread and others, and gives their results in order.
import type { Chunk } from "./chunks.js";

/** Chunks that each thread may run ahead of the one that is due. It bounds the memory that is held. */
export const AHEAD = 16;
/** Chunks that a helper holds, so that it has work while this thread is busy with its own. */
const QUEUED = 3;

export interface Producer<Result> {
  make(chunk: Chunk): Promise<Result>;
}

export interface Producers<Result> {
  /** It works on this thread, so nothing is dealt while it does. */
  readonly own: Producer<Result>;
  readonly helpers: readonly Producer<Result>[];
  /** Lets the helpers' answers be heard, and signals. */
  readonly listen?: () => Promise<unknown>;
}

/** A chunk and what has become of it. A failure is met when its turn comes. */
class Task<Result> {
  readonly chunk: Chunk;
  producer: Producer<Result> | undefined;
  result: Promise<Result> | undefined;
  settled: Promise<unknown> | undefined;
  isReady = false;

  constructor(chunk: Chunk) {
    this.chunk = chunk;
  }

  giveTo(producer: Producer<Result>): void {
    const settle = (): boolean => (this.isReady = true);
    this.producer = producer;
    this.result = producer.make(this.chunk);
    this.settled = this.result.then(settle, settle);
  }
}

export async function* share<Result>(
  chunks: Iterator<Chunk>,
  { own, helpers, listen }: Producers<Result>,
): AsyncGenerator<Result> {
  const room = helpers.length > 0 ? AHEAD * (helpers.length + 1) : 1;
  const tasks: Task<Result>[] = [];
  for (;;) {
    while (tasks.length < room) {
      const next = chunks.next();
      if (next.done) break;
      tasks.push(new Task(next.value));
    }
    const [due] = tasks;
    if (!due) return;
    const free = dealTo(helpers, tasks);
    if (due.isReady && due.result) {
      yield await due.result;
      tasks.shift();
      continue;
    }
    // A first block starts with a search. That is long, so the helpers would run dry behind it, and
    // it is much more code, which each thread that runs it must compile for itself.
    const mine = helpers.length > 0 ? (free.find(({ chunk }) => chunk.block > 0) ?? free[0]) : due;
    mine?.giveTo(own);
    await (mine ?? due).settled;
    await listen?.();
  }
}

/** Gives the earliest free tasks to the least busy helpers, and returns those that are left. */
function dealTo<Result>(
  helpers: readonly Producer<Result>[],
  tasks: readonly Task<Result>[],
): Task<Result>[] {
  const free = tasks.filter(({ producer }) => !producer);
  for (;;) {
    const loads = helpers.map(
      (helper) => tasks.filter(({ producer, isReady }) => producer === helper && !isReady).length,
    );
    const least = Math.min(...loads);
    const helper = helpers[loads.indexOf(least)];
    // Near the end no helper takes more than its share, or the others would stand idle.
    if (!helper || least >= Math.min(QUEUED, free.length - 1)) return free;
    free.shift()?.giveTo(helper);
  }
}

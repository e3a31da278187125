import type { Series } from "./series.js";

/** Part `index` of `parts`, counting from 1. */
export interface Shard {
  readonly index: number;
  readonly parts: number;
}

/** Some of one block of one series. `from` and `to` count from the block's start, and `to` is excluded. */
export interface Chunk {
  readonly series: number;
  readonly block: number;
  /** The vectors of the whole set that come before the block. */
  readonly earlier: number;
  readonly from: number;
  readonly to: number;
}

/** A shard is one stretch of the whole set, so shards joined in order give the set back. */
export function stretchOf(total: number, { index, parts }: Shard): [first: number, end: number] {
  const boundary = (part: number): number => Number((BigInt(total) * BigInt(part)) / BigInt(parts));
  return [boundary(index - 1), boundary(index)];
}

export const totalOf = (all: readonly Series[]): number =>
  all.reduce((sum, { count }) => sum + count, 0);

export function* chunksOf(all: readonly Series[], shard: Shard): Generator<Chunk> {
  const [first, end] = stretchOf(totalOf(all), shard);
  let earlier = 0;
  for (const [series, { count, blockSize: size }] of all.entries()) {
    const [low, high] = [Math.max(first - earlier, 0), Math.min(end - earlier, count)];
    for (let block = Math.floor(low / size); low < high && block * size < high; block++)
      yield {
        series,
        block,
        earlier: earlier + block * size,
        from: Math.max(low - block * size, 0),
        to: Math.min(high - block * size, size),
      };
    earlier += count;
  }
}

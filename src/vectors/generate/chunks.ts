import { blockSize, type NamedTarget } from "./targets.js";

/** Part `index` of `parts`, counting from 1. */
export interface Shard {
  readonly index: number;
  readonly parts: number;
}

/** Some of one block of one target. `from` and `to` count from the block's start, and `to` is excluded. */
export interface Chunk {
  readonly target: number;
  readonly block: number;
  readonly from: number;
  readonly to: number;
}

/** A shard is one stretch of the whole set, so shards joined in order give the set back. */
export function stretchOf(total: number, { index, parts }: Shard): [first: number, end: number] {
  const boundary = (part: number): number => Number((BigInt(total) * BigInt(part)) / BigInt(parts));
  return [boundary(index - 1), boundary(index)];
}

export function* chunksOf(
  targets: readonly NamedTarget[],
  count: number,
  shard: Shard,
): Generator<Chunk> {
  const [first, end] = stretchOf(targets.length * count, shard);
  for (const [at, target] of targets.entries()) {
    const [size, low, high] = [
      blockSize(target),
      Math.max(first - at * count, 0),
      Math.min(end - at * count, count),
    ];
    for (let block = Math.floor(low / size); low < high && block * size < high; block++)
      yield {
        target: at,
        block,
        from: Math.max(low - block * size, 0),
        to: Math.min(high - block * size, size),
      };
  }
}

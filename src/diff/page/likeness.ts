// Pairs the blocks, or the tables, that two sides have left over.
import { groupBy } from "../../text/group-by.js";
import type { Pair } from "../../text/pair.js";

/** A block or a table. */
export interface Item {
  /** The page's path within its side. */
  readonly path: string;
  readonly heading: string;
  readonly lines: readonly string[];
  /** Only items of one sort are paired for standing under one heading. */
  readonly sort: string;
}

/** The likeness that two items need, under one heading and anywhere else. */
const ENOUGH = { near: 0.25, far: 0.6 };

function tokensOf({ lines }: Item): Map<string, number> {
  const counts = new Map<string, number>();
  for (const token of lines.join("\n").match(/\w+|[^\w\s|]/g) ?? [])
    counts.set(token, (counts.get(token) ?? 0) + 1);
  return counts;
}

/** From 0 to 1: the share of their tokens that two texts have in common. */
function likeness(one: ReadonlyMap<string, number>, other: ReadonlyMap<string, number>): number {
  let [common, total] = [0, 0];
  for (const [token, count] of one) common += 2 * Math.min(count, other.get(token) ?? 0);
  for (const count of [...one.values(), ...other.values()]) total += count;
  return total === 0 ? 1 : common / total;
}

const placeOf = ({ path, heading }: Item): string => `${path}\n${heading}`;

/** Every item that is not the same on both sides, with its counterpart if it has one. */
export function changedItems<T extends Item>(items: Pair<readonly T[]>): Pair<T | undefined>[] {
  const left = { old: new Set(items.old), new: new Set(items.new) };
  // Text that is unchanged in its place first, and then text that has only moved.
  for (const scope of [placeOf, () => ""]) {
    const keyOf = (item: T): string => `${scope(item)}\n${item.lines.join("\n")}`;
    const waiting = new Map(groupBy(left.old, keyOf));
    for (const item of left.new) {
      const twin = waiting.get(keyOf(item))?.shift();
      if (twin && left.old.delete(twin)) left.new.delete(item);
    }
  }
  const changed = [...left.new];
  const tokens = new Map([...left.old, ...left.new].map((item) => [item, tokensOf(item)]));
  const isAlone = (item: T, others: ReadonlySet<T>): boolean =>
    [...others].every(
      (other) => other === item || placeOf(other) !== placeOf(item) || other.sort !== item.sort,
    );
  const scored = [...left.old].flatMap((old) =>
    changed.flatMap((recent) => {
      const score = likeness(tokens.get(old) ?? new Map(), tokens.get(recent) ?? new Map());
      const isNear = placeOf(old) === placeOf(recent) && old.sort === recent.sort;
      const isMatch = isNear
        ? score >= ENOUGH.near || (isAlone(old, left.old) && isAlone(recent, left.new))
        : score >= ENOUGH.far;
      const nearness = (isNear ? 0.3 : 0) + (old.path === recent.path ? 0.1 : 0);
      return isMatch ? [{ old, recent, score: score + nearness }] : [];
    }),
  );
  const counterparts = new Map<T, T>();
  for (const { old, recent } of scored.toSorted((one, other) => other.score - one.score))
    if (!counterparts.has(recent) && left.old.delete(old)) counterparts.set(recent, old);
  return [
    ...changed.map((recent) => ({ old: counterparts.get(recent), new: recent })),
    ...[...left.old].map((old) => ({ old, new: undefined })),
  ];
}

/** The lines that only one side has, or if they have the same, those that have moved. */
export function editsBetween({ old, new: recent }: Pair<readonly string[]>): string[] {
  const without = (lines: readonly string[], others: readonly string[]): string[] => {
    const counts = new Map<string, number>();
    for (const line of others) counts.set(line, (counts.get(line) ?? 0) + 1);
    return lines.filter(
      (line) => (counts.set(line, (counts.get(line) ?? 0) - 1).get(line) ?? 0) < 0,
    );
  };
  let [removed, added] = [without(old, recent), without(recent, old)];
  if (removed.length + added.length === 0)
    [removed, added] = [
      old.filter((line, at) => line !== recent[at]),
      recent.filter((line, at) => line !== old[at]),
    ];
  return [...removed.map((line) => `- ${line}`), ...added.map((line) => `+ ${line}`)];
}

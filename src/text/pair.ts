export type SideName = "old" | "new";

/** Something of each side. */
export type Pair<T> = Readonly<Record<SideName, T>>;

export const SIDES = ["old", "new"] as const;

export function both<T>(make: (side: SideName) => T): Pair<T> {
  return { old: make("old"), new: make("new") };
}

export function otherThan(side: SideName): SideName {
  return side === "old" ? "new" : "old";
}

/** The same pair, if neither half is missing. */
export function complete<T>({ old, new: recent }: Pair<T | undefined>): Pair<T> | undefined {
  return old !== undefined && recent !== undefined ? { old, new: recent } : undefined;
}

export function unionOf<T>(pair: Pair<Iterable<T>>): T[] {
  return [...new Set([...pair.old, ...pair.new])];
}

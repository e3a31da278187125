// The cases that a search has kept, and the order in which they are worth having.
import type { Random } from "./random.js";
import type { Trial } from "./trial.js";

/** Something that a case may show. Its meaning is the search's own affair. */
export type Feature = number | string;

export interface Sample {
  readonly trial: Trial;
  /** Branches, which are numbers, and forms and traps. */
  readonly chief: readonly Feature[];
  /** Operands, boundaries and corner values. */
  readonly minor: readonly Feature[];
  /** Whether every format can hold it. */
  readonly isPlain: boolean;
  /** What it costs to run. */
  readonly statements: number;
}

/**
 * A fault that one case reaches may still not change its result, so each feature is wanted several
 * times. A branch has many faults behind it.
 */
const RANKS = { branch: { wanted: 12, worth: 4 }, other: { wanted: 4, worth: 1 } } as const;
type Rank = keyof typeof RANKS;

/** The finds that show one feature. */
interface Holders {
  readonly finds: Entry[];
  readonly rank: Rank;
  isShownPlain: boolean;
  /** How many of the finds that have been put in order show it. */
  chosen: number;
}

interface Entry {
  readonly find: Sample;
  readonly chief: Holders[];
  readonly all: Holders[];
}

/** A parent is the quickest of this many. */
const CONTESTANTS = 3;

export class Corpus {
  readonly #holders = new Map<Feature, Holders>();
  readonly #entries: Entry[] = [];
  /** Features that may still be wanted. */
  readonly #scarce: Record<Rank, Holders[]> = { branch: [], other: [] };

  has(feature: Feature): boolean {
    return this.#holders.has(feature);
  }

  /** Keeps a find that shows something that is still wanted, and says how much it was wanted. */
  offer(find: Sample, onlyNew = false): "new" | "scarce" | undefined {
    const isNovel = (feature: Feature): boolean => {
      const holders = this.#holders.get(feature);
      return !holders || (find.isPlain && !holders.isShownPlain);
    };
    const isScarce = (feature: Feature): boolean => {
      const holders = this.#holders.get(feature);
      return !holders || isWanted(holders);
    };
    const isNew = find.chief.some(isNovel) || find.minor.some(isNovel);
    if (!isNew && (onlyNew || !(find.chief.some(isScarce) || find.minor.some(isScarce))))
      return undefined;
    this.#keep(find);
    return isNew ? "new" : "scarce";
  }

  /** Keeps a find, if it is not kept yet, as showing one more chief feature. */
  credit(find: Sample, feature: Feature): void {
    this.#link(this.#entries.find((each) => each.find === find) ?? this.#keep(find), feature, true);
  }

  #keep(find: Sample): Entry {
    const entry: Entry = { find, chief: [], all: [] };
    this.#entries.push(entry);
    for (const feature of find.chief) this.#link(entry, feature, true);
    for (const feature of find.minor) this.#link(entry, feature, false);
    return entry;
  }

  #link(entry: Entry, feature: Feature, isChief: boolean): void {
    let holders = this.#holders.get(feature);
    if (!holders) {
      const rank = isChief && typeof feature === "number" ? "branch" : "other";
      this.#holders.set(feature, (holders = { finds: [], rank, isShownPlain: false, chosen: 0 }));
      this.#scarce[rank].push(holders);
    }
    if (holders.finds.at(-1) === entry) return;
    holders.finds.push(entry);
    holders.isShownPlain ||= entry.find.isPlain;
    entry.all.push(holders);
    if (isChief) entry.chief.push(holders);
  }

  /** A find that shows something scarce, and is quick to run. What lies near it may be scarcer. */
  promising(random: Random): Sample | undefined {
    const { branch, other } = this.#scarce;
    const scarce = branch.length > 0 && random.oneIn(2) ? branch : other;
    let quickest: Sample | undefined;
    for (let round = 0; round < CONTESTANTS; round++) {
      const find = this.#pick(scarce, random);
      if (find && find.statements < (quickest?.statements ?? Infinity)) quickest = find;
    }
    return quickest;
  }

  #pick(scarce: Holders[], random: Random): Sample | undefined {
    while (scarce.length > 0) {
      const at = random.below(scarce.length);
      const holders = scarce[at];
      if (holders && isWanted(holders)) return random.pick(holders.finds)?.find;
      const last = scarce.pop();
      if (last && at < scarce.length) scarce[at] = last;
    }
    return random.pick(this.#entries)?.find;
  }

  /**
   * Few finds that show every chief feature between them, and then those that add the most, until
   * each feature is shown several times. Plain ones come first, for not every format has the rest.
   */
  ordered(): Sample[] {
    for (const holders of this.#holders.values()) holders.chosen = 0;
    const left = new Set(this.#entries);
    const unshown = (features: readonly Holders[]): number =>
      features.reduce((sum, { chosen }) => sum + Number(chosen === 0), 0);
    const rounds: ((entry: Entry) => number)[] = [
      ({ find, chief }) => (find.isPlain ? unshown(chief) : 0),
      ({ chief }) => unshown(chief),
      ({ find, all }) => all.reduce((sum, each) => sum + worthOf(each), 0) * (find.isPlain ? 2 : 1),
    ];
    return rounds.flatMap((worth) => takeGreedily(left, worth));
  }
}

function isWanted({ finds, rank }: Holders): boolean {
  return finds.length < RANKS[rank].wanted;
}

/** Each showing is worth less than the one before. Whole numbers keep the sums exact. */
function worthOf({ chosen, rank }: Holders): number {
  const { wanted, worth } = RANKS[rank];
  return chosen < wanted ? Math.floor((1000 * worth) / (chosen + 1) ** 2) : 0;
}

/** Takes the entry that is worth the most, for as long as any is worth something. */
function takeGreedily(left: Set<Entry>, appraise: (entry: Entry) => number): Sample[] {
  const taken: Sample[] = [];
  // Worth only falls, so an old figure is a bound, and most need not be worked out again.
  const queue = [...left].map((entry) => ({ entry, worth: appraise(entry) })).toReversed();
  queue.sort((one, other) => one.worth - other.worth);
  for (let best = queue.pop(); best && best.worth > 0; best = queue.pop()) {
    const { entry } = best;
    const worth = appraise(entry);
    if (worth < best.worth) {
      queue.splice(queue.findLastIndex((other) => other.worth <= worth) + 1, 0, { entry, worth });
      continue;
    }
    left.delete(entry);
    taken.push(entry.find);
    for (const holders of entry.all) holders.chosen++;
  }
  return taken;
}

// The cases that a search has kept, and the order in which they are worth having.
import type { Random } from "./random.js";

/** Something that a case may show. Its meaning is the search's own affair. */
export type Feature = number | string;

/** How far apart the sides of a numbered comparison were. */
export type Distance = readonly [comparison: number, size: bigint];

/** A sample is "new" if no other shows one of its features, and "scarce" if few do. */
export type Worth = "new" | "scarce";

/** What a run of one input showed. */
export interface Scored {
  /** Branches, which are numbers, and forms and traps. */
  readonly chief: readonly Feature[];
  /** Operands, boundaries and corner values. */
  readonly minor: readonly Feature[];
  readonly distances?: readonly Distance[];
  /** Whether it is of the kind to prefer, as a vector is that every format can hold. */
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

/** The samples that show one feature. */
interface Holders<Sample> {
  readonly samples: Entry<Sample>[];
  readonly rank: Rank;
  isShownPlain: boolean;
  /** How many of the samples that have been put in order show it. */
  chosen: number;
}

interface Entry<Sample> {
  readonly sample: Sample;
  readonly chief: Holders<Sample>[];
  readonly all: Holders<Sample>[];
}

/** A parent is the quickest of this many. */
const CONTESTANTS = 3;

export class Corpus<Sample extends Scored> {
  readonly #keeps: Worth;
  readonly #holders = new Map<Feature, Holders<Sample>>();
  readonly #entries: Entry<Sample>[] = [];
  /** Features that may still be wanted. */
  readonly #scarce: Record<Rank, Holders<Sample>[]> = { branch: [], other: [] };

  constructor(keeps: Worth) {
    this.#keeps = keeps;
  }

  /** In the order in which they were kept. */
  get samples(): Sample[] {
    return this.#entries.map(({ sample }) => sample);
  }

  has(feature: Feature): boolean {
    return this.#holders.has(feature);
  }

  /** Keeps a sample that shows something that is still wanted, and says how much it was wanted. */
  offer(sample: Sample): Worth | undefined {
    const isNovel = (feature: Feature): boolean => {
      const holders = this.#holders.get(feature);
      return !holders || (sample.isPlain && !holders.isShownPlain);
    };
    const isScarce = (feature: Feature): boolean => {
      const holders = this.#holders.get(feature);
      return !holders || isWanted(holders);
    };
    const isNew = sample.chief.some(isNovel) || sample.minor.some(isNovel);
    if (
      !isNew &&
      (this.#keeps === "new" || !(sample.chief.some(isScarce) || sample.minor.some(isScarce)))
    )
      return undefined;
    this.#keep(sample);
    return isNew ? "new" : "scarce";
  }

  /** Keeps a sample, if it is not kept yet, as showing one more chief feature. */
  credit(sample: Sample, feature: Feature): void {
    this.#link(
      this.#entries.find((each) => each.sample === sample) ?? this.#keep(sample),
      feature,
      true,
    );
  }

  #keep(sample: Sample): Entry<Sample> {
    const entry: Entry<Sample> = { sample, chief: [], all: [] };
    this.#entries.push(entry);
    for (const feature of sample.chief) this.#link(entry, feature, true);
    for (const feature of sample.minor) this.#link(entry, feature, false);
    return entry;
  }

  #link(entry: Entry<Sample>, feature: Feature, isChief: boolean): void {
    let holders = this.#holders.get(feature);
    if (!holders) {
      const rank = isChief && typeof feature === "number" ? "branch" : "other";
      this.#holders.set(feature, (holders = { samples: [], rank, isShownPlain: false, chosen: 0 }));
      this.#scarce[rank].push(holders);
    }
    if (holders.samples.at(-1) === entry) return;
    holders.samples.push(entry);
    holders.isShownPlain ||= entry.sample.isPlain;
    entry.all.push(holders);
    if (isChief) entry.chief.push(holders);
  }

  /** A sample that shows something scarce, and is quick to run. What lies near it may be scarcer. */
  promising(random: Random): Sample | undefined {
    const { branch, other } = this.#scarce;
    const scarce = branch.length > 0 && random.oneIn(2) ? branch : other;
    let quickest: Sample | undefined;
    for (let round = 0; round < CONTESTANTS; round++) {
      const sample = this.#pick(scarce, random);
      if (sample && sample.statements < (quickest?.statements ?? Infinity)) quickest = sample;
    }
    return quickest;
  }

  #pick(scarce: Holders<Sample>[], random: Random): Sample | undefined {
    while (scarce.length > 0) {
      const at = random.below(scarce.length);
      const holders = scarce[at];
      if (holders && isWanted(holders)) return random.pick(holders.samples)?.sample;
      const last = scarce.pop();
      if (last && at < scarce.length) scarce[at] = last;
    }
    return random.pick(this.#entries)?.sample;
  }

  /**
   * Few samples that show every chief feature between them, and then those that add the most, until
   * each feature is shown several times. Plain ones come first.
   */
  ordered(): Sample[] {
    return this.tiers().flat();
  }

  /** The same in its two parts. */
  tiers(): Sample[][] {
    for (const holders of this.#holders.values()) holders.chosen = 0;
    const left = new Set(this.#entries);
    const unshown = (features: readonly Holders<Sample>[]): number =>
      features.reduce((sum, { chosen }) => sum + Number(chosen === 0), 0);
    const rounds: ((entry: Entry<Sample>) => number)[] = [
      ({ sample, chief }) => (sample.isPlain ? unshown(chief) : 0),
      ({ chief }) => unshown(chief),
      ({ sample, all }) =>
        all.reduce((sum, each) => sum + worthOf(each), 0) * (sample.isPlain ? 2 : 1),
    ];
    const [plain = [], others = [], rest = []] = rounds.map((worth) => takeGreedily(left, worth));
    return [[...plain, ...others], rest];
  }
}

function isWanted({ samples, rank }: Holders<unknown>): boolean {
  return samples.length < RANKS[rank].wanted;
}

/** Each showing is worth less than the one before. Whole numbers keep the sums exact. */
function worthOf({ chosen, rank }: Holders<unknown>): number {
  const { wanted, worth } = RANKS[rank];
  return chosen < wanted ? Math.floor((1000 * worth) / (chosen + 1) ** 2) : 0;
}

/** Takes the entry that is worth the most, for as long as any is worth something. */
function takeGreedily<Sample>(
  left: Set<Entry<Sample>>,
  appraise: (entry: Entry<Sample>) => number,
): Sample[] {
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
    taken.push(entry.sample);
    for (const holders of entry.all) holders.chosen++;
  }
  return taken;
}

// Spreads aimed cases so that each kind meets each setting of a form, and each setting each other,
// about equally often. Most faults of a loop need two such things at once.
import { Trap } from "../../machine/trap.js";
import { prefixedOf } from "../../prefix/prefixed.js";
import { writtenNames } from "../../search/forms.js";
import type { Preferences } from "../../search/prefixes.js";
import type { Random } from "../../search/random.js";
import type { Draft, Sampler } from "../../search/sampler.js";
import type { Trial } from "../../search/trial.js";
import type { Decoded } from "../../spec/codec.js";
import { widthOf } from "../../spec/pieces.js";
import type { Aimer, Kind } from "./aim.js";
import { hasEffect } from "./features.js";

const EFFORT = {
  /** Forms that are drawn at the start, and then for each case. */
  first: 40,
  drawn: 5,
  /** Those for a kind that needs forms of its own. */
  special: 14,
  /** Forms that compete for one case, and that are run before its kind is given up. */
  compared: 160,
  run: 5,
  /** If this many kinds give no case, there are taken to be none. */
  patience: 12,
};
/** A loop whose first operand is a scalar mostly ends at once, so only one case in this many has that. */
const SCALAR_RARITY = 7;
/** A wider field counts only as zero or not. */
const WIDEST = 2;

interface Form {
  readonly decoded: Decoded;
  readonly settings: readonly number[];
  readonly isScalar: boolean;
}

/** How often each two settings have met. */
class Meetings {
  readonly #numbers = new Map<string, number>();
  readonly #counts: number[][] = [];

  numberOf(setting: string): number {
    const number = this.#numbers.get(setting) ?? this.#numbers.size;
    this.#numbers.set(setting, number);
    return number;
  }

  /** It is a mean, so that a form gains nothing by having more settings. */
  worthOf(settings: readonly number[]): number {
    let sum = 0;
    for (const one of settings) {
      const counts = this.#counts[one] ?? [];
      for (const other of settings) sum += 1 / (1 + (counts[other] ?? 0));
    }
    return sum / (settings.length ** 2 || 1);
  }

  add(settings: readonly number[], amount: number): void {
    for (const one of settings) {
      const counts = (this.#counts[one] ??= []);
      for (const other of settings) counts[other] = (counts[other] ?? 0) + amount;
    }
  }
}

function formOf({ spec, branches }: Sampler, decoded: Decoded, meetings: Meetings): Form {
  const { instruction, fields, under } = decoded;
  const read = under && prefixedOf(spec, decoded);
  if (!read || read instanceof Trap) return { decoded, settings: [], isScalar: false };
  const settings = read.reading.rows.flatMap((row) => {
    // Names that share their bits are one setting.
    const places = new Map([...row.fields].map(([name, range]) => [range.first, { name, range }]));
    return [
      ...(row.mask === 0n ? [] : [row.name]),
      ...[...places.values()].map(({ name, range }) => {
        const value = read.reading.settings.get(name);
        return `${row.name} ${name} ${widthOf([range]) > WIDEST ? value !== 0n : String(value)}`;
      }),
    ];
  });
  const mix: boolean[] = [];
  for (const name of writtenNames(instruction)) {
    const [{ width = 0 } = {}, value] = [instruction.fields.get(name), fields.get(name) ?? 0n];
    const isVector = read.registers.get(name)?.isVector;
    if (isVector !== undefined) settings.push(`${name} ${mix.push(isVector) > 1 && isVector}`);
    else if (width <= WIDEST) settings.push(`${name} ${value}`);
    // A branch's options steer its loop, bit by bit.
    else if (branches && width <= 5)
      for (let bit = 0n; bit < width; bit++) settings.push(`${name} ${bit} ${(value >> bit) & 1n}`);
  }
  return {
    decoded,
    settings: settings.map((each) => meetings.numberOf(each)),
    isScalar: mix[0] === false,
  };
}

/** Deals items in a random order, and each once before any comes again. */
function dealer<Item>(items: readonly Item[], random: Random): () => Item[] {
  const left: Item[] = [];
  return () => {
    if (left.length === 0) left.push(...items);
    return left.splice(random.below(left.length), 1);
  };
}

/** Each item of each list comes as often as it is listed. So does each combination, if there are few. */
function kindsOf({ vary }: Aimer, count: number, random: Random): Kind[] {
  const lists = [...vary].map(([name, items]) => items.map((item) => [[name, item] as const]));
  const areFew = lists.reduce((product, { length }) => product * length, 1) <= count;
  const decks = areFew
    ? [
        lists.reduce(
          (all, list) => all.flatMap((some) => list.map((one) => [...some, ...one])),
          [[]],
        ),
      ]
    : lists;
  const dealers = decks.map((deck) => dealer(deck, random));
  return Array.from({ length: count }, () => new Map(dealers.flatMap((deal) => deal().flat())));
}

/** Up to `count` cases, each of which leaves a mark. Each is run only when it is asked for. */
export function* aimedCases(
  aimer: Aimer,
  count: number,
  random: Random,
  run: (draft: Draft) => Trial | undefined,
): Generator<Trial> {
  const [{ sampler }, meetings] = [aimer, new Meetings()];
  let forms: Form[] = [];
  const draw = (amount: number, preferences?: Preferences): Form[] =>
    Array.from({ length: amount }, () => sampler.form(random, preferences)).flatMap((decoded) =>
      decoded ? [formOf(sampler, decoded, meetings)] : [],
    );
  let made = 0;
  for (const [at, kind] of kindsOf(aimer, count, random).entries()) {
    if (at === EFFORT.patience && made === 0) return;
    const preferences = aimer.preferencesOf(kind);
    if (!preferences) forms.push(...draw(forms.length === 0 ? EFFORT.first : EFFORT.drawn));
    const pool = preferences ? draw(EFFORT.special, preferences) : forms;
    const wantsScalar = !preferences && at % SCALAR_RARITY === SCALAR_RARITY - 1;
    const preferred = pool.filter(({ isScalar }) => isScalar === wantsScalar);
    const own = [...kind].map((pair) => meetings.numberOf(pair.join()));
    const rivals = (preferred.length > 0 ? preferred : pool)
      .slice(-EFFORT.compared)
      .map(({ decoded, settings }) => ({ decoded, settings: [...own, ...settings] }))
      .map((rival) => ({ ...rival, worth: meetings.worthOf(rival.settings) }))
      .toSorted((one, other) => other.worth - one.worth);
    let runs = 0;
    for (const { decoded, settings } of rivals) {
      const draft = aimer.draft(decoded, kind, random);
      if (!draft) continue;
      const trial = run(draft);
      const isTelling =
        trial && (draft.mayFault ? trial.start.faults.length > 0 : hasEffect(sampler.spec, trial));
      // Settings that seldom give a case must not win every time.
      meetings.add(settings, isTelling ? 1 : 1 / 8);
      if (isTelling) {
        forms = forms.filter((form) => form.decoded !== decoded);
        made++;
        yield trial;
      }
      if (isTelling || ++runs === EFFORT.run) break;
    }
  }
}

// The last line of a bare machine's results lists the vectors that its program held, so that it need
// print only those that fail. A sum of their words and states shows whether a vector file has the same ones.
import { fail } from "../text/diagnostic.js";
import { parseNumber } from "../text/numbers.js";
import { isRecord } from "../text/record.js";
import type { Span } from "../text/source.js";
import type { Uses } from "./formats/format.js";
import type { Vector } from "./vector.js";

const RAN = "ran ";
const MODULUS = 2 ** 32;
const PRIME = 2n ** 32n - 5n;

/** `add#7` is number 7 of the series `add`. */
function partsOf(name: string): [series: string, number: number] {
  const at = name.lastIndexOf("#");
  return [name.slice(0, Math.max(at, 0)), Number(name.slice(at + 1))];
}

/** The values of the state's keys may come in any order. */
function hashOf(name: string, words: readonly number[], values: readonly bigint[]): number {
  const state = Number(values.reduce((sum, value) => sum + value, 0n) % PRIME);
  return [...words, state].reduce(
    (hash, word) => Math.imul(hash ^ word, 0x01000193) >>> 0,
    partsOf(name)[1],
  );
}

/** `values` are those that the vector's `initial` gives, apart from memory. */
export function ranUses(
  name: string,
  words: readonly number[],
  values: readonly bigint[],
): [string, number][] {
  return [[RAN + name, hashOf(name, words, values)]];
}

/** By series: its numbers, as `1-17,19`, and the sum. */
export function ranText(uses: Uses): string {
  const all = new Map<string, { runs: [number, number][]; sum: number }>();
  for (const [tag, hash] of uses) {
    if (!tag.startsWith(RAN)) continue;
    const [series, number] = partsOf(tag.slice(RAN.length));
    const { runs = [], sum = 0 } = all.get(series) ?? {};
    const last = runs.at(-1);
    if (last?.[1] === number - 1) last[1] = number;
    else runs.push([number, number]);
    all.set(series, { runs, sum: (sum + hash) % MODULUS });
  }
  const entries = [...all].map(([series, { runs, sum }]) => [
    series,
    [runs.map((run) => [...new Set(run)].join("-")).join(), sum],
  ]);
  return JSON.stringify(Object.fromEntries(entries));
}

interface Listed {
  readonly runs: readonly (readonly number[])[];
  readonly span: Span | undefined;
  /** What the vectors that have been seen do not yet account for. */
  count: number;
  sum: number;
}

/** What the last lines of some programs say. */
export class Ran {
  readonly #listed = new Map<string, Listed[]>();

  get isEmpty(): boolean {
    return this.#listed.size === 0;
  }

  add(data: unknown, span: Span | undefined): void {
    const wrong = (): never =>
      fail("invalid-vector", 'ran is written {"add": ["1-200", SUM], …}', span);
    for (const [series, entry] of Object.entries(isRecord(data) ? data : wrong())) {
      const parts: readonly unknown[] = Array.isArray(entry) ? entry : [];
      const [numbers, sum] = parts;
      if (
        typeof numbers !== "string" ||
        !numbers.split(",").every((run) => /^\d{1,15}(-\d{1,15})?$/.test(run))
      )
        wrong();
      const runs = String(numbers)
        .split(",")
        .map((run) => run.split("-").map(Number));
      const count = runs.reduce((all, [first = 0, last = first]) => all + last - first + 1, 0);
      this.#listed.set(series, [
        ...(this.#listed.get(series) ?? []),
        { runs, span, count, sum: Number(sum) },
      ]);
    }
  }

  /** Whether a program held the vector, which is then ticked off. */
  tick({ name, code = [], initial }: Pick<Vector, "name" | "code" | "initial">): boolean {
    const values = Object.values(isRecord(initial) ? initial : {}).flatMap((value) =>
      typeof value === "string" ? (parseNumber(value)?.value ?? []) : [],
    );
    const [series, number] = partsOf(name);
    const holders = (this.#listed.get(series) ?? []).filter(({ runs }) =>
      runs.some(([first = 0, last = first]) => number >= first && number <= last),
    );
    for (const listed of holders) {
      listed.count--;
      listed.sum = (listed.sum - hashOf(name, code, values) + MODULUS) % MODULUS;
    }
    return holders.length > 0;
  }

  /** The series in which a program held other vectors than were ticked off. */
  strangers(): { series: string; span: Span | undefined }[] {
    return [...this.#listed].flatMap(([series, all]) =>
      all
        .filter(({ count, sum }) => count !== 0 || sum !== 0)
        .map(({ span }) => ({ series, span })),
    );
  }
}

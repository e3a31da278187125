import { attempt, fail } from "../text/diagnostic.js";
import { isRecord } from "../text/record.js";
import { locatorIn, type VectorData } from "./vector.js";

const NUMBER_AT_END = /[1-9]\d{0,8}$/;
/** As many bits as a small integer holds everywhere. */
const NAMES_PER_ENTRY = 30;

/** A set of names. Most count upwards, as `add#7` does, and neighbours then share one entry. */
export class Names {
  readonly #entries = new Map<string, number>();

  /** Whether it is new. */
  add(name: string): boolean {
    const digits = NUMBER_AT_END.exec(name)?.[0] ?? "";
    const number = Number(digits);
    const key = `${Math.floor(number / NAMES_PER_ENTRY)} ${name.slice(0, name.length - digits.length)}`;
    const [seen, bit] = [this.#entries.get(key) ?? 0, 1 << (number % NAMES_PER_ENTRY)];
    this.#entries.set(key, seen | bit);
    return (seen & bit) === 0;
  }
}

export const REPEATED_NAME = "an earlier vector has this name";

/** The vectors of one file. One that repeats a name cannot be read. */
export function* uniquelyNamed(vectors: Iterable<VectorData>): Generator<VectorData> {
  const names = new Names();
  for (const written of vectors) {
    const data = attempt([], () => written.data);
    const name = isRecord(data) ? data.name : undefined;
    if (typeof name !== "string" || names.add(name)) yield written;
    else
      yield {
        name,
        span: written.span,
        get data(): never {
          return fail("invalid-vector", REPEATED_NAME, locatorIn(written.span)("name"));
        },
      };
  }
}

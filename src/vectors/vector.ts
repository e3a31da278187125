import { numberFrom, type Locator } from "../run/state.js";
import type { AddressRange } from "../machine/memory.js";
import { MAX_XLEN } from "../spec/model.js";
import { revisionOf } from "../spec/recorded-revision.js";
import { fail } from "../text/diagnostic.js";
import { isRecord } from "../text/record.js";
import {
  linesOf,
  spanOfLine,
  textOf,
  type Snippet,
  type Source,
  type Span,
} from "../text/source.js";
import { parseCompactJson } from "./compact-json.js";

/** One way in which a vector may end. */
interface Ending {
  readonly final: Readonly<Record<string, unknown>>;
  readonly ignore: Readonly<Record<string, unknown>>;
  readonly trap: string | undefined;
  readonly locate: Locator;
}

/** A vector whose shape has been checked. Its states are checked when they meet a spec. */
export interface Vector extends Ending, Pick<VectorData, "assembly" | "isPartial"> {
  readonly name: string;
  readonly asm: readonly string[] | undefined;
  readonly code: readonly number[] | undefined;
  readonly steps: number | undefined;
  readonly elements: number | undefined;
  readonly initial: unknown;
  /** Other endings that are as right as its own. */
  readonly alternatives: readonly Ending[] | undefined;
  /** What it takes a core to have chosen, each as `name=value`. */
  readonly choices: readonly string[];
  readonly error: string | undefined;
  readonly rulings: readonly string[] | undefined;
  readonly faults: readonly AddressRange[];
  /** The hash of the specs that it was made from, if it says. */
  readonly madeFrom: string | undefined;
  /** The bytes that each word of `code` was written with. */
  readonly wordSizes: readonly number[];
  /** The revision of the specs that it is for, if it says. */
  readonly revision: string | undefined;
}

/** A vector as it was written. */
export interface VectorData {
  readonly data: unknown;
  readonly span?: Span;
  /** Its name, if it gives none. */
  readonly name?: string;
  /** Its `asm` as it stands in a page, so that a fault in it is placed there. */
  readonly assembly?: Snippet;
  /** Only what `final` names is compared. */
  readonly isPartial?: boolean;
}

const WORD = /^(?:0x)?(?:[0-9a-f]{2}){1,4}$/i;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|-?\d[\w.+-]*/g;

/** Reads JSON with every number left as the text that was written, so that none is rounded. */
function parseExactJson(text: string, span: Span): unknown {
  const compact = parseCompactJson(text);
  if (compact) return compact;
  let keys = 0;
  const quoted = text.replaceAll("\u00a0", " ").replace(STRING_OR_NUMBER, (token, colon) => {
    if (colon !== undefined) keys++;
    return token.startsWith('"') ? token : `"${token}"`;
  });
  let data: unknown;
  try {
    data = JSON.parse(quoted);
  } catch {
    fail(
      "invalid-vector",
      "this line is not JSON",
      span,
      "a vector file has one whole JSON object on each line",
    );
  }
  // JSON.parse would quietly keep the last.
  if (keysIn(data) < keys) fail("invalid-vector", "this line gives a key twice", span);
  return data;
}

function keysIn(data: unknown): number {
  const values = [data];
  let keys = 0;
  for (const value of values) {
    if (typeof value !== "object" || value === null) continue;
    const inner: unknown[] = Object.values(value);
    if (isRecord(value)) keys += inner.length;
    for (const each of inner) if (typeof each === "object") values.push(each);
  }
  return keys;
}

/** The lines of a JSON Lines file. Each is parsed when it is reached. */
export function* jsonLines(source: Source): Generator<VectorData> {
  for (const line of linesOf(source)) {
    if (line.text.trim() === "") continue;
    const span = spanOfLine(source, line);
    // Parsed when it is verified, so that one bad line does not stop the others.
    let data: unknown;
    yield {
      span,
      get data() {
        return (data ??= parseExactJson(line.text, span));
      },
    };
  }
}

/** Finds each key of a path in turn, in the text of a vector. */
export function locatorIn(span: Span | undefined): Locator {
  return (...path) => {
    if (!span) return undefined;
    const text = textOf(span);
    let found = span;
    for (const key of path) {
      const pattern = new RegExp(`(?<!\\w)${key.replace(/\W/g, "\\$&")}(?="?\\s*:)`, "g");
      pattern.lastIndex = found.start - span.start;
      const at = pattern.exec(text)?.index;
      if (at !== undefined)
        found = { ...span, start: span.start + at, end: span.start + at + key.length };
    }
    return found;
  };
}

/** Assembly and its words, and no word of a run. */
function isEncoding(data: Readonly<Record<string, unknown>>): boolean {
  if ("final" in data) return false;
  const isAside = (key: string): boolean => ["name", "note", "origin", "rulings"].includes(key);
  const keys = Object.keys(data).filter((key) => !isAside(key));
  return keys.toSorted().join() === "asm,code";
}

function endingOf(data: unknown, locate: Locator): Ending | undefined {
  const { final, ignore = {}, trap } = isRecord(data) ? data : {};
  const isWell =
    isRecord(final) && isRecord(ignore) && (trap === undefined || typeof trap === "string");
  return isWell ? { final, ignore, trap, locate } : undefined;
}

export function readVector({
  data,
  span,
  name: fallback,
  assembly,
  isPartial,
}: VectorData): Vector {
  const locate = locatorIn(span);
  if (!isRecord(data)) fail("invalid-vector", "a vector is an object", span);
  const wrong = (key: string, shape: string): never =>
    fail("invalid-vector", `${key} must be ${shape}`, locate(key));
  const optional = <T>(key: string, read: (value: unknown) => T): T | undefined =>
    data[key] === undefined || data[key] === null ? undefined : read(data[key]);
  const text = (key: string): string | undefined =>
    optional(key, (value) => (typeof value === "string" ? value : wrong(key, "text")));
  const listOf = <T>(
    key: string,
    shape: string,
    read: (item: unknown) => T | undefined,
  ): T[] | undefined =>
    optional(key, (value) =>
      Array.isArray(value)
        ? value.map((item: unknown) => read(item) ?? wrong(key, shape))
        : wrong(key, shape),
    );
  const texts = (key: string): string[] | undefined =>
    listOf(key, "a list of text", (item) => (typeof item === "string" ? item : undefined));
  const amount = (key: string): number | undefined =>
    optional(key, (value) =>
      /^\d{1,15}$/.test(JSON.stringify(value).replaceAll('"', ""))
        ? Number(value)
        : wrong(key, "a count"),
    );
  const state = (key: string): Readonly<Record<string, unknown>> =>
    optional(key, (value) => (isRecord(value) ? value : wrong(key, "an object"))) ?? {};
  const address = (item: unknown): bigint =>
    numberFrom(item, "an address", MAX_XLEN, () => locate("faults"));
  const words = listOf("code", "a list of words, each of eight hexadecimal digits", (item) =>
    typeof item === "string" && WORD.test(item) ? item : undefined,
  );
  const vector: Vector = {
    name: text("name") ?? fallback ?? wrong("name", "given"),
    asm: texts("asm"),
    code: words?.map((digits) => parseInt(digits, 16)),
    wordSizes:
      words?.map((word) => word.length / 2 - (word[1] === "x" || word[1] === "X" ? 1 : 0)) ?? [],
    steps: isEncoding(data) ? 0 : amount("steps"),
    elements: amount("elements"),
    initial: state("initial"),
    final: state("final"),
    ignore: state("ignore"),
    trap: text("trap"),
    error: text("error"),
    alternatives: listOf("alternatives", "a list of objects, each with a final", (item) =>
      endingOf(item, (...path) => locate("alternatives", ...path)),
    ),
    choices: Object.entries(state("choices")).map(([key, value]) =>
      typeof value === "string" || typeof value === "number"
        ? `${key}=${value}`
        : wrong("choices", "numbers, by name"),
    ),
    rulings: texts("rulings"),
    faults:
      listOf("faults", "a list of first and last addresses", (item): AddressRange | undefined =>
        Array.isArray(item) && item.length === 2 ? [address(item[0]), address(item[1])] : undefined,
      ) ?? [],
    madeFrom:
      isRecord(data.origin) && typeof data.origin.spec === "string" ? data.origin.spec : undefined,
    revision: revisionOf(data),
    locate,
    assembly,
    isPartial,
  };
  if (!isPartial && !vector.asm?.length && !vector.code?.length)
    fail(
      "invalid-vector",
      "a vector needs asm or code",
      span,
      "a core's results go after --results",
    );
  if (vector.faults.some(([first, last]) => first > last))
    wrong("faults", "ranges that do not end before they start");
  return vector;
}

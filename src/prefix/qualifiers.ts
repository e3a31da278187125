import type { PrefixValue, Qualifier } from "../spec/model.js";
import type { Word } from "../syntax/parse-assembly.js";
import { fail } from "../text/diagnostic.js";
import { placeOf, type Span } from "../text/source.js";
import { suggest } from "../text/suggest.js";
import {
  holds,
  namesOf,
  writeTables,
  type Reading,
  type Settings,
  type Subject,
} from "./tables.js";

function settingsOf(qualifiers: readonly Qualifier[]): Settings {
  return new Map([
    ...qualifiers.flatMap(({ defaults }) => [...defaults]),
    ...qualifiers.flatMap(({ sets }) => [...sets]),
  ]);
}

/** The bits that some written qualifiers ask for. What has no encoding is refused. */
export function encodeQualifiers(
  subject: Subject,
  words: readonly Word[],
  mnemonic: string,
  span: Span,
): Reading {
  const written = words.map((word) => ({ word, qualifier: qualifierNamed(subject, word) }));
  for (const [at, { word, qualifier }] of written.entries()) {
    if (!holds(subject, qualifier.when, new Map()))
      fail("wrong-qualifier", `${mnemonic} cannot take /${word.text}`, word.span, qualifier.hint);
    const rival = written
      .slice(0, at)
      .find((other) =>
        [...qualifier.sets].some(
          ([name, value]) => (other.qualifier.sets.get(name) ?? value) !== value,
        ),
      );
    if (rival)
      fail(
        "wrong-qualifier",
        `/${word.text} cannot be encoded together with /${rival.word.text}`,
        word.span,
        stemOf(word.text) === stemOf(rival.word.text)
          ? `give /${stemOf(word.text)} once`
          : qualifier.hint,
      );
  }
  const encode = (some: typeof written): Reading | undefined =>
    writeTables(subject, settingsOf(some.map(({ qualifier }) => qualifier)));
  const reading = encode(written);
  if (reading) return reading;
  const culprit =
    written.findLast((one) => encode(written.filter((other) => other !== one))) ??
    written.find((one) => !encode([one]));
  if (!culprit)
    return fail("wrong-qualifier", `the prefix has no encoding for this ${mnemonic}`, span);
  const rivals = encode([culprit])
    ? written.filter((other) => other !== culprit && !encode([culprit, other]) && encode([other]))
    : [];
  const beside =
    rivals.length > 0 ? ` together with ${rivals.map(({ word }) => `/${word.text}`).join("")}` : "";
  return fail(
    "wrong-qualifier",
    `/${culprit.word.text} has no encoding for ${mnemonic}${beside}`,
    culprit.word.span,
    (rivals.length === 0 && hintAboutPage(subject)) || culprit.qualifier.hint,
  );
}

/** A qualifier's own hint is about the spec's tables, and a page's may stand in their place. */
function hintAboutPage(subject: Subject): string | undefined {
  const row = writeTables(subject, new Map())?.rows.find(({ link }) => link);
  return row && `no row of the table at ${placeOf(row.span)} has it`;
}

/** `a=` for `a=1`. */
const stemOf = (text: string): string => `${text.toLowerCase().split("=")[0]}=`;

function qualifierNamed(
  { prefix: { qualifiers, hints } }: Subject,
  { text, span }: Word,
): Qualifier {
  const key = text.toLowerCase();
  const known = qualifiers.get(key);
  if (known) return known;
  if (key.endsWith(".") && qualifiers.has(key.slice(0, -1)))
    fail(
      "wrong-qualifier",
      `/${text} is not a qualifier`,
      span,
      "the dot goes before the qualifiers",
    );
  const stem = stemOf(key);
  const hint = hints.get(key) ?? hints.get(stem.slice(0, -1));
  if (hint !== undefined) fail("wrong-qualifier", `/${text} is no longer a qualifier`, span, hint);
  const values = [...qualifiers.values()]
    .filter((each) => each.text.toLowerCase().startsWith(stem))
    .map((each) => each.text.slice(stem.length));
  return fail(
    "wrong-qualifier",
    `/${text} is not a qualifier`,
    span,
    values.length > 0 ? `/${stem} takes ${values.join(" ")}` : suggest(key, qualifiers.keys()),
  );
}

/** The names that a qualifier moves off their resting values. */
export function namesSetBy({ prefix }: Pick<Subject, "prefix">, { sets }: Qualifier): string[] {
  return [...sets]
    .filter(([name, value]) => value !== namesOf(prefix).get(name)?.unset)
    .map(([name]) => name);
}

/** Every qualifier that is true of a reading, or every one of some that are named. */
export function qualifiersTrueOf<N>(
  subject: Subject<N>,
  { settings }: Reading<N>,
  among?: ReadonlySet<string>,
): Qualifier[] {
  const { paths } = subject.blank;
  const { equal, of } = paths.math;
  const isSet = ([name, wanted]: readonly [string, PrefixValue]): boolean => {
    const value = settings.get(name) ?? namesOf(subject.prefix).get(name)?.unset;
    if (value === undefined || typeof value === "string" || typeof wanted === "string")
      return value === wanted;
    return paths.decide(equal(of(value), of(wanted)));
  };
  return [...subject.prefix.qualifiers.values()].filter(
    (qualifier) =>
      (among?.has(qualifier.text) ?? true) &&
      [...qualifier.sets].every(isSet) &&
      namesSetBy(subject, qualifier).length > 0 &&
      holds(subject, qualifier.when, new Map<string, N>()),
  );
}

/** The fewest qualifiers that give a reading's bits. */
export function qualifiersFor(subject: Subject, reading: Reading): Qualifier[] {
  let kept = qualifiersTrueOf(subject, reading);
  const reach = (qualifier: Qualifier): number => namesSetBy(subject, qualifier).length;
  for (const qualifier of kept.toReversed().toSorted((one, other) => reach(one) - reach(other))) {
    const fewer = kept.filter((other) => other !== qualifier);
    if (writeTables(subject, settingsOf(fewer))?.bits === reading.bits) kept = fewer;
  }
  return kept;
}

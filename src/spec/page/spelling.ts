import { fail } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import type { Span } from "../../text/source.js";
import type { Mnemonic, SyntaxOperand } from "../model.js";
import { expandMnemonic, parseOperands } from "../signature.js";
import { splitContainers } from "./prose.js";

/** One line that spells an instruction: a bullet, or a signature. */
export interface SpellingLine {
  readonly span: Span;
  /** Each may hold optional letters, as `add[o][.]` does. */
  readonly patterns: readonly string[];
  readonly operands: readonly SyntaxOperand[];
  /** What a bracket such as `(OE=1 Rc=0)` says. */
  readonly flags: ReadonlyMap<string, bigint>;
}

const PATTERN = String.raw`[A-Za-z_](?:[\w.]|\[[\w.]+\])*`;
const BULLET = new RegExp(String.raw`^(${PATTERN}):?(.*)$`);
const SIGNATURE = new RegExp(String.raw`^(${PATTERN}(?: ?[,/] ?${PATTERN})*) ?:(.*)$`);
const KEYWORD = /^(return|if|while|switch|case|def|function|int|bool|\w+_t)\s/;
const SETTINGS = /\(((?: ?\w+ ?= ?\d+,?)+) ?\)$/;

/** `* name operands (Rc=1)`, with or without backticks. */
export function readBullet(text: string, span: Span): SpellingLine | undefined {
  const [marks, rest] = splitContainers(text);
  return marks.trim() === "" ? undefined : readLine(BULLET, rest.replace(/`|\*\*/g, ""), span);
}

/** `name: operands`, or `name/name.: operands`. A comment may follow. */
export function readSignature(text: string, span: Span): SpellingLine | undefined {
  return readLine(SIGNATURE, text.replace(/(#|\/\/).*/, ""), span);
}

/** A line that is nothing but `name RT,RA,RB`, with any flags. It may be a bullet, or in backticks. */
export function readSyntaxLine(text: string, span: Span): SpellingLine | undefined {
  const words = splitContainers(text)[1].replace(/`|\s(#|\/\/).*/g, "");
  if (!/^[a-z]\S*\s.*\b[A-Z]{2}/.test(words.slice(0, LIMITS.lineLength)) || KEYWORD.test(words))
    return undefined;
  return readLine(BULLET, words, span);
}

function readLine(shape: RegExp, text: string, span: Span): SpellingLine | undefined {
  if (text.length > LIMITS.lineLength) return undefined;
  const line = text.replace(/\s+/g, " ").trim();
  const settings = SETTINGS.exec(line);
  const [, names, list = ""] = shape.exec(line.slice(0, settings?.index)) ?? [];
  const operands = parseOperands(list);
  if (names === undefined || !operands) return undefined;
  const flags = [...(settings?.[1] ?? "").matchAll(/(\w+) ?= ?(\d+)/g)].map(
    ([, name = "", value = "0"]) => [name, BigInt(value)] as const,
  );
  return { span, patterns: names.split(/ ?[,/] ?/), operands, flags: new Map(flags) };
}

/**
 * The mnemonics that lines spell, each with a value for every flag. Where no bracket gives a flag,
 * its letter does: beside `name`, `name.` has Rc=1.
 */
export function mnemonicsOf(
  lines: readonly SpellingLine[],
  suffixes: ReadonlyMap<string, string>,
): Mnemonic[] {
  const spelt = lines.flatMap(({ patterns, flags, span }) => {
    const wrong = [...flags].find(([, value]) => value > 1n);
    if (wrong) fail("invalid-spec", `${wrong[0]} is set by the mnemonic, so it is 0 or 1`, span);
    return patterns
      .flatMap((pattern) => expandMnemonic(pattern, suffixes, span))
      .map(({ text, flags: own }) => ({ text, flags: new Map([...flags, ...own]) }));
  });
  const texts = new Set(spelt.map(({ text }) => text));
  const stated = new Set(spelt.flatMap(({ flags }) => [...flags.keys()]));
  const lettered = spelt.map(({ text, flags }) => {
    const implied = flagsOfEnding(text, texts, suffixes).filter((field) => !stated.has(field));
    return { text, flags: new Map([...implied.map((field) => [field, 1n] as const), ...flags]) };
  });
  const zeros = lettered.flatMap(({ flags }) =>
    [...flags.keys()].map((name) => [name, 0n] as const),
  );
  return lettered.map(({ text, flags }) => ({ text, flags: new Map([...zeros, ...flags]) }));
}

/** The flags whose letters lead from another of `texts` to this one. */
function flagsOfEnding(
  text: string,
  texts: ReadonlySet<string>,
  suffixes: ReadonlyMap<string, string>,
): string[] {
  const [letters, field] =
    [...suffixes].find(
      ([ending]) => ending && text.endsWith(ending) && texts.has(text.slice(0, -ending.length)),
    ) ?? [];
  if (letters === undefined || field === undefined) return [];
  return [field, ...flagsOfEnding(text.slice(0, -letters.length), texts, suffixes)];
}

/** Whether a suffix, like `.`, is no part of a word, so that it means its flag wherever it ends a name. */
export function isMark(letters: string): boolean {
  return /^\W+$/.test(letters);
}

import {
  CompletionItemKind,
  type CompletionItem,
  type Hover,
  type Location,
} from "vscode-languageserver";
import { prefixNamedIn } from "../asm/prefixed.js";
import type { Inferred } from "../check/hover.js";
import { KEYWORDS } from "../doc/highlight.js";
import { spellingsOf } from "../spec/instructions.js";
import { allStatements, operandsOf } from "../syntax/walk.js";
import { positionOf, textOf, type Span } from "../text/source.js";
import { locationOf, rangeOf } from "./places.js";
import { holds, scopeAt, type Scope } from "./scope.js";
import { functionsIn, membersOf, mnemonicMeaning, valuesIn, type Meaning } from "./symbols.js";
import type { Analysis } from "./workspace.js";

const ITEM_KINDS = {
  local: CompletionItemKind.Variable,
  field: CompletionItemKind.Field,
  state: CompletionItemKind.Constant,
  function: CompletionItemKind.Function,
  instruction: CompletionItemKind.Method,
} as const;

/** The run of `letter`s that an offset is in or at the end of. It may be empty. */
function wordAt({ source }: Analysis, offset: number, letter = /\w/): Span {
  let [start, end] = [offset, offset];
  while (letter.test(source.text[start - 1] ?? "")) start--;
  while (letter.test(source.text[end] ?? "")) end++;
  return { source, start, end };
}

function lineBefore(span: Span): string {
  return span.source.text.slice(span.start - positionOf(span).column + 1, span.start);
}

/** `FPSCR` for a word after `FPSCR.`, and `CR` for one after `CR{n}.`. Empty if it has no name. */
function ownerOf(word: Span): string | undefined {
  const before = lineBefore(word).slice(-200);
  if (!/(?<!\.)\.$/.test(before)) return undefined;
  return /(\w+)(?:\{[^{}]*\}|\[[^[\]]*\]|<[^<>]*>)?\.$/.exec(before)?.[1] ?? "";
}

function isAssembly(analysis: Analysis, offset: number): boolean {
  return (
    analysis.blocks.some(
      ({ kind, span }) => kind === "assembly" && holds(span, analysis, offset),
    ) ||
    [...analysis.spec.instructions.values()].some(({ syntax, examples }) =>
      [syntax, ...examples].some(({ span }) => holds(span, analysis, offset)),
    )
  );
}

function meaningAt(
  analysis: Analysis,
  scope: Scope | undefined,
  offset: number,
): { word: Span; meaning: Meaning | undefined } {
  const { spec, source } = analysis;
  if (!scope) {
    const word = wordAt(analysis, offset, /[\w.]/);
    const mnemonic = textOf(word).slice(prefixNamedIn(spec, textOf(word))?.name.length);
    const isThere = isAssembly(analysis, offset);
    return { word, meaning: isThere ? mnemonicMeaning(spec, mnemonic) : undefined };
  }
  const word = wordAt(analysis, offset);
  const [name, owner] = [textOf(word), ownerOf(word)];
  const routine = functionsIn(spec, scope).get(name);
  if (routine && source.text[word.end] === "(") return { word, meaning: routine };
  if (owner !== undefined) return { word, meaning: membersOf(spec, owner).get(name.toUpperCase()) };
  const values = valuesIn(spec, scope);
  const number = values.get(name.replace(/^_/, ""));
  return {
    word,
    meaning: values.get(name) ?? (number?.kind === "field" ? number : undefined),
  };
}

/** A local that is being assigned has the width of the value on the right. */
function inferredAt(analysis: Analysis, scope: Scope, offset: number): Inferred | undefined {
  const assignment = allStatements(scope.statements)
    .filter((statement) => statement.kind === "assign")
    .find(({ target, combine }) => !combine && holds(target.span, analysis, offset));
  const { target, value } = assignment ?? {};
  if (target?.kind !== "name" || !value || !scope.locals.has(target.name))
    return analysis.inferredAt(analysis.source, offset);
  let own = value.span.start;
  for (const { span } of operandsOf(value).toSorted(
    (one, other) => one.span.start - other.span.start,
  ))
    if (span.start <= own) own = span.end;
  const inferred = analysis.inferredAt(analysis.source, own);
  const isWhole = inferred?.span.start === value.span.start && inferred.span.end === value.span.end;
  return isWhole ? { ...inferred, span: target.span } : undefined;
}

/** Plain text, so that nothing in a spec is taken for markup. */
export function hoverAt(analysis: Analysis, offset: number): Hover | null {
  const scope = scopeAt(analysis, offset);
  const { word, meaning } = meaningAt(analysis, scope, offset);
  const inferred = scope && inferredAt(analysis, scope, offset);
  const width =
    inferred && `${textOf(inferred.span).replace(/\s+/g, " ")}: ${inferred.description}`;
  const summary = meaning?.kind === "local" && width ? undefined : meaning?.summary;
  // A field's own line already gives its width, unless it stands for a register's contents.
  const isRepeat = meaning?.kind === "field" && inferred?.description.startsWith("a field");
  const value = [!isRepeat && width, summary, meaning?.details].filter(Boolean).join("\n\n");
  if (value === "") return null;
  return {
    contents: { kind: "plaintext", value },
    range: rangeOf(analysis, inferred?.span ?? word),
  };
}

export function definitionAt(analysis: Analysis, offset: number): Location | null {
  const span = meaningAt(analysis, scopeAt(analysis, offset), offset).meaning?.span;
  return span ? locationOf(analysis, span) : null;
}

export function completionsAt(analysis: Analysis, offset: number): CompletionItem[] {
  const { spec } = analysis;
  const scope = scopeAt(analysis, offset);
  const word = wordAt(analysis, offset);
  if (!scope) {
    if (!isAssembly(analysis, offset) || !/(^|[;"])\s*(\w+\.)?$/.test(lineBefore(word))) return [];
    return [...spellingsOf(spec).keys(), ...spec.aliases.keys()].map((label) => ({
      label,
      kind: ITEM_KINDS.instruction,
      detail: spellingsOf(spec).get(label)?.instruction.title,
    }));
  }
  const owner = ownerOf(word);
  const meanings =
    owner === undefined
      ? [...valuesIn(spec, scope), ...functionsIn(spec, scope)]
      : [...membersOf(spec, owner)];
  const keywords = owner === undefined ? [...KEYWORDS].filter((each) => /^[a-z]/.test(each)) : [];
  return [
    ...meanings.map(([label, { kind, summary, details }]) => ({
      label,
      kind: ITEM_KINDS[kind],
      detail: summary,
      documentation: details,
      // What is near at hand comes first.
      sortText: `${kind === "local" || kind === "field" ? 0 : 1}${label}`,
    })),
    ...keywords.map((label) => ({
      label,
      kind: CompletionItemKind.Keyword,
      sortText: `1${label}`,
    })),
  ];
}

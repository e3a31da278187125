// Whether two definitions say the same, wherever they stand and however they are laid out.
import type { SpecFunction } from "../spec/model.js";
import type { Block } from "../syntax/ast.js";
import { parsePseudocode } from "../syntax/parse.js";
import { memoise } from "../text/memoise.js";
import { snippetText, textOf, type Snippet, type Span } from "../text/source.js";

/** These say where a thing is written or describe it, and have no bearing on what it does. */
const ASIDES = new Set(["span", "slot", "title", "examples", "hint", "hints", "related", "arrow"]);

const isSnippet = (value: object): value is Snippet => "lines" in value && "span" in value;
const isFaultyLine = (value: object): value is { kind: "invalid"; span: Span; body: Block } =>
  "kind" in value && value.kind === "invalid";

/** A link runs nothing until it takes over, and is then among the `takeovers`. */
const IDLE = new Set([...ASIDES, "links"]);

function print(value: unknown, ofCode: (code: Snippet) => string, asides = ASIDES): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return String(value);
  const all = (items: Iterable<unknown>): string[] =>
    [...items].map((item) => print(item, ofCode, asides));
  if (Array.isArray(value) || value instanceof Set || value instanceof Map)
    return `[${all(value).join()}]`;
  if (isSnippet(value)) return `<${ofCode(value)}>`;
  if (isFaultyLine(value)) return `!${all([textOf(value.span), value.body]).join()}`;
  const members = Object.entries(value).filter(
    ([key, member]) => !asides.has(key) && member !== undefined,
  );
  return `{${members
    .map(([key, member]) => `${key}:${print(member, ofCode, asides)}`)
    .toSorted()
    .join()}}`;
}

/** A definition with its code as it was written. Nothing is parsed. */
const asWritten = memoise((value: object) => ({ text: print(value, snippetText) }));

const asParsed = memoise((value: object): { text: string } => ({
  text: print(value, (code) => asParsed(parsePseudocode(code).statements).text),
}));

/** Whether two definitions have the same code, letter for letter. */
export function areVerbatim(one: unknown, other: unknown): boolean {
  if (typeof one !== "object" || typeof other !== "object" || !one || !other) return one === other;
  return one === other || asWritten(one).text === asWritten(other).text;
}

/** Whether they differ at most in comments and layout. */
export function areAlike(one: unknown, other: unknown): boolean {
  if (typeof one !== "object" || typeof other !== "object" || !one || !other) return one === other;
  return areVerbatim(one, other) || asParsed(one).text === asParsed(other).text;
}

/** A function in a page shares its block with others. This is the part that it depends on. */
export function partOfBlock({ name, body: { code } }: SpecFunction): Block {
  const { statements } = parsePseudocode(code);
  const wanted = new Set([name]);
  for (const each of wanted) {
    for (const statement of statements)
      if (statement.kind === "function" && statement.name.name === each)
        for (const word of wordsOf(statement)) wanted.add(word);
  }
  return statements.filter((each) => each.kind !== "function" || wanted.has(each.name.name));
}

/** A `#` after a quote may be inside some text, so such a line is kept whole. */
function withoutComments(code: Snippet): string {
  return snippetText(code).replace(/^([^#"'\n]*)#.*/gm, "$1");
}

/** Every name that a definition might use. Assigning to a call of `f` uses `set_f`. */
export const wordsOf = memoise((value: object): ReadonlySet<string> => {
  const words = print(value, withoutComments, IDLE).match(/[A-Za-z_]\w*/g) ?? [];
  return new Set(words.flatMap((word) => [word, `set_${word}`]));
});

/** All the code in a definition, without its comments. */
export const codeIn = memoise((value: object): { readonly text: string } => {
  const lines: string[] = [];
  print(
    value,
    (code) => {
      lines.push(withoutComments(code));
      return "";
    },
    IDLE,
  );
  return { text: lines.join("\n") };
});

/** Those of its words that stand in its code and outside quotes, which alone can call a function. */
export const callsOf = memoise((value: object): ReadonlySet<string> => {
  const words =
    codeIn(value)
      .text.replace(/"[^"\n]*"|'[^'\n]*'/g, " ")
      .match(/[A-Za-z_]\w*/g) ?? [];
  return new Set(words.flatMap((word) => [word, `set_${word}`]));
});

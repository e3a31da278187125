import { memoise } from "../../text/memoise.js";
import {
  snippetOf,
  snippetText,
  spanOfLine,
  type Snippet,
  type SnippetLine,
  type Span,
} from "../../text/source.js";
import type { SpecFunction, SyntaxOperand } from "../model.js";
import { type Page, type PageBlock } from "./markdown.js";
import { spellingsAbove, spellingsByHeading } from "./introductions.js";
import { labelOf, splitContainers } from "./prose.js";
import { readBullet, readSignature, type SpellingLine } from "./spelling.js";

/** An instruction as a page states it, before it is laid over a spec. */
export interface PageDefinition {
  readonly block: PageBlock;
  readonly code: Snippet;
  readonly title: string | undefined;
  /** The first signature line or bullet. */
  readonly span: Span;
  /** The first name there, which may hold optional letters. */
  readonly pattern: string;
  readonly operands: readonly SyntaxOperand[];
  readonly spellings: readonly SpellingLine[];
  /** Only a heading names it, so its operands are the fields of its table, flags among them. */
  readonly isUnspelt?: boolean;
  readonly form: string | undefined;
  /** The lines under Special Registers Altered. */
  readonly altered: Snippet | undefined;
}

export const LANGUAGES = new Set(["", "text", "pseudocode", "pseudo", "rtl", "python", "py", "c"]);
const NOT_MNEMONICS = new Set(["else", "Else", "default", "try"]);

const FORM = /^[*_`]*(?:(\w+)[- ]form|form: *(\w+))[*_`.]*$/i;
const FORM_IN_HEADING = /\b([A-Z]\w{0,3})-[Ff]orm\W*$/;
const FUNCTION =
  /^\s*(?:(?:def|function)\s+(\w+)\s*\(|(?!(?:if|for|while|switch|case|elif)\b)(\w+)\s*\([\w\s,]*\):\s*$)/i;

/** The instructions that a page's blocks define, in any style. */
export const definitionsOf = memoise((page: Page): readonly PageDefinition[] => {
  const sections = new Set<PageBlock["headingLine"]>();
  return page.blocks.flatMap((block) => {
    if (block.isPreamble) return [];
    const isFirst = !sections.has(block.headingLine);
    sections.add(block.headingLine);
    return signed(page, block) ?? bulleted(page, block) ?? introduced(page, block, isFirst) ?? [];
  });
});

/** The instructions whose bodies are on other pages. Here the `code` of each is its directive. */
export function inlinedDefinitionsOf(page: Page): (PageDefinition & { wikiName: string })[] {
  return page.inlines.flatMap(({ wikiName, ...block }) => {
    const definition = bulleted(page, block);
    return definition ? [{ ...definition, wikiName }] : [];
  });
}

const codeByBlock = memoise(
  (page: Page) => new Map(definitionsOf(page).map(({ block, code }) => [block, code])),
);

/** A block's code: all of it, apart from signature lines. */
export function codeOf(page: Page, block: PageBlock): Snippet {
  return codeByBlock(page).get(block) ?? block.snippet;
}

/** The functions that a page's blocks define. They are found without parsing the blocks. */
export function functionsOf(page: Page): SpecFunction[] {
  return page.blocks
    .filter((block) => LANGUAGES.has(block.language))
    .flatMap((block) =>
      block.snippet.lines.flatMap((line) => {
        const [, keyworded, bare] = FUNCTION.exec(line.text) ?? [];
        const name = keyworded ?? bare;
        if (name === undefined) return [];
        const body = { code: codeOf(page, block), links: [], takeovers: [] };
        return [{ name, span: spanOfLine(page.source, line), parameters: undefined, body }];
      }),
    );
}

/** The drafts' style: the block opens with `name: operands`, a line for each spelling. */
function signed(page: Page, block: PageBlock): PageDefinition | undefined {
  if (!LANGUAGES.has(block.language)) return undefined;
  const { lines } = block.snippet;
  let next = lines.findIndex(({ text }) => /^\s*(?!#|\/\/)\S/.test(text));
  const spellings: SpellingLine[] = [];
  for (let line = lines[next]; line; line = lines[++next]) {
    const spelling = readSignature(line.text, spanOfLine(page.source, line));
    if (!spelling || spelling.patterns.some((name) => NOT_MNEMONICS.has(name))) break;
    const operands = spelling.operands.map((operand) => ({ ...operand, isJoined: false }));
    spellings.push({ ...spelling, operands });
  }
  const [first] = spellings;
  const code = snippetOf(page.source, lines.slice(next));
  if (!first || !isBodyOf(first, code)) return undefined;
  return defined(page, block, code, first, spellings);
}

/** A label in assembly, or a key in a sample of YAML, looks like a signature, but has no body under it. */
function isBodyOf({ operands }: SpellingLine, code: Snippet): boolean {
  const text = snippetText(code);
  const isCode = /<-|←|=|\(|^[ \t]*(\.\.\.|XXX)/m.test(text);
  // `name:` alone is a label, unless a blank line sets it apart from the code.
  if (operands.length === 0) return isCode && code.lines[0]?.text.trim() === "";
  const words = new Set(text.match(/\w+/g));
  if (words.size > 0 && operands.length > 1 && operands.some(isCapitals)) return true;
  return isCode && operands.some((operand) => isCapitals(operand) || words.has(operand.name));
}

function isCapitals({ name }: SyntaxOperand): boolean {
  return name === name.toUpperCase();
}

/** Upstream's style: a form, a bullet for each mnemonic, then `Pseudo-code:` and the block. */
function bulleted(page: Page, block: PageBlock): PageDefinition | undefined {
  if (!isLabelled(block)) return undefined;
  const bullets = block.lead
    .slice(0, -1)
    .flatMap((line) => readBullet(line.text, spanOfLine(page.source, line)) ?? []);
  // A bullet of prose, such as "* see below", can have the shape of one that spells an instruction.
  const first =
    bullets.find(({ operands, flags }) => flags.size > 0 || operands.some(isCapitals)) ??
    bullets[0];
  if (!first) return undefined;
  const spellings = bullets.filter(({ operands }) => operands.length === first.operands.length);
  const code = afterHead(page, block);
  return { ...defined(page, block, code, first, spellings), title: block.heading };
}

/** The style of a wiki, an RFC or the book: syntax lines come before the code, or else a heading and a table. */
function introduced(page: Page, block: PageBlock, isFirst: boolean): PageDefinition | undefined {
  if (!LANGUAGES.has(block.language)) return undefined;
  const code = afterHead(page, block);
  const listed = spellingsAbove(page, block, code);
  const spellings = listed.length === 0 && isFirst ? spellingsByHeading(page, block, code) : listed;
  const [first] = spellings;
  if (!first) return undefined;
  const title = listed.length > 0 ? block.heading || undefined : undefined;
  return { ...defined(page, block, code, first, spellings), title, isUnspelt: listed.length === 0 };
}

function afterHead({ source }: Page, { snippet, headLength }: PageBlock): Snippet {
  return headLength === 0 ? snippet : snippetOf(source, snippet.lines.slice(headLength));
}

/** Whether `Pseudo-code:` comes just before a block. */
export function isLabelled({ lead }: PageBlock): boolean {
  return labelOf(lead.at(-1)?.text ?? "")?.name === "pseudocode";
}

function defined(
  page: Page,
  block: PageBlock,
  code: Snippet,
  { span, patterns: [pattern = ""], operands }: SpellingLine,
  spellings: readonly SpellingLine[],
): PageDefinition {
  const [, before, after] =
    block.lead.map(({ text }) => FORM.exec(splitContainers(text)[1].trim())).find(Boolean) ??
    FORM_IN_HEADING.exec(block.heading) ??
    [];
  const altered = alteredAfter(page, block);
  const form = before ?? after;
  return { block, code, title: undefined, span, pattern, operands, spellings, form, altered };
}

/** What follows the label, on its own line or in the next paragraph or block, before another definition. */
function alteredAfter({ source, lines }: Page, block: PageBlock): Snippet | undefined {
  for (let at = block.lastLine, line = lines[at]; line; line = lines[++at]) {
    const label = labelOf(line.text);
    if (label?.name === "altered") {
      const rest = { text: label.rest, start: line.start + line.text.length - label.rest.length };
      return snippetOf(source, label.rest.trim() ? [rest] : paragraphAfter(lines, at));
    }
    const opensAnother = label
      ? label.name === "pseudocode"
      : isHeading(line) || readSignature(line.text, spanOfLine(source, line))?.operands[0];
    if (opensAnother) return undefined;
  }
  return undefined;
}

function isHeading({ text }: SnippetLine): boolean {
  return /^ {0,3}#/.test(text);
}

function paragraphAfter(lines: readonly SnippetLine[], label: number): SnippetLine[] {
  const indentAt = (at: number): number => lines[at]?.text.search(/\S/) ?? 0;
  const paragraph: SnippetLine[] = [];
  for (let at = label + 1, line = lines[at]; line && !isHeading(line); line = lines[++at]) {
    if (line.text.trim() !== "") paragraph.push(line);
    // A list of registers that is indented under its label may hold blank lines.
    else if (paragraph.length > 0 && indentAt(at + 1) <= indentAt(label)) break;
  }
  return paragraph;
}

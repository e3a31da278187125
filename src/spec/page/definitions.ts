import { memoise } from "../../text/memoise.js";
import {
  snippetOf,
  spanOfLine,
  type Snippet,
  type SnippetLine,
  type Span,
} from "../../text/source.js";
import type { Mnemonic, SpecFunction, SyntaxOperand } from "../model.js";
import { parseOperands } from "../signature.js";
import type { Page, PageBlock } from "./markdown.js";

/** An instruction as a page states it, before it is laid over a spec. */
export interface PageDefinition {
  readonly block: PageBlock;
  readonly code: Snippet;
  readonly title: string | undefined;
  /** The signature line, or the first bullet. */
  readonly span: Span;
  /** A signature's name, which may hold optional letters; or the first bullet's mnemonic. */
  readonly pattern: string;
  readonly operands: readonly SyntaxOperand[];
  /** Upstream's style only: one for each bullet. */
  readonly mnemonics: readonly Mnemonic[] | undefined;
  readonly form: string | undefined;
  /** Upstream's style only: the lines under Special Registers Altered. */
  readonly altered: Snippet | undefined;
}

const LANGUAGES = new Set(["", "text", "pseudocode", "pseudo", "rtl", "python", "py", "c"]);
const SIGNATURE = /^\s*([A-Za-z_](?:[\w.]|\[[\w.]+\])*):(.*?)(?:#.*)?$/;
const NOT_MNEMONICS = new Set(["else", "default"]);
const BULLET = /^\s*[*-]\s+([A-Za-z_][\w.]*)\s*(.*?)\s*(?:\(((?:\s*\w+\s*=\s*\d+,?)+)\s*\))?\s*$/;
const FUNCTION =
  /^\s*(?:(?:def|function)\s+(\w+)\s*\(|(?!if|for|while|switch|case|elif)(\w+)\s*\([\w\s,]*\):\s*$)/;

/** The instructions that a page defines, in either style. */
export const definitionsOf = memoise((page: Page): readonly PageDefinition[] =>
  page.blocks.flatMap(
    (block, index) =>
      bulleted(block, page.blocks.slice(index + 1, index + 3)) ?? signed(block) ?? [],
  ),
);

/** A block's code: all of it, apart from a signature line. */
export function codeOf(page: Page, block: PageBlock): Snippet {
  return (
    definitionsOf(page).find((definition) => definition.block === block)?.code ?? block.snippet
  );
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

/** The drafts' style: the block opens with `name: operands`. */
function signed(block: PageBlock): PageDefinition | undefined {
  const {
    span: { source },
    lines,
  } = block.snippet;
  const at = lines.findIndex((line) => line.text.trim() !== "");
  const [first, ...rest] = lines.slice(at);
  const [, pattern, list] = SIGNATURE.exec(first?.text ?? "") ?? [];
  const operands = list === undefined ? undefined : parseOperands(list);
  if (!first || pattern === undefined || !operands || rest.length === 0) return undefined;
  if (!LANGUAGES.has(block.language) || NOT_MNEMONICS.has(pattern)) return undefined;
  // `name:` alone is a label, unless a blank line sets it apart from the code.
  if (operands.length === 0 && rest[0]?.text.trim() !== "") return undefined;
  return {
    block,
    code: snippetOf(source, rest),
    title: undefined,
    span: spanOfLine(source, first),
    pattern,
    operands: operands.map((operand) => ({ ...operand, isJoined: false })),
    mnemonics: undefined,
    form: undefined,
    altered: undefined,
  };
}

/** Upstream's style: a form, a bullet for each mnemonic, then `Pseudo-code:` and the block. */
function bulleted(block: PageBlock, following: readonly PageBlock[]): PageDefinition | undefined {
  if (!endsWith(block.lead, /^pseudo-?code:$/i)) return undefined;
  const bullets = block.lead.flatMap((line) => {
    const [, text, list = "", settings = ""] = BULLET.exec(line.text) ?? [];
    const operands = parseOperands(list);
    const flags = [...settings.matchAll(/(\w+)\s*=\s*(\d+)/g)].map(
      ([, name = "", value = "0"]) => [name, BigInt(value)] as const,
    );
    return text !== undefined && operands ? [{ line, text, operands, flags: new Map(flags) }] : [];
  });
  const [first] = bullets;
  if (!first) return undefined;
  return {
    block,
    code: block.snippet,
    title: block.heading,
    span: spanOfLine(block.snippet.span.source, first.line),
    pattern: first.text,
    operands: first.operands,
    mnemonics: bullets.map(({ text, flags }) => ({ text, flags })),
    form: block.lead.flatMap((line) => /^(\w+)-form\s*$/i.exec(line.text)?.[1] ?? [])[0],
    // A Description, which is indented like code, may stand between the two.
    altered: following.find(
      ({ heading, lead }) =>
        heading === block.heading && endsWith(lead, /^special registers altered:$/i),
    )?.snippet,
  };
}

function endsWith(lead: readonly SnippetLine[], label: RegExp): boolean {
  return label.test(lead.at(-1)?.text.trim() ?? "");
}

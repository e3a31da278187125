import { spanOfLine, type SnippetLine, type Span } from "../../text/source.js";
import { definitionsOf, isLabelled, LANGUAGES } from "./definitions.js";
import type { Page } from "./markdown.js";
import { readBullet, readSignature } from "./spelling.js";

/** A line that seems meant to define an instruction, and does not. */
export interface NearMiss {
  readonly span: Span;
  readonly message: string;
}

const NEARLY_A_BULLET = /^[*+-] +`?[a-z][\w.]* +[A-Z]{2}/;
const NEARLY_A_SIGNATURE = /^\s*[a-z][\w.[\]]*: *[A-Z]{2}/;

/** Without a warning, the definition beneath such a line would run while its author edits another. */
export function nearMissesOf(page: Page): NearMiss[] {
  const missed = (lines: readonly SnippetLine[], message: string): NearMiss[] =>
    lines.map((line) => ({ span: spanOfLine(page.source, line), message }));
  return [
    ...missed(
      unreadBullets(page),
      "this bullet spells no instruction: write a mnemonic, operands between commas, and any flags as (Rc=1)",
    ),
    ...missed(
      unreadSignatures(page),
      "this defines nothing: a signature has operands between commas, and its code in the same block",
    ),
    ...missed(
      signaturesInOtherLanguages(page),
      "this defines nothing, because of the language on its fence: tag it pseudocode",
    ),
    ...missed(
      signaturesInProse(page),
      "markdown reads this signature as prose: set its block apart with fences",
    ),
  ];
}

function unreadBullets({ source, blocks, inlines }: Page): SnippetLine[] {
  return [...blocks, ...inlines]
    .filter(isLabelled)
    .flatMap(({ lead }) => lead)
    .filter((line) => NEARLY_A_BULLET.test(line.text))
    .filter((line) => !readBullet(line.text, spanOfLine(source, line)));
}

function unreadSignatures(page: Page): SnippetLine[] {
  const defining = new Set(definitionsOf(page).map(({ block }) => block));
  return page.blocks
    .filter((block) => block.language === "" && !defining.has(block))
    .flatMap(({ snippet }) => snippet.lines.find(({ text }) => text.trim() !== "") ?? [])
    .filter(({ text }) => NEARLY_A_SIGNATURE.test(text) && /,\s*[A-Z]{2}|^[^,=(]*$/.test(text));
}

function signaturesInOtherLanguages({ source, blocks }: Page): SnippetLine[] {
  return blocks
    .filter(({ language }) => !LANGUAGES.has(language))
    .filter(({ snippet }) => snippet.lines.some(({ text }) => /<-|←/.test(text)))
    .flatMap(({ snippet }) => snippet.lines.find(({ text }) => text.trim() !== "") ?? [])
    .filter((line) => NEARLY_A_SIGNATURE.test(line.text))
    .filter((line) => readSignature(line.text, spanOfLine(source, line)));
}

/** Indented lines belong to a paragraph or a list item, if one comes just before them. */
function signaturesInProse({ source, lines, blocks }: Page): SnippetLine[] {
  const isCode = lines.map(() => false);
  for (const { firstLine, lastLine } of blocks) isCode.fill(true, firstLine - 1, lastLine);
  return lines.filter(
    (line, at) =>
      !isCode[at] &&
      /^( {4}|\t)/.test(line.text) &&
      NEARLY_A_SIGNATURE.test(line.text) &&
      readSignature(line.text, spanOfLine(source, line)),
  );
}

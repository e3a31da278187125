// Pages that name an instruction and have code, and yet do not define it.
import { groupBy } from "../../text/group-by.js";
import { positionOf, snippetText, spanOfLine, type Span } from "../../text/source.js";
import type { LeftOut, Spec } from "../model.js";
import { formatOperands } from "../signature.js";
import { definitionsOf, inlinedDefinitionsOf } from "./definitions.js";
import { encodingRowsOf } from "./encoding-table.js";
import { baseName } from "./instruction.js";
import { assignedIn, bareText, nameInHeading, syntaxLinesOf, wordsIn } from "./introductions.js";
import type { Page, PageBlock } from "./markdown.js";

/** Where a page names an instruction. */
interface Naming {
  readonly name: string;
  readonly span: Span;
  readonly operands?: string;
}

const BOLD_NAME = /^\s*\*\*`?([a-z][\w.]*)`?(?::[^*]*)?\*\*/;
export const C_FUNCTION = /^\s*(?:static +)?(?:\w+_t|int|void|unsigned) +\w+ *\(/m;
const INLINED = /\[\[!inline\b/;
/** Languages in which nobody writes an instruction's body. */
const NO_BODY = /^((ba|z)?sh|shell|console|make(file)?|ya?ml|json|diff|asm|assembly)$/;
/** More names than this are counted and not listed. */
const MOST_LISTED = 5;

/** `isUsed` says that a link, or a prefix, runs a block. */
export function undefinedNamesOf(
  spec: Spec,
  page: Page,
  isUsed: (block: PageBlock) => boolean,
): LeftOut[] {
  const definitions = [...definitionsOf(page), ...inlinedDefinitionsOf(page)];
  const defined = new Set(definitions.map(baseName));
  const defining = new Set(definitions.map(({ block }) => block.snippet));
  const idle = page.blocks.filter(
    (block) =>
      !block.isPreamble &&
      !NO_BODY.test(block.language) &&
      !defining.has(block.snippet) &&
      !isUsed(block),
  );
  const isRegister = (name: string): boolean => spec.operands.get(name)?.file !== undefined;
  const found = idle.flatMap((block) => {
    const naming = namingOf(spec, page, block);
    if (!naming || defined.has(naming.name)) return [];
    const text = snippetText(block.snippet);
    const registers = [...wordsIn(block.snippet)].filter(isRegister);
    const results = [...assignedIn(block.snippet)].filter(isRegister);
    const kind = INLINED.test(text)
      ? "inlined"
      : registers.length > 0 && C_FUNCTION.test(text)
        ? "c"
        : results.length > 0 || (registers.length > 0 && /<-|←/.test(text))
          ? `block ${naming.name}`
          : undefined;
    const operands = naming.operands ?? [...new Set([...results, ...registers])].join(",");
    return kind ? { ...naming, operands, block, kind } : [];
  });
  const warnings = groupBy(found, ({ kind }) => kind).flatMap(([kind, group]) => {
    const [first] = group;
    if (!first) return [];
    const names = listed([...new Set(group.map(({ name }) => name))]);
    if (kind === "inlined")
      return warning(
        `${names} not defined: msb0 does not read the file that a block inlines`,
        first,
        "put the code itself in the block",
      );
    if (kind === "c")
      return warning(
        `${names} not defined: msb0 does not run a function that is written in C`,
        first,
        `write a block of pseudocode that begins with the line "${first.name}: RT,${first.operands}"`,
      );
    return unsigned(first, first.block);
  });
  const code = idle.findLast(({ snippet }) => assignedIn(snippet).size > 0);
  const isEmpty = definitions.length === 0 && warnings.length === 0 && !page.blocks.some(isUsed);
  const naming = isEmpty && code ? firstNaming(page) : undefined;
  if (!naming) return warnings;
  const line = `${naming.name}: ${naming.operands ?? "OPERANDS"}`;
  const message = `this page names ${naming.name} and has code, but defines no instruction`;
  return [warning(message, naming, `begin the block that is its body with the line "${line}"`)];
}

function unsigned(naming: Naming, { snippet }: PageBlock): LeftOut {
  return warning(
    `${naming.name} is named here, but the block at line ${positionOf(snippet.span).line} does not define it`,
    naming,
    `begin the block with the line "${naming.name}: ${naming.operands}", and tag any fence pseudocode`,
  );
}

function warning(message: string, { name, span }: Naming, hint: string): LeftOut {
  const why = {
    severity: "warning",
    code: "defines-nothing",
    message,
    span,
    hints: [hint],
  } as const;
  return { name, why };
}

function listed(names: readonly string[]): string {
  const rest = names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "";
  return `${names.slice(0, MOST_LISTED).join(", ")}${rest} ${names.length > 1 ? "are" : "is"}`;
}

/** What names the instruction that a block may be the body of: a syntax line, a word in bold, or the heading. */
function namingOf(spec: Spec, page: Page, block: PageBlock): Naming | undefined {
  const { source } = page;
  const spelt = spelling(page, block);
  if (spelt) return spelt;
  const bold = block.lead.findLast(({ text }) => BOLD_NAME.test(text));
  const word = bold && BOLD_NAME.exec(bold.text)?.[1];
  if (bold && word) return { name: word, span: spanOfLine(source, bold) };
  const plain = block.heading.toLowerCase().replace(/ +\w+-form$/, "");
  const name = spec.instructions.has(plain) ? plain : nameInHeading(block);
  // Under a heading that only happens to be one word, a function of another name is no body.
  const isAbout =
    !C_FUNCTION.test(bareText(block.snippet)) || bareText(block.snippet).includes(` ${name}`);
  return name && isAbout && block.headingLine
    ? { name, span: spanOfLine(source, block.headingLine) }
    : undefined;
}

function spelling(page: Page, block: PageBlock): Naming | undefined {
  const [line] = syntaxLinesOf(page, block);
  if (!line) return undefined;
  const name = baseName({ pattern: line.patterns[0] ?? "" });
  return { name, span: line.span, operands: formatOperands(line.operands) };
}

function firstNaming(page: Page): Naming | undefined {
  const [spelt] = page.blocks.flatMap((block) => spelling(page, block) ?? []);
  const row = encodingRowsOf(page).find(({ name, table }) => name && table.rows.length === 1);
  return spelt ?? (row && { name: row.name, span: row.row.span });
}

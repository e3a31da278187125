import { builders } from "prettier/doc";
import { tokensIn, type Phrase } from "../syntax/phrases.js";
import { operatorSpelt, precedenceOf } from "../syntax/precedence.js";

const { fill, group, indent, line, softline } = builders;
type Doc = builders.Doc;

/** Where a phrase stands, which decides where the language lets it break. */
type Setting = "bare" | "bracketed" | "unbroken";

/** Outside brackets, a line goes on only after certain operators. These read well there. */
const BREAKS_AFTER = new Set(["or", "and", "&&", "|", "&", "^", "||", "+", "-"]);
const ARITHMETIC = new Set(["+", "-", "−", "–", "*", "×", "/", "//", "÷", "%", ".."]);
/** Brackets that hold fewer characters than this gain nothing from being broken. */
const WORTH_BREAKING = 20;

/** The layout of a phrase, for Prettier's printer. It has the phrase's own tokens and no others. */
export function phraseDoc(phrase: Phrase, setting: Setting = "bare"): Doc {
  const { rule, text, parts } = phrase;
  if (text !== "") return text;
  const each = (part: Phrase): Doc => phraseDoc(part, setting);
  switch (rule) {
    case "Postfix":
    case "Unary_prefix":
    case "Suffix_member":
    case "Simple_step":
    case "Parameter_plain":
      return parts.map(each);
    case "Suffix_slice":
    case "Suffix_index":
    case "Primary_braced":
    case "Primary_angled":
      return subscript(parts);
    case "Primary_call":
    case "Suffix_method":
    case "Primary_list":
    case "Primary_table":
      return bracketedList(parts, setting);
    case "Primary_group":
      return grouped(phrase, setting);
    case "Expressions":
      return setting === "bracketed" ? indent(commaList(parts, setting)) : spaced(parts, setting);
    case "Operation":
    case "Arithmetic":
      return indent(operation(parts, setting));
    case "Expression_choice":
    case "Expression_question":
      return conditional(parts, setting);
    case "Simple_assign":
      return assignment(parts, setting);
    case "Header_stepped":
      return spaced(parts, "unbroken");
    case "Header_each":
      return spaced(parts, setting);
    default:
      // A header goes on further in than the block under it.
      return rule.startsWith("Header") ? indent(spaced(parts, setting)) : spaced(parts, setting);
  }
}

function grouped(phrase: Phrase, setting: Setting): Doc {
  const tokens = tokensIn(phrase).map(({ text }) => text);
  // The fixed phrase (RA|0) is no operation.
  if (/^\( [A-Za-z_]\w* \| 0 \)$/.test(tokens.join(" "))) return tokens;
  return phrase.parts.map((part) => phraseDoc(part, setting === "bare" ? "bracketed" : setting));
}

function gap(setting: Setting): Doc {
  return setting === "unbroken" ? " " : line;
}

/** Parts with a space between each two, apart from where punctuation hugs its neighbour. */
function spaced(parts: readonly Phrase[], setting: Setting): Doc {
  return parts.map((part, at) => {
    const before = parts[at - 1];
    const hugs =
      !before ||
      /^[,;:)\]]$/.test(part.text) ||
      /^[([]$/.test(before.text) ||
      (/^[([]$/.test(part.text) && before.rule === "name");
    return [hugs ? "" : " ", phraseDoc(part, setting)];
  });
}

/** As in the book, plain arithmetic in a subscript is set close: `CR[4*BF+32:4*BF+35]`. */
function subscript(parts: readonly Phrase[]): Doc {
  if (parts.every(isPlain)) return parts.flatMap(tokensIn).map(({ text }) => text);
  const hasSpaces = parts.some(({ rule }) => /^(Operation|Expression_)/.test(rule));
  return parts.map((part) =>
    part.text === ":" && hasSpaces ? " : " : phraseDoc(part, "unbroken"),
  );
}

function isPlain({ rule, text, parts }: Phrase): boolean {
  if (rule === "operator" || rule === "arithmetic") return ARITHMETIC.has(text);
  const isSum = /^(Operation|Arithmetic|Primary_(name|number|group))$/.test(rule);
  return text !== "" || (isSum && parts.every(isPlain));
}

function bracketedList(parts: readonly Phrase[], setting: Setting): Doc {
  const inside = parts.findIndex(({ text }) => /^[([{]$/.test(text)) + 1;
  const [open, close] = [parts.slice(0, inside).map(({ text }) => text), parts.at(-1)?.text ?? ""];
  const items = parts.slice(inside, -1);
  const size = items.flatMap(tokensIn).reduce((sum, { text }) => sum + text.length, 0);
  if (setting === "unbroken" || size < WORTH_BREAKING)
    return [open, commaList(items, "unbroken"), close];
  return group([open, indent([softline, commaList(items, "bracketed")]), softline, close]);
}

function commaList(parts: readonly Phrase[], setting: Setting): Doc {
  const items = parts.flatMap((part, at) =>
    part.text === "," ? [] : [[phraseDoc(part, setting), parts[at + 1] ? "," : ""]],
  );
  return fill(items.flatMap((item, at) => (at === 0 ? [item] : [gap(setting), item])));
}

/** Terms and operators in turn. It breaks at the loosest operators first. */
function operation(parts: readonly Phrase[], setting: Setting): Doc {
  const [first, ...rest] = parts;
  if (first && rest.length === 0) return phraseDoc(first, setting);
  const levels = parts.map(({ text }, at) =>
    at % 2 === 0 ? Infinity : precedenceOf(operatorSpelt(text) ?? "*"),
  );
  const loosest = Math.min(...levels);
  const pieces: Doc[] = [];
  let from = 0;
  for (const [at, { text }] of parts.entries()) {
    if (levels[at] !== loosest) continue;
    const space = text === ".." ? "" : " ";
    const after = BREAKS_AFTER.has(text) ? gap(setting) : space;
    pieces.push([operation(parts.slice(from, at), setting), space, text], after);
    from = at + 1;
  }
  return fill([...pieces, operation(parts.slice(from), setting)]);
}

/** Outside brackets it cannot break at its own words, and a break anywhere else would hide them. */
function conditional(parts: readonly Phrase[], setting: Setting): Doc {
  const inner = setting === "bracketed" ? setting : "unbroken";
  return group(
    parts.map((part, at) => [at === 0 ? "" : at % 2 ? gap(inner) : " ", phraseDoc(part, inner)]),
  );
}

function assignment(parts: readonly Phrase[], setting: Setting): Doc {
  const [target, arrow, value] = parts;
  if (!target || !arrow || !value) return spaced(parts, setting);
  const mayHang =
    value.rule.startsWith("Expression_") &&
    /[-=←]$/.test(arrow.text) &&
    tokensIn(value)[0]?.text !== "{";
  return [
    phraseDoc(target, "unbroken"),
    ` ${arrow.text}`,
    mayHang
      ? group(indent([gap(setting), phraseDoc(value, setting)]))
      : [" ", phraseDoc(value, setting)],
  ];
}

import type { Node } from "ohm-js";
import grammar from "../../generated/pseudocode.ohm-bundle.js";
import { textOf, type Span } from "../text/source.js";
import { spanIn, type LogicalLine } from "./layout.js";
import { matchLine } from "./match.js";

/** A line as it was written. Unlike the AST, it keeps every token and its spelling. */
export interface Phrase {
  /** The grammar's name for it. A quoted token of the grammar, such as a bracket, has none. */
  readonly rule: string;
  /** Where it begins in the source. */
  readonly start: number;
  /** Empty unless this is a token. */
  readonly text: string;
  readonly parts: readonly Phrase[];
}

/** Rules that only choose between others, or repeat one. Their parts stand in their place. */
const WRAPPERS =
  /^(_iter|(Nonempty|Empty)?ListOf|Piece|Punctuation|Header|Simple|Parameter|Unary|Suffix|Primary)$/;
/** Rules that are left out when they have only one part. */
const CHAINS = /^(Expressions?|Targets|Operation|Arithmetic|Term|Postfix)$/;

export function phraseOf(line: LogicalLine, rule: "Line" | "Expressions"): Phrase {
  const locate = (from: number, to: number): Span => spanIn(line, from, to);

  function convert(node: Node): Phrase[] {
    const name = node.ctorName;
    if (node.isTerminal() || /^[a-z]/.test(name)) {
      const { endIdx, contents } = node.source;
      const span = locate(endIdx - contents.trimStart().length, endIdx);
      if (contents.trim() === "") return [];
      return [
        { rule: node.isTerminal() ? "" : name, start: span.start, text: textOf(span), parts: [] },
      ];
    }
    // The rest of a statement is a look ahead at the next piece.
    if (name === "Statement") return convert(node.child(0));
    // Ohm gives `(a b)*` as all the a's and then all the b's.
    const parts = node.children.flatMap(convert).toSorted((one, other) => one.start - other.start);
    const [first] = parts;
    if (!first || WRAPPERS.test(name) || (parts.length === 1 && CHAINS.test(name))) return parts;
    return [{ rule: name, start: first.start, text: "", parts }];
  }

  const [whole] = matchLine(grammar, rule, line.text, locate, convert);
  return whole ?? { rule, start: locate(0, 0).start, text: "", parts: [] };
}

export function tokensIn(phrase: Phrase): Phrase[] {
  return phrase.text === "" ? phrase.parts.flatMap(tokensIn) : [phrase];
}

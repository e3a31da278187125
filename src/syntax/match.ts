import type { Grammar, Node, Semantics } from "ohm-js";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { memoise } from "../text/memoise.js";
import type { Span } from "../text/source.js";
import { describeToken } from "./strays.js";

/** Where characters `from` to `to` of the matched text lie in the author's file. */
export type Locate = (from: number, to: number) => Span;

/** What a message offers, of all that Ohm would have accepted, the likeliest first. */
const OFFERS = [
  '")"',
  '"]"',
  "a value",
  "an operand",
  "an assignment",
  "an operator",
  '"}"',
  "a name",
];

/**
 * Matches one line and builds its tree, or fails with a located syntax error. Both steps recurse,
 * so a line that exhausts the stack is reported as past a limit.
 */
export function matchLine<T>(
  grammar: Grammar,
  rule: string,
  text: string,
  locate: Locate,
  build: (root: Node) => T,
  hintFor?: (before: string, rest: string) => string | undefined,
): T {
  if (text.length > LIMITS.lineLength) {
    fail(
      "limit",
      `this line is longer than ${LIMITS.lineLength} characters`,
      locate(0, text.length),
    );
  }
  try {
    const match = grammar.match(text, rule);
    if (!match.failed()) return build(semanticsOf(grammar)(match) as Node);
    const at = match.getInterval().startIdx;
    const found = /^(\w+|[<>=!&|-]+|.)/u.exec(text.slice(at))?.[0];
    // Any statement may be followed by the brace that ends a block, so that says nothing.
    const isInBraces = text.lastIndexOf("{", at) > text.lastIndexOf("}", at);
    const expected = OFFERS.find(
      (offer) => match.shortMessage.includes(offer) && (offer !== '"}"' || isInBraces),
    );
    return fail(
      "syntax",
      `${found ? `unexpected ${describeToken(found)}` : "the line ends too soon"}${expected ? `: expected ${expected}` : ""}`,
      locate(at, at + (found?.length ?? 0)),
      hintFor?.(text.slice(0, at), text.slice(at)),
    );
  } catch (thrown) {
    if (!(thrown instanceof RangeError)) throw thrown;
    return fail("limit", "this line nests too deeply", locate(0, text.length));
  }
}

/** A semantics with no operations: it serves only to wrap Ohm's tree in nodes that can be walked. */
const semanticsOf = memoise((grammar: Grammar): Semantics => grammar.createSemantics());

/** The items of a `ListOf` or `NonemptyListOf` node. */
export function itemsOf(list: Node): Node[] {
  if (list.ctorName === "ListOf") return itemsOf(list.child(0));
  return list.numChildren === 0 ? [] : [list.child(0), ...list.child(2).children];
}

import { attempt, error, fail, throwIfAny, type Diagnostic } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { memoise } from "../text/memoise.js";
import type { Snippet } from "../text/source.js";
import type { Block, Expression, Program } from "./ast.js";
import { isHole, layOut, spanIn, type LogicalLine } from "./layout.js";
import { nest, type Placed } from "./nest.js";
import { parseExpressionLine, parseLine } from "./parse-line.js";
import { syntaxErrorsIn } from "./walk.js";

/** Reads any text. Each line with a syntax error becomes an `invalid` statement. */
export const parsePseudocode = memoise((snippet: Snippet) => programOf(snippet, piecesOf));

function programOf(snippet: Snippet, read: typeof piecesOf): Program {
  const { lines, comments } = layOut(snippet);
  return { statements: nest(lines.flatMap(read)), comments };
}

const linesOfVariants = memoise((_original: Snippet) => new Map<string, Placed[]>());

/** Says that some code is other code with a small change. A line that such variants share is then read only once. */
export function noteVariant(variant: Snippet, original: Snippet): void {
  const known = linesOfVariants(original);
  const read = (logical: LogicalLine, line: number): Placed[] => {
    const key = JSON.stringify([
      line,
      logical.indent,
      logical.parts.map(({ start, text }) => [start, text]),
    ]);
    const pieces = known.get(key) ?? piecesOf(logical, line);
    known.set(key, pieces);
    return pieces;
  };
  parsePseudocode.prime(variant, () => programOf(variant, read));
}

/** The statements of code that is about to run. Fails if any line has a syntax error. */
export const parseRunnable = memoise((snippet: Snippet): Block => {
  const { statements } = parsePseudocode(snippet);
  throwIfAny(syntaxErrorsIn(statements));
  return statements;
});

/** Reads one expression, or several between commas as a list, and fails on anything else. */
export const parseExpression = memoise((snippet: Snippet): Expression => {
  const [line, extra] = layOut(snippet).lines;
  if (!line) fail("syntax", "expected a value", snippet.span);
  if (extra)
    fail("syntax", "expected one expression, on one line", spanIn(extra, 0, extra.text.length));
  return parseExpressionLine(line);
});

function piecesOf(logical: LogicalLine, line: number): Placed[] {
  const span = spanIn(logical, 0, logical.text.length);
  const place = { line, indent: logical.indent };
  if (isHole(logical))
    return [{ kind: "statement", statement: { kind: "hole", span }, span, ...place }];
  const faults: Diagnostic[] = [];
  const pieces = logical.depth <= LIMITS.nesting && attempt(faults, () => parseLine(logical));
  // What follows a leading `then` lies further in, so an `else` under that `then` is not its own.
  const inner = { line, indent: logical.indent + (pieces && pieces[0]?.kind === "then" ? 0.5 : 0) };
  if (pieces) return pieces.map((piece, at) => ({ ...piece, ...(at === 0 ? place : inner) }));
  const diagnostic =
    faults[0] ?? error("limit", `brackets nest more than ${LIMITS.nesting} deep`, span);
  const broken: Placed = { kind: "invalid", diagnostic, span, ...place };
  // Keep the braces at the ends of a broken line, so that their partners are not reported as well.
  const brace = (kind: "{" | "}", isThere: boolean): Placed[] =>
    isThere ? [{ kind, span, ...place }] : [];
  const { text } = logical;
  return [...brace("}", text.startsWith("}")), broken, ...brace("{", text.endsWith("{"))];
}

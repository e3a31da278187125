import type { Block } from "../syntax/ast.js";
import type { Phrase } from "../syntax/phrases.js";
import { blocksOf } from "../syntax/walk.js";

/** A logical line, by the places of its pieces: statements, headers and braces. */
export interface Outline {
  readonly indent: number;
  readonly pieces: readonly Phrase[];
}

/** A piece that begins a line stands `deeper` levels in from the line that holds `anchor`. */
interface Tie {
  readonly anchor: number | undefined;
  readonly deeper: 0 | 1;
}

/** How many levels each line is indented, going by the block that it was read into. */
export function levelsOf(lines: readonly Outline[], statements: Block): number[] {
  const pieces = lines.flatMap((line) => line.pieces);
  const ties = new Map([...statementTies(statements, pieces), ...braceTies(pieces)]);
  const levelAt = new Map<number | undefined, number>([[undefined, 0]]);
  const levels: number[] = [];
  for (const [at, line] of lines.entries()) {
    const tie = ties.get(line.pieces[0]?.start ?? -1);
    const anchored = tie && levelAt.get(tie.anchor);
    let level = (anchored ?? 0) + (tie?.deeper ?? 0);
    if (anchored === undefined) {
      // What the AST leaves out, such as the `break` that ends a C case, goes by its indentation.
      let above = at - 1;
      while ((lines[above]?.indent ?? 0) > line.indent) above--;
      level = (levels[above] ?? 0) + ((lines[above]?.indent ?? Infinity) < line.indent ? 1 : 0);
    }
    levels.push(level);
    for (const { start } of line.pieces) levelAt.set(start, level);
  }
  return levels;
}

function statementTies(statements: Block, pieces: readonly Phrase[]): Map<number, Tie> {
  const ties = new Map<number, Tie>();
  const elseBefore = new Map<number, number | undefined>();
  const thenAfter = new Map<number | undefined, number>();
  const afterThen = new Set<number | undefined>();
  for (const [at, { rule, start }] of pieces.entries()) {
    if (rule !== "Header_then") continue;
    thenAfter.set(pieces[at - 1]?.start, start);
    afterThen.add(pieces[at + 1]?.start);
  }
  let latest: number | undefined;
  for (const { rule, start } of pieces) {
    if (rule === "Header_else" || rule === "Header_elif") latest = start;
    elseBefore.set(start, latest);
  }

  function tie(block: Block, anchor: number | undefined): void {
    for (const statement of block) {
      const { start } = statement.span;
      ties.set(start, { anchor, deeper: anchor === undefined ? 0 : 1 });
      if (statement.kind === "if") {
        const then = thenAfter.get(start);
        if (then !== undefined) ties.set(then, { anchor: start, deeper: 1 });
        tie(statement.ifTrue, then ?? start);
        const other = elseBefore.get(statement.ifFalse[0]?.span.start ?? -1);
        tie(statement.ifFalse, other);
        // An `else` stands under a `then` that begins a line, and further in than an outer one.
        const deeper = then !== undefined || afterThen.has(start) ? 1 : 0;
        if (other !== undefined) ties.set(other, { anchor: start, deeper });
      } else if (statement.kind === "switch") {
        for (const { span, body } of statement.cases) {
          ties.set(span.start, { anchor: start, deeper: 1 });
          tie(body, span.start);
        }
      } else if (statement.kind === "union") tie(statement.members, start);
      else for (const inner of blocksOf(statement)) tie(inner, start);
    }
  }

  tie(statements, undefined);
  return ties;
}

function braceTies(pieces: readonly Phrase[]): Map<number, Tie> {
  const ties = new Map<number, Tie>();
  const open: number[] = [];
  for (const [at, { text, start }] of pieces.entries()) {
    if (text === "{") {
      ties.set(start, { anchor: pieces[at - 1]?.start, deeper: 0 });
      open.push(start);
    } else if (text === "}") ties.set(start, { anchor: open.pop(), deeper: 0 });
  }
  return ties;
}

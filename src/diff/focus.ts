// Sides that are single blocks.
import { blockIn } from "../eval/find-block.js";
import { snippetsOf } from "../spec/bodies.js";
import { routineIn } from "../spec/functions.js";
import type { Spec } from "../spec/model.js";
import { parsePseudocode } from "../syntax/parse.js";
import { attempt } from "../text/diagnostic.js";
import { positionOf, type Snippet } from "../text/source.js";
import type { Side } from "./side.js";
import type { Piece } from "./subject/block.js";

const INACTIVE = new Set(["function", "union", "declare", "hole"]);

/** A block that does nothing but define functions stands for the one at the line, as in `eval`. */
export function pieceAt(code: Snippet, line: number | undefined): Piece {
  const { statements } = parsePseudocode(code);
  if (statements.some(({ kind }) => !INACTIVE.has(kind))) return { code, line };
  const functions = statements.filter((statement) => statement.kind === "function");
  const chosen =
    functions.findLast(({ span }) => positionOf(span).line <= (line ?? 0)) ?? functions[0];
  return {
    code,
    line,
    routine: chosen && attempt([], () => routineIn(statements, chosen.name.name)),
  };
}

/** The block that a side is. */
export function pieceIn(spec: Spec, { source, line }: NonNullable<Side["focus"]>): Piece {
  return pieceAt(blockIn(spec, source, line).code, line);
}

/** The names under which a block is compared when its whole page is. */
export function definitionsIn(
  spec: Spec,
  { code, routine }: Piece,
): Record<"instructions" | "others", string[]> {
  const isIt = ({ span }: Snippet): boolean =>
    span.source === code.span.source && span.end === code.span.end;
  const holding = (all: Spec["instructions"] | Spec["functions"]): string[] =>
    [...all.values()].filter(({ body }) => snippetsOf(body).some(isIt)).map(({ name }) => name);
  const loops = [...spec.vectorForms].flatMap(([name, loop]) =>
    isIt(loop) ? [...spec.prefixes.keys()].map((prefix) => prefix + name) : [],
  );
  const functions = routine ? [routine.name] : holding(spec.functions);
  return { instructions: holding(spec.instructions), others: [...functions, ...loops] };
}

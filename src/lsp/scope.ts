import { footprintOf } from "../check/code/footprint.js";
import { wordIn } from "../check/finding.js";
import { snippetsOf } from "../spec/bodies.js";
import type { Instruction } from "../spec/model.js";
import { isState } from "../spec/registers.js";
import type { Block, FunctionStatement } from "../syntax/ast.js";
import { layOut } from "../syntax/layout.js";
import { parsePseudocode } from "../syntax/parse.js";
import { allStatements } from "../syntax/walk.js";
import { positionOf, type Snippet, type Span } from "../text/source.js";
import type { Analysis } from "./workspace.js";

/** The names that pseudocode at some place can see, apart from the spec's own. */
export interface Scope {
  readonly instruction: Instruction | undefined;
  readonly statements: Block;
  /** Each at its first assignment, or where it is a parameter. */
  readonly locals: ReadonlyMap<string, Span>;
  readonly functions: readonly FunctionStatement[];
}

/** A cursor just after the last character is still inside. */
export function holds(span: Span, { source }: Analysis, offset: number): boolean {
  return span.source === source && span.start <= offset && offset <= span.end;
}

/** Undefined outside pseudocode, and in its comments. */
export function scopeAt(analysis: Analysis, offset: number): Scope | undefined {
  const { source, spec, regions } = analysis;
  const code = regions.findLast((region) => region.code.span.start <= offset)?.code;
  if (!code) return undefined;
  // A line that is being begun, or a space just typed, is not yet part of the block.
  const beyond = source.text.slice(code.span.end, offset);
  if (!/^(\s*[ \t])?$/.test(beyond)) return undefined;
  if (layOut(code).comments.some((span) => span.start < offset && offset <= span.end))
    return undefined;

  const isThis = (other: Snippet | undefined): boolean =>
    other !== undefined && holds(other.span, analysis, code.span.end);
  const runs = ({ body }: Pick<Instruction, "body">): boolean => snippetsOf(body).some(isThis);
  const instruction = [...spec.instructions.values()].find(
    (each) => runs(each) || isThis(spec.vectorForms.get(each.name)),
  );
  const owner = [...spec.functions.values()].find((each) => each.parameters && runs(each));

  const whole = parsePseudocode(code).statements;
  const functions = allStatements(whole).filter((statement) => statement.kind === "function");
  const { line } = positionOf({ source, start: offset, end: offset });
  const inner = functions.findLast(
    ({ span, body }) =>
      span.start <= offset && line <= positionOf(allStatements(body).at(-1)?.span ?? span).line,
  );
  const statements = inner?.body ?? whole;
  const header = inner ?? owner;
  const locals = new Map(
    header?.parameters?.map(({ name }) => [name, parameterIn(header.span, name)]),
  );
  const isGiven = (name: string): boolean =>
    isState(spec, name) || instruction?.fields.has(name) === true;
  for (const { name, target } of footprintOf(statements).writes) {
    if (target.kind !== "call" && !locals.has(name.name) && !isGiven(name.name))
      locals.set(name.name, name.span);
  }
  return { instruction, statements, locals, functions };
}

function parameterIn(header: Span, name: string): Span {
  return wordIn({ ...header, start: header.source.text.indexOf("(", header.start) }, name);
}

// The free names of a bare block, with the values that `eval` would give them.
import { withMember } from "../../interp/body.js";
import { list, NOTHING } from "../../interp/value.js";
import { missingInputs } from "../../eval/missing.js";
import { routineNamed } from "../../interp/call.js";
import { contextFor } from "../../interp/known/context.js";
import { Frame } from "../../interp/frame.js";
import { Machine } from "../../machine/machine.js";
import { MAX_XLEN, type Spec } from "../../spec/model.js";
import type { Term } from "../../ir/ir.js";
import { constant } from "../../ir/make.js";
import { extract } from "../../ir/terms.js";
import * as symbolic from "../../specialise/symbolic/value.js";
import type { Block } from "../../syntax/ast.js";
import { expressionsIn } from "../../syntax/walk.js";
import { attempt } from "../../text/diagnostic.js";
import { hexDigits } from "../../text/numbers.js";

export interface InputKind {
  /** Undefined for a plain number. */
  readonly width: number | undefined;
  readonly isMask?: boolean;
  /** A list of this many small numbers, which share the width. */
  readonly items?: number;
  /** Nothing declares its width. */
  readonly isGuessed?: boolean;
}

export function kindOfInput({ inputs, operands }: Spec, path: string): InputKind {
  const declared = inputs.get(path) ?? inputs.get(path.replace(/^\w+\./, "*."));
  if (declared?.isMask) return { width: MAX_XLEN, isMask: true };
  const width = declared?.width ?? operands.get(path)?.width;
  if (width !== undefined) return { width };
  return declared ? { width: undefined } : { width: MAX_XLEN, isGuessed: true };
}

/** What else a name may be, if nothing declares it. A proof for one guess says nothing of another. */
export const OTHER_GUESSES: readonly InputKind[] = [
  { width: 16, items: 2, isGuessed: true },
  { width: 32, items: 8, isGuessed: true },
  { width: 8, isGuessed: true },
  { width: undefined },
];

/** A value as `--set` takes it. An undeclared name gets its width from the digits. */
export function settingFor({ width = 0, isGuessed, items }: InputKind, value: bigint): string {
  if (items)
    return `[${Array.from({ length: items }, (_, at) => BigInt.asUintN(width / items, value >> BigInt((at * width) / items))).join()}]`;
  return isGuessed || (width > 0 && value > 255n) ? `0x${hexDigits(value, width)}` : String(value);
}

/** The names and members that some code needs from outside. `scope` holds its functions. */
export function freeNames(spec: Spec, statements: Block, scope: Block): string[] {
  const frame = new Frame(contextFor(spec, new Machine(spec), new Map()), scope, false);
  const missingIn = (block: Block): string[] =>
    missingInputs(block, frame).map((path) =>
      spec.operands.has(path.slice(1)) ? path.replace(/^_/, "") : path,
    );
  const found = new Set(missingIn(statements));
  const blocks = new Set([statements]);
  for (const block of blocks) {
    for (const expression of expressionsIn(block)) {
      // A register operand that is only assigned is an input too: its number is.
      const isOperand = expression.kind === "name" && block === statements;
      if (isOperand && spec.operands.get(expression.name)?.means === "contents")
        found.add(expression.name);
      const routine =
        expression.kind === "call" &&
        attempt([], () => routineNamed(expression.callee.name, frame));
      if (!routine || blocks.has(routine.statements)) continue;
      blocks.add(routine.statements);
      for (const path of missingIn(routine.statements)) {
        const isParameter = routine.parameters.some(({ name }) => name === path.split(".")[0]);
        const isMeant = routine.scope === scope || !kindOfInput(spec, path).isGuessed;
        if (isMeant && !isParameter) found.add(path);
      }
    }
  }
  // `RT.isvec` hangs on RT, which must then be a number.
  const roots = [...found].map((path) => path.replace(/\..*/, ""));
  return [...new Set([...roots.filter((root) => spec.operands.has(root)), ...found])];
}

/** The symbolic form of what `addInput` makes. */
export function addSymbolicInput(
  inputs: Map<string, symbolic.Value>,
  path: string,
  { width, isMask, items }: InputKind,
  term: Term,
): void {
  const [name = "", ...members] = path.split(".");
  const value = isMask
    ? list<Term>(
        Array.from({ length: MAX_XLEN }, (_, at) => symbolic.truth(extract(term, constant(at), 1))),
      )
    : items
      ? list<Term>(
          Array.from({ length: items }, (_, at) =>
            symbolic.SYMBOLIC.integer(
              extract(term, constant((at * (width ?? 0)) / items), (width ?? 0) / items),
            ),
          ),
        )
      : symbolic.field(width, term);
  // An input has one shape.
  const resolve = (held: symbolic.Held): symbolic.Value =>
    held.kind === "choice" ? NOTHING : held;
  inputs.set(name, withMember<Term>({ resolve }, inputs.get(name), members, value));
}

import type { Span } from "../text/source.js";

export interface Word {
  readonly text: string;
  readonly span: Span;
}

export type AssemblyExpression = Readonly<
  { span: Span } & (
    | { kind: "number" | "symbol" | "character" | "text"; text: string }
    /** `1b` or `1f`: the nearest label `1:` backwards or forwards. */
    | { kind: "local"; label: string; isForward: boolean }
    /** The gap in `.p2align 4,,15`. */
    | { kind: "omitted" }
    | { kind: "prefix"; operator: string; operand: AssemblyExpression }
    | { kind: "binary"; operator: string; left: AssemblyExpression; right: AssemblyExpression }
    /** `x@ha` and its like. */
    | { kind: "modified"; modifier: string; operand: AssemblyExpression }
  )
>;

export interface AssemblyOperand {
  readonly expression: AssemblyExpression;
  /** True for the `RA` of `D(RA)`. */
  readonly isBase: boolean;
}

/**
 * An instruction or a directive. `name = value` arrives as the directive `.set`, `name == value` as
 * `.eqv`, and the arguments of one such as `.section`, which are not expressions, as one operand of text.
 */
export interface Operation {
  readonly mnemonic: Word;
  readonly qualifiers: readonly Word[];
  readonly operands: readonly AssemblyOperand[];
  readonly span: Span;
}

export interface AssemblyStatement {
  readonly labels: readonly Word[];
  readonly operation: Operation | undefined;
}

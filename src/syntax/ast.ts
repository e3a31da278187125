import type { Diagnostic } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";

export type UnaryOperator = "-" | "¬" | "not";
export type ArithmeticOperator = "+" | "-" | "*" | "/" | "%";
export type BitwiseOperator = "&" | "|" | "^" | "≡";
export type ShiftOperator = "<<" | ">>";
export type Comparison = "=" | "!=" | "<" | ">" | "<=" | ">=" | "<u" | ">u" | "<=u" | ">=u";
export type BinaryOperator =
  ArithmeticOperator | BitwiseOperator | ShiftOperator | Comparison | "||" | ".." | "and" | "or";

type Node<Kind extends string, Parts = unknown> = Readonly<{ kind: Kind; span: Span } & Parts>;

export type Name = Node<"name", { name: string }>;
export type Call = Node<"call", { callee: Name; args: readonly Expression[] }>;
export type Binary = Node<
  "binary",
  { operator: BinaryOperator; left: Expression; right: Expression }
>;
export type Index = Node<"index", { base: Expression; index: Expression }>;
export type Slice = Node<"slice", { base: Expression; first: Expression; last: Expression }>;
export type Member = Node<"member", { base: Expression; member: Name }>;

export type Expression =
  | Name
  | Call
  | Binary
  | Index
  | Slice
  | Member
  | Node<"number", { value: bigint; width: number | undefined }>
  | Node<"text", { text: string }>
  /** Brackets are kept, because `(RA)` does not mean what `RA` does. */
  | Node<"group", { inner: Expression }>
  /** The fixed phrase `(RA|0)`. */
  | Node<"contentsOrZero", { operand: Name }>
  /** `CR{n}` or `CR<n>`. */
  | Node<"braced", { base: Name; index: Expression }>
  | Node<"unary", { operator: UnaryOperator; operand: Expression }>
  | Node<"replicate", { unit: Expression; count: Expression }>
  | Node<"conditional", { condition: Expression; ifTrue: Expression; ifFalse: Expression }>
  /** `[a, b]`, or the tuple `a, b`. */
  | Node<"list", { items: readonly Expression[] }>
  | Node<"table", { entries: readonly { readonly key: Expression; readonly value: Expression }[] }>;

export type Block = readonly Statement[];

export interface Parameter {
  readonly name: string;
  /** `int n` takes its argument as an exact number; `*rest` takes the remaining ones as a list. */
  readonly takes: "value" | "number" | "rest";
}

export interface Declarator {
  readonly name: Name;
  readonly isArray: boolean;
  readonly value: Expression | undefined;
}

export interface SwitchCase {
  readonly span: Span;
  /** Undefined for `default`. */
  readonly values: readonly Expression[] | undefined;
  readonly body: Block;
}

export type Assignment = Node<
  "assign",
  {
    target: Expression;
    /** As written: `<-`, `=`, `<=`, `|=` and so on. */
    arrow: string;
    /** The `|` of `|=`. */
    combine: BinaryOperator | undefined;
    /** `<-iea`: the value is an instruction's effective address. */
    isAddress: boolean;
    value: Expression;
  }
>;
export type If = Node<"if", { condition: Expression; ifTrue: Block; ifFalse: Block }>;
export type Switch = Node<"switch", { subject: Expression; cases: readonly SwitchCase[] }>;
export type Declaration = Node<"declare", { type: string; declarators: readonly Declarator[] }>;
export type FunctionStatement = Node<
  "function",
  { name: Name; parameters: readonly Parameter[]; body: Block }
>;
export type Loop =
  /** `while c`, and C's `for (start; c; step)`. */
  | Node<"while", { start: Block; condition: Expression | undefined; step: Block; body: Block }>
  | Node<
      "counted",
      {
        counter: Name;
        first: Expression;
        last: Expression;
        stride: Expression | undefined;
        isDown: boolean;
        body: Block;
      }
    >
  | Node<"each", { target: Expression; items: Expression; body: Block }>;

/** The span of a compound statement is that of its header. */
export type Statement =
  | Assignment
  | If
  | Switch
  | Loop
  | Declaration
  | FunctionStatement
  /** A call made for its effect, with brackets or, like `TRAP`, without. */
  | Node<"perform", { call: Call }>
  | Node<"return", { value: Expression | undefined }>
  | Node<"leave">
  | Node<"continue">
  /** Ends the instruction, or the block that is being run. */
  | Node<"stop">
  /** `pass`, or a label. */
  | Node<"nothing">
  | Node<"union", { name: string; members: readonly Declaration[] }>
  /** A line of `...` or `XXX`: the author left something out. */
  | Node<"hole">
  /** A line with a syntax error, and the lines that it governs. */
  | Node<"invalid", { diagnostic: Diagnostic; body: Block }>;

export interface Program {
  readonly statements: Block;
  readonly comments: readonly Span[];
}

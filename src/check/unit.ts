import type { Binding, Instruction, OperandKind, Spec } from "../spec/model.js";
import type { Block } from "../syntax/ast.js";
import type { Span } from "../text/source.js";

/** A piece of pseudocode, with all that is known about where it runs. */
export interface Unit {
  readonly spec: Spec;
  /** A fragment is a block that defines nothing: the prose round it may supply its names. */
  readonly role: "instruction" | "function" | "fragment";
  readonly span: Span;
  readonly statements: Block;
  /** The block whose functions and types are in sight. */
  readonly scope: Block;
  /** The instruction's fields. Undefined if the code may run for any instruction. */
  readonly fields: ReadonlyMap<string, OperandKind> | undefined;
  readonly instruction: Instruction | undefined;
  /** Locals that have a value when it starts. */
  readonly parameters: readonly string[];
  readonly bindings: readonly Binding[];
  /** Locals that other code reads afterwards. */
  readonly outputs: ReadonlySet<string>;
  /** Where it is written. Upstream's simulator also runs the `book` style. */
  readonly style: "yaml" | "draft" | "book";
}

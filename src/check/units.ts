import { isYaml } from "../spec/file-kinds.js";
import { rolesOf } from "../spec/roles.js";
import type { Instruction, Link, OperandKind, Prefix, Spec, SpecFunction } from "../spec/model.js";
import type { Block } from "../syntax/ast.js";
import { parsePseudocode } from "../syntax/parse.js";
import { allStatements } from "../syntax/walk.js";
import type { Snippet } from "../text/source.js";
import { footprintOf } from "./code/footprint.js";
import { prefixNames } from "./code/given.js";
import type { Unit } from "./unit.js";

const NONE: ReadonlySet<string> = new Set();

/** Code that stands by itself. */
export function fragmentUnit(spec: Spec, code: Snippet): Unit {
  const { statements } = parsePseudocode(code);
  return {
    spec,
    role: "fragment",
    span: code.span,
    statements,
    scope: statements,
    fields: undefined,
    instruction: undefined,
    parameters: [],
    bindings: [],
    outputs: NONE,
    style: isYaml(code.span.source.name) ? "yaml" : "draft",
  };
}

function namesRead(code: Snippet | undefined): string[] {
  return code ? footprintOf(parsePseudocode(code).statements).reads.map(({ name }) => name) : [];
}

/** An instruction's body, or the block that a link runs in its place. */
export function instructionUnit(
  spec: Spec,
  instruction: Instruction,
  code = instruction.body.code,
  link?: Link,
): Unit {
  const constants = [...instruction.constants.keys()].map((name): [string, OperandKind] => [
    name,
    {},
  ]);
  const effects = instruction.effects.flatMap((name) => namesRead(spec.effects.get(name)?.code));
  return {
    ...fragmentUnit(spec, code),
    role: "instruction",
    span: instruction.syntax.span,
    fields: new Map([...constants, ...rolesOf(spec, instruction).implicit, ...instruction.fields]),
    instruction,
    bindings: link?.bindings ?? [],
    // The effects have a `result` of their own.
    outputs: new Set([...effects.filter((name) => name !== "result"), ...namesRead(link?.finish)]),
  };
}

/** An instruction's own loop under a prefix, where a register operand is a number that may be wide. */
export function vectorUnit(
  spec: Spec,
  instruction: Instruction,
  prefix: Prefix,
  code: Snippet,
): Unit {
  const { fields = [], span } = instructionUnit(spec, instruction);
  const extended = [...fields].map(([name, kind]): [string, OperandKind] => [
    name,
    kind.file ? {} : kind,
  ]);
  const added = prefixNames(prefix).map((name): [string, OperandKind] => [name, {}]);
  return {
    ...fragmentUnit(spec, code),
    role: "instruction",
    span,
    fields: new Map([...extended, ...added]),
  };
}

/** The body of a function in a YAML file, or the block that a link runs in its place. */
export function functionUnit(
  spec: Spec,
  definition: SpecFunction,
  code = definition.body.code,
  link?: Link,
): Unit {
  return {
    ...fragmentUnit(spec, code),
    role: "function",
    span: link ? code.span : definition.span,
    parameters: definition.parameters?.map(({ name }) => name) ?? [],
    bindings: link?.bindings ?? [],
    outputs: new Set(namesRead(link?.finish)),
  };
}

/** A unit for each function that is defined inside another unit's code. */
export function definedIn(outer: Unit): Unit[] {
  const scope: Block = outer.statements;
  return allStatements(scope)
    .filter((statement) => statement.kind === "function")
    .map(({ span, body, parameters }) => ({
      ...outer,
      role: "function",
      span,
      statements: body,
      fields: undefined,
      instruction: undefined,
      parameters: parameters.map(({ name }) => name),
      bindings: [],
      outputs: NONE,
    }));
}

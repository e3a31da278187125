import type { Block, Expression } from "../syntax/ast.js";
import { parsePseudocode } from "../syntax/parse.js";
import { allExpressions, allStatements, inputsOf, rootOf, targetsOf } from "../syntax/walk.js";
import { memoise } from "../text/memoise.js";
import type { Instruction, OperandKind, Spec } from "./model.js";

/** The register operands that an instruction reads and writes, in the order of its syntax. */
export interface Roles {
  readonly sources: readonly string[];
  readonly results: readonly string[];
  /** Results that no field holds, such as the `RS` of an instruction with two. */
  readonly implicit: ReadonlyMap<string, OperandKind>;
}

const rolesBySpec = memoise((spec: Spec) =>
  memoise((instruction: Instruction) => deriveRoles(spec, instruction)),
);

export function rolesOf(spec: Spec, instruction: Instruction): Roles {
  return rolesBySpec(spec)(instruction);
}

export function deriveRoles(spec: Spec, instruction: Instruction): Roles {
  const { fields, syntax, results: given } = instruction;
  const operands = syntax.operands.map(({ name }) => name).filter((name) => fields.get(name)?.file);
  const body = parsePseudocode("span" in given ? given : instruction.body.code).statements;
  const { written, readFirst } = usesIn(spec, body);
  const isContents = (name: string): boolean => fields.get(name)?.means === "contents";
  let results = "span" in given ? operands.filter((name) => written.has(name)) : given;
  // A field number can reach its target through locals, as in `f <- BT[0:2]; CR{f} <- x`.
  if (results.length === 0 && "span" in given && written.has(INDIRECT)) {
    results = operands.slice(0, 1).filter((name) => !isContents(name));
  }
  const sources = operands.filter(
    (name) => !results.includes(name) || (isContents(name) && readFirst.has(name)),
  );
  const implicit = [...spec.operands].filter(
    ([name, { implicit: number, file }]) =>
      number &&
      written.has(name) &&
      !fields.has(name) &&
      results.some((result) => fields.get(result)?.file === file),
  );
  return { sources, results, implicit: new Map(implicit) };
}

/** Stands among the written names for a register that some local picks. */
const INDIRECT = "";

/** The names that code assigns, that it reads, and that it reads above any assignment to them. */
export interface Uses {
  readonly written: ReadonlySet<string>;
  readonly read: ReadonlySet<string>;
  readonly readFirst: ReadonlySet<string>;
}

export function usesIn(spec: Spec, body: Block): Uses {
  const [written, read, readFirst] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const reads = (name: string): void => {
    read.add(name);
    if (!written.has(name)) readFirst.add(name);
  };
  const isState = (name: string): boolean => spec.registers.has(name) || spec.views.has(name);
  for (const statement of allStatements(body)) {
    for (const name of inputsOf(statement).flatMap(namesIn)) reads(name);
    for (const target of targetsOf(statement)) {
      const root = rootOf(target);
      const name = root.kind === "call" ? root.callee.name : root.kind === "name" ? root.name : "";
      if (isState(name)) {
        const pickers = namesIn(target).filter((other) => other !== name);
        for (const picker of pickers) {
          reads(picker);
          written.add(picker.replace(/^_/, "")).add(INDIRECT);
        }
      } else {
        // An index or an address in a target is read.
        for (const other of namesIn(target)) if (other !== name) reads(other);
        if (root.kind === "name") written.add(name);
      }
    }
  }
  return { written, read, readFirst };
}

function namesIn(expression: Expression): string[] {
  return allExpressions(expression).flatMap((inner) => (inner.kind === "name" ? [inner.name] : []));
}

import { isReplaced } from "../spec/bodies.js";
import type { Body, Instruction, Prefix, Spec } from "../spec/model.js";
import type { Block, Expression, Statement } from "../syntax/ast.js";
import { parsePseudocode } from "../syntax/parse.js";
import {
  allExpressions,
  allStatements,
  expressionsIn,
  inputsOf,
  targetsOf,
} from "../syntax/walk.js";
import { memoise } from "../text/memoise.js";
import type { Snippet } from "../text/source.js";

/** An instruction to be sampled, by itself or under a prefix. */
export interface Target {
  readonly instruction: Instruction;
  readonly prefix?: Prefix;
  /** Fields that keep one value, such as the flags of one spelling. */
  readonly fixed?: ReadonlyMap<string, bigint>;
}

/** Whether the spec's core profile leaves out every form of it. */
export function isLacked({ lacks }: Spec, { instruction, prefix }: Target): boolean {
  return (
    !!lacks && (lacks.instructions.has(instruction.name) || lacks.prefixes.has(prefix?.name ?? ""))
  );
}

/** All that may run for a body. */
export function codeOf(body: Body): Snippet[] {
  const linked = body.takeovers.flatMap(({ block, link }) => [
    block,
    ...(link.finish ? [link.finish] : []),
  ]);
  return isReplaced(body) ? linked : [body.code, ...linked];
}

export function statementsOf(snippet: Snippet): Block {
  return parsePseudocode(snippet).statements;
}

export const expressionsOf = memoise((snippet: Snippet): readonly Expression[] =>
  expressionsIn(statementsOf(snippet)),
);

/** The code that a run of the target starts in. */
export function entryCodeOf(spec: Spec, { instruction, prefix }: Target): Snippet[] {
  return [
    ...codeOf(instruction.body),
    ...instruction.effects.flatMap((name) => spec.effects.get(name)?.code ?? []),
    ...(prefix ? loopsOf(spec, instruction, prefix) : []),
  ];
}

/** The code that a run of the target may pass through: its own, and every function that that calls. */
export function codeReachedBy(spec: Spec, target: Target): Snippet[] {
  return withCallees(spec, entryCodeOf(spec, target), calledBy);
}

export function withCallees(
  spec: Spec,
  entries: Iterable<Snippet>,
  calls: (snippet: Snippet) => readonly string[],
): Snippet[] {
  const found = new Set(entries);
  for (const snippet of found) {
    for (const name of calls(snippet)) {
      const called = spec.functions.get(name);
      if (called) for (const each of codeOf(called.body)) found.add(each);
    }
  }
  return [...found];
}

/** Those that the statements themselves call. Assigning to a call of `f` calls `set_f`. */
export function namesCalledBy(
  statements: readonly Statement[],
  partsOf = allExpressions,
): string[] {
  return statements.flatMap((statement) => {
    const assigned = targetsOf(statement);
    return [...assigned, ...inputsOf(statement)]
      .flatMap((expression) => partsOf(expression))
      .flatMap((each) =>
        each.kind === "call" ? [`${assigned.includes(each) ? "set_" : ""}${each.callee.name}`] : [],
      );
  });
}

export const calledBy = memoise((snippet: Snippet): readonly string[] =>
  namesCalledBy(allStatements(statementsOf(snippet))),
);

function loopsOf(spec: Spec, { name }: Instruction, { run, tables }: Prefix): Snippet[] {
  const own = spec.vectorForms.get(name);
  return own ? [own] : [run, ...[...tables.values()].flat().flatMap((row) => row.run ?? [])];
}

import type { Body, Instruction, Prefix, Spec } from "../spec/model.js";
import type { Block, Expression } from "../syntax/ast.js";
import { parsePseudocode } from "../syntax/parse.js";
import { allStatements, expressionsIn, targetsOf } from "../syntax/walk.js";
import { memoise } from "../text/memoise.js";
import type { Snippet } from "../text/source.js";

/** An instruction to be sampled, by itself or under a prefix. */
export interface Target {
  readonly instruction: Instruction;
  readonly prefix?: Prefix;
  /** Fields that keep one value, such as the flags of one spelling. */
  readonly fixed?: ReadonlyMap<string, bigint>;
}

function snippetsOf({ code, takeovers }: Body): Snippet[] {
  const linked = takeovers.flatMap(({ block, link }) => [
    block,
    ...(link.finish ? [link.finish] : []),
  ]);
  return takeovers.some(({ link }) => !link.when) ? linked : [code, ...linked];
}

export function statementsOf(snippet: Snippet): Block {
  return parsePseudocode(snippet).statements;
}

export const expressionsOf = memoise((snippet: Snippet): readonly Expression[] =>
  expressionsIn(statementsOf(snippet)),
);

/** The code that a run of the target may pass through: its own, and every function that that calls. */
export function codeReachedBy(spec: Spec, { instruction, prefix }: Target): Snippet[] {
  const found = new Set([
    ...snippetsOf(instruction.body),
    ...instruction.effects.flatMap((name) => spec.effects.get(name)?.code ?? []),
    ...(prefix ? loopsOf(spec, instruction, prefix) : []),
  ]);
  for (const snippet of found) {
    for (const name of calledBy(snippet)) {
      const called = spec.functions.get(name);
      if (called) for (const each of snippetsOf(called.body)) found.add(each);
    }
  }
  return [...found];
}

/** Assigning to a call of `f` calls `set_f`. */
const calledBy = memoise((snippet: Snippet): readonly string[] => {
  const assigned = new Set(allStatements(statementsOf(snippet)).flatMap(targetsOf));
  return expressionsOf(snippet).flatMap((each) =>
    each.kind === "call" ? [`${assigned.has(each) ? "set_" : ""}${each.callee.name}`] : [],
  );
});

function loopsOf(spec: Spec, { name }: Instruction, { run, tables }: Prefix): Snippet[] {
  const own = spec.vectorForms.get(name);
  return own ? [own] : [run, ...[...tables.values()].flat().flatMap((row) => row.run ?? [])];
}

import type { Block, FunctionStatement, Parameter } from "../syntax/ast.js";
import { parsePseudocode, parseRunnable } from "../syntax/parse.js";
import { syntaxErrorsIn } from "../syntax/walk.js";
import { fail, throwIfAny } from "../text/diagnostic.js";
import { memoise } from "../text/memoise.js";
import type { Span } from "../text/source.js";
import type { SpecFunction, Takeover } from "./model.js";

/** A function that is ready to call. */
export interface Routine {
  readonly name: string;
  readonly span: Span;
  readonly parameters: readonly Parameter[];
  readonly statements: Block;
  /** The block that it stands in, whose other functions and types it can see. */
  readonly scope: Block;
  readonly takeovers: readonly Takeover[];
}

/** Parses a spec's function. A syntax error elsewhere in a page's block does not stop it. */
export const routineOf = memoise((definition: SpecFunction): Routine => {
  const { name, span, parameters, body } = definition;
  if (parameters) {
    const statements = parseRunnable(body.code);
    return { name, span, parameters, statements, scope: statements, takeovers: body.takeovers };
  }
  const { statements } = parsePseudocode(body.code);
  const routine = routineIn(statements, name);
  if (!routine) throwIfAny(syntaxErrorsIn(statements));
  return routine ?? fail("syntax", `the definition of ${name} is inside another statement`, span);
});

const functionsIn = memoise(
  (scope: Block): ReadonlyMap<string, () => Routine> =>
    new Map(
      scope
        .filter((statement) => statement.kind === "function")
        .map((statement) => [statement.name.name, () => routineAt(scope)(statement)]),
    ),
);

const routineAt = memoise((scope: Block) =>
  memoise(({ name, span, parameters, body }: FunctionStatement): Routine => {
    throwIfAny(syntaxErrorsIn(body));
    return { name: name.name, span, parameters, statements: body, scope, takeovers: [] };
  }),
);

/** The function of this name that a block defines, if it defines one. */
export function routineIn(scope: Block, name: string): Routine | undefined {
  return functionsIn(scope).get(name)?.();
}

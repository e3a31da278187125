import type { Setting } from "../run/settings.js";
import { mentionsOf, nameIn } from "../spec/mentions.js";
import type { Binding, Spec } from "../spec/model.js";
import type { Block } from "../syntax/ast.js";
import { parseExpression } from "../syntax/parse.js";
import type { Diagnostic } from "../text/diagnostic.js";
import { suggest } from "../text/suggest.js";

/** The names and members that a block can read: itself, through calls, or through what a name stands for. */
export function namesReachedBy(
  spec: Spec,
  block: Block,
  bindings: readonly Binding[],
): ReadonlySet<string> {
  const { expressions } = mentionsOf(spec, [block], (mention) => {
    const name = nameIn(mention) ?? "";
    const bound = bindings.filter(({ path }) => path.includes(name)).map(({ value }) => value);
    return [...bound, spec.inputs.get(name)?.supplied].flatMap((code) =>
      code ? [parseExpression(code)] : [],
    );
  });
  return new Set(expressions.flatMap((each) => nameIn(each) ?? []));
}

/** A warning for each input that nothing can read. A misspelt one would leave a default in force, unseen. */
export function unreadInputs(
  inputs: readonly Setting[],
  reached: ReadonlySet<string>,
): Diagnostic[] {
  return inputs.flatMap(({ key, name }): Diagnostic[] => {
    const stray = key.split(".").find((part) => !reached.has(part));
    if (stray === undefined) return [];
    const hint = suggest(stray, reached);
    return [
      {
        severity: "warning",
        code: "unread-input",
        message: `${key} has no effect: the block never reads it`,
        span: name.span,
        hints: hint === undefined ? [] : [hint],
      },
    ];
  });
}

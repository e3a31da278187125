// A branch on an undefined bit leaves undefined whatever its arms write, which a walk does not follow.
// That is safe to pass over only where both sides have the same branch.
import type { Spec } from "../../spec/model.js";
import { codeOf, statementsOf } from "../../search/reach.js";
import type { Statement } from "../../syntax/ast.js";
import { allStatements } from "../../syntax/walk.js";
import { both, otherThan, SIDES, type Pair } from "../../text/pair.js";
import { contains, type Snippet, type Span } from "../../text/source.js";
import { areAlike } from "../fingerprint.js";
import type { Reading } from "../reading.js";

const JUMPS = new Set<Statement["kind"]>(["return", "leave", "continue", "stop"]);

/** Tells the places in changed code at which a side branches in a way that the other may not. */
export function ownBranches(
  readings: Pair<Reading>,
  changed: readonly string[],
): (span: Span) => boolean {
  const bodyOf = ({ functions }: Spec, name: string): Snippet[] => {
    const definition = functions.get(name);
    return definition ? codeOf(definition.body) : [];
  };
  const pairs = [
    both((side) => readings[side].code),
    ...changed.map((name) => both((side) => bodyOf(readings[side].spec, name))),
  ];
  const [own, shared] = [[] as Snippet[], new Set<Span>()];
  for (const code of pairs) {
    for (const side of SIDES) {
      const others = code[otherThan(side)];
      const differing = code[side].filter((each) => !others.some((other) => areAlike(each, other)));
      const theirs =
        differing.length > 0 ? others.flatMap((each) => allStatements(statementsOf(each))) : [];
      own.push(...differing);
      // After a jump on an undefined bit, all the rest of the function is in doubt.
      for (const statement of differing.flatMap((each) => allStatements(statementsOf(each))))
        if (
          allStatements([statement]).every(({ kind }) => !JUMPS.has(kind)) &&
          theirs.some((other) => areAlike(statement, other))
        )
          shared.add(statement.span);
    }
  }
  return (span) => !shared.has(span) && own.some((code) => contains(code.span, span));
}

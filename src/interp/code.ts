// The interpreter works in two steps. It prepares each node of a syntax tree as a function, which
// settles whatever the text alone decides. Running the node is then a call of that function.
import type { Expression } from "../syntax/ast.js";
import type { Code, Style } from "./frame.js";
import type { Held, Sized, Value } from "./value.js";

/** Code whose paths are merged when it ends. */
export function gathered<N>({ isSingle }: Style<N>, code: Code<N, Held<N>>): Code<N, Held<N>> {
  return isSingle ? code : (frame) => frame.paths.gather(() => code(frame));
}

/** The same, for code that gives one bit. */
export function tested<N>({ isSingle }: Style<N>, code: Code<N, Sized<N>>): Code<N, Sized<N>> {
  return isSingle ? code : (frame) => frame.paths.test(() => code(frame));
}

/** Code that gives the value on this path. */
export function resolved<N>({ isSingle }: Style<N>, code: Code<N, Held<N>>): Code<N, Value<N>> {
  // One path never holds a choice.
  return isSingle ? (code as Code<N, Value<N>>) : (frame) => frame.paths.resolve(code(frame));
}

/** Code whose result the observer hears. */
export function watched<N, Result extends Held<N>>(
  { isWatched }: Style<N>,
  expression: Expression,
  code: Code<N, Result>,
): Code<N, Result> {
  if (!isWatched) return code;
  return (frame) => {
    const result = code(frame);
    frame.context.observer?.value?.(expression, result, frame);
    return result;
  };
}

/** The one copy of a name that the engine keeps for keys, which it compares by address. */
export function interned(name: string): string {
  return Object.keys({ [name]: 0 })[0] ?? name;
}

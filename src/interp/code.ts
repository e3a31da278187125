// The interpreter works in two steps. It prepares each node of a syntax tree as a function, which
// settles whatever the text alone decides. Running the node is then a call of that function.
import type { Block, Expression } from "../syntax/ast.js";
import type { Frame, Mode } from "./frame.js";
import type { Numbers } from "./numbers.js";
import type { Ending } from "./paths.js";
import type { Place } from "./place.js";
import type { Held, Sized, Value } from "./value.js";

/** A node that is ready to run. */
export type Code<N, Result> = (frame: Frame<N>) => Result;

/** What a kind of run decides about its code. */
export interface Style<N> {
  readonly math: Numbers<N>;
  /** Whether there is one path, so that nothing has to be merged. */
  readonly isSingle: boolean;
  /** Whether an observer hears each value. It may tell them apart by identity, so none is reused. */
  readonly isWatched: boolean;
}

/** Prepares nodes for one kind of run. The parts of the interpreter call each other through this. */
export interface Preparer<N> extends Style<N> {
  evaluate(expression: Expression, mode?: Mode): Code<N, Value<N>>;
  hold(expression: Expression): Code<N, Held<N>>;
  locate(expression: Expression): Code<N, Place<N>>;
  execute(block: Block): Code<N, Ending<N>>;
}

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

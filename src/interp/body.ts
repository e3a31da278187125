import type { Binding, Takeover } from "../spec/model.js";
import type { Block } from "../syntax/ast.js";
import { parseExpression, parseRunnable } from "../syntax/parse.js";
import { Escape } from "../text/escape.js";
import type { Snippet } from "../text/source.js";
import { isSet } from "./compare.js";
import { contextWith, Frame, type Context } from "./frame.js";
import type { Paths } from "./paths.js";
import { isNumeric, membersOf, NOTHING, table, tagged, type Held, type Value } from "./value.js";

/** `stop` inside a function: it ends the block that made the first call. */
export class Stop extends Escape {}

/** Thrown by `checkpoint` when the run may begin no more elements. */
export class Interrupt extends Escape {}

const stopped = (thrown: unknown): typeof NOTHING | undefined =>
  thrown instanceof Stop ? NOTHING : undefined;

/** Runs statements to their end, and gives what they return. */
export function runStatements<N>(statements: Block, frame: Frame<N>, close?: () => void): Held<N> {
  const rescue = frame.isFunction ? undefined : stopped;
  return frame.paths.body(() => frame.execute(statements), rescue, close);
}

/** The same, where nothing will read the frame's locals afterwards. */
export function runLast<N>(statements: Block, frame: Frame<N>): Held<N> {
  return runStatements(statements, frame, () => frame.close());
}

/** Whether one of a spec's own conditions holds. */
export function isMet<N>(condition: Snippet, frame: Frame<N>): boolean {
  const { paths } = frame;
  const value = frame.evaluate(parseExpression(condition));
  return paths.decide(isSet(paths, value, condition.span).value);
}

/** The page's block that runs in place of a body, for the case that `frame` holds. */
export function takeoverFor<N>(
  takeovers: readonly Takeover[],
  frame: Frame<N>,
): Takeover | undefined {
  const taken = takeovers.find(({ link: { when } }) => !when || isMet(when, frame));
  const { control } = frame.context;
  if (taken || !control?.onOutside) return taken;
  const missed = takeovers.find(
    ({ link: { covers, about } }) => covers !== undefined && (!about || isMet(about, frame)),
  );
  if (missed) control.onOutside(missed);
  return undefined;
}

/** Runs a page's block. It sees the locals of `outer` and the link's bindings. */
export function runTakeover<N>(
  { link, block }: Takeover,
  outer: Frame<N>,
): { frame: Frame<N>; returned: Held<N> } {
  const statements = parseRunnable(block);
  outer.context.control?.onPageCode?.(block, link);
  const frame = new Frame(withInputs(link.bindings, outer), statements, false, outer);
  bind(link.bindings, outer, frame);
  const held = runStatements(statements, frame);
  if (!link.finish) return { frame, returned: held };
  const returned = frame.paths.resolve(held);
  if (returned !== NOTHING) frame.locals.set("returned", returned);
  return { frame, returned: runStatements(parseRunnable(link.finish), frame) };
}

/** An input that the instruction supplies keeps its bound value in the functions that the block calls. */
function withInputs<N>(bindings: readonly Binding[], outer: Frame<N>): Context<N> {
  const { context } = outer;
  const inputs = bindings.flatMap(({ path: [name = "", member], value }) =>
    member === undefined && context.spec.inputs.get(name)?.supplied
      ? [[name, outer.evaluate(parseExpression(value))] as const]
      : [],
  );
  if (inputs.length === 0) return context;
  const { fields, scalarFields, control } = context;
  return contextWith(context, new Map([...fields, ...inputs]), { scalarFields, control });
}

export function bind<N>(bindings: readonly Binding[], outer: Frame<N>, frame: Frame<N>): void {
  const { operands, fields, paths } = frame.context;
  for (const { path, value } of bindings) {
    const [name = "", ...members] = path;
    const known = frame.locals.get(name) ?? operands.get(name)?.contents ?? fields.get(name);
    const bound = outer.evaluate(parseExpression(value));
    frame.locals.set(name, withMember(paths, known, members, bound));
  }
}

/** A value with another at the end of a path of members, which is made if it is not there. */
export function withMember<N>(
  paths: Pick<Paths<N>, "resolve">,
  held: Held<N> | undefined,
  [name, ...rest]: readonly string[],
  value: Value<N>,
): Value<N> {
  if (name === undefined) return value;
  const whole = held ? paths.resolve(held) : NOTHING;
  const old = membersOf(whole);
  const members = new Map(old).set(name, withMember(paths, old?.get(name), rest, value));
  return isNumeric(whole)
    ? tagged(whole, { ...whole.tag, attributes: members })
    : table<N>(members);
}

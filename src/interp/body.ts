import type { Binding, Takeover } from "../spec/model.js";
import type { Block } from "../syntax/ast.js";
import { parseExpression, parseRunnable } from "../syntax/parse.js";
import { fail } from "../text/diagnostic.js";
import { Frame } from "./frame.js";
import { isSet } from "./operators.js";
import { isNumeric, NOTHING, table, tagged, type Value } from "./value.js";

/** `stop` inside a function: it ends the block that made the first call. */
export class Stop extends Error {}

/** Thrown by `checkpoint` when the run may begin no more elements. */
export class Interrupt extends Error {}

/** Runs statements to their end, and gives what they return. */
export function runStatements(statements: Block, frame: Frame): Value {
  try {
    const jump = frame.execute(statements);
    if (jump && jump.kind !== "return") fail("syntax", "this is not inside a loop", jump.span);
    return jump?.value ?? NOTHING;
  } catch (thrown) {
    if (thrown instanceof Stop && !frame.isFunction) return NOTHING;
    throw thrown;
  }
}

/** The page's block that runs in place of a body, for the case that `frame` holds. */
export function takeoverFor(takeovers: readonly Takeover[], frame: Frame): Takeover | undefined {
  return takeovers.find(
    ({ link: { when } }) =>
      !when || isSet(frame.evaluate(parseExpression(when)), when.span).value !== 0n,
  );
}

/** Runs a page's block. It sees the locals of `outer` and the link's bindings. */
export function runTakeover(
  { link, block }: Takeover,
  outer: Frame,
): { frame: Frame; returned: Value } {
  const statements = parseRunnable(block);
  outer.context.control?.onPageCode?.(block, link);
  const frame = new Frame(outer.context, statements, false, outer);
  bind(link.bindings, outer, frame);
  const returned = runStatements(statements, frame);
  if (!link.finish) return { frame, returned };
  if (returned !== NOTHING) frame.locals.set("returned", returned);
  return { frame, returned: runStatements(parseRunnable(link.finish), frame) };
}

export function bind(bindings: readonly Binding[], outer: Frame, frame: Frame): void {
  for (const { path, value } of bindings) {
    const [name = "", ...members] = path;
    const { operands, fields } = frame.context;
    const known = frame.locals.get(name) ?? operands.get(name)?.contents ?? fields.get(name);
    frame.locals.set(name, withMember(known, members, outer.evaluate(parseExpression(value))));
  }
}

/** `whole` with `value` at the end of a path of members, which is made if it is not there. */
export function withMember(
  whole: Value | undefined,
  [name, ...rest]: readonly string[],
  value: Value,
): Value {
  if (name === undefined) return value;
  const old =
    whole?.kind === "table"
      ? whole.members
      : whole && isNumeric(whole)
        ? whole.tag?.attributes
        : undefined;
  const members = new Map(old).set(name, withMember(old?.get(name), rest, value));
  return whole && isNumeric(whole)
    ? tagged(whole, { ...whole.tag, attributes: members })
    : table(members);
}

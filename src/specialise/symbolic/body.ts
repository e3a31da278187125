// src/interp/body.ts on terms.
import type { Binding, Takeover } from "../../spec/model.js";
import type { Block } from "../../syntax/ast.js";
import { parseExpression, parseRunnable } from "../../syntax/parse.js";
import { enterPageCode, Frame } from "./frame.js";
import { mergeHeld } from "./merge.js";
import { isSet } from "./operators.js";
import { isNumeric, isPresent, NOTHING, table, tagged, type Held, type Value } from "./value.js";

/** Runs statements to their end. `isLast` says that nothing will read the locals afterwards. */
export function runStatements(statements: Block, frame: Frame, isLast = false): Held {
  const { context } = frame;
  const { stop } = context;
  try {
    return context.paths.gather<Held>((jump) => {
      frame.isClosed = false;
      if (!frame.isFunction) context.stop = jump;
      const final = statements.at(-1);
      // Most functions end in a return, which then needs no jump.
      const result = final?.kind === "return" ? final.value : undefined;
      try {
        frame.execute(result ? statements.slice(0, -1) : statements, { return: jump });
        return result ? frame.hold(result) : NOTHING;
      } finally {
        frame.isClosed = isLast;
      }
    }, mergeHeld);
  } finally {
    context.stop = stop;
  }
}

export function takeoverFor(takeovers: readonly Takeover[], frame: Frame): Takeover | undefined {
  return takeovers.find(
    ({ link: { when } }) =>
      !when ||
      frame.context.paths.decide(
        isSet(frame.evaluate(parseExpression(when)), frame.at(when.span)).value,
      ),
  );
}

export function runTakeover(
  { link, block }: Takeover,
  outer: Frame,
): { frame: Frame; returned: Held } {
  const statements = parseRunnable(block);
  enterPageCode(outer.context, block.span);
  const frame = new Frame(outer.context, statements, false, outer);
  bind(link.bindings, outer, frame);
  const held = runStatements(statements, frame);
  if (!link.finish) return { frame, returned: held };
  const returned = frame.resolve(held);
  if (returned !== NOTHING) frame.set("returned", returned);
  return { frame, returned: runStatements(parseRunnable(link.finish), frame) };
}

export function bind(bindings: readonly Binding[], outer: Frame, frame: Frame): void {
  const { operands, fields, paths } = frame.context;
  const withMember = (held: Held | undefined, [name, ...rest]: string[], value: Value): Value => {
    if (name === undefined) return value;
    const whole = isPresent(held, paths) ? frame.resolve(held) : NOTHING;
    const old =
      whole.kind === "table" ? whole.members : isNumeric(whole) ? whole.tag?.attributes : undefined;
    const members = new Map(old).set(name, withMember(old?.get(name), rest, value));
    return isNumeric(whole) ? tagged(whole, { ...whole.tag, attributes: members }) : table(members);
  };
  for (const { path, value } of bindings) {
    const [name = "", ...members] = path;
    const known = frame.own(name) ?? operands.get(name)?.contents.content ?? fields.get(name);
    frame.set(name, withMember(known, members, outer.evaluate(parseExpression(value))));
  }
}

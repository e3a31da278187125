import { replicate } from "../bits/arrange.js";
import { anyMarked } from "../bits/operations.js";
import type { Expression, Name } from "../syntax/ast.js";
import { error } from "../text/diagnostic.js";
import { prepareBinary } from "./binary.js";
import { prepareCall } from "./call.js";
import { gathered, interned, resolved, watched } from "./code.js";
import { asPlainBit, prepareCondition } from "./condition.js";
import type { Frame, Mode, Code, Preparer } from "./frame.js";
import { keyOf } from "./locate.js";
import { markedIf } from "./marked-if.js";
import { placeNamed } from "./names.js";
import { complement, flipped, isNatural, negate } from "./operators.js";
import { doubtTraps } from "./undefined.js";
import { asNumeric, hasWidth, isNumeric, list, sized, tableOf, tagged, text } from "./value.js";
import type { Held, Value } from "./value.js";
import { asSized, requireWidth } from "./widths.js";

type Kind<Wanted> = Extract<Expression, { kind: Wanted }>;

export function prepareValue<N>(
  expression: Expression,
  mode: Mode,
  prepare: Preparer<N>,
): Code<N, Value<N>> {
  return watched(prepare, expression, computed(expression, mode, prepare));
}

/** The value of an expression, without a path for each shape that it may have. */
export function prepareHeld<N>(expression: Expression, prepare: Preparer<N>): Code<N, Held<N>> {
  const { kind } = expression;
  if (kind !== "name" && kind !== "call" && kind !== "member" && kind !== "index")
    return gathered(prepare, prepare.evaluate(expression));
  return watched(prepare, expression, gathered(prepare, contents(expression, prepare)));
}

function computed<N>(expression: Expression, mode: Mode, prepare: Preparer<N>): Code<N, Value<N>> {
  const { math } = prepare;
  switch (expression.kind) {
    case "number": {
      const { width, value } = expression;
      return literal(prepare, () =>
        width === undefined
          ? math.integer(value)
          : sized("bits", width, math.defined(math.of(value))),
      );
    }
    case "text":
      return literal(prepare, () => text(interned(expression.text)));
    case "name": {
      const read = resolved(prepare, named(expression, prepare));
      if (mode !== "register") return read;
      return (frame) => {
        const value = read(frame);
        if (!isNumeric(value) || !value.tag?.number) return value;
        return tagged(value.tag.number, { attributes: value.tag.attributes });
      };
    }
    case "group": {
      if (expression.inner.kind !== "name") return prepare.evaluate(expression.inner, mode);
      const inner = prepare.evaluate(expression.inner);
      return (frame) => {
        const value = inner(frame);
        return isNumeric(value) && value.tag?.number ? tagged(value, undefined) : value;
      };
    }
    case "contentsOrZero":
      return contentsOrZero(expression.operand, prepare);
    case "unary":
      return unary(expression, mode, prepare);
    case "binary":
      return prepareBinary(expression, mode, prepare);
    case "replicate":
      return repeated(expression, prepare);
    case "conditional":
      return chosen(expression, mode, prepare);
    case "list": {
      const items = expression.items.map((item) => prepare.hold(item));
      return (frame) => list<N>(items.map((item) => item(frame)));
    }
    case "table":
      return collected(expression, prepare);
    case "call":
    case "index":
    case "slice":
    case "member":
    case "braced":
      return resolved(prepare, contents(expression, prepare));
  }
}

function literal<N>({ isWatched }: Preparer<N>, make: () => Value<N>): Code<N, Value<N>> {
  const value = make();
  return isWatched ? make : () => value;
}

/** What a place holds. The commonest are read without being located. */
function contents<N>(expression: Expression, prepare: Preparer<N>): Code<N, Held<N>> {
  if (expression.kind === "name") return named(expression, prepare);
  if (expression.kind === "call") return prepareCall(expression, prepare);
  const place = prepare.locate(expression);
  const member = expression.kind === "member" ? memberOfVariable<N>(expression) : undefined;
  return member ? (frame) => member(frame) ?? place(frame).held() : (frame) => place(frame).held();
}

function named<N>({ name: written, span }: Name, { math }: Preparer<N>): Code<N, Held<N>> {
  const name = interned(written);
  if (name === "XLEN") return (frame) => frame.variable(name) ?? math.integer(frame.context.xlen);
  return (frame) => frame.variable(name) ?? placeNamed(name, span, frame).held();
}

/** Reads `a.b.c`, if `a` is no state and the members are there. Otherwise it does nothing. */
function memberOfVariable<N>({
  base,
  member,
}: Kind<"member">): Code<N, Held<N> | undefined> | undefined {
  const key = interned(member.name);
  const memberOf = (held: Held<N> | undefined, { paths }: Frame<N>): Held<N> | undefined => {
    if (!held) return undefined;
    const whole = paths.resolve(held);
    if (whole.kind === "table") return paths.present(whole.members.get(key));
    const tag = isNumeric(whole) ? whole.tag : undefined;
    return tag?.lanes ? undefined : paths.present(tag?.attributes?.get(key));
  };
  if (base.kind === "name") {
    const name = interned(base.name);
    return (frame) => memberOf(frame.variable(name), frame);
  }
  const outer = base.kind === "member" ? memberOfVariable<N>(base) : undefined;
  return outer && ((frame) => memberOf(outer(frame), frame));
}

function contentsOrZero<N>(operand: Name, prepare: Preparer<N>): Code<N, Value<N>> {
  const { math } = prepare;
  const read = prepare.evaluate(operand);
  return (frame) => {
    const { paths } = frame;
    const value = asNumeric(read(frame), operand.span);
    if (!value.tag?.number || !hasWidth(value)) return value;
    const isZero = math.equal(value.tag.number.value, math.zero);
    const zero = sized("bits", value.width, math.defined(math.zero));
    return paths.resolve(paths.merge(isZero, zero, tagged(value, undefined)));
  };
}

function unary<N>(
  { operator, operand, span }: Kind<"unary">,
  mode: Mode,
  prepare: Preparer<N>,
): Code<N, Value<N>> {
  const { math } = prepare;
  if (operator === "not") {
    const holds = prepareCondition(operand, prepare);
    return (frame) => flipped(math, holds(frame));
  }
  const read = prepare.evaluate(operand, operator === "¬" ? "value" : mode);
  return operator === "¬"
    ? (frame) => complement(frame.paths, asNumeric(read(frame), operand.span), span)
    : (frame) => negate(math, asNumeric(read(frame), operand.span), mode !== "value");
}

function chosen<N>(
  expression: Kind<"conditional">,
  mode: Mode,
  prepare: Preparer<N>,
): Code<N, Value<N>> {
  const { span } = expression;
  const test = prepareCondition(expression.condition, prepare);
  const ifTrue = prepare.evaluate(expression.ifTrue, mode);
  const ifFalse = prepare.evaluate(expression.ifFalse, mode);
  return (frame) => {
    const { paths } = frame;
    const { value, marks } = test(frame);
    paths.record?.({ kind: "branch", span, condition: value });
    if (marks !== frame.math.zero)
      doubtTraps(frame, marks, span, expression.ifTrue, expression.ifFalse);
    const held = paths.gather(() => {
      const holds = paths.decide(value);
      frame.context.observer?.choice?.(span, holds);
      return holds ? ifTrue(frame) : ifFalse(frame);
    });
    return markedIf(paths, marks, paths.resolve(held));
  };
}

function collected<N>({ entries }: Kind<"table">, prepare: Preparer<N>): Code<N, Value<N>> {
  const prepared = entries.map(({ key, value }) => {
    const [name, computedKey] = [key.kind === "name" && interned(key.name), prepare.evaluate(key)];
    const keyIn: Code<N, string> = name
      ? () => name
      : (frame) => keyOf(frame.paths, computedKey(frame), key.span);
    return { keyIn, valueIn: prepare.hold(value) };
  });
  return (frame) => {
    const members = new Map<string, Held<N>>();
    for (const { keyIn, valueIn } of prepared) members.set(keyIn(frame), valueIn(frame));
    return tableOf(members);
  };
}

/** Rule replication: a plain 0 or 1 is one bit. */
function repeated<N>(
  { unit, count, span }: Kind<"replicate">,
  prepare: Preparer<N>,
): Code<N, Value<N>> {
  const [unitIn, countIn] = [prepare.evaluate(unit), prepare.evaluate(count, "exact")];
  return (frame) => {
    const { paths, math, context } = frame;
    const number = asNumeric(unitIn(frame), unit.span);
    const times = asNumeric(countIn(frame), count.span);
    const bits = asPlainBit(number, frame) ?? asSized(paths, number, context, unit.span);
    paths.require(isNatural(math, times.value), () =>
      error("value-out-of-range", `there cannot be ${paths.example(times.value)} copies`, span),
    );
    const copies = Number(paths.known(times.value, span));
    const width = requireWidth(bits.width && copies * bits.width, span);
    const result = sized("bits", width, replicate(math, bits, width && copies));
    return markedIf(paths, anyMarked(math, times), result);
  };
}

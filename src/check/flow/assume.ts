import { floorDivide } from "../../bits/integers.js";
import { add, constant, isFar, least, most, scale, type Linear } from "./linear.js";
import { limit, type Fact, type Path } from "./path.js";
import type { Shape } from "./shape.js";

/** The parts of one condition that are followed. Tests kept in locals can share parts without end. */
const MOST_TESTS = 200;

/** The ways in which a path goes on if a condition has this outcome: none, if it cannot have. */
export function assume(path: Path, condition: Shape, holds: boolean): readonly Path[] {
  return follow(path, condition, holds, { left: MOST_TESTS });
}

function follow(
  path: Path,
  condition: Shape,
  holds: boolean,
  budget: { left: number },
): readonly Path[] {
  const { test, form } = condition;
  const known = path.valueOf(form);
  if (known !== undefined) return (known !== 0n) === holds ? [path.fork()] : [];
  if (!test || budget.left-- <= 0) return assumeZero(path, form, !holds);
  switch (test.kind) {
    case "zero":
    case "negative": {
      const isSimple = test.form.terms.length === 1;
      const narrowed =
        test.kind === "zero"
          ? assumeZero(path, test.form, holds)
          : assumeNegative(path, holds ? test.form : add(constant(-1), test.form, -1n));
      // A test of several numbers cannot narrow any one of them, so its own outcome is remembered.
      return isSimple ? narrowed : narrowed.flatMap((each) => assumeZero(each, form, !holds));
    }
    case "not":
      return follow(path, test.operand, !holds, budget);
    case "and":
    case "or": {
      const decisive = test.kind === "or";
      const both = follow(path, test.left, !decisive, budget).flatMap((each) =>
        follow(each, test.right, holds, budget),
      );
      return limit(
        holds === decisive ? [...follow(path, test.left, decisive, budget), ...both] : both,
      );
    }
  }
}

function assumeZero(path: Path, form: Linear, isZero: boolean): Path[] {
  const [term, other] = form.terms;
  const { low, high } = path.range(form);
  if (!isFar(form.constant)) {
    if (low > 0n || high < 0n) return isZero ? [] : [path.fork()];
    if (low === high) return isZero ? [path.fork()] : [];
  }
  if (!term || other || isFar(form.constant)) return [guarded(path, form)];
  if (form.constant % term.factor !== 0n) return isZero ? [] : [path.fork()];
  const [value, fact] = [-form.constant / term.factor, path.factOf(term.atom)];
  if (fact.excluded.includes(value)) return isZero ? [] : [path.fork()];
  if (isZero) return learn(path, form, { ...fact, low: value, high: value });
  const next = learn(path, form, { ...fact, excluded: [...fact.excluded, value] });
  // A run of tests on a value that comes from elsewhere is taken to cover all that it can be.
  if (fact.excluded.length > 0 && !path.isTight(form))
    for (const each of next) each.isUnlikely = true;
  return next;
}

function assumeNegative(path: Path, form: Linear): Path[] {
  const [term, other] = form.terms;
  const { low, high } = path.range(form);
  if (isFar(form.constant)) return [guarded(path, form)];
  if (low >= 0n) return [];
  if (high < 0n) return [path.fork()];
  if (!term || other) return [guarded(path, form)];
  const fact = path.factOf(term.atom);
  const room = -1n - form.constant;
  return term.factor > 0n
    ? learn(path, form, { ...fact, high: least(fact.high, floorDivide(room, term.factor)) })
    : learn(path, scale(form, -1n), {
        ...fact,
        low: most(fact.low, -floorDivide(room, -term.factor)),
      });
}

function guarded(path: Path, form: Linear): Path {
  const next = path.fork();
  next.guard(form);
  return next;
}

function learn(path: Path, form: Linear, fact: Fact): Path[] {
  let { low, high } = fact;
  while (fact.excluded.includes(low)) low++;
  while (fact.excluded.includes(high)) high--;
  if (low > high) return [];
  const next = path.fork();
  next.facts.set(fact.atom.key, { ...fact, low, high });
  next.guard(form, fact.atom.key);
  return [next];
}

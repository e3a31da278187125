import { BUILTINS } from "../../interp/builtins/index.js";
import { arityOf, miscount } from "../../interp/shapes.js";
import type { Spec } from "../../spec/model.js";
import { spacesOf } from "../../spec/page/declared-registers.js";
import { isState } from "../../spec/registers.js";
import type { Call, Expression, Name, Statement } from "../../syntax/ast.js";
import { textOf } from "../../text/source.js";
import { nearest } from "../../text/suggest.js";
import { fault, respelling, warning, type Finding } from "../finding.js";
import type { Flow } from "../flow/analyse.js";
import type { Unit } from "../unit.js";
import { evaluatedBy, footprintOf, isDefined, routineFor } from "./footprint.js";
import { inputRoots, isGiven, ownNames } from "./given.js";
import { staleNames, unknownMembers } from "./inputs.js";
import { byName, misspelt, nearestOfFew, type Uses } from "./uses.js";

/** Names with no meaning, calls with the wrong number of arguments, and reads that come too soon. */
export function checkNames(unit: Unit, flow: Flow): Finding[] {
  const { reads, writes, calls, unread, statements } = footprintOf(unit.statements);
  const assigned = new Set(writes.map(({ name }) => name.name));
  const exempt = notValues(unit);
  const tested = new Set(
    calls.flatMap(({ callee, args: [arg] }) =>
      callee.name === "assigned" && arg?.kind === "name" ? [arg.name] : [],
    ),
  );
  // What the author left out may have set anything.
  const hole = statements.find(({ kind }) => kind === "hole")?.span.start ?? Infinity;
  const isOpen = (name: Name): boolean =>
    name.span.start < hole &&
    !exempt.has(name) &&
    !isGiven(unit, name.name) &&
    !unread.has(name.name) &&
    !tested.has(name.name);
  const missing = [...reads, ...flow.unset.map(({ name }) => name)].filter(
    (name) => isOpen(name) && !isMade(name.name, unit),
  );
  const isIndexedCall = ({ name, span }: Name): boolean =>
    unit.role === "fragment" && unit.spec.functions.has(name) && span.source.text[span.end] === "[";
  const early = flow.unset.filter(
    ({ name }) =>
      isOpen(name) && assigned.has(name.name) && isMade(name.name, unit) && !isIndexedCall(name),
  );
  return [
    ...byName(missing).flatMap((uses) => unknownName(uses, unit, assigned) ?? []),
    ...byName(early.map(({ name }) => name)).map(([first]) =>
      readTooSoon(
        first,
        early.some(({ name, isAlways }) => name === first && isAlways),
        unit,
      ),
    ),
    ...byName(
      calls.map(({ callee }) => callee).filter(({ name }) => !isCallable(name, unit)),
    ).flatMap((uses) => unknownFunction(uses, unit) ?? []),
    ...calls.flatMap((call) => wrongCount(call, unit) ?? []),
    ...statements.flatMap((statement) => unknownType(statement, unit) ?? []),
    ...unknownMembers(unit),
    ...staleNames(unit),
  ];
}

/** Whether some assignment can bring a local into being. `x[3] <- 1` cannot. */
function isMade(name: string, { statements }: Unit): boolean {
  return footprintOf(statements).writes.some(
    (write) =>
      write.name.name === name &&
      write.target.kind !== "index" &&
      write.target.kind !== "call" &&
      write.target.kind !== "braced",
  );
}

/** Names that stand for no value: the `SO` of `XER[SO]`, and the arguments of a function that is missing. */
function notValues(unit: Unit): Set<Name> {
  const { registers } = unit.spec;
  const isNamedBit = (name: string): boolean =>
    [...registers.values()].some(({ fields }) => fields.has(name.toLowerCase()));
  return new Set(
    footprintOf(unit.statements)
      .statements.flatMap(evaluatedBy)
      .flatMap((part) => {
        if (part.kind === "call" && !isCallable(part.callee.name, unit))
          return part.args.map(keywordOr).filter((arg) => arg.kind === "name");
        if (part.kind !== "index" || part.index.kind !== "name") return [];
        const base = /^\(?(\w+)/.exec(textOf(part.base.span))?.[1] ?? "";
        return isState(unit.spec, base) && isNamedBit(part.index.name) ? [part.index] : [];
      }),
  );
}

/** The `width` of Python's `f(width=8)`, or else the argument itself. */
function keywordOr(arg: Expression): Expression {
  return arg.kind === "binary" && /^\w+=[^=]/.test(textOf(arg.span)) ? arg.left : arg;
}

/** A fragment's free names are its inputs, so one is reported only if it looks like a slip. */
function unknownName(uses: Uses, unit: Unit, assigned: ReadonlySet<string>): Finding | undefined {
  const [{ name, span }] = uses;
  const { spec, fields, instruction, role } = unit;
  const { reads } = footprintOf(unit.statements);
  const isRead = (other: string): boolean => reads.some((read) => read.name === other);
  // What is never read is the likeliest to have been meant, however short its name.
  const idle = [
    ...assigned,
    ...ownNames(unit),
    ...(instruction?.syntax.operands.map((each) => each.name) ?? []),
  ].filter((other) => !isRead(other) && !isState(spec, other));
  const namedBits = [...spec.registers.values()]
    .filter(({ name: register }) => span.source.text.endsWith(`${register}[`, span.start))
    .flatMap((register) => [...register.fields.keys()].map((field) => field.toUpperCase()));
  const candidates = [
    ...assigned,
    ...ownNames(unit),
    ...(fields ?? spec.operands).keys(),
    ...spec.registers.keys(),
    ...spec.views.keys(),
    ...inputRoots(spec),
    "XLEN",
  ].filter((other) => isWorthSuggesting(other, name, unit));
  const meant =
    nearestOfFew(name, namedBits) ??
    nearest(name, idle) ??
    (role === "fragment" ? nearestOfFew(name, idle) : undefined) ??
    nearest(name, candidates) ??
    nearestOfFew(name, idle);
  if (role === "instruction" && spec.operands.has(name) && !assigned.has(name)) {
    const related = [{ span: unit.span, message: "its operands are listed at" }];
    return fault(
      "not-an-operand",
      `${name} is read, but it is not an operand of this instruction`,
      span,
      { related },
    );
  }
  if (role !== "fragment" && isBuiltByParts(name, unit) && !idle.includes(meant ?? "")) {
    const hints = [`to assign it a part at a time, first give it a width, as in ${name} <- [0]*64`];
    return fault("unknown-name", `${name} is not defined`, span, {
      ...misspelt(uses, undefined),
      hints,
    });
  }
  const extras = misspelt(uses, meant);
  if (role !== "fragment") {
    const hints = extras.hints ?? otherCures(uses, unit);
    return fault("unknown-name", `${name} is not defined`, span, { ...extras, hints });
  }
  const message = `${name} is not assigned in this block, and no spec declares it`;
  const isSlip =
    meant !== undefined &&
    (idle.includes(meant) ||
      (assigned.has(meant) && !isState(spec, meant) ? name.length > 2 : isSlipFor(name, meant)));
  return isSlip ? warning("unknown-name", message, span, extras) : undefined;
}

/** It is assigned at an index, and later read whole. */
function isBuiltByParts(name: string, { statements }: Unit): boolean {
  const { reads, writes } = footprintOf(statements);
  const isIndexed = ({ span }: Name): boolean => span.source.text[span.end] === "[";
  return (
    writes.some((write) => write.name.name === name && isIndexed(write.name)) &&
    reads.some((read) => read.name === name && !isIndexed(read))
  );
}

/** Whether a word is a spec's name in the wrong case, or a long one in the same case with a slip. */
function isSlipFor(word: string, name: string): boolean {
  if (word.toLowerCase() === name.toLowerCase()) return word.length > 2;
  return word.length > 3 && /[a-z]/.test(word) === /[a-z]/.test(name);
}

/** Code that may run for any instruction has every field in sight, and a short one is near too many words. */
function isWorthSuggesting(other: string, name: string, { fields, statements }: Unit): boolean {
  const isOwn = footprintOf(statements).writes.some((write) => write.name.name === other);
  const isSame = other.toLowerCase() === name.toLowerCase();
  return fields !== undefined || isOwn || isSame || Math.min(other.length, name.length) > 3;
}

function otherCures([{ name, span }]: Uses, { spec }: Unit): string[] {
  if (BUILTINS.has(name) || spec.functions.has(name))
    return [`${name} is a function: its arguments go in round brackets`];
  if (/^=[^=]/.test(span.source.text.slice(span.end, span.end + 2)))
    return ["here = compares: a function's arguments go by position, without their names"];
  return hintsToDeclare(name, spec);
}

/** A name in capitals is probably a register that the page brings in. */
export function hintsToDeclare(name: string, spec: Spec): string[] {
  const [space] = spacesOf(spec);
  if (!/^[A-Z][A-Z\d_]{2,}$/.test(name) || spec.operands.has(name)) return [];
  const number = space === undefined ? "" : `, which may go on ", ${space} 720"`;
  return [`if it is a register, declare it with the line "Register: ${name}"${number}`];
}

function readTooSoon({ name, span }: Name, isAlways: boolean, unit: Unit): Finding {
  const first = footprintOf(unit.statements).writes.find((write) => write.name.name === name)?.name
    .span;
  const related =
    first && first.start !== span.start ? [{ span: first, message: "it is assigned at" }] : [];
  const message = isAlways
    ? `${name} is read before it is given a value`
    : `${name} has no value here on some paths`;
  return (isAlways && unit.role !== "fragment" ? fault : warning)(
    "read-before-write",
    message,
    span,
    { related },
  );
}

function isCallable(name: string, { spec, scope, statements }: Unit): boolean {
  return (
    isDefined(name, scope, spec) ||
    BUILTINS.has(name) ||
    isState(spec, name) ||
    spec.inputs.has(name) ||
    footprintOf(scope).unread.has(name) ||
    footprintOf(statements).unread.has(name)
  );
}

function unknownFunction(uses: Uses, { spec, scope, role }: Unit): Finding | undefined {
  const [{ name, span }] = uses;
  const own = scope.flatMap((statement) =>
    statement.kind === "function" ? [statement.name.name] : [],
  );
  const meant = nearest(name, [
    ...own,
    ...BUILTINS.keys(),
    ...spec.functions.keys(),
    "then",
    "leave",
  ]);
  // A sketch leaves its helpers to the prose.
  if (role === "fragment" && meant === undefined) return undefined;
  return (role === "fragment" ? warning : fault)(
    "unknown-name",
    `there is no function ${name}`,
    span,
    misspelt(uses, meant),
  );
}

function wrongCount(
  { callee: { name }, args, span }: Call,
  { spec, scope }: Unit,
): Finding | undefined {
  const routine = routineFor(name, scope, spec);
  const builtin = isDefined(name, scope, spec) ? undefined : BUILTINS.get(name)?.takes;
  const arity = routine ? arityOf(routine.parameters) : builtin;
  const message = arity && miscount(name, arity, args.length);
  if (message === undefined) return undefined;
  const related = routine && [{ span: routine.span, message: "it is defined at" }];
  return fault("wrong-arguments", message, span, { related });
}

function unknownType(statement: Statement, { scope }: Unit): Finding | undefined {
  if (statement.kind !== "declare" || /^(u?int\d+_t|int|bool)$/.test(statement.type))
    return undefined;
  const { type, span, declarators } = statement;
  const unions = scope.flatMap((each) => (each.kind === "union" ? [each.name] : []));
  if (unions.includes(type)) return undefined;
  const at = { ...span, end: span.start + type.length };
  const runs = declarators.every(({ isArray, value }) => isArray || value);
  return (runs ? warning : fault)(
    "unknown-name",
    `${type} is not a type`,
    at,
    respelling(at, nearest(type, unions)),
  );
}

import { rolesOf } from "../../spec/roles.js";
import { maskOf } from "../../spec/pieces.js";
import { fault, respelling, warning, wordIn, type Finding } from "../finding.js";
import { analyse, type Flow } from "../flow/analyse.js";
import type { Unit } from "../unit.js";
import { instructionUnit } from "../units.js";
import { calledFrom, footprintOf } from "./footprint.js";
import { fileOf, isGiven } from "./given.js";
import { nearestOfFew } from "./uses.js";
import type { Instruction } from "../../spec/model.js";
import { allExpressions } from "../../syntax/walk.js";

/** A result that the code never writes, and operands that it never mentions. */
export function checkOperands(unit: Unit, beneath: Instruction | undefined): Finding[] {
  const { instruction, spec, statements, scope } = unit;
  const own = footprintOf(statements);
  if (!instruction || own.hasGaps) return [];
  const called = calledFrom(statements, scope, spec);
  const names = new Set([
    ...[...own.reads, ...own.writes.map(({ name }) => name)].map(({ name }) => name),
    ...called.flatMap(({ statements: body, parameters }) =>
      footprintOf(body)
        .reads.map(({ name }) => name)
        .filter((name) => parameters.every((each) => each.name !== name)),
    ),
    ...unit.bindings.flatMap(({ value }) =>
      value.lines.flatMap(({ text }) => text.match(/\w+/g) ?? []),
    ),
  ]);
  const pieces = (name: string): bigint => maskOf(instruction.encoding?.fields.get(name) ?? []);
  const isMentioned = (name: string): boolean =>
    names.has(name) ||
    names.has(`_${name}`) ||
    [...names].some((other) => pieces(other) & pieces(name));
  const isWritten = (name: string): boolean =>
    own.writes.some(({ target }) =>
      allExpressions(target).some(
        (part) => part.kind === "name" && part.name.replace(/^_/, "") === name,
      ),
    );
  const operands = instruction.syntax.operands.map(({ name }) => name);
  const isContents = (name: string): boolean =>
    /contents|pair/.test(instruction.fields.get(name)?.means ?? "");
  const idle = operands.filter((name) => !isMentioned(name));
  const expected = [instruction, beneath].flatMap((each) =>
    each ? rolesOf(spec, each).results : [],
  );
  const hasNoResult = rolesOf(spec, instruction).results.length === 0;
  const writesFile = (name: string): boolean =>
    [statements, ...called.map((routine) => routine.statements)].some((block) =>
      footprintOf(block).writes.some(
        (write) => fileOf(write.name.name, spec) === instruction.fields.get(name)?.file,
      ),
    );
  const lost = operands.filter(
    (name, at) =>
      isContents(name) &&
      !isWritten(name) &&
      !writesFile(name) &&
      (expected.includes(name) ||
        (at === 0 && hasNoResult && idle.includes(name) && strays(unit).length > 0)),
  );
  // Hints, and operands of instructions that do nothing here, are left unread on purpose.
  const doesSomething =
    own.writes.some(({ name, target }) => target.kind === "call" || isGiven(unit, name.name)) ||
    strays(unit).length === 0;
  const isKnownIdle = (name: string): boolean =>
    !!beneath &&
    beneath.fields.has(name) &&
    !beneath.body.code.lines.some(({ text }) => text.includes(name));
  const unused = idle.filter(
    (name) =>
      !lost.includes(name) &&
      doesSomething &&
      own.writes.length > 0 &&
      !isKnownIdle(name) &&
      (unit.style !== "yaml" || isContents(name)),
  );
  return [
    ...lost.map((name) => neverWritten(name, unit)),
    ...unused.map((name) =>
      warning("unused-operand", `the code never uses the operand ${name}`, wordIn(unit.span, name)),
    ),
  ];
}

/** A result that some path leaves as it was, with no sign that this is meant. */
export function checkPartlyWritten(
  unit: Unit,
  { sometimesWritten }: Flow,
  beneath: Instruction | undefined,
): Finding[] {
  const { reads, writes, hasGaps } = footprintOf(unit.statements);
  if (unit.style === "yaml" || !unit.instruction || hasGaps) return [];
  const isSoBeneath = (name: string): boolean =>
    beneath !== undefined &&
    analyse(instructionUnit(unit.spec, beneath)).sometimesWritten.includes(name);
  return sometimesWritten.flatMap((name) => {
    const first = writes.find((write) => write.name.name === name)?.name;
    // Code that reads its result, or tests the register's number, knows what it leaves there.
    const isMeant = reads.some((read) => read.name === name || read.name === `_${name}`);
    if (!first || isMeant || isSoBeneath(name)) return [];
    const hints = [`if it keeps its value there, say so with else ${name} <- (${name})`];
    return warning(
      "result-not-written",
      `the result ${name} is written on only some paths`,
      first.span,
      { hints },
    );
  });
}

/** Locals that are assigned and never read. */
function strays(unit: Unit): { name: string; span: Unit["span"] }[] {
  const { writes, reads } = footprintOf(unit.statements);
  return writes
    .filter(({ target }) => target.kind !== "call")
    .map(({ name }) => name)
    .filter(
      ({ name }) =>
        !isGiven(unit, name) &&
        !unit.outputs.has(name) &&
        !reads.some((read) => read.name === name),
    );
}

function neverWritten(result: string, unit: Unit): Finding {
  const all = strays(unit);
  const near = nearestOfFew(
    result,
    all.map(({ name }) => name),
  );
  const stray = all.find(({ name }) => name === near) ?? all.at(-1);
  const operand = wordIn(unit.span, result);
  // A body of nothing but `undefined(0)` is one that is still to be written.
  const isStub = unit.statements.every(
    (each) => each.kind === "perform" && each.call.callee.name === "undefined",
  );
  if (!stray)
    return (isStub ? warning : fault)(
      "result-not-written",
      `the result ${result} is never written`,
      operand,
    );
  const edits = all
    .filter(({ name }) => name === stray.name)
    .map(({ span }) => ({ span, text: result }));
  const extras =
    near === undefined
      ? {}
      : { ...respelling(stray.span, result), fix: { title: `write ${result}`, edits } };
  return fault(
    "result-not-written",
    `the result ${result} is never written: this value goes to ${stray.name}, which nothing reads`,
    stray.span,
    {
      ...extras,
      related: [{ span: operand, message: `${result} is listed at` }],
    },
  );
}

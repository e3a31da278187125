import { BUILTINS } from "../../interp/builtins/index.js";
import type { Spec } from "../../spec/model.js";
import type { Call, Name, Statement } from "../../syntax/ast.js";
import { memoise } from "../../text/memoise.js";
import { count } from "../../text/numbers.js";
import { snippetText, textOf, type Snippet } from "../../text/source.js";
import { nearest } from "../../text/suggest.js";
import { fault, respelling, warning, type Finding } from "../finding.js";
import type { Flow } from "../flow/analyse.js";
import type { Unit } from "../unit.js";
import { evaluatedBy, footprintOf, isDefined, routineFor } from "./footprint.js";

/** The fields of all instructions: a function may be called from any of them. */
export const everyField = memoise((spec: Spec): ReadonlySet<string> => {
  const own = [...spec.instructions.values()].flatMap(({ fields, constants }) => [
    ...fields.keys(),
    ...constants.keys(),
  ]);
  return new Set([...spec.operands.keys(), ...spec.suffixes.values(), ...own]);
});

const inputRoots = memoise(
  (spec: Spec): ReadonlySet<string> =>
    new Set([...spec.inputs.keys()].map((key) => key.split(".")[0] ?? key)),
);

export function isState({ registers, views }: Spec, name: string): boolean {
  return registers.has(name) || views.has(name);
}

export function isField({ fields, spec }: Unit, name: string): boolean {
  return (fields ?? everyField(spec)).has(name);
}

function ownNames({ parameters, bindings }: Unit): string[] {
  return [...parameters, ...bindings.map(({ path }) => path[0] ?? "")];
}

/** Whether a name has a value before the code assigns anything. */
export function isGiven(unit: Unit, name: string): boolean {
  return (
    name === "XLEN" ||
    isField(unit, name.replace(/^_/, "")) ||
    isState(unit.spec, name) ||
    inputRoots(unit.spec).has(name) ||
    ownNames(unit).includes(name)
  );
}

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
  const isOpen = (name: Name): boolean =>
    !exempt.has(name) &&
    !isGiven(unit, name.name) &&
    !unread.has(name.name) &&
    !tested.has(name.name);
  const missing = [...reads, ...flow.unset.map(({ name }) => name)].filter(
    (name) => isOpen(name) && !isMade(name.name, unit),
  );
  const early = flow.unset.filter(
    ({ name }) => isOpen(name) && assigned.has(name.name) && isMade(name.name, unit),
  );
  return [
    ...byName(missing).map((uses) => unknownName(uses, unit, assigned)),
    ...byName(early.map(({ name }) => name)).map(([first]) =>
      readTooSoon(
        first,
        early.some(({ name, isAlways }) => name === first && isAlways),
        unit,
      ),
    ),
    ...byName(calls.map(({ callee }) => callee).filter(({ name }) => !isCallable(name, unit))).map(
      (uses) => unknownFunction(uses, unit),
    ),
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
          return part.args.filter((arg) => arg.kind === "name");
        if (part.kind !== "index" || part.index.kind !== "name") return [];
        const base = /^\(?(\w+)/.exec(textOf(part.base.span))?.[1] ?? "";
        return isState(unit.spec, base) && isNamedBit(part.index.name) ? [part.index] : [];
      }),
  );
}

type Uses = readonly [Name, ...Name[]];

function byName(names: readonly Name[]): Uses[] {
  const groups = new Map<string, [Name, ...Name[]]>();
  for (const name of [...new Set(names)].toSorted(
    (one, other) => one.span.start - other.span.start,
  )) {
    const group = groups.get(name.name);
    if (group) group.push(name);
    else groups.set(name.name, [name]);
  }
  return [...groups.values()];
}

/** One message for all the uses of a name, with one fix that respells them all. */
function misspelt(
  uses: Uses,
  meant: string | undefined,
): Pick<Finding, "hints" | "fix" | "related"> {
  const { hints, fix } = respelling(uses[0].span, meant);
  return {
    hints,
    fix: fix && { ...fix, edits: uses.map(({ span }) => ({ span, text: meant ?? "" })) },
    related: uses.slice(1, 4).map(({ span }) => ({ span, message: "it is also used at" })),
  };
}

function unknownName(uses: Uses, unit: Unit, assigned: ReadonlySet<string>): Finding {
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
  const candidates = [
    ...assigned,
    ...ownNames(unit),
    ...(fields ?? spec.operands).keys(),
    ...spec.registers.keys(),
    ...spec.views.keys(),
    ...inputRoots(spec),
    "XLEN",
  ];
  const meant =
    nearest(name, idle) ??
    nearest(name, candidates) ??
    nearest(
      `${name}_`,
      idle.filter((other) => other !== name && !fields?.has(other)).map((other) => `${other}_`),
    )?.slice(0, -1);
  if (role === "instruction" && spec.operands.has(name) && !assigned.has(name)) {
    const related = [{ span: unit.span, message: "its operands are listed at" }];
    return fault(
      "not-an-operand",
      `${name} is read, but it is not an operand of this instruction`,
      span,
      { related },
    );
  }
  const extras = misspelt(uses, meant);
  return role === "fragment"
    ? warning(
        "unknown-name",
        `${name} is not assigned in this block, and no spec declares it`,
        span,
        extras,
      )
    : fault("unknown-name", `${name} is not defined`, span, extras);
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

function unknownFunction(uses: Uses, { spec, scope, role }: Unit): Finding {
  const [{ name, span }] = uses;
  const own = scope.flatMap((statement) =>
    statement.kind === "function" ? [statement.name.name] : [],
  );
  const meant = nearest(name, [...own, ...BUILTINS.keys(), ...spec.functions.keys()]);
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
  const hasRest = routine?.parameters.at(-1)?.takes === "rest";
  const size = routine?.parameters.length ?? 0;
  const builtin = isDefined(name, scope, spec) ? undefined : BUILTINS.get(name)?.takes;
  const [least, most] = routine
    ? [hasRest ? size - 1 : size, hasRest ? Infinity : size]
    : (builtin ?? [0, Infinity]);
  if (args.length >= least && args.length <= most) return undefined;
  const wanted =
    least === most
      ? count(least, "argument")
      : most === Infinity
        ? `at least ${count(least, "argument")}`
        : `${least} to ${most} arguments`;
  const related = routine && [{ span: routine.span, message: "it is defined at" }];
  return fault("wrong-arguments", `${name} takes ${wanted}, not ${args.length}`, span, { related });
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

/** A member of a free name whose members the spec lists, as it does those of `SVRMmode`. */
function unknownMembers(unit: Unit): Finding[] {
  const { inputs } = unit.spec;
  const { statements, writes } = footprintOf(unit.statements);
  const bound = unit.bindings.map(({ path }) => path.join("."));
  return statements.flatMap(evaluatedBy).flatMap((part) => {
    if (part.kind !== "member" || part.base.kind !== "name") return [];
    const [base, { name, span }] = [part.base.name, part.member];
    if (
      unit.parameters.includes(base) ||
      writes.some((write) => write.name.name === base && !isField(unit, base))
    )
      return [];
    const prefix = unit.spec.operands.get(base)?.file ? "*." : `${base}.`;
    const members = [...inputs.keys(), ...bound]
      .filter((key) => key.startsWith(prefix) || key.startsWith(`${base}.`))
      .map((key) => key.slice(key.indexOf(".") + 1));
    const meant = members.includes(name) ? undefined : nearest(name, members);
    const report = unit.role === "fragment" ? warning : fault;
    return meant === undefined
      ? []
      : [report("unknown-name", `${base} has no ${name}`, span, respelling(span, meant))];
  });
}

/** Names that a spec keeps only so that an old page still runs. */
function staleNames(unit: Unit): Finding[] {
  const { statements, writes, reads, calls } = footprintOf(unit.statements);
  const report = (uses: Uses, value: Snippet): Finding => {
    const [{ name, span }] = uses;
    const meant = snippetText(value).trim();
    const extras = misspelt(
      uses,
      /^[A-Za-z_][\w.]*$/.test(meant) && meant !== name ? meant : undefined,
    );
    const related = [{ span: value.span, message: `it runs as ${meant}, which is given at` }];
    return warning("stale-name", `${name} is out of date: nothing here defines it`, span, {
      ...extras,
      related,
    });
  };
  const members = statements
    .flatMap(evaluatedBy)
    .flatMap((part): Name[] =>
      part.kind === "member" ? [{ kind: "name", name: textOf(part.span), span: part.span }] : [],
    );
  const used = [
    ...reads,
    ...writes.map(({ name }) => name),
    ...calls.map(({ callee }) => callee),
    ...members,
  ];
  return byName(used).flatMap((uses) => {
    const [{ name }] = uses;
    const binding = unit.bindings.find(({ path }) => path.join(".") === name);
    if (binding) return binding.isStale ? [report(uses, binding.value)] : [];
    const view = unit.parameters.includes(name) ? undefined : unit.spec.views.get(name);
    return view?.kind === "expression" && view.isStale ? [report(uses, view.expression)] : [];
  });
}

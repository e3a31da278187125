import { BUILTINS } from "../../interp/builtins/index.js";
import { isState } from "../../spec/registers.js";
import type { Assignment, Block, Expression, Name, Statement } from "../../syntax/ast.js";
import { allExpressions, targetsOf } from "../../syntax/walk.js";
import { nearest } from "../../text/suggest.js";
import { respelling, warning, type Finding } from "../finding.js";
import type { Unit } from "../unit.js";
import { evaluatedBy, footprintOf, rootName } from "./footprint.js";
import { fileOf } from "./given.js";
import { hintsToDeclare } from "./names.js";

/** The locals whose present values may yet be read. */
type Live = ReadonlySet<string>;

interface Onward {
  readonly end: Live;
  readonly leave: Live;
  readonly continue: Live;
}

const union = (...sets: Live[]): Live => new Set(sets.flatMap((set) => [...set]));

/** Assignments to locals whose values nothing reads. */
export function checkUnused(unit: Unit): Finding[] {
  const { reads, writes } = footprintOf(unit.statements);
  const all = new Set(writes.map(({ name }) => name.name));
  // A fragment's last values are what it is there to show.
  const results = [...all].filter((name) => unit.fields?.get(name)?.means === "contents");
  const end = unit.role === "fragment" ? all : union(unit.outputs, new Set(results));
  const dead = new Map<Name, Assignment>();

  function before(block: Block, after: Live, onward: Onward): Live {
    return block.reduceRight((live, statement) => step(statement, live, onward), after);
  }

  function step(statement: Statement, after: Live, onward: Onward): Live {
    const read = new Set(
      evaluatedBy(statement).flatMap((part) => (part.kind === "name" ? [part.name] : [])),
    );
    // A result can also be read through its register's number, or by a function.
    const mayRead = (part: Expression): boolean =>
      part.kind === "call"
        ? !BUILTINS.has(part.callee.name)
        : part.kind === "name" &&
          results.some((name) => unit.fields?.get(name)?.file === fileOf(part.name, unit.spec));
    if (evaluatedBy(statement).some(mayRead)) for (const name of results) read.add(name);
    switch (statement.kind) {
      case "assign": {
        const live = new Set(after);
        for (const target of targetsOf(statement)) {
          const name = rootName(target);
          if (!name || !(isLocal(name.name, unit) || results.includes(name.name))) continue;
          // Part of a parameter is the caller's, and one of several results may go unwanted.
          const isExempt =
            (target !== name && unit.parameters.includes(name.name)) ||
            statement.target.kind === "list";
          if (after.has(name.name) || isExempt || target.kind === "call") dead.delete(name);
          else dead.set(name, statement);
          if (target === name) live.delete(name.name);
        }
        return union(live, read);
      }
      case "if":
        return union(
          read,
          before(statement.ifTrue, after, onward),
          before(statement.ifFalse, after, onward),
        );
      case "switch": {
        const falls = statement.cases.some(({ values }) => !values) ? [] : [after];
        return union(
          read,
          ...falls,
          ...statement.cases.map(({ body }) => before(body, after, onward)),
        );
      }
      case "while":
      case "counted":
      case "each": {
        // Whatever the loop reads is taken to be live throughout it, which needs no fixed point.
        const inner = footprintOf([statement]).reads.map(({ name }) => name);
        const head = union(after, new Set([...inner, ...results]));
        const pass =
          statement.kind === "while" ? [...statement.body, ...statement.step] : statement.body;
        const entry = union(after, read, before(pass, head, { end, leave: after, continue: head }));
        return statement.kind === "while" ? before(statement.start, entry, onward) : entry;
      }
      case "return":
      case "stop":
        return union(read, onward.end);
      case "leave":
      case "continue":
        return onward[statement.kind];
      case "hole":
      case "invalid":
        return all;
      default:
        return union(after, read);
    }
  }

  before(unit.statements, end, { end, leave: end, continue: end });
  const isRead = (name: string): boolean =>
    end.has(name) || reads.some((read) => read.name === name);
  const reported = new Set<string>();
  return [...dead]
    .toSorted(([one], [other]) => one.span.start - other.span.start)
    .flatMap(([{ name, span }, statement]) => {
      if (!isRead(name)) {
        if (reported.has(name)) return [];
        reported.add(name);
        const places = [
          ...(unit.fields?.keys() ?? []),
          ...unit.spec.registers.keys(),
          ...unit.spec.views.keys(),
          ...end,
        ];
        const meant = nearest(name, [...[...all].filter(isRead), ...places]);
        return [
          warning(
            "unused-value",
            `${name} is assigned, but never read`,
            span,
            meant === undefined
              ? { hints: hintsToDeclare(name, unit.spec) }
              : respelling(span, meant),
          ),
        ];
      }
      if (isPlaceholder(statement)) return [];
      const next = writes.find(
        (write) =>
          write.target === write.name &&
          write.name.name === name &&
          write.name.span.start > span.start,
      );
      const related = next && [{ span: next.name.span, message: "it is assigned again at" }];
      const hints = unit.parameters.includes(name)
        ? ["assigning to a whole parameter does not reach the caller"]
        : [];
      const message = next
        ? `this value of ${name} is overwritten before it is read`
        : `this value of ${name} is never read`;
      return [warning("unused-value", message, span, { related, hints })];
    });
}

function isLocal(name: string, { spec, fields, parameters }: Unit): boolean {
  if (parameters.includes(name)) return true;
  const means = (fields?.get(name) ?? (fields ? undefined : spec.operands.get(name)))?.means;
  return (
    means !== "contents" &&
    means !== "pair" &&
    !isState(spec, name) &&
    !spec.inputs.has(name) &&
    !name.startsWith("_")
  );
}

/** `x <- [0]*64` before every arm sets `x` declares it, and loses nothing. */
function isPlaceholder({ value, combine }: Assignment): boolean {
  return (
    !combine &&
    allExpressions(value).every((part) =>
      part.kind === "name" ? part.name === "XLEN" : part.kind !== "call" || part.args.length === 0,
    )
  );
}

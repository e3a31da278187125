import type { Spec } from "../../spec/model.js";
import { CIA, isState, NIA } from "../../spec/registers.js";
import type { Block, Call } from "../../syntax/ast.js";
import { parsePseudocode } from "../../syntax/parse.js";
import { snippetText, textOf, type Snippet, type Span } from "../../text/source.js";
import { nearest } from "../../text/suggest.js";
import { calledFrom, footprintOf, isDefined, routineFor } from "../code/footprint.js";
import { BUILTINS } from "../../interp/builtins/index.js";
import { respelling, warning, type Finding } from "../finding.js";
import type { Unit } from "../unit.js";
import { overlap, partNamed, partOf, type Part } from "./register-parts.js";

interface Mention extends Part {
  readonly span: Span;
}

/** Compares the list under Special Registers Altered with what the code and its effects write. */
export function checkAltered(altered: Snippet, unit: Unit): Finding[] {
  const { spec, statements, scope, instruction } = unit;
  const text = snippetText(altered).trim();
  // A list that only points elsewhere says nothing.
  if (!instruction || /^see\b/i.test(text) || text === "") return [];
  const { listed, misspelt } = readList(altered, spec);
  const direct = writesOf(statements, unit);
  const isDefinite = (name: string): boolean => {
    const field = spec.effects.get(name)?.field;
    return field === undefined || instruction.constants.get(field) !== 0n;
  };
  const effects = instruction.effects
    .filter(isDefinite)
    .flatMap((name) => spec.effects.get(name) ?? []);
  const byEffects = effects.map(({ code }) => parsePseudocode(code).statements);
  const called = [statements, ...byEffects].flatMap((block) => calledFrom(block, scope, spec));
  const indirect = [...byEffects, ...called.map((routine) => routine.statements)].flatMap((block) =>
    writesOf(block, unit),
  );
  const meant = misspelt.flatMap(({ fix }) => partNamed(fix?.edits[0]?.text ?? "", spec) ?? []);
  const isListed = (write: Part): boolean =>
    [...listed, ...meant].some((entry) => overlap(entry, write));
  const unlisted = direct.filter(
    (write, at) =>
      !isListed(write) &&
      direct.findIndex((other) => overlap(other, write) && !isListed(other)) === at,
  );
  const related = [{ span: altered.span, message: "the list is at" }];
  const silent = effects.filter(({ listedAs }) => {
    const part = listedAs === undefined ? undefined : partNamed(listedAs, spec);
    return part && !isListed(part) && !unlisted.some((write) => overlap(write, part));
  });
  // The prose may say what a flag records, where the result is not in a register.
  const flagged = [...spec.effects.values()].flatMap(({ field, listedAs, resultFile }) =>
    field !== undefined &&
    instruction.fields.has(field) &&
    !effects.some((effect) => effect.field === field) &&
    resultFile
      ? (partNamed(listedAs ?? "", spec) ?? [])
      : [],
  );
  // A function may assign to the place that it is given.
  const passed = footprintOf(statements).calls.flatMap(({ callee, args }) =>
    isDefined(callee.name, scope, spec)
      ? args.flatMap((arg) => (arg.kind === "name" ? [] : (partOf(arg, spec) ?? [])))
      : [],
  );
  // A misspelt target is reported where it stands, as a value that nothing reads.
  const { reads, writes } = footprintOf(statements);
  const strays = writes
    .map(({ name }) => name.name)
    .filter(
      (name) =>
        !isState(spec, name) &&
        !unit.fields?.has(name) &&
        reads.every((read) => read.name !== name),
    );
  const intended = listed.filter(({ span }) =>
    strays.some((name) => nearest(name, [textOf(span)])),
  );
  const written = [...direct, ...indirect, ...flagged, ...passed, ...intended];
  const idle = isOpaque(unit)
    ? []
    : listed.filter((entry) => !written.some((write) => overlap(entry, write)));
  const [firstIdle] = idle;
  return [
    ...misspelt,
    ...unlisted
      .slice(0, 1)
      .map(({ span }) =>
        warning(
          "altered-not-listed",
          `the code writes ${unlisted.map((write) => textOf(write.span)).join(", ")}, which Special Registers Altered does not list`,
          span,
          { related },
        ),
      ),
    ...silent.map(({ listedAs, field }) =>
      warning(
        "altered-not-listed",
        `${instruction.name} sets ${listedAs}${field && instruction.fields.has(field) ? ` when ${field}=1` : ""}, but this list leaves it out`,
        trimmed(altered.span),
      ),
    ),
    ...(firstIdle
      ? [
          warning(
            "listed-not-altered",
            `the list has ${idle.map(({ span }) => textOf(span)).join(", ")}, which nothing writes`,
            firstIdle.span,
          ),
        ]
      : []),
  ];
}

function trimmed(span: Span): Span {
  return { ...span, start: span.start + Math.max(0, textOf(span).search(/\S/)) };
}

/** Whether the code may write things out of sight: in a gap, in a function with no body, or by an interrupt. */
function isOpaque({ statements, scope, spec }: Unit): boolean {
  const isHidden = ({ callee: { name } }: Call): boolean =>
    !BUILTINS.has(name) && !isDefined(name, scope, spec) && !isState(spec, name);
  const alwaysTraps = (block: Block, depth: number): boolean =>
    depth < 3 &&
    block.some(
      (statement) =>
        statement.kind === "perform" &&
        (statement.call.callee.name === "trap" ||
          alwaysTraps(
            routineFor(statement.call.callee.name, scope, spec)?.statements ?? [],
            depth + 1,
          )),
    );
  const blocks = [
    statements,
    ...calledFrom(statements, scope, spec).map((routine) => routine.statements),
  ];
  return (
    alwaysTraps(statements, 0) ||
    blocks.map(footprintOf).some(({ hasGaps, calls }) => hasGaps || calls.some(isHidden))
  );
}

function readList(
  { lines, span: { source } }: Snippet,
  spec: Spec,
): { listed: Mention[]; misspelt: Finding[] } {
  const [listed, misspelt]: [Mention[], Finding[]] = [[], []];
  const fields = [...spec.registers.values()].flatMap((register) =>
    [...register.fields.keys()].map((name) => name.toUpperCase()),
  );
  const effects = [...spec.effects.values()].flatMap(({ listedAs }) => listedAs ?? []);
  for (const { text, start } of lines) {
    const bare = text.replace(/\([^()]*\)|\[[^\]]*\]/g, (aside) => " ".repeat(aside.length));
    for (const { 0: word, index } of bare.matchAll(/\b[A-Z][A-Z\d_]+\b/g)) {
      const span = { source, start: start + index, end: start + index + word.length };
      const part = partNamed(word, spec);
      if (part) listed.push({ ...part, span });
      else if (!spec.operands.has(word)) {
        const meant = nearest(word, [
          ...effects,
          ...fields,
          ...spec.registers.keys(),
          ...spec.views.keys(),
        ]);
        if (meant !== undefined)
          misspelt.push(
            warning("unknown-name", `${word} is not a register`, span, respelling(span, meant)),
          );
      }
    }
  }
  return { listed, misspelt };
}

/** The special registers that a block assigns: all but the counters, and the files that hold operands' contents. */
function writesOf(block: Block, { spec, fields }: Unit): Mention[] {
  const general = new Set(
    [...spec.operands.values()].flatMap(({ means, file }) => (means === "contents" ? [file] : [])),
  );
  const { writes, statements } = footprintOf(block);
  const counters = new Set(
    statements.flatMap((each) =>
      each.kind === "counted" ? [each.counter] : each.kind === "each" ? [each.target] : [],
    ),
  );
  return writes.flatMap(({ name, target }) => {
    const part = fields?.has(name.name) || counters.has(target) ? undefined : partOf(target, spec);
    if (
      !part ||
      [CIA.slot, NIA.slot].includes(part.register.slot) ||
      general.has(part.register.name)
    )
      return [];
    // State that a vector compares only on request, such as a reservation, is no register of the book's.
    return part.register.isComparedOnRequest
      ? []
      : [
          {
            ...part,
            span: target.kind === "slice" || target.kind === "index" ? name.span : target.span,
          },
        ];
  });
}

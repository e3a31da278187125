// The code that one instruction may run under a prefix. All instructions share the prefix's loop, and
// much of it is for other kinds of instruction: that follows from the definition alone.
import { list, type Value } from "../../interp/value.js";
import { Trap } from "../../machine/trap.js";
import { blankOf, operandFacts, profileOf } from "../../prefix/profile.js";
import { recordOf, type Subject } from "../../prefix/tables.js";
import type { Goal } from "../../search/coverage.js";
import type { Target } from "../../search/reach.js";
import type { Instruction, Prefix, Row, Spec } from "../../spec/model.js";
import { rolesOf } from "../../spec/roles.js";
import { DiagnosticError } from "../../text/diagnostic.js";
import { memoise } from "../../text/memoise.js";
import type { Mutant } from "../../mutate/mutants.js";
import { openTable, truthOf } from "./partial.js";
import { Live, Unsettled, Walker } from "./walker.js";

const bySpec = memoise((spec: Spec) =>
  memoise(({ instruction, prefix }: Target) => ({
    live: prefix && liveUnder(spec, prefix, instruction),
  })),
);

/** False only for a prefixed target that never meets the goal. */
export function mayMeet(spec: Spec, target: Target, { span, way }: Goal): boolean {
  const { live } = bySpec(spec)(target);
  return !live || live.ways.get(span)?.has(way) === true;
}

/** False only for a prefixed target to which the fault can make no difference. */
export function mayShow(
  spec: Spec,
  target: Target,
  { snippet, within, reachedBy }: Mutant,
): boolean {
  const { live } = bySpec(spec)(target);
  // A prefix reads an instruction's traits off the text of its body, whether that runs or not.
  if (!live || snippet === target.instruction.body.code) return true;
  return within[0]
    ? live.expressions.has(within[0])
    : reachedBy.some((span) => live.ways.has(span));
}

/** Undefined if nothing can be ruled out. */
function liveUnder(spec: Spec, prefix: Prefix, instruction: Instruction): Live | undefined {
  const profile = profileOf(spec, prefix, instruction);
  if (profile instanceof Trap) return undefined;
  const [live, subject] = [
    new Live(),
    { spec, blank: blankOf(spec), prefix, profile, facts: profile.known, fields: new Map() },
  ];
  const walkerFor = (rows: readonly Row[]): Walker =>
    new Walker(spec, inputsUnder(subject, instruction, rows), live);
  try {
    // Decoding and the body know nothing of the prefix's own names.
    const blind = new Walker(spec, new Map(), live);
    for (const code of [prefix.profile, prefix.extend, ...prefix.attributes.values()])
      blind.expression(code);
    for (const { when } of prefix.qualifiers.values()) if (when) blind.expression(when);
    for (const condition of spec.lacks?.conditions ?? []) blind.expression(condition);
    blind.takeovers(instruction.body);
    for (const { code } of instruction.effects.flatMap((name) => spec.effects.get(name) ?? []))
      blind.code(code);

    let choices: readonly Row[][] = [[]];
    for (const rows of prefix.tables.values())
      choices = choices.flatMap((earlier) => {
        const walker = walkerFor(earlier);
        return rows
          .filter(({ when }) => !when || truthOf(walker.expression(when)) !== false)
          .map((row) => [...earlier, row]);
      });
    for (const rows of choices)
      walkerFor(rows).code(
        spec.vectorForms.get(instruction.name) ??
          rows.findLast(({ run }) => run)?.run ??
          prefix.run,
      );
    return live;
  } catch (thrown) {
    if (thrown instanceof Unsettled || thrown instanceof DiagnosticError) return undefined;
    throw thrown;
  }
}

/** What is the same in every form that has these rows. */
function inputsUnder(
  subject: Subject,
  instruction: Instruction,
  rows: readonly Row[],
): Map<string, Value> {
  const { record } = subject.prefix;
  const inputs = new Map(subject.facts);
  const settings = recordOf(subject, new Map(rows.flatMap(({ constants }) => [...constants])));
  const fixed = [...(settings.kind === "table" ? settings.members : [])].filter(
    ([name]) => !rows.some(({ fields }) => fields.has(name)),
  );
  const { sources, results, implicit } = rolesOf(subject.spec, instruction);
  const operand = (name: string): Value =>
    openTable(operandFacts(name, instruction.fields.get(name) ?? {}));
  const unnamed = [...implicit].map(([name, kind]) => openTable(operandFacts(name, kind, true)));
  return inputs
    .set(record, openTable(fixed))
    .set("sources", list(sources.map(operand)))
    .set("results", list([...results.map(operand), ...unnamed]));
}

// A proof need not walk a loop to learn what a function is given, if the function takes nothing. Nor need
// it for a changed body, if the functions that call `element` only pass their parameters on to it.
import { list, sized } from "../../interp/value.js";
import type { Term } from "../../ir/ir.js";
import { ZERO } from "../../ir/make.js";
import { routineOf, type Routine } from "../../spec/functions.js";
import { rolesOf } from "../../spec/roles.js";
import type { Held } from "../../specialise/symbolic/value.js";
import { expressionsIn } from "../../syntax/walk.js";
import type { Snippet } from "../../text/source.js";
import { OWN } from "../claims.js";
import type { Reading } from "../reading.js";
import { usesOf } from "../uses.js";
import { isBody, ROOT, type Plan } from "./plan.js";

/** The width of the values that stand for any source. An element must be no wider. */
export const WIDEST = 256;

/** A function from which a walk can start, in any state. */
export interface EntryPoint {
  readonly routine: Routine;
  readonly args: readonly Held[];
  /** A body is compared on defined values, as it is without a prefix. */
  readonly isDefined: boolean;
}

/** Undefined if they would not cover all that the plan compares, under some of the prefix's code. */
export function entryPoints(
  reading: Reading,
  plan: Plan,
  code: readonly Snippet[],
): EntryPoint[] | undefined {
  const { calls } = usesOf([reading.spec], code);
  const entries: EntryPoint[] = [];
  for (const name of plan.compared.filter(
    (each) => !isBody(each) && (each === ROOT || calls.has(each)),
  )) {
    const definition = reading.spec.functions.get(name);
    if (definition?.parameters?.length !== 0 || plan.uses(name, "element")) return undefined;
    entries.push({ routine: routineOf(definition), args: [], isDefined: false });
  }
  const issuers = plan.compared.some(isBody) ? issuersUnder(reading, code) : [];
  return issuers && [...entries, ...issuers];
}

/** The functions that call `element`, with any values for arguments. */
function issuersUnder(
  { spec, instruction, state }: Reading,
  code: readonly Snippet[],
): EntryPoint[] | undefined {
  const issues = (definition: object): boolean =>
    usesOf([spec], [definition], true).calls.has("element");
  if (code.some(issues)) return undefined;
  const { calls } = usesOf([spec], code);
  const { sources, results, implicit } = rolesOf(spec, instruction);
  const anyValues = (role: string, length: number): Held =>
    list<Term>(
      Array.from({ length }, (_, at) =>
        sized("bits", WIDEST, {
          value: state.ground.unknowns.input(`${OWN}${role} ${at}`, WIDEST),
          marks: ZERO,
        }),
      ),
    );
  const issuers: EntryPoint[] = [];
  for (const definition of [...spec.functions.values()].filter(
    (each) => calls.has(each.name) && issues(each),
  )) {
    const routine = routineOf(definition);
    const expressions = expressionsIn(routine.statements);
    const passed = (place: number): unknown[] =>
      expressions.flatMap((each) =>
        each.kind === "call" && each.callee.name === "element" ? [each.args[place]] : [],
      );
    const args = routine.parameters.flatMap(({ name }) => {
      const uses = expressions.filter((each) => each.kind === "name" && each.name === name);
      if (uses.every((use) => passed(0).includes(use)))
        return [anyValues("source", sources.length)];
      return uses.every((use) => passed(2).includes(use))
        ? [anyValues("previous", results.length + implicit.size)]
        : [];
    });
    if (
      args.length < routine.parameters.length ||
      routine.takeovers.length > 0 ||
      !definition.parameters
    )
      return undefined;
    issuers.push({ routine, args, isDefined: true });
  }
  return issuers;
}

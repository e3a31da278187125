// An unprefixed instruction as terms, over every form of it and every state.
import { ones } from "../../bits/bits.js";
import { anyOf } from "../../prove/claims.js";
import { conditionsOf, legaliserOf } from "../../search/advice.js";
import { UNSTATED_WIDTH, writtenNames } from "../../search/forms.js";
import type { Target } from "../../search/reach.js";
import { deposited, gathered } from "../../solver/state-terms.js";
import { routineOf } from "../../spec/functions.js";
import type { Instruction, Spec } from "../../spec/model.js";
import type { Event, Residual, Term } from "../../ir/ir.js";
import { constant, ONE, ZERO } from "../../ir/make.js";
import { and, equal, isNonZero, not, or, select } from "../../ir/terms.js";
import type { Unknowns } from "../../ir/unknowns.js";
import {
  fieldsOf,
  specialiseFragment,
  specialiseInstruction,
  type Specialised,
} from "../../specialise/specialise.js";
import type { Fragment, FragmentResidual } from "../../specialise/specialise.js";
import { isNumeric } from "../../interp/value.js";
import { defined, optionsOf, vector } from "../../specialise/symbolic/value.js";

/** Statements that may be specialised. An instruction that needs more is left to the interpreter. */
export const STATEMENTS = 20_000;

export const all = (conditions: readonly Term[]): Term => conditions.reduce(and, ONE);

/** The fields that assembly writes are inputs. The others follow from the word. */
export function fieldTerms(instruction: Instruction, unknowns: Unknowns): Map<string, Term> {
  const { fields, encoding } = instruction;
  const terms = new Map(
    writtenNames(instruction).map((name) => [
      name,
      unknowns.input(name, fields.get(name)?.width ?? UNSTATED_WIDTH),
    ]),
  );
  if (!encoding) return terms;
  const word = [...terms]
    .map(([name, term]) => deposited(term, encoding.fields.get(name) ?? []))
    .reduce(or, constant(encoding.match));
  for (const [name, pieces] of encoding.fields)
    if (!terms.has(name)) terms.set(name, gathered(word, pieces));
  return terms;
}

export function residualOf(
  spec: Spec,
  instruction: Instruction,
  unknowns: Unknowns,
  mayFault = false,
): Specialised {
  const options = { unknowns, events: true, effort: STATEMENTS, mayFault };
  return specialiseInstruction(spec, instruction, fieldTerms(instruction, unknowns), options);
}

/** When a run gets as far as an event. */
export function passes({ exits }: Residual, { when, exitsBefore }: Event): Term {
  return and(when, not(anyOf(exits.slice(0, exitsBefore).map((exit) => exit.when))));
}

/** What a function gave, or `otherwise` where it did not run to its end. */
function returnedBy({ returned, exits }: FragmentResidual, otherwise: Term): Term {
  const value = optionsOf(returned).reduce(
    (rest, { when, value: option }) =>
      option && isNumeric(option) ? select(when, option.value, rest) : rest,
    otherwise,
  );
  return select(anyOf(exits.map(({ when }) => when)), otherwise, value);
}

/** That the form can be written. */
export function isWritable({ instruction, fixed }: Target, unknowns: Unknowns): Term {
  const fields = fieldTerms(instruction, unknowns);
  const have = (values: ReadonlyMap<string, bigint> = new Map()): Term =>
    all([...values].map(([name, value]) => equal(fields.get(name) ?? ZERO, constant(value))));
  const pairs = [...fields].filter(([name]) => instruction.fields.get(name)?.means === "pair");
  return all([
    anyOf(instruction.syntax.mnemonics.map(({ flags }) => have(flags))),
    have(fixed),
    ...pairs.map(([, number]) => not(and(number, ONE))),
  ]);
}

/** That the form can be written, and that each register holds a value that a vector may give it. */
export function isPossible(spec: Spec, target: Target, unknowns: Unknowns): Term {
  const legal = [...spec.registers.values()].flatMap((register) => {
    const legaliser = register.count === undefined && legaliserOf(spec, register);
    if (!legaliser) return [];
    const { statements, scope, parameters: names } = routineOf(legaliser);
    const value = unknowns.register(register, constant(register.slot), "value");
    const parameters = new Map([[names[0]?.name ?? "", vector(register.width, defined(value))]]);
    const result = specialiseFragment(spec, { statements, scope, parameters }, { unknowns });
    return [equal(and(returnedBy(result, value), constant(ones(register.width))), value)];
  });
  return all([isWritable(target, unknowns), ...legal]);
}

/** That every core must agree on the case. Under a prefix, `prefixed` is what that gives its code. */
export function isTestable(
  spec: Spec,
  target: Target,
  unknowns: Unknowns,
  prefixed?: Fragment["inputs"],
): Term {
  const { instruction } = target;
  const inputs = prefixed ?? fieldsOf(instruction, unknowns, fieldTerms(instruction, unknowns));
  return all(
    conditionsOf(spec, target).map((condition) => {
      const { statements, scope } = routineOf(condition);
      const fragment = { statements, scope, inputs, instruction, parameters: new Map() };
      return isNonZero(returnedBy(specialiseFragment(spec, fragment, { unknowns }), ONE));
    }),
  );
}

import { contextFor } from "../interp/known/context.js";
import { Frame, type Context, contextWith } from "../interp/frame.js";
import { integer, truth } from "../interp/known/values.js";
import {
  asItems,
  asNumeric,
  asTable,
  asText,
  list,
  table,
  text,
  type Held,
  type Table,
  type Value,
} from "../interp/value.js";
import { Machine } from "../machine/machine.js";
import { ILLEGAL_INSTRUCTION, Trap } from "../machine/trap.js";
import { mentionsOf, nameIn } from "../spec/mentions.js";
import type { BitRange, Instruction, OperandKind, Prefix, Spec } from "../spec/model.js";
import { rolesOf } from "../spec/roles.js";
import { parseExpression, parsePseudocode } from "../syntax/parse.js";
import { fail } from "../text/diagnostic.js";
import { memoise } from "../text/memoise.js";
import type { Snippet, Span } from "../text/source.js";
import { canOverflow } from "./overflows.js";

/** Some of a prefix's bits, and the operand that they extend. */
export interface Slot extends BitRange {
  readonly name: string;
  /** A `copy` is written by the assembler, and never read. */
  readonly role: string;
  /** The slot as pseudocode gave it. */
  readonly value: Value;
}

/** How an instruction goes under a prefix. */
export interface Profile {
  /** `instruction` and `profile`, for the prefix's code. */
  readonly known: ReadonlyMap<string, Value>;
  readonly name: string;
  readonly slots: readonly Slot[];
}

/** A context on a state of zeros. A prefix is read before the state matters. */
export const blankOf = memoise((spec: Spec) => contextFor(spec, new Machine(spec), new Map()));

/** Evaluates a spec's expression on nothing but some named values. */
export function evaluateIn<N>(
  blank: Context<N>,
  expression: Snippet,
  fields: ReadonlyMap<string, Value<N>>,
): Held<N> {
  const context = contextWith(blank, fields, { budget: { work: 0, depth: 0, contacts: 0 } });
  return new Frame(context, [], true).hold(parseExpression(expression));
}

const profiles = memoise((spec: Spec) =>
  memoise((prefix: Prefix) =>
    memoise((instruction: Instruction): Profile | Trap => {
      if (instruction.encoding?.isLong)
        return new Trap(ILLEGAL_INSTRUCTION, "it already has two words");
      const known = new Map<string, Value>([["instruction", factsOf(spec, instruction)]]);
      const { span } = prefix.profile;
      try {
        const profile = asTable(evaluateIn(blankOf(spec), prefix.profile, known), span);
        const slots = asItems(memberOf(profile, "slots", span), span).map((slot) =>
          readSlot(slot, span),
        );
        return {
          known: known.set("profile", profile),
          name: asText(memberOf(profile, "name", span), span),
          slots,
        };
      } catch (thrown) {
        if (thrown instanceof Trap) return thrown;
        throw thrown;
      }
    }),
  ),
);

/** The trap says why, if the instruction cannot take the prefix. */
export function profileOf(spec: Spec, prefix: Prefix, instruction: Instruction): Profile | Trap {
  return profiles(spec)(prefix)(instruction);
}

function memberOf({ members }: Table, name: string, span: Span): Value {
  return members.get(name) ?? fail("invalid-spec", `this must give a record with ${name}`, span);
}

function readSlot(value: Value, span: Span): Slot {
  const member = (name: string): Value => memberOf(asTable(value, span), name, span);
  const bit = (name: string): number => Number(asNumeric(member(name), span).value);
  return {
    name: asText(member("name"), span),
    role: asText(member("role"), span),
    first: bit("first"),
    last: bit("last"),
    value,
  };
}

const setOf = (names: Iterable<string>): Value =>
  table([...names].map((name) => [name, truth(true)]));

export function operandFacts(
  name: string,
  { file = "", means, width = 0, implicit }: OperandKind,
  isImplicit = false,
): [string, Value][] {
  return [
    ["name", text(name)],
    ["file", text(file)],
    ["means", text(means ?? "")],
    ["width", integer(width)],
    ["implicit", truth(isImplicit && implicit !== undefined)],
  ];
}

/** What can be read off an instruction's definition, as the record `instruction`. */
export function factsOf(spec: Spec, instruction: Instruction): Value {
  const { name, fields, constants, body, effects, syntax } = instruction;
  const { sources, results } = rolesOf(spec, instruction);
  const own = parsePseudocode(body.code).statements;
  const { expressions } = mentionsOf(spec, [own]);
  const { written } = mentionsOf(spec, [
    own,
    ...effects
      .flatMap((effect) => spec.effects.get(effect) ?? [])
      .map(({ code }) => parsePseudocode(code).statements),
  ]);
  const sizes = expressions.flatMap((each) =>
    each.kind === "call" && each.callee.name === "MEM" && each.args[1]?.kind === "number"
      ? [each.args[1].value]
      : [],
  );
  const accesses = expressions.some((each) => nameIn(each) === "MEM");
  const operands = (names: readonly string[]): Value =>
    list(names.map((operand) => table(operandFacts(operand, fields.get(operand) ?? {}))));
  const spellings = [name, ...syntax.mnemonics.map((mnemonic) => mnemonic.text)];
  return table([
    ["name", text(name)],
    ["sources", operands(sources)],
    ["results", operands(results)],
    ["fields", setOf([...fields.keys(), ...constants.keys()])],
    ["effects", setOf(effects)],
    [
      "traits",
      setOf(
        [...spec.traits]
          .filter(([, names]) => names.some((each) => spellings.includes(each)))
          .map(([trait]) => trait),
      ),
    ],
    [
      "uses",
      setOf(
        expressions.map((each) =>
          "operator" in each ? each.operator : (nameIn(each) ?? each.kind),
        ),
      ),
    ],
    ["writes", setOf(written)],
    ["can_overflow", truth(!accesses && canOverflow(blankOf(spec), instruction))],
    ["access_size", integer(new Set(sizes).size === 1 ? (sizes[0] ?? 0) : 0)],
  ]);
}

// What src/prefix/prefixed.ts reads from a prefix, for all of its bits at once.
import { bitLength, ones } from "../../bits/bits.js";
import { ILLEGAL_INSTRUCTION } from "../../machine/trap.js";
import { operandFacts, type Profile } from "../../prefix/profile.js";
import { namesOf, placeIn } from "../../prefix/tables.js";
import type { BitRange, Instruction, OperandKind, Prefix, Row, Spec } from "../../spec/model.js";
import { widthOf } from "../../spec/pieces.js";
import { rolesOf } from "../../spec/roles.js";
import type { Term } from "../../ir/ir.js";
import { constant, ONE, ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import type { Unknowns } from "../../ir/unknowns.js";
import { specialiseFragment } from "../../specialise/specialise.js";
import { liftAll } from "../../interp/lift.js";
import { isNumeric, NOTHING, list, table, tagged, text } from "../../interp/value.js";
import { type Exit } from "../../specialise/symbolic/explorer.js";
import { field, optionsOf, SYMBOLIC, truth } from "../../specialise/symbolic/value.js";
import type { Held, Value } from "../../specialise/symbolic/value.js";
import { parseExpression } from "../../syntax/parse.js";
import { fail } from "../../text/diagnostic.js";
import type { Snippet } from "../../text/source.js";
import { areVerbatim } from "../fingerprint.js";

export function unfollowed(): never {
  return fail("limit", "this prefix can only be sampled");
}

/** A row, and the condition under which its table chooses it. */
interface Chosen {
  readonly row: Row;
  readonly when: Term;
}

export class PrefixReading {
  /** What the prefix's code can read. */
  readonly fields: Map<string, Value>;
  /** Where the prefix is illegal, or could not be read. */
  readonly exits: Exit[] = [];
  /** The code to run. Unless an exit is taken, exactly one `when` holds. */
  readonly runs: { readonly when: Term; readonly code: Snippet }[] = [];
  readonly #spec: Spec;
  readonly #prefix: Prefix;
  readonly #profile: Profile;
  readonly #bits: Term;
  readonly #unknowns: Unknowns;
  readonly #chosen: Chosen[] = [];

  constructor(
    spec: Spec,
    subject: { prefix: Prefix; profile: Profile; instruction: Instruction },
    scalarFields: ReadonlyMap<string, Value>,
    bits: Term,
    unknowns: Unknowns,
  ) {
    const { prefix, profile, instruction } = subject;
    // A prefix's expressions see fields as plain numbers, and no operand's contents.
    this.#spec = { ...spec, operands: new Map() };
    this.#prefix = prefix;
    this.#profile = profile;
    this.#bits = bits;
    this.#unknowns = unknowns;
    this.fields = new Map([...scalarFields, ...liftAll(SYMBOLIC, profile.known)]);
    this.#readTables();
    for (const [name, pieces] of prefix.encoding.fields)
      this.fields.set(name, field(widthOf(pieces), bits));

    const { sources, results, implicit } = rolesOf(spec, instruction);
    const operand = (name: string, role: string, kind?: OperandKind, host = name): Value =>
      this.#operand(
        name,
        role,
        kind ?? instruction.fields.get(name) ?? {},
        host,
        scalarFields.get(host),
      );
    const written = [
      ...results.map((name) => operand(name, "result")),
      ...[...implicit].map(([name, kind]) => operand(name, "result", kind, results[0])),
    ];
    this.fields.set("sources", list(sources.map((name) => operand(name, "source"))));
    this.fields.set("results", list(written)).set("prefixed", truth(ONE));
    this.#chooseRuns(spec.vectorForms.get(instruction.name));
  }

  #evaluate(expression: Snippet, inputs: ReadonlyMap<string, Value>): Held {
    const { span } = expression;
    const statements = [{ kind: "return", span, value: parseExpression(expression) } as const];
    const { returned, exits } = specialiseFragment(
      this.#spec,
      { statements, inputs, parameters: new Map() },
      { unknowns: this.#unknowns, given: () => ZERO },
    );
    for (const { when } of exits) this.#giveUp(when, expression);
    return returned;
  }

  #giveUp(when: Term, { span }: Snippet): void {
    if (when !== ZERO)
      this.exits.unshift({ kind: "unknown", when, reason: "reading the prefix fails", span });
  }

  #part(range: BitRange): Term {
    return t.extract(this.#bits, constant(placeIn(this.#prefix, range).shift), widthOf([range]));
  }

  #readTables(): void {
    let isLegal = ONE;
    let used = constant(
      this.#profile.slots.reduce((mask, slot) => mask | placeIn(this.#prefix, slot).mask, 0n),
    );
    for (const rows of this.#prefix.tables.values()) {
      this.fields.set(this.#prefix.record, this.#record());
      let isFound = ZERO;
      for (const row of rows) {
        const matches = t.equal(t.and(this.#bits, constant(row.mask)), constant(row.match));
        const holds = row.when ? t.isNonZero(numberIn(this.#evaluate(row.when, this.fields))) : ONE;
        const when = t.and(t.not(isFound), t.and(matches, holds));
        if (when === ZERO) continue;
        const own = [...row.fields.values()].reduce(
          (mask, range) => mask | placeIn(this.#prefix, range).mask,
          row.mask,
        );
        this.#chosen.push({ row, when });
        used = t.or(used, t.select(when, constant(own), ZERO));
        isFound = t.or(isFound, when);
      }
      isLegal = t.and(isLegal, isFound);
    }
    this.fields.set(this.#prefix.record, this.#record());
    const when = t.or(t.not(isLegal), t.isNonZero(t.and(this.#bits, t.invert(used))));
    this.exits.push({ kind: "trap", trap: ILLEGAL_INSTRUCTION, reason: undefined, when });
  }

  /** What the rows that have been chosen so far say. A later table overrules an earlier one. */
  #record(): Value {
    const members = [...namesOf(this.#prefix)].map(([name, { width, unset }]): [string, Held] => {
      const said = this.#chosen.flatMap(({ row, when }) => {
        const range = row.fields.get(name);
        const value = range ? this.#part(range) : row.constants.get(name);
        return value === undefined
          ? []
          : { when, value: typeof value === "bigint" ? constant(value) : value };
      });
      if (typeof unset === "string") return [name, wordAmong(said, unset)];
      const number = said.reduce(
        (before, { when, value }) =>
          typeof value === "string" ? unfollowed() : t.select(when, value, before),
        constant(unset),
      );
      return [
        name,
        width === undefined || number.high <= ones(width) ? field(width, number) : unfollowed(),
      ];
    });
    return table(members);
  }

  #operand(
    name: string,
    role: string,
    kind: OperandKind,
    host: string,
    own: Value | undefined,
  ): Value {
    const { extend, attributes } = this.#prefix;
    const slots = this.#profile.slots.filter((slot) => slot.name === host);
    const slot = slots.find((each) => each.role === role) ?? slots[0];
    let [number, isVector] = [own ? numberIn(own) : ZERO, ZERO];
    if (slot) {
      const inputs = liftAll(SYMBOLIC, new Map([["slot", slot.value]]))
        .set("number", field(kind.width, number))
        .set("extra", field(widthOf([slot]), this.#part(slot)));
      const pair = this.#evaluate(extend, inputs);
      [number, isVector] = [numberIn(pair, 0), t.isNonZero(numberIn(pair, 1))];
    }
    const { count = 1, width = 1 } = this.#spec.registers.get(kind.file ?? "") ?? {};
    const reach = bitLength(BigInt(count * (kind.means === "bit" ? width : 1) - 1));
    this.#giveUp(t.not(t.isWithin(number, 0, ones(reach))), extend);
    const facts = new Map<string, Held>(
      liftAll(SYMBOLIC, new Map(operandFacts(name, kind, host !== name))),
    );
    facts.set("isvec", truth(isVector));
    const known = new Map(this.fields).set("is_result", truth(role === "result" ? ONE : ZERO));
    for (const [attribute, expression] of attributes)
      facts.set(attribute, this.#evaluate(expression, known));
    const value = tagged(field(reach, number), { attributes: facts });
    if (host === name) this.fields.set(name, value);
    return value;
  }

  #chooseRuns(own: Snippet | undefined): void {
    let isTaken = ZERO;
    for (const { row, when } of own ? [] : this.#chosen.toReversed()) {
      if (!row.run) continue;
      const at = this.runs.findIndex(({ code }) => areVerbatim(code, row.run));
      const earlier = at < 0 ? ZERO : (this.runs.splice(at, 1)[0]?.when ?? ZERO);
      this.runs.push({ code: row.run, when: t.or(earlier, t.and(when, t.not(isTaken))) });
      isTaken = t.or(isTaken, when);
    }
    // A table whose rows all have code of their own leaves none of it to the prefix.
    const isCovered = [...this.#prefix.tables.values()].some((rows) =>
      this.#chosen.every(({ row }) => row.run || !rows.includes(row)),
    );
    if (own || !isCovered) this.runs.push({ code: own ?? this.#prefix.run, when: t.not(isTaken) });
  }
}

/** The number that a value is, or that stands at a position in it, whichever shape it takes. */
function numberIn(held: Held, position?: number): Term {
  return optionsOf(held).reduce((others, { when, value = NOTHING }) => {
    if (position === undefined && isNumeric(value) && value.marks === ZERO)
      return t.select(when, value.value, others);
    const item = value.kind === "list" && value.items[position ?? -1];
    return item ? t.select(when, numberIn(item), others) : unfollowed();
  }, ZERO);
}

function wordAmong(said: readonly { when: Term; value: Term | string }[], unset: string): Held {
  const conditions = new Map<string, Term>();
  let isSaid = ZERO;
  for (const { when, value } of [...said.toReversed(), { when: ONE, value: unset }]) {
    if (typeof value !== "string") unfollowed();
    conditions.set(value, t.or(conditions.get(value) ?? ZERO, t.and(when, t.not(isSaid))));
    isSaid = t.or(isSaid, when);
  }
  const options = [...conditions].map(([word, when]) => ({ when, value: text(word) }));
  return options.length === 1 ? text(unset) : { kind: "choice", options };
}

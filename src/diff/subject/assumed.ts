// `--assume`: its check for misspelt names, and its truth at a point.
import { BUILTINS } from "../../interp/builtins/index.js";
import type { Term } from "../../ir/ir.js";
import { Unknowns } from "../../ir/unknowns.js";
import { startOf } from "../../machine/machine.js";
import { namesOf } from "../../prefix/tables.js";
import type { Point } from "../../prove/question.js";
import { Witness } from "../../solver/witness.js";
import { nameIn } from "../../spec/mentions.js";
import type { Spec } from "../../spec/model.js";
import { CIA } from "../../spec/registers.js";
import type { Start } from "../../specialise/start.js";
import { parseExpression } from "../../syntax/parse.js";
import { allExpressions } from "../../syntax/walk.js";
import { fail } from "../../text/diagnostic.js";
import { SIDES, type Pair } from "../../text/pair.js";
import type { Snippet } from "../../text/source.js";
import { suggest } from "../../text/suggest.js";
import type { Side } from "../side.js";

/** An assumption that cannot be worked out rules nothing out, so one that never can be must be refused. */
export function requireKnownNames(assumption: Snippet, sides: Pair<Side>): void {
  const specs = SIDES.map((side) => sides[side].spec);
  const prefixes = specs.flatMap((spec) => [...spec.prefixes.values()]);
  const known = new Set([
    ...["XLEN", "instruction", "profile", "sources", "results", ...BUILTINS.keys()],
    ...specs.flatMap(({ registers, views, inputs, functions, operands }) =>
      [registers, views, inputs, functions, operands].flatMap((part) => [...part.keys()]),
    ),
    ...specs.flatMap(({ instructions }) =>
      [...instructions.values()].flatMap(({ fields, constants }) => [
        ...fields.keys(),
        ...constants.keys(),
      ]),
    ),
    ...prefixes.flatMap(({ record, encoding }) => [record, ...encoding.fields.keys()]),
  ]);
  const words = new Set(
    SIDES.flatMap((side) =>
      [...sides[side].files.values(), sides[side].focus?.source].flatMap(
        (source) => source?.text.match(/\w+/g) ?? [],
      ),
    ),
  );
  for (const expression of allExpressions(parseExpression(assumption))) {
    const [name, base] = [
      nameIn(expression),
      expression.kind === "member" ? nameIn(expression.base) : undefined,
    ];
    const settings = prefixes
      .filter(({ record }) => record === base)
      .flatMap((prefix) => [...namesOf(prefix).keys()]);
    const fields = specs.flatMap(({ registers }) => [
      ...(registers.get(base ?? "")?.fields.keys() ?? []),
    ]);
    if (name === undefined || settings.includes(name) || fields.includes(name.toLowerCase()))
      continue;
    const members = [...settings, ...fields];
    if (expression.kind === "member" ? members.length > 0 : !known.has(name) && !words.has(name))
      fail(
        "unknown-name",
        `neither side has ${base ? `${base}.` : ""}${name}`,
        expression.span,
        suggest(name, base ? members : [...known]),
      );
  }
}

/** Tells the points that meet an assumption, from the same term that the prover is given. */
export function testOf(spec: Spec, assumed: (start: Start) => Term): (point: Point) => boolean {
  let term: Term | undefined;
  return ({ inputs, registers, memory }) => {
    const witness = new Witness();
    for (const [name, value] of inputs) witness.inputs.set(name, value);
    for (const [slot, value] of [[CIA.slot, startOf(spec)] as const, ...registers])
      witness.write(slot, { value, marks: 0n }, -1n);
    for (const [address, byte] of memory)
      witness.save(address, 1, { value: BigInt(byte), marks: 0n });
    return witness.valuation().of((term ??= assumed({ unknowns: new Unknowns() }))) !== 0n;
  };
}

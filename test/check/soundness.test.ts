import { expect, it } from "vitest";
import { analyse } from "../../src/check/flow/analyse.js";
import { isFar } from "../../src/check/flow/linear.js";
import { Path } from "../../src/check/flow/path.js";
import { instructionUnit } from "../../src/check/units.js";
import { KNOWN } from "../../src/interp/known/values.js";
import { step } from "../../src/step/step.js";
import { allStatements } from "../../src/syntax/walk.js";
import { attempt } from "../../src/text/diagnostic.js";
import { textOf } from "../../src/text/source.js";
import { randomSpec } from "../specialise/random-pseudocode.js";
import { randomFields, randomMachine, randomOf } from "../specialise/support.js";

const PROGRAMS = 20 * Number(process.env.MSB0_SAMPLES ?? 4);

function allows({ kind, width, form }, value) {
  const { low, high } = new Path().range(form);
  return (
    (kind === "unknown" || kind === value.kind) &&
    (width === undefined || width === Number(KNOWN.widthOf(value))) &&
    (isFar(low) || low <= value.value) &&
    (isFar(high) || value.value <= high)
  );
}

it("infers a kind, a width and a range that hold whenever the interpreter assigns a local", () => {
  let [compared, typed] = [0, 0];
  for (let seed = 0; seed < PROGRAMS; seed++) {
    const random = randomOf(seed);
    const { spec, instruction, text } = randomSpec(random);
    const unit = instructionUnit(spec, instruction);
    const shapes = new Map();
    analyse(unit, 64, (expression, shape) =>
      shapes.set(expression, [...(shapes.get(expression) ?? []), shape]),
    );
    const targets = new Map(
      allStatements(unit.statements)
        .filter(({ kind, target }) => kind === "assign" && /^[xyn]$/.test(target.name))
        .map(({ span, target }) => [span, target]),
    );
    const wrong = [];
    const statement = (span, [write]) => {
      if (!targets.has(span)) return;
      const inferred = shapes.get(targets.get(span)) ?? [];
      compared++;
      if (inferred.every(({ width }) => width !== undefined)) typed++;
      const { kind, width, nominal, value } = write.value;
      if (!inferred.some((shape) => allows(shape, write.value)))
        wrong.push(`${textOf(span)} gave ${kind} ${width ?? nominal} ${value}`);
    };
    for (let round = 0; round < 8; round++) {
      const decoded = { instruction, fields: randomFields(instruction, random) };
      attempt([], () => step(randomMachine(spec, random), decoded, { statement }));
    }
    expect(wrong.slice(0, 1), `seed ${seed}\n${text}`).toEqual([]);
  }
  expect(typed).toBeGreaterThan(0.8 * compared);
  expect(compared).toBeGreaterThan(20 * PROGRAMS);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { linesIn } from "../../src/syntax/assembly-text.js";
import { matchStatement } from "../../src/syntax/parse-assembly.js";
import { parsePlain } from "../../src/syntax/plain-statement.js";
import { wholeFile } from "../../src/text/source.js";

const pieces = (most, ...all) =>
  fc.array(fc.constantFrom(...all), { minLength: 1, maxLength: most }).map((some) => some.join(""));
const atom = pieces(3, "r", "3", "0x", "b", "f", "e", ".", "_", "%", "1", "v");
const operand = fc
  .tuple(fc.constantFrom("", "", "-", "*"), atom, fc.option(atom, { freq: 2 }))
  .map(([mark, first, base]) => mark + first + (base ? `(${base})` : ""));
const statement = fc
  .tuple(
    fc.constantFrom("add", "sv.addo.", "beq+", "bc-", "B_1"),
    fc.oneof(fc.constant(""), pieces(2, "/m=~r3", "/sz", "/m=1<<r3", "/a.")),
    fc.constantFrom(" ", "\t  "),
    fc.array(operand, { maxLength: 3 }),
    fc.constantFrom(",", ", "),
  )
  .map(([name, qualifiers, gap, operands, comma]) =>
    (name + qualifiers + gap + operands.join(comma)).trim(),
  );

test("a plain statement has the tree that the grammar gives it", () => {
  let plain = 0;
  const property = fc.property(statement, (text) => {
    const [line] = linesIn(wholeFile({ name: "", text }));
    const quick = parsePlain(line);
    if (!quick) return;
    plain++;
    expect(quick).toEqual(matchStatement(line));
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
  expect(plain).toBeGreaterThan(300);
});

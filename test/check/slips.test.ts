import { expect, it } from "vitest";
import { checkText, draft, fixed, found, section } from "./support.js";

const counting = (step) =>
  draft(`RT <- (RA)\nn <- 0\ndo while n < 8\n    RT <- RT + n\n    ${step}`);

it("finds a while loop whose counter is never stepped", () => {
  expect(found(counting("CTR <- RT"))).toEqual(["endless-loop: n < 8"]);
  expect(found(counting("n <- n + 1"))).toEqual([]);
  expect(found(counting("if RT = 0 then leave"))).toEqual([]);
});

const dotted = (flag, altered = "CR0 (if Rc=1)") =>
  section("RT <- (RA)", { bullets: ["made RT,RA (Rc=0)", `made. RT,RA (${flag})`], altered });

it("names a misspelt flag, and mends it", () => {
  expect(found(dotted("RC=1"))).toEqual(["wrong-flag: RC"]);
  expect(fixed(dotted("RC=1"))).toBe(dotted("Rc=1"));
});

it("gives one message for a flag that is neither 0 nor 1", () => {
  expect(found(dotted("Rc=2"))).toEqual(["invalid-spec: * made. RT,RA (Rc=2)"]);
});

it("gives one message for a misspelt register in the list", () => {
  expect(found(dotted("Rc=1", "CRO"))).toEqual(["unknown-name: CRO"]);
  expect(fixed(dotted("Rc=1", "CRO"))).toBe(dotted("Rc=1", "CR0"));
});

const table = (name, third) => `|0-5|6-10|11-15|16-20|21-30|31|name|
|-|-|-|-|-|-|-|
|5|RT|RA|${third}|0000000011|Rc|${name}|

    ${name}: RT,RA,RB

    RT <- (RA) + (RB)
`;

it("gives one message for a wrong field in a row", () => {
  const messages = checkText(table("made", "RC")).diagnostics.map(({ message }) => message);
  expect(messages).toEqual(["this row has no field RB"]);
});

it("says which inherited spelling needs a field that a row lacks", () => {
  expect(checkText(table("add", "RB")).diagnostics[0].hints).toEqual(["the spelling addo sets it"]);
});

it("counts the operands that an alias gives", () => {
  const alias = (operands) => `format: 1\naliases:\n  twice RT: add ${operands}\n`;
  expect(found(alias("RT,RT"), "s.yaml")).toEqual(["wrong-operand: RT,RT"]);
  expect(found(alias("RT,RT,RT"), "s.yaml")).toEqual([]);
});

it("reads the states of an example", () => {
  const example = (key) =>
    `format: 1\ninstructions:\n  add:\n    examples:\n      - { asm: ["add 3,4,5"], initial: { r4: 1 }, final: { ${key}: 1 } }\n`;
  expect(found(example("rr3"), "s.yaml")).toEqual(["invalid-state: rr3"]);
  expect(found(example("r3"), "s.yaml")).toEqual([]);
});

it("finds a test for a number that the bits cannot hold", () => {
  const testing = (number) => draft(`RT <- 1 if (RA)[0:1] = ${number} else 0`);
  expect(found(testing("10"))).toEqual(["value-out-of-range: (RA)[0:1] = 10"]);
  expect(fixed(testing("10"))).toBe(testing("0b10"));
  expect(found(testing("3"))).toEqual([]);
});

it("does not blame the list for a misspelt target", () => {
  const page = section("RT <- (RA)\nLRR <- CIA + 4", { altered: "LR" });
  expect(found(page)).toEqual(["unused-value: LRR"]);
});

it("takes a colon after msb0-ignore", () => {
  expect(found(draft("RT <- (RA)[0:64] # msb0-ignore: slice-out-of-range"))).toEqual([]);
});

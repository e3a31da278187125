// An element of a group of instructions. If its body is not run, it gives unknowns, and may write whatever its text names.
import { runElement } from "../../interp/builtins/element.js";
import type { ElementOperation } from "../../interp/frame.js";
import type { Patch } from "../../interp/state.js";
import { isNumeric, list, sized, table, text, type Numeric } from "../../interp/value.js";
import type { Term } from "../../ir/ir.js";
import { constant, ONE, ZERO } from "../../ir/make.js";
import { equal, not } from "../../ir/terms.js";
import type { Unknowns } from "../../ir/unknowns.js";
import { ILLEGAL_INSTRUCTION, STORAGE } from "../../machine/trap.js";
import type { Instruction, Register, Spec } from "../../spec/model.js";
import { rolesOf } from "../../spec/roles.js";
import { mayBeMarked, MEMORY } from "../../specialise/symbolic/history.js";
import { mergeHeld } from "../../specialise/symbolic/merge.js";
import type { Held, Members, Value } from "../../specialise/symbolic/value.js";
import { memoise } from "../../text/memoise.js";
import { OWN } from "../claims.js";
import { fieldsOf } from "../../specialise/specialise.js";
import type { PrefixedStep } from "../question.js";
import { usesOf } from "../uses.js";
import type { Run } from "./run.js";

/** Runs the body of one of the group. */
export function runMember(
  step: PrefixedStep,
  operation: ElementOperation<Term>,
  unknowns: Unknowns,
): Value {
  const { instruction } = step;
  const scalarFields = fieldsOf(instruction, unknowns, step.fieldsIn(unknowns));
  return runElement({ ...operation, context: { ...operation.context, instruction, scalarFields } });
}

/** All that some code can be seen to do, beside giving results. */
interface Footprint {
  readonly registers: readonly Register[];
  readonly hasMemory: boolean;
  readonly traps: readonly string[];
  readonly mayMark: boolean;
}

const footprints = memoise((spec: Spec) =>
  memoise((definition: object): Footprint => {
    const { calls, code } = usesOf([spec], [definition]);
    const files = [...spec.views].flatMap(([name, view]) =>
      view.kind === "packed" && calls.has(name) ? view.file : [],
    );
    const raised = [...code.matchAll(/\btrap\s*\(\s*(?:["']([^"'\n]*)["']\s*[,)])?/g)].map(
      ([, name]) => name,
    );
    const quoted = [...code.matchAll(/["']([^"'\n]+)["']/g)].map(([, name]) => name);
    return {
      registers: [...spec.registers.values()].filter(
        ({ name }) => calls.has(name) || files.includes(name),
      ),
      hasMemory: calls.has("MEM"),
      traps: (raised.includes(undefined) ? quoted : raised).filter((name) => name !== undefined),
      mayMark: calls.has("undefined"),
    };
  }),
);

/** An effect whose field is given as 0 does not run. */
function footprintOf(
  spec: Spec,
  { body, effects, fields }: Instruction,
  given: Members,
): Footprint {
  const isOff = (held: Held | undefined): boolean =>
    !!held && held.kind !== "choice" && isNumeric(held) && held.value === ZERO;
  const live = effects
    .flatMap((name) => spec.effects.get(name) ?? [])
    .filter(({ field }) => !isOff(given.get(field ?? "")));
  const all = [body, ...live].map(footprints(spec));
  const pairs = [...fields.values()].flatMap(
    ({ means, file = "" }) => (means === "pair" && spec.registers.get(file)) || [],
  );
  return {
    registers: [...new Set([...pairs, ...all.flatMap(({ registers }) => registers)])],
    hasMemory: all.some(({ hasMemory }) => hasMemory),
    traps: all.flatMap(({ traps }) => traps),
    mayMark: all.some(({ mayMark }) => mayMark),
  };
}

/** What `element` may give for any of some instructions, which have the same kinds of result. */
export function unknownOutcome(
  { explorer, layer }: Run,
  name: string,
  instruction: Instruction,
  { context: { spec }, sources, previous, fields, xlen }: ElementOperation<Term>,
  instructions: readonly Instruction[],
): Value {
  const [{ unknowns }, state] = [layer, layer.snapshot()];
  for (const slot of [MEMORY, ...[...spec.registers.values()].map((register) => register.slot)])
    layer.touched.add(slot);
  const all = instructions.map((each) => footprintOf(spec, each, fields));
  const registers = [...new Set(all.flatMap((each) => each.registers))];
  const hasMemory = all.some((each) => each.hasMemory);
  const mayMark =
    all.some((each) => each.mayMark) ||
    [...sources, ...previous, ...fields.values()].some(
      (held) => held.kind !== "choice" && isNumeric(held) && held.marks !== ZERO,
    ) ||
    [...registers.map(({ slot }) => slot), ...(hasMemory ? [MEMORY] : [])].some((slot) =>
      mayBeMarked(state, slot),
    );
  explorer.require(not(unknowns.input(`${name} fails`, 1)), () => ({
    kind: "fault",
    code: "value-out-of-range",
    span: undefined,
  }));

  const { results, implicit } = rolesOf(spec, instruction);
  const computed = [...results, ...implicit.keys()].flatMap((result) => {
    const { file = "", means } = instruction.fields.get(result) ?? implicit.get(result) ?? {};
    const register = spec.registers.get(file);
    return register
      ? anyBits(
          unknowns,
          `${name} result ${result}`,
          means === "contents" ? xlen : register.width,
          mayMark,
        )
      : [];
  });
  const traps = [
    ...new Set([
      ILLEGAL_INSTRUCTION,
      ...(hasMemory ? [STORAGE] : []),
      ...all.flatMap((each) => each.traps),
    ]),
  ];
  const ending = unknowns.input(`${name} trap`, { low: 0n, high: BigInt(traps.length) });
  const trap = traps.reduce<Held>(
    (others, each, at) => mergeHeld(equal(ending, constant(at + 1)), text(each), others),
    text(""),
  );
  const patches = [...registers, ...(hasMemory ? [undefined] : [])].map(
    (register): Patch<Term> => ({
      when: ONE,
      register,
      name: `${name} ${register?.name ?? "MEM"}`,
      mayMark,
    }),
  );
  const told = table<Term>([
    ["results", list<Term>(computed)],
    ["trap", trap],
    ["reason", text(`${OWN}reason`)],
  ]);
  return { ...told, pending: { registers: new Map(), stores: [], patches } };
}

function anyBits(unknowns: Unknowns, name: string, width: number, mayMark: boolean): Numeric<Term> {
  const marks = mayMark ? unknowns.input(`${name} marks ${width}`, width) : ZERO;
  return sized("bits", width, { value: unknowns.input(`${name} ${width}`, width), marks });
}

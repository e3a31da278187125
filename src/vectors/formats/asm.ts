// One self-checking assembly program. All that it knows of the processor comes from its template.
import { wordsAsData } from "../../asm/words.js";
import { ones } from "../../bits/bits.js";
import { START } from "../../machine/machine.js";
import { DATA } from "../../search/states.js";
import type { Trial } from "../../search/trial.js";
import { MAX_XLEN, type Spec } from "../../spec/model.js";
import { CIA, registersBySlot } from "../../spec/registers.js";
import { hex } from "../../text/numbers.js";
import type { Source } from "../../text/source.js";
import { entriesOf, keysBySlot } from "../generate/record.js";
import type { Entry, Unchecked } from "../generate/record.js";
import { refusalOf } from "./conditions.js";
import {
  describeOrigin,
  INTERRUPTED,
  titleOf,
  withoutProfile,
  wordsOf,
  type Format,
  type Made,
  type Origin,
  type Uses,
  type Written,
} from "./format.js";
import { readHarness, type Harness } from "./harness.js";
import { doublewordsOf, filled, Statements } from "./program-text.js";
import { isInData, relocationOf, type Base, type Relocation } from "./relocate.js";

/** The tag of a vector that uses the data area. */
const USES_DATA = "data area";
/** In words: how far a branch may go, and the least that is padded on each side of one. */
const [REACH, MARGIN] = [1024, 16];

const longs = (spec: Spec, words: readonly number[]): string => `    ${wordsAsData(spec, words)}`;

const signedOffset = (offset: bigint): string => (offset < 0n ? hex(offset) : `+${hex(offset)}`);

function expressionFor(value: bigint, base: Base, number: number): string {
  if (base === "nothing") return hex(value);
  const [symbol, origin] = base === "code" ? [`.Lhere${number}`, START] : ["msb0_data", DATA.start];
  return symbol + signedOffset(BigInt.asIntN(MAX_XLEN, value - origin));
}

function memoryRows(trial: Trial): string[] {
  return doublewordsOf(trial).map(
    ({ address, before, after, ignored }) =>
      `    .quad ${expressionFor(address, "data", 0)}, ${hex(before)}, ${hex(after)}, ${hex(ones(MAX_XLEN) & ~ignored)}`,
  );
}

class Writer {
  readonly #spec: Spec;
  readonly #harness: Harness;
  readonly #unchecked: Unchecked;

  constructor(spec: Spec, harness: Harness, unchecked: Unchecked) {
    this.#spec = spec;
    this.#harness = harness;
    this.#unchecked = unchecked;
  }

  write({ name, number, trial, habits }: Made): Written | string {
    const { template, homes, offsets } = this.#harness;
    const { following, faults, memory, registers } = trial.start;
    const words = wordsOf(this.#spec, trial.start);
    if (!words) return "has no encoding";
    if (trial.trap !== undefined || faults.length > 0) return "traps";
    if (trial.start.elements !== undefined) return INTERRUPTED;
    const all = entriesOf(this.#spec, trial, this.#unchecked).filter(
      ({ slot }) => slot !== CIA.slot,
    );
    const stranger = all.find(({ slot, before, after }) => !homes.has(slot) && (before || after));
    if (stranger) return `sets ${registersBySlot(this.#spec)[stranger.slot]?.name}`;
    const touched = [...registers.keys()].flatMap((slot) => homes.get(slot) ?? []);
    const groups = this.#harness.groups.filter((each) =>
      touched.some(({ group }) => group === each.name),
    );
    const refusal = refusalOf(this.#spec, trial, groups, template.refused);
    if (refusal) return refusal;
    const relocation = [...memory.keys()].every(isInData)
      ? relocationOf(this.#spec, habits, trial)
      : undefined;
    if (relocation?.after(CIA.slot) !== "code") return "depends on an absolute address";
    const title = titleOf(this.#spec, name, trial);
    const distance = BigInt.asIntN(MAX_XLEN, (trial.registers.get(CIA.slot)?.value ?? 0n) - START);
    const body = following
      ? `    .balign 64\n.Lhere${number}:\n${longs(this.#spec, words)}`
      : this.#body(words, number, habits.branches ? Number(distance) / 4 : undefined);
    if (!body) return "branches far away, or to itself";
    const spare = this.#spareFor(all, number);
    if (!spare) return "uses every register";
    const rows = [
      ...all.flatMap((entry) => this.#row(entry, relocation, number)),
      ...memoryRows(trial),
      ...new Set(
        touched.flatMap(({ flag }) => (flag ? [`    .quad msb0_image+${flag}, 1, 0, 0`] : [])),
      ),
      `    .quad msb0_image+${homes.get(spare.slot)?.offset}, 0, 0, 0  # the spare register`,
    ];
    const message = `FAIL ${name}`.replace(/[^\w .#+-]/g, "?");
    const values = { ...offsets, title, number, body, spare: spare.number, count: rows.length };
    const text = filled(template.vector, {
      ...values,
      rows: rows.join("\n"),
      message: `${message}\\n`,
      length: message.length + 1,
    });
    const usesData = memory.size > 0 || all.some(({ slot }) => relocation.before(slot) === "data");
    return {
      texts: [text],
      uses: new Map(
        [...groups.map((group) => group.name), ...(usesData ? [USES_DATA] : [])].map((use) => [
          use,
          1,
        ]),
      ),
    };
  }

  #row({ slot, before, after, ignored }: Entry, relocation: Relocation, number: number): string[] {
    const home = this.#harness.homes.get(slot);
    if (!home || (before === 0n && after === 0n && ignored === 0n)) return [];
    const register = registersBySlot(this.#spec)[slot];
    const columns = [
      `msb0_image+${home.offset}`,
      expressionFor(before, relocation.before(slot), number),
      expressionFor(after, relocation.after(slot), number),
      hex(home.isSaved ? ones(register?.width ?? MAX_XLEN) & ~ignored : 0n),
    ];
    const [key, other] = keysBySlot(this.#spec)[slot] ?? [];
    return [`    .quad ${columns.join(", ")}  # ${other ? register?.name : key?.key}`];
  }

  /** It differs from vector to vector, so that every register is watched by most. */
  #spareFor(entries: readonly Entry[], turn: number): { number: number; slot: number } | undefined {
    const { register, from, to } = this.#harness.template.spare;
    const first = this.#spec.registers.get(register)?.slot ?? 0;
    const free = Array.from({ length: to - from + 1 }, (_, at) => ({
      number: from + at,
      slot: first + from + at,
    })).filter(({ slot }) => entries.every((entry) => entry.slot !== slot));
    return free[turn % free.length];
  }

  /** The instruction and, if it may branch, the words around it. `target` is in words from its start. */
  #body(words: readonly number[], number: number, target: number | undefined): string | undefined {
    const { jump, stray, slide } = this.#harness.template;
    const instruction = [`.Lhere${number}:`, longs(this.#spec, words)];
    if (target === undefined)
      return [...(words.length > 1 ? ["    .balign 8"] : []), ...instruction].join("\n");
    if (
      !Number.isInteger(target) ||
      Math.abs(target) > REACH ||
      (target >= 0 && target < words.length)
    )
      return undefined;
    const padding = (count: number): string[] =>
      count > 1 ? [filled(slide, { count: count - 1 }), stray] : count === 1 ? [stray] : [];
    const landing = filled(jump, { label: `.Ldone${number}` });
    // An even number of words comes first, to keep a prefixed instruction aligned.
    const before =
      target < 0
        ? [...padding(MARGIN + (-target % 2)), landing, ...padding(-target - 1)]
        : padding(MARGIN);
    const after = target < 0 ? [] : [...padding(target - words.length), landing];
    const enter = filled(jump, { label: `.Lhere${number}` });
    return [
      enter,
      "    .balign 8",
      ...before,
      ...instruction,
      ...after,
      ...padding(MARGIN),
      `.Ldone${number}:`,
    ].join("\n");
  }

  end(uses: Uses): string {
    const { template, groups, offsets } = this.#harness;
    const needed = groups.filter((group) => uses.has(group.name)).flatMap(({ needs }) => needs);
    const used = groups.filter(
      ({ name }, at) => at === 0 || uses.has(name) || needed.includes(name),
    );
    const statements = new Statements(this.#spec);
    return filled(template.end, {
      ...offsets,
      loads: statements.of(used.toReversed().flatMap(({ loads }) => loads)).text,
      saves: statements.of(used.flatMap(({ saves }) => saves)).text,
      routines: used.map(({ routines }) => filled(routines, offsets)).join(""),
      image_size: used.at(-1)?.end ?? 0,
      data_size: uses.has(USES_DATA) ? Number(DATA.end - DATA.start) : 8,
    });
  }
}

export function asmFormat(
  spec: Spec,
  origin: Origin,
  unchecked: Unchecked,
  template: Source,
): Format {
  const harness = readHarness(spec, template);
  const writer = new Writer(withoutProfile(spec), harness, unchecked);
  return {
    begin: () => [filled(harness.template.begin, { origin: describeOrigin(origin) })],
    write: (made) => writer.write(made),
    end: (uses) => [writer.end(uses)],
  };
}

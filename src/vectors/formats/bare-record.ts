// A vector as one record of a program for a bare machine: its values, and the code that sets and checks them.
import { bytesOf } from "../../asm/directives.js";
import { wordsAsData } from "../../asm/words.js";
import { ones } from "../../bits/bits.js";
import { isInMode, START } from "../../machine/machine.js";
import { ILLEGAL_INSTRUCTION } from "../../machine/trap.js";
import { CaseMachine, type Trial } from "../../search/trial.js";
import { MAX_XLEN, type Spec } from "../../spec/model.js";
import { CIA, registersBySlot } from "../../spec/registers.js";
import { hex } from "../../text/numbers.js";
import {
  entriesOf,
  initialValues,
  keysBySlot,
  type Entry,
  type Unchecked,
} from "../generate/record.js";
import { ranUses, ranText } from "../ran.js";
import type { BareTemplate, Cell, CellGroup } from "./bare-template.js";
import { refusalOf } from "./conditions.js";
import { INTERRUPTED, titleOf, wordsOf, type Made, type Uses, type Written } from "./format.js";
import { doublewordsOf, filled, Statements } from "./program-text.js";
import { isInData } from "./relocate.js";

const TRIES = 8;
/** The tag of a set's size. */
export const BYTES = "bytes";
/** Starts the tag of each group that a set uses. */
const GROUP = "group ";
/** No less than what a vector's text takes up, beside its values, statements, words and name. */
const SLACK = 24;

/** A cell's contents. */
interface Held {
  readonly cell: Cell;
  readonly before: bigint;
  readonly after: bigint;
  readonly ignored: bigint;
}

/** How the instruction is reached, and how the harness gets control again. */
interface Passage {
  /** It is copied to its own address, for it depends on that. */
  readonly isAtHome: boolean;
  readonly isShort: boolean;
  readonly isBigEndian: boolean;
  /** The interrupt that ends it, with its distance from the instruction. */
  readonly ending: { readonly cause: number; readonly distance: bigint } | undefined;
}

/** The values of one record. */
class Pool {
  readonly values: bigint[] = [];
  readonly #first: number;

  constructor(first: number) {
    this.#first = first;
  }

  at(value: bigint): number {
    const known = this.values.indexOf(value);
    return this.#first + 8 * (known < 0 ? this.values.push(value) - 1 : known);
  }
}

export class RecordWriter {
  readonly #spec: Spec;
  readonly #template: BareTemplate;
  readonly #unchecked: Unchecked;
  readonly #statements: Statements;
  readonly #slots: ReadonlySet<number>;

  constructor(spec: Spec, template: BareTemplate, unchecked: Unchecked) {
    const modes = Object.values(spec.modes).flatMap(
      (name: string) => spec.registers.get(name) ?? [],
    );
    const parts = template.groups.flatMap(({ cells }) => cells.flatMap((cell) => cell.parts));
    this.#spec = spec;
    this.#template = template;
    this.#unchecked = unchecked;
    this.#statements = new Statements(spec);
    this.#slots = new Set([CIA, ...modes, ...parts].map(({ slot }) => slot));
  }

  write({ name, number, trial, habits }: Made): Written | string {
    const [spec, template] = [this.#spec, this.#template];
    const words = wordsOf(spec, trial.start);
    if (!words) return "has no encoding";
    if (trial.start.faults.length > 0) return "needs memory that faults";
    if (trial.start.elements !== undefined) return INTERRUPTED;
    const entries = new Map(
      entriesOf(spec, trial, this.#unchecked).map((entry) => [entry.slot, entry]),
    );
    const stranger = [...entries.values()].find(
      ({ slot, before, after }) => !this.#slots.has(slot) && (before || after),
    );
    if (stranger) return `sets ${registersBySlot(spec)[stranger.slot]?.name}`;
    const rows = doublewordsOf(trial);
    const addresses = [...rows, ...trial.accesses].map(({ address }) => address);
    if (!addresses.every(isInData)) return "reaches outside the data area";
    if (template.rows + 8 * rows.length > template.slots.end) return "uses too much memory";
    const held = this.#held(trial, entries, number);
    const passage =
      refusalOf(spec, trial, [...held.keys()], template.refused) ??
      this.#passage(trial, habits.branches || habits.readsOwnAddress, 4 * words.length);
    if (typeof passage === "string") return passage;

    const pool = new Pool(template.header);
    const { isAtHome, isBigEndian, ending } = passage;
    // A word of zeros follows them, wherever an interrupt is the way out.
    const placed = [
      ...words.map((word) => (isBigEndian ? swapped(word) : word)),
      ...(isAtHome || isBigEndian ? [0] : []),
    ];
    const before = this.#statements.of([
      ...(isAtHome ? this.#copy(placed, pool) : []),
      ...rows.map((row) =>
        filled(template.code.store, { address: hex(row.address), at: pool.at(row.before) }),
      ),
      ...this.#loads(held, passage, pool),
    ]);
    const after = this.#statements.of([
      ...this.#checks(held, passage, pool),
      ...rows.flatMap((row, at) => [
        filled(template.code.fetch, { address: hex(row.address) }),
        ...this.#comparison(
          template.code,
          { slot: template.rows + 8 * at },
          row.after,
          row.ignored,
          pool,
        ),
      ]),
    ]);
    const here = isAtHome ? hex(START) : `.Lhere${number}-msb0_zero`;
    const safeName = name.replace(/[^\w .#+-]/g, "?");
    const size =
      template.header +
      8 * pool.values.length +
      before.bytes +
      after.bytes +
      4 * (placed.length + rows.length) +
      safeName.length +
      SLACK;
    const text = filled(template.vector, {
      title: titleOf(spec, name, trial),
      number,
      size,
      here,
      ending: ending ? `(${here}+${ending.distance})*256+${ending.cause}` : 0,
      tries:
        trial.alternatives ||
        (trial.start.following && [...held.keys()].some(({ retries }) => retries))
          ? TRIES
          : 1,
      rows: rows.length,
      values: `    .quad ${pool.values.map(hex).join(", ")}`,
      before: words.length > 1 && !isAtHome ? `${before.text}\n    .balign 8` : before.text,
      body: isAtHome ? "" : `    ${wordsAsData(this.#spec, placed)}`,
      after: after.text,
      addresses:
        rows.length > 0 ? `    .long ${rows.map(({ address }) => hex(address)).join(", ")}` : "",
      name: safeName,
    });
    const groups = [...held.keys()].map((group) => [GROUP + group.name, 1] as const);
    const ran = ranUses(name, words, initialValues(spec, entries.values()));
    return { texts: [text], uses: new Map([[BYTES, size], ...groups, ...ran]) };
  }

  /** The cells that a vector names, and others that it watches, which differ from vector to vector. */
  #held(
    { start }: Trial,
    entries: ReadonlyMap<number, Entry>,
    turn: number,
  ): Map<CellGroup, Held[]> {
    const held = new Map<CellGroup, Held[]>();
    for (const [at, group] of this.#template.groups.entries()) {
      const { cells, always, whole, spot } = group;
      const isNamed = ({ parts }: Cell): boolean =>
        parts.some(({ slot }) => start.registers.has(slot));
      if (at > 0 && !always && !cells.some((cell) => isNamed(cell) || cell.rests)) continue;
      const chosen = cells.filter(
        (cell, place) =>
          always ||
          whole ||
          isNamed(cell) ||
          (cell.rests && cell.parts.some(({ slot }) => entries.has(slot))) ||
          (place + turn * spot) % cells.length < spot,
      );
      const packed = ({ parts }: Cell, key: "before" | "after" | "ignored"): bigint =>
        parts.reduce(
          (all, { slot, shift }) => all | ((entries.get(slot)?.[key] ?? 0n) << BigInt(shift)),
          0n,
        );
      held.set(
        group,
        chosen.map((cell) => ({
          cell,
          before: packed(cell, "before"),
          after: packed(cell, "after"),
          ignored: packed(cell, "ignored"),
        })),
      );
    }
    return held;
  }

  #passage({ start, registers, trap }: Trial, isAtHome: boolean, bytes: number): Passage | string {
    const { traps, window } = this.#template;
    const machine = new CaseMachine(this.#spec, start);
    const [isShort, isBigEndian] = [
      isInMode(this.#spec, machine, "shortAddresses"),
      isInMode(this.#spec, machine, "bigEndian"),
    ];
    const { value: pc = START, marks = 0n } = registers.get(CIA.slot) ?? {};
    const { cause, past = 0 } = traps[trap ?? ILLEGAL_INSTRUCTION] ?? {};
    if (cause === undefined) return `raises ${trap}`;
    const isOnItself = trap === undefined && pc >= START && pc < START + BigInt(bytes);
    if (marks !== 0n || isOnItself || pc < window.first || pc >= window.end)
      return "branches far away, or to itself";
    const isInterrupted = isAtHome || isBigEndian || trap !== undefined;
    return {
      isAtHome,
      isShort,
      isBigEndian,
      ending: isInterrupted ? { cause, distance: pc - START + BigInt(past) } : undefined,
    };
  }

  #copy(words: readonly number[], pool: Pool): string[] {
    const { store, publish } = this.#template.code;
    return Array.from({ length: Math.ceil(words.length / 2) }, (_, at) => {
      const value = (BigInt(words[2 * at + 1] ?? 0) << 32n) | BigInt(words[2 * at] ?? 0);
      return filled(`${store}; ${publish}`, {
        address: hex(START + BigInt(8 * at)),
        at: pool.at(value),
      });
    });
  }

  /** The harness's own registers are the first group, so they are loaded after all that needs them. */
  #loads(
    held: ReadonlyMap<CellGroup, readonly Held[]>,
    { isAtHome, isShort, isBigEndian }: Passage,
    pool: Pool,
  ): string[] {
    const { code } = this.#template;
    const [own = [], ...others] = [...held].map(([{ setup }, cells], at) => [
      setup,
      // The pointer to the record is the last of its group.
      ...(at === 0 ? cells : cells.toReversed())
        .filter(({ cell, before }) => !cell.rests || before !== 0n)
        .map(({ cell, before }) =>
          filled(cell.load ?? `${code.load}; ${cell.set}`, { n: cell.number, at: pool.at(before) }),
        ),
    ]);
    const msr = 8 * Number(isShort) + 16 * Number(isBigEndian);
    const enter = isBigEndian ? code.prepare_return : isShort ? code.short_addresses : "";
    const leap = isBigEndian ? code.return : isAtHome ? code.jump : "";
    return [
      ...others.toReversed().flat(),
      filled(enter, { msr }),
      ...own,
      filled(leap, { address: hex(START) }),
    ];
  }

  #checks(
    held: ReadonlyMap<CellGroup, readonly Held[]>,
    { isShort, ending }: Passage,
    pool: Pool,
  ): string[] {
    const { code } = this.#template;
    const namesOf = (cell: Cell): Record<string, number> => ({
      n: cell.number,
      slot: cell.address,
    });
    return [
      ...[...held.values()].flat().map(({ cell }) => filled(cell.save ?? "", namesOf(cell))),
      isShort && !ending ? code.usual_addresses : "",
      code.resume,
      ending ? code.ending : "",
      ...[...held].flatMap(([{ setup }, cells]) => [
        setup,
        ...cells.flatMap(({ cell, after, ignored }) => {
          const { get, differ, mask } = cell;
          if (differ && mask)
            return this.#comparison(
              { differ, mask, keep: "" },
              namesOf(cell),
              after,
              ignored,
              pool,
            );
          return get
            ? [
                filled(get, namesOf(cell)),
                ...this.#comparison(code, namesOf(cell), after, ignored, pool),
              ]
            : [];
        }),
      ]),
    ];
  }

  #comparison(
    { differ, mask, keep }: Readonly<Record<"differ" | "mask" | "keep", string>>,
    names: Readonly<Record<string, number>>,
    expected: bigint,
    ignored: bigint,
    pool: Pool,
  ): string[] {
    return [
      expected === 0n ? "" : filled(differ, { ...names, at: pool.at(expected) }),
      ignored === 0n ? "" : filled(mask, { ...names, at: pool.at(ones(MAX_XLEN) & ~ignored) }),
      filled(keep, names),
    ];
  }

  /** The names of the registers, for reports, and the list of the vectors. With the bytes that they take. */
  end(uses: Uses): { text: string; bytes: number } {
    const template = this.#template;
    const cells = template.groups
      .filter(({ name }) => uses.has(GROUP + name))
      .flatMap((group) => group.cells)
      .filter(({ get, differ }) => get ?? differ);
    const keys = cells.flatMap(({ parts, address }) =>
      parts.flatMap(({ slot, shift, width }) =>
        (keysBySlot(this.#spec)[slot] ?? []).map(({ key, first, last }) =>
          filled(template.key, {
            key,
            slot: hex(BigInt(address)),
            shift: shift + width - 1 - last,
            above: MAX_XLEN - shift - width + first,
          }),
        ),
      ),
    );
    const ran = `,"ran":${ranText(uses)}}\n`;
    const size = 24 * keys.length + ran.length + SLACK;
    return {
      text: filled(template.end, {
        size,
        keys: keys.join("\n"),
        ran: JSON.stringify(ran).slice(1, -1),
      }),
      bytes: size,
    };
  }
}

function swapped(word: number): number {
  return Number(
    bytesOf(BigInt(word), 4, false).reduce((all, byte) => (all << 8n) | BigInt(byte), 0n),
  );
}

// The rows of the lanes at one stop: sources, what the body made of them, and what was written.
import type { Bits } from "../bits/bits.js";
import type { Register } from "../spec/model.js";
import { maskOf, registerAt } from "../spec/registers.js";
import { addressParts, bitsOf, callsOf, computedParts, partIn } from "./lane-parts.js";
import { placesOf, resultPlaces, sourceParts, storedParts } from "./lane-parts.js";
import type { TimedPart, TimedPlace } from "./lane-parts.js";
import { indexOf, isReshaped, placeAt, type Operand, type Operands } from "./operands.js";
import type { RegisterBits } from "./origins.js";
import type { Recording } from "./recording.js";
import type { LanePart, LaneRow } from "./view.js";
import type { LoopWrite, Pending, Visit } from "./visits.js";

/** A register with more of its named bits written than this has one row for them all. */
const MOST_FLAGS = 3;

type Flag = readonly [name: string, place: RegisterBits];

/** The names that the instruction's body reads before it assigns them, and those that it assigns. */
interface Names {
  readonly readFirst: ReadonlySet<string>;
  readonly written: ReadonlySet<string>;
}

export class LaneRows {
  readonly #recording: Recording;
  readonly #stop: number;
  readonly #operands: Operands;
  /** The visits to each lane, whether or not they have happened yet. */
  readonly #lanes: readonly (readonly Visit[])[];
  readonly #names: Names;

  constructor(
    recording: Recording,
    stop: number,
    operands: Operands,
    lanes: readonly (readonly Visit[])[],
    names: Names,
  ) {
    this.#names = names;
    this.#recording = recording;
    this.#stop = stop;
    this.#operands = operands;
    this.#lanes = lanes;
  }

  /** `standIn` gives the sources of a visit that read none. */
  all(standIn: (visit: Visit) => TimedPart[]): LaneRow[] {
    const { readFirst } = this.#names;
    const operands = this.#operands;
    const flags = this.#flags();
    const sourceRow = (source: Operand): LaneRow[] =>
      this.#row(source, "source", (visit) => [
        ...sourceParts(visit, operands, source),
        ...standIn(visit),
      ]);
    return [
      ...operands.sources.flatMap(sourceRow),
      ...flags
        .filter(([name]) => readFirst.has(name))
        .flatMap(([name, flag]) => this.#row(`${name} in`, "source", this.#flagIn(flag))),
      ...this.#row("address", "detail", (visit) => addressParts(visit, operands)),
      ...operands.results.flatMap((result) => [
        ...(this.#lanes.flat().every((visit) => this.#isKept(visit, result))
          ? []
          : this.#row("computed", "detail", (visit) => computedParts(visit, operands, result))),
        this.#resultRow(result),
      ]),
      ...this.#row("memory", "result", (visit) => storedParts(visit, operands)),
      ...this.#otherFiles().flatMap((file) =>
        this.#row(file.key?.toUpperCase() ?? file.name, "result", this.#written(file)),
      ),
      ...this.#row("also wrote", "result", (visit) => this.#strays(visit)),
      ...flags.flatMap(([name, flag]) =>
        this.#row(readFirst.has(name) ? `${name} out` : name, "result", this.#flagOut(flag)),
      ),
    ];
  }

  /** A row is there from the start, if any lane will ever have something in it. */
  #row(
    subject: Operand | string,
    role: LaneRow["role"],
    partsOf: (visit: Visit) => readonly TimedPart[],
  ): LaneRow[] {
    const parts = this.#lanes.map((visits) => visits.flatMap(partsOf));
    if (parts.flat().length === 0) return [];
    const cells = parts.map((cell) => this.#sofar(cell));
    const { name, text } = typeof subject === "string" ? { name: subject, text: "" } : subject;
    return [{ name, register: text, role, cells }];
  }

  #sofar(parts: readonly TimedPart[]): LanePart[] {
    return parts.flatMap(({ stop, ...part }) => (stop <= this.#stop ? [part] : []));
  }

  /** Where nothing has been written, it shows what the register holds. */
  #resultRow(result: Operand): LaneRow {
    const placesIn = (visit: Visit): TimedPlace[] => resultPlaces(visit, this.#operands, result);
    const planned = this.#lanes.map((visits) => visits.flatMap(placesIn));
    const layout = this.#layoutOf(result, planned);
    const now = this.#recording.pendingAt(this.#stop);
    const cells = this.#lanes.map((visits, lane) => {
      const written = this.#sofar(visits.flatMap((visit) => this.#parts(visit, placesIn(visit))));
      if (written.length > 0) return written;
      return layout(lane).map((place) => ({ ...this.#partAt(place, now), isUnwritten: true }));
    });
    return { name: result.name, register: result.text, role: "result", cells };
  }

  /** The places of a lane, if every one that is written lies where a plain vector would have it. */
  #layoutOf(
    result: Operand,
    planned: readonly (readonly RegisterBits[])[],
  ): (lane: number) => RegisterBits[] {
    const { parts } = this.#operands;
    const [like] = planned.flat();
    const isPlain = planned.every((places, lane) =>
      places.every((place, at) => indexOf(result, place) === lane * parts + (at % parts)),
    );
    // The first element lies at the start of a packed vector too, so it proves nothing by itself.
    const isSeen = planned.slice(1).flat().length > 0 || !isReshaped(this.#operands, result);
    if (!like || !result.isVector || !isPlain || !isSeen) return () => [];
    return (lane) =>
      Array.from({ length: parts }, (_, at) => placeAt(result, like, lane * parts + at)).filter(
        (place) => place !== undefined,
      );
  }

  /** Whether what the body computed is simply what was written. */
  #isKept(visit: Visit, result: Operand): boolean {
    const kept = resultPlaces(visit, this.#operands, result).map((place) =>
      this.#read(place, this.#recording.pendingAt(visit.end)),
    );
    return computedParts(visit, this.#operands, result).every(({ value: { bits } }, at) => {
      const written = kept[at];
      if (!written || !bits) return false;
      const { width, value } = written;
      if (!bits.isExact) return BigInt.asUintN(width, bits.value) === value;
      return [value, BigInt.asIntN(width, value)].includes(BigInt.asIntN(bits.width, bits.value));
    });
  }

  /** The files that the loop writes though no result is in them, as when it records a CR field. */
  #otherFiles(): Register[] {
    const written = this.#lanes.flat().flatMap(({ writes }) => writes.map((each) => each.register));
    return [...new Set(written)].filter(
      (file) =>
        file.count !== undefined && !this.#operands.results.some((each) => each.file === file),
    );
  }

  #written(file: Register): (visit: Visit) => TimedPart[] {
    return (visit) => {
      // The loop may put back a register that the body wrote.
      const isUndone = ({ number }: LoopWrite): boolean =>
        visit.calls.some(({ outcome }) => outcome?.writes.registers.has(file.slot + number));
      const writes = visit.writes.filter(({ register }) => register === file);
      const lasting = writes.filter((write) => !isUndone(write) || write === writes.at(-1));
      return this.#parts(visit, placesOf(visit, lasting));
    };
  }

  /** The registers of a file that the body itself changed, though no operand names them. */
  #strays(visit: Visit): TimedPart[] {
    const { spec } = this.#recording.before;
    const end = this.#recording.pendingAt(visit.end);
    const writes = visit.calls.flatMap(({ outcome, commit }) =>
      [...(outcome?.writes.registers ?? [])].flatMap(([slot, { mask }]): LoopWrite[] => {
        const register = registerAt(spec, slot);
        if (!commit || register?.count === undefined) return [];
        const isRewritten = visit.writes.some((each) => each.register.slot + each.number === slot);
        const isSame =
          this.#recording.read(visit.pending, slot).value === this.#recording.read(end, slot).value;
        return isRewritten || isSame
          ? []
          : [{ ...commit, register, number: slot - register.slot, mask }];
      }),
    );
    return this.#parts(visit, placesOf(visit, writes)).map((part) => ({
      ...part,
      remark: part.value.name,
    }));
  }

  /** The named bits, or whole registers, that elements leave changed beside their results. */
  #flags(): Flag[] {
    const masks = new Map<Register, bigint>();
    for (const { register, mask } of this.#lanes.flat().flatMap((visit) => this.#flagsOf(visit)))
      masks.set(register, (masks.get(register) ?? 0n) | mask);
    return [...masks].flatMap(([register, mask]): Flag[] => {
      const named = [...register.fields]
        .map(([name, range]) => [name.toUpperCase(), { register, number: 0, ...range }] as const)
        .filter(([, flag]) => (maskOf(flag) & mask) !== 0n);
      const whole = { register, number: 0, first: 0, last: register.width - 1 };
      return named.length > 0 && named.length <= MOST_FLAGS ? named : [[register.name, whole]];
    });
  }

  /** The loop's own state is left out, and so is whatever it writes without having read it. */
  #flagsOf(visit: Visit): { register: Register; mask: bigint; stop: number }[] {
    const { spec } = this.#recording.before;
    const end = this.#recording.pendingAt(visit.end);
    const changed = visit.writes.filter(({ register, mask }) => {
      const [old, recent] = [visit.pending, end].map(
        (pending) => this.#recording.read(pending, register.slot).value & mask,
      );
      const isOwn = this.#names.written.has(register.name) && visit.registersRead.has(register);
      return isOwn && old !== recent;
    });
    const committed = visit.calls.flatMap(({ outcome, commit }) =>
      [...(outcome?.writes.registers ?? [])].flatMap(([slot, { mask }]) => {
        const register = registerAt(spec, slot);
        return register && commit ? [{ register, mask, stop: commit.stop }] : [];
      }),
    );
    return [...committed, ...changed].filter(
      ({ register }) => register.count === undefined && !register.holdsNumbers,
    );
  }

  #flagIn(flag: RegisterBits): (visit: Visit) => TimedPart[] {
    return (visit) =>
      callsOf(visit, this.#operands).map(({ stop, pending }) => ({
        stop,
        value: this.#partAt(flag, pending).value,
      }));
  }

  /** After each part of the element, it is what the next finds. */
  #flagOut(flag: RegisterBits): (visit: Visit) => TimedPart[] {
    return (visit) => {
      const first = this.#flagsOf(visit).find(({ register }) => register === flag.register);
      if (!first) return [];
      const later = callsOf(visit, this.#operands).slice(1);
      const last = { stop: later.at(-1)?.commit?.stop ?? first.stop, pending: this.#after(visit) };
      return [...later, last].map(({ stop, pending }) => ({
        stop,
        value: this.#partAt(flag, pending).value,
      }));
    };
  }

  #parts(visit: Visit, places: readonly TimedPlace[]): TimedPart[] {
    return places.map((place) => {
      const before = this.#read(place, visit.pending).value;
      return { ...partIn(place, this.#read(place, this.#after(visit)), before), stop: place.stop };
    });
  }

  /** As the visit has left things so far. */
  #after({ end }: Visit): Pending {
    return this.#recording.pendingAt(Math.min(end, this.#stop));
  }

  #partAt(place: RegisterBits, pending: Pending): LanePart {
    return partIn(place, this.#read(place, pending));
  }

  #read(place: RegisterBits, pending: Pending): Bits {
    return bitsOf(place, this.#recording.read(pending, place.register.slot + place.number));
  }
}

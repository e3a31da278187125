// The lanes of a prefixed instruction, from what its loop was seen to do. What cannot be seen is
// asked of functions with agreed names, which specs/svp64/lanes.yaml has for the bundled set.
import { invoke } from "../interp/call.js";
import { Frame } from "../interp/frame.js";
import { integer, truth } from "../interp/known/values.js";
import { asNumeric, isNumeric, type Value } from "../interp/value.js";
import { bits } from "../bits/bits.js";
import { Overlay } from "../machine/overlay.js";
import { Trap } from "../machine/trap.js";
import { ELEMENT } from "../run/retired.js";
import { contextOf } from "../step/step.js";
import { routineOf } from "../spec/functions.js";
import { mentionsOf } from "../spec/mentions.js";
import { NIA } from "../spec/registers.js";
import { usesIn } from "../spec/uses.js";
import { parsePseudocode } from "../syntax/parse.js";
import { DiagnosticError } from "../text/diagnostic.js";
import { hex } from "../text/numbers.js";
import { originsOf, resultPlaces, sourceParts, ZEROED, type TimedPart } from "./lane-parts.js";
import { LaneRows } from "./lane-rows.js";
import { indexOf, operandsIn, type Operands } from "./operands.js";
import { shownBits } from "./present.js";
import { MASKED, type Recording } from "./recording.js";
import { isPermuted, scheduleOf } from "./schedule.js";
import type { Lane, ShownLanes } from "./view.js";
import type { Visit } from "./visits.js";

/** This note's number is the vector's new length. */
const CUT = "cut";
const MOST_LANES = 128;

/** A picture of an instruction that is illegal or faulty just has less in it. */
function ifPossible<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof Trap || thrown instanceof DiagnosticError) return undefined;
    throw thrown;
  }
}

export function lanesAt(recording: Recording, stop: number): ShownLanes | undefined {
  const decoded = recording.found?.decoded;
  const prefix = decoded?.under?.prefix;
  if (!prefix) return undefined;
  return ifPossible(() => {
    const { span } = prefix;
    const copy = recording.before.copy();
    const frame = new Frame(contextOf(copy, new Overlay(copy), decoded), [], true);
    const length = asNumeric(frame.evaluate({ kind: "name", name: prefix.length, span }), span);
    const visits = Array.from({ length: Math.min(Number(length.value), MOST_LANES) }, (_, lane) =>
      recording.visits.filter(({ element }) => element === lane),
    );
    const body = parsePseudocode(decoded.instruction.body.code).statements;
    const { written } = mentionsOf(copy.spec, [body]);
    const operands = operandsIn(frame, span);
    const fates = new Fates(recording, stop, operands, frame, written.has(NIA.name));
    const schedule = scheduleOf(recording.visits, operands, stop);
    const unit = isPermuted(schedule, operands) ? "step" : "element";
    // "With 3" would not say of which vector, and a step is no element to go into another.
    const vectors = new Set(operands.sources.flatMap((each) => (each.isVector ? [each.base] : [])));
    const hasTies = unit === "element" && vectors.size === 1;
    const { readFirst } = usesIn(copy.spec, body);
    return {
      unit,
      lanes: visits.map((own, lane) => ({
        ...fates.of(lane, own),
        ...(hasTies && fates.tiesOf(lane, own)),
      })),
      rows: new LaneRows(recording, stop, operands, visits, { readFirst, written }).all((visit) =>
        fates.standIn(visit),
      ),
      schedule,
      verdict: fates.verdict(),
    };
  });
}

/** What had become of each element by one stop. */
class Fates {
  readonly #recording: Recording;
  readonly #stop: number;
  readonly #operands: Operands;
  readonly #frame: Frame;
  readonly #isBranch: boolean;
  readonly #isOver: boolean;
  /** The visits that have begun, each with the elements that it has read of the vector sources. */
  readonly #elementsRead: ReadonlyMap<Visit, readonly number[]>;

  constructor(
    recording: Recording,
    stop: number,
    operands: Operands,
    frame: Frame,
    isBranch: boolean,
  ) {
    this.#recording = recording;
    this.#stop = stop;
    this.#operands = operands;
    this.#frame = frame;
    this.#isBranch = isBranch;
    this.#isOver = stop === recording.stops.length - 1;
    const begun = recording.visits.filter((visit) => visit.stop <= stop);
    this.#elementsRead = new Map(begun.map((visit) => [visit, this.#readBy(visit)]));
  }

  of(lane: number, visits: readonly Visit[]): Lane {
    const begun = visits.filter((visit) => this.#elementsRead.has(visit));
    const noted = this.#recording.notes.filter(
      ({ tag, element, stop }) =>
        stop <= this.#stop && (tag === CUT ? element <= lane : element === lane && tag !== ELEMENT),
    );
    // A loop may pass over a masked-out element without a word.
    const isPassed = visits.length === 0 && this.#isMasked(lane);
    const tags = new Set([
      ...begun.flatMap((visit) => this.#tagsOf(visit)),
      ...(isPassed ? [MASKED] : []),
      ...noted.map(({ tag }) => tag),
    ]);
    const last = begun.at(-1);
    const unvisited = this.#isOver ? "unreached" : "waiting";
    const isRunning = last && this.#stop < last.end && this.#recording.visitAt(this.#stop);
    return {
      tags: [...tags],
      progress: !last ? unvisited : isRunning ? "running" : "done",
    };
  }

  /** The other elements that a lane has read, and the lane that has read its own. */
  tiesOf(lane: number, visits: readonly Visit[]): Pick<Lane, "partners" | "from" | "into"> {
    const read = new Set(visits.flatMap((visit) => this.#elementsRead.get(visit) ?? []));
    const [reader] =
      [...this.#elementsRead].find(
        ([{ element }, others]) =>
          element !== lane && others.includes(lane) && (others.includes(element) || !visits[0]),
      ) ?? [];
    const others = [...read].filter((element) => element !== lane);
    return {
      [read.has(lane) ? "partners" : "from"]: others.length > 0 ? others : undefined,
      into: this.#isMasked(lane) ? undefined : reader?.element,
    };
  }

  /** The bit that a branch tests for an element that it does not read. */
  standIn(visit: Visit): TimedPart[] {
    if (!this.#isBranch || visit.tag === MASKED || !this.#isIdle(visit)) return [];
    const bit = this.#isMasked(visit.element) ? this.#ask("masked_branch_bit") : undefined;
    if (bit === undefined) return [];
    return [{ stop: visit.stop, remark: ZEROED, value: shownBits(ZEROED, bits(1, bit)) }];
  }

  verdict(): string | undefined {
    const { isComplete, visits, after } = this.#recording;
    if (!this.#isOver || !isComplete) return undefined;
    if (this.#isBranch) return this.#isTaken ? `Taken, to ${hex(after.pc)}` : "Not taken";
    if (this.#ask("is_single_step") === 1n) return "One at a time";
    const isOwn = (visit: Visit): boolean =>
      this.#readBy(visit).every((element) => element === visit.element);
    const order = visits.every(isOwn) ? visits.map(({ element }) => element) : [];
    if (order.length > 1 && order.every((element, at) => element < (order[at - 1] ?? Infinity)))
      return "Run from right to left";
    const isSilent = visits.length === 0 && this.#recording.writtenAt(this.#stop).size > 0;
    return isSilent ? 'The loop makes no note("element", n), so no lane is known' : undefined;
  }

  /** The tags that no note gives. */
  #tagsOf(visit: Visit): string[] {
    const { visits, notes, isComplete } = this.#recording;
    if (visit.end === this.#stop && this.#isOver && !isComplete) return ["stopped"];
    const cut = notes.find(
      ({ tag, stop }) => tag === CUT && visit === visits.findLast((each) => each.stop <= stop),
    );
    const tags = [...this.#maskTags(visit), ...(this.#decides(visit) ? ["decided"] : [])];
    if (!cut || cut.stop > this.#stop || this.#isBranch) return tags;
    const hasTrapped = visit.calls.some(({ outcome }) => outcome?.trap);
    return [
      ...tags,
      hasTrapped ? "faulted" : "failed",
      ...(cut.element > visit.element ? ["kept"] : []),
    ];
  }

  #maskTags(visit: Visit): string[] {
    const operands = this.#operands;
    if (visit.tag !== ELEMENT && visit.tag !== undefined) return [];
    if (!this.#isIdle(visit)) {
      const isZeroed = operands.sources
        .flatMap((source) => sourceParts(visit, operands, source))
        .some(({ remark, stop }) => remark === ZEROED && stop <= this.#stop);
      return isZeroed ? ["source zeroed"] : [];
    }
    const isWritten = operands.results.some((each) => resultPlaces(visit, operands, each)[0]);
    if (this.standIn(visit).length > 0) return [ZEROED];
    if (visit.tag === ELEMENT) return isWritten ? ["source zeroed"] : [];
    return !this.#isMasked(visit.element) ? [] : [isWritten ? ZEROED : MASKED];
  }

  /** The last element that a branch tests settles it, unless all of them had to agree. */
  #decides(visit: Visit): boolean {
    const { visits, isComplete, notes } = this.#recording;
    if (!this.#isBranch || !this.#isOver || !isComplete) return false;
    const tested = visits.filter((each) => !this.#isIdle(each) || this.standIn(each).length > 0);
    const isAgreed =
      tested.length > 1 &&
      !notes.some(({ tag }) => tag === CUT) &&
      this.#ask("is_unanimous", truth(this.#isTaken)) === 1n;
    return visit === tested.at(-1) && !isAgreed;
  }

  /** It neither ran the body nor read a source. */
  #isIdle(visit: Visit): boolean {
    const { sources } = this.#operands;
    const hasRead = sources.some((source) => originsOf(visit, this.#operands, source)[0]);
    return visit.calls.length === 0 && !hasRead;
  }

  #readBy(visit: Visit): number[] {
    const operands = this.#operands;
    return operands.sources
      .filter(({ isVector }) => isVector)
      .flatMap((source) =>
        originsOf(visit, operands, source)
          .filter(({ stop }) => stop <= this.#stop)
          .map((origin) => Math.floor(indexOf(source, origin) / operands.parts)),
      );
  }

  get #isTaken(): boolean {
    return this.#recording.pendingAt(this.#stop).registers.has(NIA.slot);
  }

  #isMasked(lane: number): boolean {
    return this.#ask("is_lane_masked", integer(lane)) === 1n;
  }

  #ask(name: string, ...values: Value[]): bigint | undefined {
    const called = this.#frame.context.spec.functions.get(name);
    const args = values.map((value) => ({ value }));
    const answer =
      called && ifPossible(() => invoke(routineOf(called), args, this.#frame, called.span));
    return answer && isNumeric(answer) ? answer.value : undefined;
  }
}

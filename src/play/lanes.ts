// The lanes of a prefixed instruction. The spec's notes say what became of each, and two functions
// with agreed names say the rest, as specs/svp64/lanes.yaml does for the bundled set:
//   is_lane_masked(lane)
//   lane_places(operand, is_result, lane, is_running)   a list of (file, register, first, last)
import { formatRegister } from "../asm/format-register.js";
import { bits, slice } from "../bits/bits.js";
import { invoke } from "../interp/call.js";
import { Frame } from "../interp/frame.js";
import { integer, truth } from "../interp/known/values.js";
import { asItems, asNumeric, asText, isNumeric } from "../interp/value.js";
import type { Numeric, Value } from "../interp/value.js";
import type { Machine } from "../machine/machine.js";
import { Overlay } from "../machine/overlay.js";
import { Trap } from "../machine/trap.js";
import { contextOf } from "../step/step.js";
import { ELEMENT } from "../run/trace.js";
import type { Decoded } from "../spec/codec.js";
import { routineOf } from "../spec/functions.js";
import { formatRange } from "../spec/pieces.js";
import { DiagnosticError, fail } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import { digitsOf } from "./present.js";
import { MASKED, type Recording } from "./recording.js";
import type { Lane, LanePart, LaneRow, ShownLanes } from "./view.js";

/** This note's number is the vector's new length. */
const CUT = "cut";
/** The tag of the element in which an instruction traps or fails. */
const STOPPED = "stopped";
const MOST_LANES = 128;

/** One lane at one stop. */
interface Standing extends Lane {
  /** The state from which it read, or would. */
  readonly reads: Machine;
  readonly writes: Machine;
  readonly isVisited: boolean;
}

/** A picture of an instruction that is illegal or faulty just has less in it. */
function ifPossible<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof Trap || thrown instanceof DiagnosticError) return undefined;
    throw thrown;
  }
}

function frameOn(machine: Machine, decoded: Decoded): Frame {
  const copy = machine.copy();
  return new Frame(contextOf(copy, new Overlay(copy), decoded), [], true);
}

function ask(frame: Frame, name: string, ...values: Value[]): Value | undefined {
  const called = frame.context.spec.functions.get(name);
  const args = values.map((value) => ({ value }));
  return called && ifPossible(() => invoke(routineOf(called), args, frame, called.span));
}

export function lanesAt(recording: Recording, stop: number): ShownLanes | undefined {
  const decoded = recording.found?.decoded;
  const prefix = decoded?.under?.prefix;
  if (!prefix) return undefined;
  return ifPossible(() => {
    const { span } = prefix;
    const frame = frameOn(recording.before, decoded);
    const length = asNumeric(frame.evaluate({ kind: "name", name: prefix.length, span }), span);
    const standings = Array.from(
      { length: Math.min(Number(length.value), MOST_LANES) },
      (_, lane) => standingOf(recording, stop, lane, frame),
    );
    const rowsOf = (list: "sources" | "results"): LaneRow[] =>
      asItems(frame.context.fields.get(list) ?? fail("internal", `no ${list}`), span).map(
        (operand) => rowOf(asNumeric(operand, span), list === "results", standings, decoded, span),
      );
    return {
      lanes: standings.map(({ tags, progress }) => ({ tags, progress })),
      rows: [...rowsOf("sources"), ...rowsOf("results")].filter(
        ({ cells }) => cells.flat().length > 0,
      ),
    };
  });
}

function standingOf(recording: Recording, stop: number, lane: number, frame: Frame): Standing {
  const made = recording.notes.filter((note) => note.stop <= stop);
  const tags = new Set(
    made
      .filter(({ tag, element }) =>
        tag === CUT ? element <= lane : element === lane && tag !== ELEMENT,
      )
      .map(({ tag }) => tag),
  );
  const visit = recording.visits.findLast((each) => each.element === lane && each.stop <= stop);
  const [now, isOver] = [recording.stateAt(stop), stop === recording.stops.length - 1];
  if (visit?.end === stop && isOver && !recording.isComplete) tags.add(STOPPED);
  if (visit)
    return {
      tags: [...tags],
      progress: stop < visit.end ? "running" : "done",
      reads: recording.stateWith(visit.pending),
      writes: stop < visit.end ? now : recording.stateAt(visit.end),
      isVisited: visit.tag !== MASKED,
    };
  // A page's own loop makes no notes, so nothing is known of the lanes that it left out.
  const isSilent = recording.visits.length === 0 && recording.isComplete;
  // A loop may pass over a masked-out element without a word.
  const isMasked = ask(frame, "is_lane_masked", integer(lane));
  const isPassed = !recording.visits.some(({ element }) => element === lane);
  if (isPassed && !isSilent && isMasked && isNumeric(isMasked) && isMasked.value !== 0n)
    tags.add(MASKED);
  const progress = !isOver ? "waiting" : isSilent ? "done" : "unreached";
  return { tags: [...tags], progress, reads: recording.before, writes: now, isVisited: false };
}

function rowOf(
  operand: Numeric,
  isResult: boolean,
  standings: readonly Standing[],
  decoded: Decoded,
  span: Span,
): LaneRow {
  const attribute = (name: string): Value =>
    operand.tag?.attributes?.get(name) ?? fail("internal", `an operand has no ${name}`);
  const name = asText(attribute("name"), span);
  const isVector = asNumeric(attribute("isvec"), span).value !== 0n;
  const cells = standings.map(({ reads, writes, isVisited }, lane) => {
    const given = [operand, truth(isResult), integer(lane), truth(isVisited)];
    const places = ask(frameOn(reads, decoded), "lane_places", ...given);
    return (places ? asItems(places, span) : []).map((place) =>
      partAt(asItems(place, span), lane, isResult ? writes : reads, reads, span),
    );
  });
  const kind = decoded.instruction.fields.get(name);
  const spec = standings[0]?.reads.spec;
  const register =
    spec && kind ? formatRegister(spec, kind, { number: operand.value, isVector }) : "";
  return { operand: name, register, isResult, isVector, cells };
}

function partAt(
  [file, ...numbers]: readonly Value[],
  lane: number,
  machine: Machine,
  earlier: Machine,
  span: Span,
): LanePart {
  const [number = 0, first = 0, last = 0] = numbers.map((each) =>
    Number(asNumeric(each, span).value),
  );
  const register = file && machine.spec.registers.get(asText(file, span));
  if (!register || first > last || first < 0 || last >= register.width)
    fail("invalid-spec", "lane_places must give bits of a register", span);
  const partIn = (state: Machine): ReturnType<typeof slice> => {
    const { value, marks } = state.read(register.slot + number);
    return slice(bits(register.width, value, marks), first, last);
  };
  const shown = { ...partIn(machine), before: partIn(earlier).value };
  const key = `${register.key ?? register.name}${number}`;
  const name = shown.width === register.width ? key : `${key}[${formatRange({ first, last })}]`;
  const value = { name, text: digitsOf(shown), bits: shown };
  return { lane, register: key, registerWidth: register.width, first, last, value };
}

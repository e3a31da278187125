// A position in a run, and the moves from it.
import { formatInstruction } from "../asm/disassemble.js";
import type { Value } from "../interp/value.js";
import { formatValue } from "../run/trace.js";
import type { Instruction } from "../spec/model.js";
import { hex } from "../text/numbers.js";
import { contains, positionOf, textOf, type Source, type Span } from "../text/source.js";
import type { History } from "./history.js";
import { lanesAt } from "./lanes.js";
import { placeFor, shownChanges, shownValue } from "./present.js";
import { Recording, type StatementStop, type Stop } from "./recording.js";
import type { Moment, Move, ShownStatement, ShownValue } from "./view.js";
import { shownWords } from "./words.js";

/** `Infinity` is the last of either, so a position at an end stays there through an edit. */
export interface Position {
  readonly instruction: number;
  readonly stop: number;
}

export const END: Position = { instruction: Infinity, stop: Infinity };
const START: Position = { instruction: 0, stop: 0 };

export class Stepper {
  position: Position;
  readonly #history: History;
  readonly #open: readonly Source[];
  #cached: { index: number; recording: Recording } | undefined;

  /** Every statement of the `open` files is a stop. */
  constructor(history: History, open: readonly Source[], position: Position) {
    this.#history = history;
    this.#open = open;
    this.position = position;
  }

  move(move: Move): void {
    if (this.#last < 0) return;
    this.position = this.#destination(move);
    const { index, stop, recording } = this.#here();
    if (stop === recording.stops.length - 1)
      this.position = index === this.#last ? END : { instruction: index, stop: Infinity };
  }

  moment(): Moment | undefined {
    if (this.#last < 0) return undefined;
    const { index, stop, recording } = this.#here();
    const { before, found, stops } = recording;
    const here = stops[stop];
    if (!found?.decoded || !here) return undefined;
    const { decoded, span, words } = found;
    const [body] = bodiesOf(decoded.instruction);
    return {
      index,
      phase: here.kind,
      isFirst: index === 0 && stop === 0,
      isLast: index === this.#last && here.kind === "after",
      instruction: {
        address: hex(before.pc),
        asm: formatInstruction(before.spec, decoded),
        title: decoded.instruction.title,
        place: span && placeFor(span),
        body: placeFor({ ...body, start: body.start + Math.max(0, textOf(body).search(/\S/)) }),
        words: shownWords(before.spec, decoded, words),
        lanes: lanesAt(recording, stop),
      },
      element: here.kind === "after" ? undefined : recording.visitAt(stop)?.element,
      statement: here.kind === "statement" ? shownStatement(here) : undefined,
      changes: shownChanges(
        this.#history.start,
        before,
        recording.stateAt(stop),
        recording.writtenAt(stop),
      ),
    };
  }

  get #last(): number {
    return this.#history.addresses.length - 1;
  }

  #here(): { index: number; stop: number; recording: Recording } {
    const index = Math.max(0, Math.min(this.position.instruction, this.#last));
    const recording = this.#recordingOf(index);
    return { index, recording, stop: Math.min(this.position.stop, recording.stops.length - 1) };
  }

  #recordingOf(index: number): Recording {
    if (this.#cached?.index !== index) {
      const { program, ending } = this.#history;
      const fails = ending.kind === "error" && index === this.#last;
      const recording = new Recording(this.#history.before(index), program, fails);
      this.#cached = { index, recording };
    }
    return this.#cached.recording;
  }

  #destination(move: Move): Position {
    const { index, stop, recording } = this.#here();
    switch (move.kind) {
      case "first":
        return START;
      case "last":
        return END;
      case "instruction":
        return move.index < 0 ? START : { instruction: move.index, stop: Infinity };
      case "line":
        return { instruction: this.#nextOnLine(move.line, index) ?? index, stop: Infinity };
      case "lane": {
        const visit = recording.visits.findLast(({ element }) => element === move.lane);
        return { instruction: index, stop: visit?.end ?? stop };
      }
      case "step":
        return this.#stepped(move, index, stop);
    }
  }

  /** The end of an instruction is a stop for every unit, so a step never looks past the next one. */
  #stepped(move: Extract<Move, { kind: "step" }>, index: number, stop: number): Position {
    const { stops, found, visits } = this.#recordingOf(index);
    const own = found?.decoded ? bodiesOf(found.decoded.instruction) : [];
    const isOwn = (span: Span): boolean =>
      this.#open.includes(span.source) || own.some((body) => contains(body, span));
    // A branch's loop tests each element without the body, and a step must not pass over them all.
    const isBodyIdle = visits.every(({ calls }) => calls.length === 0);
    const isStop = (each: Stop): boolean =>
      each.kind === "after" ||
      (each.kind === "element" &&
        (move.unit === "element" || (move.unit === "statement" && isBodyIdle))) ||
      (each.kind === "statement" && move.unit === "statement" && (move.isDeep || isOwn(each.span)));
    const next =
      move.by > 0
        ? stops.findIndex((each, at) => at > stop && isStop(each))
        : stops.findLastIndex((each, at) => at < stop && isStop(each));
    if (next >= 0) return { instruction: index, stop: next };
    if (move.by < 0) return index === 0 ? START : { instruction: index - 1, stop: Infinity };
    return index === this.#last ? END : this.#stepped(move, index + 1, 0);
  }

  /** The next time that a line of the program runs, or else the first. */
  #nextOnLine(line: number, after: number): number | undefined {
    const { program, addresses } = this.#history;
    const wanted = program.instructions
      .filter(({ span }) => positionOf(span).line === line)
      .map(({ address }) => address);
    const times = addresses.flatMap((address, index) => (wanted.includes(address) ? [index] : []));
    return times.find((index) => index > after) ?? times[0];
  }
}

/** A page's blocks come before the code that they replace. */
function bodiesOf({ body }: Instruction): [Span, ...Span[]] {
  const [first = body.code.span, ...rest] = body.takeovers.map(({ block }) => block.span);
  return [first, ...rest, body.code.span];
}

function shownStatement(stop: StatementStop): ShownStatement {
  const { span, writes, outcome, locals, replaced, xlen } = stop;
  const [text = ""] = textOf(span).split("\n");
  const isWritten = (name: string): boolean =>
    writes.some(({ target }) => /^\w*/.exec(target)?.[0] === name);
  const shownLocal = ([name, value]: readonly [string, Value]): ShownValue => {
    const own = replaced.get(name);
    if (!own) return shownValue(name, value, xlen, isWritten(name));
    const remark = `the loop runs this body with ${formatValue(value)}`;
    return { ...shownValue(name, own, xlen), remark };
  };
  return {
    place: placeFor({ ...span, end: span.start + text.length }),
    text,
    outcome,
    writes: writes.map(({ target, value }) => shownValue(target, value, xlen, true)),
    locals: [...locals].map(shownLocal),
  };
}

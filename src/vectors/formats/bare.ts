// One program for a bare machine. All that it knows of the processor comes from its template.
import { START } from "../../machine/machine.js";
import { DATA } from "../../search/states.js";
import type { Board, Spec } from "../../spec/model.js";
import { fail } from "../../text/diagnostic.js";
import { hex } from "../../text/numbers.js";
import type { Source } from "../../text/source.js";
import type { Unchecked } from "../generate/record.js";
import { BYTES, RecordWriter } from "./bare-record.js";
import { readBareTemplate, type BareTemplate } from "./bare-template.js";
import { describeOrigin, withoutProfile, type Format, type Origin } from "./format.js";
import { filled, Statements } from "./program-text.js";

export interface Machinery {
  readonly board: Board;
  /** The bundled board that it is or extends. */
  readonly name: string | undefined;
}

/** The bytes that there are for vectors. */
function roomOn(
  { memory, load, start = load, console }: Board,
  { window, last_start }: BareTemplate,
): number {
  const size = memory.find(({ at }) => at === 0n)?.size ?? 0n;
  if (load !== 0n || start > last_start || size < DATA.end)
    fail(
      "usage",
      `a program of vectors is loaded at 0, starts by ${hex(BigInt(last_start))}, and needs memory from 0 to ${hex(DATA.end)}`,
      undefined,
      "its interrupt handlers and its data have fixed places",
    );
  if (!console) fail("usage", "this board has no console, on which to print the results");
  // The program has 32 bits for an address, and one record may be lost before the data area.
  return (
    Number(size < 1n << 31n ? size : 1n << 31n) -
    Number(DATA.end - DATA.start) -
    window.end -
    MOST_LOST
  );
}

const MOST_LOST = 0x4000;

export function bareFormat(
  profiled: Spec,
  origin: Origin,
  unchecked: Unchecked,
  source: Source,
  { board, name = "" }: Machinery,
): Format {
  const spec = withoutProfile(profiled);
  const template = readBareTemplate(spec, source);
  const [writer, room, statements] = [
    new RecordWriter(spec, template, unchecked),
    roomOn(board, template),
    new Statements(spec),
  ];
  const {
    setup = "",
    console,
    ready = "",
    halt = "",
    exit = "",
  } = { ...template.boards.default, ...template.boards[name] };
  const resting = template.groups.flatMap(({ cells }) => cells).find(({ rests }) => rests);
  const begin = filled(template.begin, {
    origin: describeOrigin(origin),
    start: hex(board.start ?? 0n),
    setup: statements.of([setup]).text,
    console: hex(board.console?.at ?? 0n),
    ready: statements.of([console === board.console?.at ? ready : ""]).text,
    exit: hex(board.exit?.at ?? 0n),
    halt: statements.of([board.exit ? exit : halt]).text,
    pc: hex(START),
    data_start: hex(DATA.start),
    data_end: hex(DATA.end),
    window_end: hex(BigInt(template.window.end)),
    slots: template.slots.first,
    rows: template.rows,
    r0: resting?.address ?? 0,
  });
  return {
    begin: () => [begin],
    write: (made) => writer.write(made),
    end(uses) {
      const { text, bytes } = writer.end(uses);
      const needed = (uses.get(BYTES) ?? 0) + bytes;
      if (needed > room)
        fail(
          "no-vectors",
          `these vectors need ${Math.ceil(needed / 1024)} KiB, and the board has room for ${Math.floor(room / 1024)}`,
          undefined,
          `write them in parts: --shard 1/N to N/N, with N ${Math.ceil((1.5 * needed) / room)} times what it is now`,
        );
      return [text];
    },
  };
}

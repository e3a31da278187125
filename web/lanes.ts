// A vector instruction: a column for each element, and then the registers that they pack into.
import type { Lane, LanePart, LaneRow, ShownLanes, ShownValue } from "../src/play/view.js";
import { count } from "../src/text/numbers.js";
import { classes, make, type Child } from "./dom.js";
import { drawSchedule } from "./schedule.js";

export interface LaneActions {
  readonly pick: (value: ShownValue) => void;
  readonly goTo: (lane: number) => void;
}

/** Where a lane has several tags, it takes the colour of the first of these. */
const MEANINGS = new Map([
  ["stopped", "The instruction trapped or failed here"],
  ["faulted", "Its access would have trapped, so the vector ends before it"],
  ["failed", "Its result failed the test"],
  ["kept", "Its result is kept all the same, as the last of the vector"],
  ["decided", "Its test settled whether to branch"],
  ["cut", "It lies past the end of the vector, which was cut short"],
  ["saturated", "Its result was clamped"],
  ["zeroed", "It is masked out, and a constant takes its place"],
  ["source zeroed", "Its source is masked out, and zero takes its place"],
  ["masked", "It is masked out, and its result is left alone"],
]);
const PROGRESS = { done: "", running: "running", waiting: "", unreached: "not run" };

/** A part that is just some bits of a register. */
type Packed = LanePart & Required<LanePart>["place"] & { readonly lane: number };

function classOf(lane: Lane | undefined): string {
  const tag = [...MEANINGS.keys()].find((each) => lane?.tags.includes(each));
  return classes("lane", lane?.progress, tag?.replace("source ", ""));
}

function fateOf({ tags, progress, partners, from, into }: Lane): string[] {
  const facts = [
    tags.join(", ").replace(/\bcut\b/, "cut off"),
    partners ? `with ${partners.join(", ")}` : "",
    from ? `from ${from.join(", ")}` : "",
    into === undefined ? "" : `went into ${into}`,
  ].filter(Boolean);
  return facts.length > 0 ? facts : [PROGRESS[progress]];
}

function digitsOf({ value: { text, bits } }: LanePart): string {
  if (bits?.isExact) return text.replace("0x", "");
  if (!text.startsWith("0x")) return bits?.width === 1 ? text.slice(2) : text;
  return bits && bits.width > 32 ? text.replace(/^0x0*(?=.)/, "") : text.slice(2);
}

/** `isNamed` says which register it is, where the column does not. */
function drawPart(part: LanePart, isNamed: boolean, { pick }: LaneActions): HTMLElement {
  const { value, place, remark, isUnwritten } = part;
  const caption = remark ?? (isNamed && !isUnwritten ? place?.register : undefined);
  return make(
    "button",
    {
      class: classes("part", Boolean(value.bits?.marks) && "undefined", isUnwritten && "unwritten"),
      title: `${value.name} = ${value.text}${isUnwritten ? ", not written" : ""}`,
      onClick: () => pick(value),
    },
    digitsOf(part),
    caption && make("small", {}, caption),
  );
}

/** As the CR fields of a recording instruction are: no operand says where they begin. */
function isUnnamedVector({ register, cells }: LaneRow): boolean {
  return register === "" && new Set(cells.flat().map(({ place }) => place?.register)).size > 1;
}

function drawName({ name, register }: LaneRow): Child {
  return [make("b", {}, name), " ", make("code", {}, register)];
}

/** A row of lanes that were not run has one label. */
function drawFates(lanes: readonly Lane[]): HTMLElement[] {
  const cells: HTMLTableCellElement[] = [];
  for (const lane of lanes) {
    const title = lane.tags.map((tag) => MEANINGS.get(tag) ?? tag).join(". ");
    const facts = fateOf(lane).map((fact) => make("div", {}, fact));
    const [cell, last] = [make("td", { class: classOf(lane), title }, facts), cells.at(-1)];
    if (last && [last, cell].every((each) => each.textContent === PROGRESS.unreached))
      last.colSpan++;
    else cells.push(cell);
  }
  return cells;
}

function drawTable({ unit, lanes, rows, schedule }: ShownLanes, actions: LaneActions): HTMLElement {
  const heads = lanes.map((lane, at) =>
    make(
      "th",
      { class: classOf(lane) },
      make(
        "button",
        { title: `Go to ${unit} ${at}`, key: `lane ${at}`, onClick: () => actions.goTo(at) },
        String(at),
      ),
    ),
  );
  const isNamed = (row: LaneRow): boolean => schedule.length > 0 || isUnnamedVector(row);
  const body = rows.map((row) =>
    make(
      "tr",
      { class: row.role },
      make("th", {}, drawName(row)),
      row.cells.map((parts, at) =>
        make(
          "td",
          { class: classOf(lanes[at]) },
          parts.map((part) => drawPart(part, isNamed(row), actions)),
        ),
      ),
    ),
  );
  return make(
    "table",
    {},
    make("tr", { class: "numbers" }, make("th", {}, unit), heads),
    body,
    make("tr", { class: "fates" }, make("th"), drawFates(lanes)),
  );
}

/** Bit 0 is on the left, so the first element is on the right. */
function drawRegister(parts: readonly Packed[], lanes: readonly Lane[]): HTMLElement {
  const { register = "", registerWidth = 1 } = parts[0] ?? {};
  const percent = (bits: number): string => `${(100 * bits) / registerWidth}%`;
  const pieces = parts.map((part) => {
    const width = part.last - part.first + 1;
    return make(
      "span",
      {
        class: classOf(lanes[part.lane]),
        title: `element ${part.lane}: ${part.value.name} = ${part.value.text}`,
        style: { left: percent(part.first), width: percent(width) },
      },
      width * 16 >= registerWidth && make("small", {}, String(part.lane)),
      make("code", {}, width * 8 >= registerWidth || width === 1 ? digitsOf(part) : ""),
    );
  });
  return make(
    "div",
    { class: "register" },
    make("code", {}, register),
    make("div", { class: "slots" }, pieces),
  );
}

function drawPacking(row: LaneRow, lanes: readonly Lane[]): Child {
  // Of two lanes that name the same bits, the later has the last word.
  const placed = row.cells.flatMap((cell, lane) =>
    cell.flatMap((part): Packed[] => (part.place ? [{ ...part, ...part.place, lane }] : [])),
  );
  const parts = [...new Map(placed.map((part) => [part.value.name, part])).values()];
  const isPacked = parts.some(
    ({ first, last, registerWidth }) => last - first + 1 < registerWidth && registerWidth >= 32,
  );
  if (!isPacked || parts.length < 2) return undefined;
  const registers = [...new Set(parts.map(({ register }) => register))];
  return make(
    "div",
    { class: classes("packed", row.role) },
    make("b", {}, row.name),
    make(
      "div",
      {},
      registers.map((name) =>
        drawRegister(
          parts.filter(({ register }) => register === name),
          lanes,
        ),
      ),
    ),
  );
}

export function drawLanes(shown: ShownLanes, actions: LaneActions): Child {
  const { unit, lanes, rows, schedule, verdict } = shown;
  const heading = (aside: string): HTMLElement =>
    make(
      "h2",
      {},
      "Lanes",
      make("span", { class: "aside" }, aside),
      verdict && make("span", { class: "outcome" }, verdict),
    );
  if (lanes.length === 0)
    return heading("The vector length is 0, so no element runs. The state can set it.");
  // A register is drawn by its elements, and steps are not those.
  const packings = (unit === "step" ? [] : rows)
    .map((row) => drawPacking(row, lanes))
    .filter(Boolean);
  return [
    heading(`${count(lanes.length, unit)}, in hexadecimal`),
    make("div", { class: "scrolls" }, drawTable(shown, actions)),
    schedule.length > 0 && drawSchedule(shown),
    packings.length > 0 && [make("h3", {}, "In the registers, with bit 0 on the left"), packings],
  ];
}

// The panels that show one moment of a run.
import type {
  Ending,
  Moment,
  Move,
  Place,
  ShownInstruction,
  ShownStatement,
  ShownValue,
} from "../src/play/view.js";
import { classes, make, panel, show, type Child } from "./dom.js";
import { drawLanes } from "./lanes.js";
import { drawRuler } from "./ruler.js";
import { drawWord } from "./words.js";

export interface InspectorActions {
  readonly move: (move: Move) => void;
  readonly goTo: (place: Place) => void;
}

export function drawPlace(place: Place, goTo: (place: Place) => void): HTMLElement {
  return make(
    "button",
    { class: "place", title: place.file, onClick: () => goTo(place) },
    `${place.file.split("/").slice(-3).join("/")}:${place.line}`,
  );
}

/** Keeps the table where it was, unless the current element would then be out of sight. */
function scrollLanes(left: number, element: number | undefined): void {
  const table = panel("lanes").querySelector(".scrolls");
  if (!table) return;
  table.scrollLeft = left;
  const [names, ...heads] = table.querySelectorAll<HTMLElement>(".numbers th");
  const head = heads[element ?? -1];
  if (!names || !head) return;
  const least = head.offsetLeft + head.offsetWidth - table.clientWidth;
  table.scrollLeft = Math.min(Math.max(left, least), head.offsetLeft - names.offsetWidth);
}

/** The lane that ran, if no other did. */
function onlyLaneOf(instruction: ShownInstruction | undefined): number | undefined {
  const lanes = instruction?.lanes?.lanes ?? [];
  const done = lanes.flatMap(({ progress }, at) => (progress === "done" ? [at] : []));
  return done.length === 1 ? done[0] : undefined;
}

export class Inspector {
  readonly #actions: InspectorActions;
  #ending: Ending | undefined;
  #moment: Moment | undefined;
  /** The name of the value that the user put on the ruler. */
  #picked: string | undefined;

  constructor(actions: InspectorActions) {
    this.#actions = actions;
  }

  /** `isMove` lets the ruler go back to following what was last written. */
  draw(moment: Moment | undefined, ending = this.#ending, isMove = false): void {
    [this.#moment, this.#ending] = [moment, ending];
    if (isMove) this.#picked = undefined;
    const { statement, instruction } = moment ?? {};
    const goTo = (lane: number): void => this.#actions.move({ kind: "lane", lane });
    const pick = (value: ShownValue): void => this.#pick(value);
    const scrolled = panel("lanes").querySelector(".scrolls")?.scrollLeft ?? 0;
    show(panel("result"), this.#drawResult());
    show(panel("statement"), statement && this.#drawStatement(statement));
    show(panel("instruction"), instruction && this.#drawInstruction(instruction));
    show(panel("lanes"), instruction?.lanes && drawLanes(instruction.lanes, { pick, goTo }));
    scrollLanes(scrolled, moment?.element ?? onlyLaneOf(instruction));
    for (const list of panel("panels").querySelectorAll(".values")) {
      const fresh = list.querySelector<HTMLElement>(".fresh");
      if (fresh) list.scrollTop = fresh.offsetTop - list.clientHeight / 2;
    }
    this.#drawRuler(this.#measured());
  }

  #pick(value: ShownValue | undefined): void {
    this.#picked = value?.name;
    this.#drawRuler(value ?? this.#measured());
  }

  /** On a narrow screen, a value that was asked for stays in sight until it is closed. */
  #drawRuler(value: ShownValue | undefined): void {
    const close = make(
      "button",
      { class: "close", label: "Close the ruler", onClick: () => this.#pick(undefined) },
      "✕",
    );
    show(panel("ruler"), value && drawRuler(value, close));
    panel("ruler").classList.toggle("picked", this.#picked !== undefined);
  }

  #measured(): ShownValue | undefined {
    const { statement, changes = [], instruction } = this.#moment ?? {};
    const parts = instruction?.lanes?.rows.toReversed().flatMap(({ cells }) => cells.flat()) ?? [];
    const values = [...(statement?.writes ?? []), ...(statement?.locals ?? []), ...changes].filter(
      ({ bits }) => bits,
    );
    return (
      [...values, ...parts.map(({ value }) => value)].find(({ name }) => name === this.#picked) ??
      values.find(({ isFresh }) => isFresh) ??
      values[0]
    );
  }

  #drawValues(values: readonly ShownValue[]): HTMLElement {
    const items = values.map((value) => {
      const { name, text, bits, isFresh, remark } = value;
      const names = classes("value", isFresh && "fresh", Boolean(bits?.marks) && "undefined");
      const content = [
        make("b", {}, name),
        " ",
        make("code", {}, text),
        remark && make("span", { class: "aside" }, ` (${remark})`),
      ];
      const title = bits?.marks
        ? "Some bits are undefined. Show them on the ruler"
        : "Show on the ruler";
      return bits
        ? make(
            "button",
            { class: names, title, key: name, onClick: () => this.#pick(value) },
            content,
          )
        : make("div", { class: names }, content);
    });
    return make("div", { class: "values" }, items);
  }

  #drawResult(): Child {
    const [moment, ending] = [this.#moment, this.#ending];
    if (!ending) return undefined;
    const isSoFar = moment && !moment.isLast;
    return [
      make(
        "h2",
        {},
        isSoFar ? "Changed so far" : "Result",
        !(isSoFar && ending.kind === "ended") &&
          make("span", { class: `aside ending ${ending.kind}` }, ending.text),
      ),
      moment &&
        (moment.changes.length > 0
          ? this.#drawValues(moment.changes)
          : make("p", { class: "aside" }, "Nothing has changed.")),
      !isSoFar && ending.output !== "" && make("pre", { label: "Output" }, ending.output),
    ];
  }

  #drawStatement({ place, text, outcome, writes, locals }: ShownStatement): Child {
    const others = writes.filter((write) => !locals.some(({ name }) => name === write.name));
    return [
      make("h2", {}, "Just ran", drawPlace(place, this.#actions.goTo)),
      make(
        "pre",
        {},
        text,
        outcome !== undefined && make("span", { class: "outcome" }, String(outcome)),
      ),
      this.#drawValues([...locals, ...others]),
    ];
  }

  #drawInstruction({ title, body, words, address }: ShownInstruction): Child {
    return [
      make(
        "h2",
        {},
        "Encoding",
        make("span", { class: "aside" }, `${title ? `${title}, ` : ""}at ${address}`),
        drawPlace(body, this.#actions.goTo),
      ),
      words.length > 0
        ? words.map(drawWord)
        : make("p", { class: "aside" }, "None yet: it runs from assembly only."),
    ];
  }
}

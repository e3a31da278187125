// The buttons that step through a run, and the line that says where it stands.
import type { Moment, Move, Unit } from "../src/play/view.js";
import { fill, make, panel } from "./dom.js";

/** With Shift, each key steps back. */
const KEYS = new Map<Unit, string>([
  ["instruction", "F8"],
  ["element", "F9"],
  ["statement", "F10"],
]);

function describe({ index, phase, element }: Moment, total: number): string {
  const instruction = `instruction ${index + 1} of ${total}`;
  if (phase === "before") return `Before ${instruction}`;
  if (phase === "after") return `After ${instruction}`;
  if (element === undefined) return `In ${instruction}`;
  return `${phase === "element" ? "After" : "In"} element ${element}, ${instruction}`;
}

export class Controls {
  readonly #backward: HTMLButtonElement[] = [];
  readonly #forward: HTMLButtonElement[] = [];
  readonly #slider = make("input", { label: "Instructions done" });
  readonly #deep = make("input");
  readonly #where = make("p", { class: "where" });

  constructor(move: (move: Move) => void) {
    const step = (unit: Unit, by: 1 | -1): void =>
      move({ kind: "step", unit, by, isDeep: this.#deep.checked });
    const groups = [...KEYS].map(([unit, key]) =>
      make(
        "div",
        { class: "group" },
        this.#button(-1, "◀", `Previous ${unit}`, () => step(unit, -1), `Shift+${key}`),
        make("span", {}, unit),
        this.#button(1, "▶", `Next ${unit}`, () => step(unit, 1), key),
      ),
    );
    this.#slider.type = "range";
    this.#slider.oninput = () =>
      move({ kind: "instruction", index: this.#slider.valueAsNumber - 1 });
    this.#deep.type = "checkbox";
    this.#where.role = "status";
    const deepHelp = "Also stop in the functions, effects and element loop of the specs beneath";
    fill(
      panel("controls"),
      make(
        "div",
        { class: "row" },
        groups,
        make("label", { title: deepHelp }, this.#deep, "into the specs"),
      ),
      make(
        "div",
        { class: "row" },
        this.#button(-1, "Start", "Go to the start", () => move({ kind: "first" })),
        this.#slider,
        this.#button(1, "End", "Go to the end", () => move({ kind: "last" })),
      ),
      this.#where,
    );
    addEventListener("keydown", (event) => {
      const [unit] = [...KEYS].find(([, key]) => key === event.key) ?? [];
      if (!unit || event.ctrlKey || event.altKey || event.metaKey) return;
      event.preventDefault();
      step(unit, event.shiftKey ? -1 : 1);
    });
    this.draw(undefined, 0);
  }

  draw(moment: Moment | undefined, total: number): void {
    // A button that was disabled outright would lose the keyboard's focus.
    for (const button of this.#backward) button.ariaDisabled = String(moment?.isFirst ?? true);
    for (const button of this.#forward) button.ariaDisabled = String(moment?.isLast ?? true);
    this.#slider.disabled = !moment;
    this.#slider.max = String(total);
    this.#slider.value = String(moment ? moment.index + (moment.phase === "after" ? 1 : 0) : 0);
    fill(
      this.#where,
      moment && [
        make("span", {}, describe(moment, total)),
        " ",
        make("code", {}, moment.instruction.asm),
      ],
    );
  }

  #button(
    by: 1 | -1,
    text: string,
    label: string,
    onClick: () => void,
    key?: string,
  ): HTMLButtonElement {
    const button = make(
      "button",
      { label, title: key ? `${label} (${key})` : label, onClick },
      text,
    );
    (by > 0 ? this.#forward : this.#backward).push(button);
    return button;
  }
}

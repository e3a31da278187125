// A loop's schedule: a row for each step, with a line through the elements that it joins.
import type { ElementUse, ScheduleStep, ShownLanes } from "../src/play/view.js";
import { classes, make, type Child } from "./dom.js";

function drawUse({ operand, element, role }: ElementUse): HTMLElement {
  const isWritten = role === "result";
  const title = `${isWritten ? "Writes" : "Reads"} element ${element} of ${operand}`;
  return make("span", { class: classes("use", isWritten && "written"), title }, operand);
}

function drawStep({ uses, progress }: ScheduleStep, step: number, columns: number[]): HTMLElement {
  const elements = uses.map(({ element }) => element);
  const [first, last] = [Math.min(...elements), Math.max(...elements)];
  const cells = columns.map((column) => {
    const isJoined = first < last && first <= column && column <= last;
    return make(
      "td",
      {
        class: classes(
          isJoined && "joined",
          column === first && "first",
          column === last && "last",
        ),
      },
      uses.filter(({ element }) => element === column).map(drawUse),
    );
  });
  return make("tr", { class: progress }, make("th", {}, `step ${step}`), cells);
}

export function drawSchedule({ schedule: steps, unit }: ShownLanes): Child {
  const used = new Set(steps.flatMap(({ uses }) => uses.map(({ element }) => element)));
  const columns = [...used].toSorted((one, other) => one - other);
  const heads = ["element", ...columns].map((column) => make("th", {}, String(column)));
  const table = make(
    "table",
    {},
    make("tr", { class: "numbers" }, heads),
    steps.map((step, at) => drawStep(step, unit === "step" ? step.lane : at, columns)),
  );
  return [
    make("h3", {}, "The schedule: what each step reads, and in bold what it writes"),
    make("div", { class: "scrolls schedule" }, table),
  ];
}

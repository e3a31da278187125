import type { Compared, ShownCounterexample, ShownResult } from "../src/play/compare.js";
import type { Scenario } from "../src/play/work.js";
import { make } from "./dom.js";

const SIDE_NAMES = { old: "original", new: "edited" };
const MOST_DIFFERENCES = 8;

type Load = (scenario: Scenario) => void;

function drawCounterexample(
  { given, differences, partings, scenario }: ShownCounterexample,
  load: Load,
): HTMLElement {
  const rows = differences
    .slice(0, MOST_DIFFERENCES)
    .map(({ key, old, new: recent }) =>
      make("tr", {}, make("th", {}, key), make("td", {}, old), make("td", {}, recent)),
    );
  const rest = differences.length - MOST_DIFFERENCES;
  return make(
    "div",
    { class: "counterexample" },
    make(
      "p",
      {},
      make("code", {}, given),
      scenario && make("button", { onClick: () => load(scenario) }, "Load counterexample"),
    ),
    make(
      "table",
      {},
      make(
        "tr",
        { class: "aside" },
        make("td"),
        make("td", {}, SIDE_NAMES.old),
        make("td", {}, SIDE_NAMES.new),
      ),
      rows,
    ),
    rest > 0 && make("p", { class: "aside" }, `and ${rest} more`),
    partings.map(({ side, text }) =>
      make(
        "p",
        { class: "parting" },
        make("span", { class: "aside" }, SIDE_NAMES[side]),
        make("code", {}, text),
      ),
    ),
  );
}

function drawResult(
  { name, verdict, label, counterexamples, details }: ShownResult,
  load: Load,
): HTMLElement {
  return make(
    "li",
    { class: verdict },
    make("p", {}, make("b", {}, name), make("span", { class: "verdict" }, label)),
    counterexamples.map((each) => drawCounterexample(each, load)),
    details.length > 0 && make("pre", { class: "aside" }, details.join("\n")),
  );
}

export function drawCompared({ results, hasSolver }: Compared, load: Load): HTMLElement {
  return make(
    "div",
    {},
    make(
      "ul",
      {},
      results.map((result) => drawResult(result, load)),
    ),
    !hasSolver &&
      results.some(({ verdict }) => verdict === "unproven") &&
      make(
        "p",
        { class: "aside" },
        "The browser has no solver. A running msb0 play has one, and may settle what is unproven.",
      ),
  );
}

import type { Analysis, Place } from "../src/play/view.js";
import { count } from "../src/text/numbers.js";
import { make, type Child } from "./dom.js";
import { drawPlace } from "./inspector.js";

const MOST_LISTED = 100;
const SEVERITIES = ["error", "warning", "note"] as const;
/** It is listed first, since a block that has lost its link is the cause of other errors. */
const LOST_LINK = "link-not-found";

/** A count of the problems and of the examples that pass, and then the problems, the worst first. */
export function drawProblems(
  { problems, examples }: Analysis,
  goTo: (place: Place) => void,
): Child {
  const groups = SEVERITIES.map((severity) => ({
    severity,
    some: problems.filter((problem) => problem.severity === severity),
  })).filter(({ some }) => some.length > 0);
  const counts = groups.map(({ severity, some }) =>
    make("span", { class: severity }, count(some.length, severity)),
  );
  const { total, passed } = examples;
  const items = groups
    .flatMap(({ some }) => some)
    .toSorted((one, other) => Number(other.code === LOST_LINK) - Number(one.code === LOST_LINK))
    .slice(0, MOST_LISTED)
    .map(({ severity, message, hints, place }) =>
      make(
        "li",
        { class: severity },
        place && drawPlace(place, goTo),
        " ",
        message,
        hints.map((hint) => make("span", { class: "aside" }, ` · ${hint}`)),
      ),
    );
  return [
    make(
      "p",
      {},
      counts.length > 0 ? counts : make("span", { class: "good" }, "No problems"),
      total > 0 &&
        make(
          "span",
          { class: passed === total ? "good" : "warning" },
          `${passed} of ${count(total, "example")} pass`,
        ),
    ),
    items.length > 0 && make("ul", {}, items),
  ];
}

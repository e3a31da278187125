import { printable } from "../../text/printable.js";
import type { Pair } from "../../text/pair.js";
import type { Result } from "../result.js";
import type { Loading } from "./replay.js";
import { detailer, shownOf, summaryOf, verdictOf } from "./text.js";

/** GitHub refuses a comment of more than 65,536 characters. */
const MOST_CHARACTERS = 60_000;
const MOST_ROWS = 200;

/** A run of backticks that the text does not hold, so that nothing in it can end the code. */
function fenceFor(text: string, least: number): string {
  const runs = text.match(/`+/g) ?? [];
  return "`".repeat(Math.max(least, ...runs.map(({ length }) => length + 1)));
}

function code(text: string): string {
  const [fence, pad] = [fenceFor(text, 1), text.includes("`") ? " " : ""];
  return `${fence}${pad}${printable(text)}${pad}${fence}`;
}

/** Results as a comment on a pull request. Text from the pages appears only as code. */
export function formatMarkdown(results: readonly Result[], loadings?: Pair<Loading>): string {
  const [shown, detailsOf] = [shownOf(results), detailer(loadings)];
  const rows = shown
    .slice(0, MOST_ROWS)
    .map(
      (result) =>
        `| ${code(result.name.slice(0, 200)).replaceAll("|", "\\|")} | ${verdictOf(result)} |\n`,
    );
  let text = `### msb0 diff: ${summaryOf(results)}\n`;
  if (rows.length > 0) text += `\n| Name | Verdict |\n| --- | --- |\n${rows.join("")}`;
  let isCut = shown.length > MOST_ROWS;
  for (const result of shown.filter(({ verdict }) => verdict !== "equivalent")) {
    const details = detailsOf(result).join("\n");
    const fence = fenceFor(details, 3);
    const section = `\n#### ${code(result.name)}: ${verdictOf(result)}\n\n${fence}text\n${details}\n${fence}\n`;
    if (text.length + section.length > MOST_CHARACTERS) isCut = true;
    else if (details !== "") text += section;
  }
  return isCut
    ? `${text}\nThe rest does not fit in a comment. \`msb0 diff\` prints it all.\n`
    : text;
}

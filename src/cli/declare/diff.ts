import { choice, repeated, wholeNumber } from "../options.js";
import type { Declare } from "./declare.js";

export function declareDiff(command: Declare): void {
  command(
    "diff <sides...>",
    "compare what two revisions do: each is a path, PAGE:LINE, REV:PATH, bundled or bundled@REVISION",
    async () => (await import("../commands/diff.js")).diffCommand,
  )
    .usage("[options] OLD NEW")
    .option("--only <name>", "compare only this mnemonic or function (repeatable)", repeated)
    .option("--assume <expression>", "compare only where this pseudocode holds")
    .option("--strict", "fail on unproven and not-compared too")
    .option("--thorough", "prove a change to the loop for every instruction, as --strict does")
    .addOption(choice("--format <format>", "the form of the report", ["text", "markdown"]))
    .option("--seed <n>", "draw other samples", wholeNumber)
    .option(
      "--timeout <seconds>",
      "also limit the solver's time for each definition; 0 does without it",
      wholeNumber,
    );
}

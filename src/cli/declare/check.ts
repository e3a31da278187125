import { choice } from "../options.js";
import type { Declare } from "./declare.js";

export function declareCheck(command: Declare): void {
  command(
    "check [paths...]",
    "find mistakes in pages and YAML specs without running them",
    async () => (await import("../commands/check.js")).checkCommand,
  )
    .addOption(choice("--format <format>", "the form of the report", ["text", "github", "sarif"]))
    .option("--strict", "exit 1 on warnings too")
    .option("--baseline <file>", "report only the findings that this file does not list")
    .option("--update-baseline", "write the present findings to the baseline")
    .option("--verbose", "list each block and table, with what was made of it")
    .option("--watch", "check again, and rerun the examples, whenever a file changes");
}

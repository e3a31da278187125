import { Option } from "commander";
import type { Declare } from "./declare.js";

export function declareEditing(command: Declare): void {
  command(
    "fmt <paths...>",
    "format the pseudocode in pages, YAML specs and pseudocode files",
    async () => (await import("../commands/fmt.js")).fmtCommand,
  )
    .addOption(new Option("--check", "list the files that would change").conflicts("write"))
    .option("--write", "change the files in place, and list them")
    .option("--stdin-filepath <name>", "read standard input as a file of this name");
}

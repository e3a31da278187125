import { Option } from "commander";
import type { Terminal } from "../terminal.js";
import type { Declare, Handler } from "./declare.js";

export function declareEditing(command: Declare): void {
  command(
    "fmt <paths...>",
    "format the pseudocode in pages, YAML specs and pseudocode files",
    async () => (await import("../commands/fmt.js")).fmtCommand,
  )
    .addOption(new Option("--check", "list the files that would change").conflicts("write"))
    .option("--write", "change the files in place, and list them")
    .option("--stdin-filepath <name>", "read standard input as a file of this name");

  command("doc", "write the loaded specs as an HTML reference", async () =>
    withoutArgument((await import("../commands/doc.js")).docCommand),
  ).option("-o, --output <path>", "write to this .html file, or to index.html in this folder");

  command("lsp", "serve an editor over standard input and output", async () =>
    withoutArgument((await import("../commands/lsp.js")).lspCommand),
  ).option("--stdio", "accepted because editors pass it");
}

/** Commander passes a command that has no argument its options first. */
function withoutArgument<Options>(
  run: (options: Options, terminal: Terminal) => number | Promise<number>,
): Handler<Options, unknown> {
  return (options, _command, terminal) => run(options, terminal);
}

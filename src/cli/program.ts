import type { Command } from "commander";
import { declareAssembly } from "./declare/assembly.js";
import { declareCheck } from "./declare/check.js";
import { declareDiff } from "./declare/diff.js";
import { declareVectors } from "./declare/vectors.js";
import { declareEditing } from "./declare/editing.js";
import { declarePages } from "./declare/pages.js";
import type { Declare, Handler } from "./declare/declare.js";
import { declareRunning } from "./declare/run.js";
import { withCommonOptions } from "./options.js";
import type { Terminal } from "./terminal.js";

const GROUPS = [
  declareRunning,
  declareCheck,
  declareDiff,
  declareVectors,
  declareAssembly,
  declareEditing,
  declarePages,
];

/** Declares every command. `finish` gets the exit status of the one that runs. */
export function declareCommands(
  program: Command,
  terminal: Terminal,
  finish: (status: number) => void,
): void {
  const command: Declare = <Argument, Options>(
    usage: string,
    description: string,
    load: () => Promise<Handler<Argument, Options>>,
  ) =>
    withCommonOptions(program.command(usage).description(description)).action(
      async (argument: Argument, options: Options) =>
        finish(await (await load())(argument, options, terminal)),
    );
  for (const declare of GROUPS) declare(command);
}

import type { Command } from "commander";
import {
  choice,
  repeated,
  wholeNumber,
  withBoardOption,
  withStartOptions,
  withStateOptions,
} from "../options.js";
import { withIncludeOption } from "./assembly.js";
import type { Declare } from "./declare.js";

export function withEngineOption(command: Command): Command {
  const description = "interpret everything, or compile everything (default: compile what is hot)";
  return command.addOption(choice("--engine <engine>", description, ["reference", "compiled"]));
}

export function withLockStepOptions(command: Command): Command {
  const description = "state that a log leaves out, such as xer, f or mem (repeatable)";
  return withStartOptions(withBoardOption(command)).option(
    "--ignore <keys>",
    description,
    repeated,
  );
}

export function declareRunning(command: Declare): void {
  withStateOptions(
    withEngineOption(
      withIncludeOption(
        withBoardOption(
          command(
            "run [file]",
            "run assembly, a static ELF file, or on a board a raw image",
            async () => (await import("../commands/run.js")).runCommand,
          ),
        ),
      ),
    ),
  )
    .option("-e, --execute <asm>", "run this assembly, with ; between instructions")
    .option("--trace", "print each instruction and what it wrote")
    .option("--trace-statements", "print each statement of pseudocode too")
    .option("--max-steps <n>", "stop after this many instructions", wholeNumber)
    .option(
      "--max-elements <n>",
      "stop, as an interrupt would, after this many elements",
      wholeNumber,
    );

  withLockStepOptions(
    withIncludeOption(
      command(
        "cosim [program]",
        "serve the model to a testbench, as JSON on standard input and output",
        async () => (await import("../commands/cosim.js")).cosimCommand,
      ),
    ),
  )
    .option("-e, --execute <asm>", "load this assembly, with ; between instructions")
    .option("--external-time", "let the core say what the time is, and when it is interrupted");

  withStateOptions(
    command(
      "eval [block]",
      "run a piece of pseudocode: PAGE:LINE, or a file",
      async () => (await import("../commands/eval.js")).evalCommand,
    ),
  )
    .option("-e, --execute <code>", "run this pseudocode")
    .option("--as <asm>", "take fields, operands, modes and op from an instruction")
    .option("--skip-holes", "pass over ... and XXX lines")
    .option("--trace", "print each statement and what it wrote");

  withBoardOption(
    command(
      "show <mnemonic>",
      "show an instruction's syntax, encoding and pseudocode, or a function",
      async () => (await import("../commands/show.js")).showCommand,
    ),
  );
}

import { InvalidArgumentError, type Command } from "commander";
import { choice, repeated, wholeNumber, withBoardOption } from "../options.js";
import type { Declare } from "./declare.js";
import { withEngineOption, withLockStepOptions } from "./run.js";

function positiveNumber(text: string): number {
  if (wholeNumber(text) === 0) throw new InvalidArgumentError("Expected at least 1.");
  return Number(text);
}

function shard(text: string): { index: number; parts: number } {
  const [index = 0, parts = 0] = /^(\d{1,9})\/(\d{1,9})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > parts)
    throw new InvalidArgumentError("Expected I/N, with I from 1 to N.");
  return { index, parts };
}

function fileName(text: string): string {
  if (text === "-") throw new InvalidArgumentError("Expected a file: standard output is in use.");
  return text;
}

function withCoverageOptions(command: Command): Command {
  return command
    .option("--coverage", "show the lines and branches of the pseudocode that the vectors reach")
    .option("--lcov <file>", "write that coverage as an LCOV tracefile", fileName);
}

export function declareVectors(command: Declare): void {
  withBoardOption(
    withCoverageOptions(
      command(
        "vectors [mnemonics...]",
        "write conformance vectors, by default for all that --spec defines or else for everything",
        async () => (await import("../commands/vectors.js")).vectorsCommand,
      )
        .option("--seed <n>", "another seed gives another set (default: 1)", wholeNumber)
        .option("--count <n>", "vectors for each mnemonic (default: 200)", positiveNumber)
        .option(
          "--length <n>",
          "write random programs of about this many instructions, and --count of them",
          positiveNumber,
        )
        .option(
          "--shrink <file>",
          "write shorter versions of this file's programs that --results fails",
        )
        .option("--results <file>", "with --shrink: what a core made of the programs")
        .addOption(
          choice("--format <format>", "the form of the output (default: jsonl)", [
            "jsonl",
            "asm",
            "memh",
          ]),
        )
        .option("-o, --output <path>", "write to this file, or for memh into this folder")
        .option("--jobs <n>", "use this many threads (up to 4 for a large set)", positiveNumber)
        .option("--shard <i/n>", "write only part I of N, counting from 1", shard)
        .option("--set <key=value>", "start every vector with this value (repeatable)", repeated)
        .option("--ignore <key[=mask]>", "leave some state unchecked (repeatable)", repeated)
        .option(
          "--exclude-ruling <name>",
          "leave out what rests on a ruling, or on all (repeatable)",
          repeated,
        ),
    ),
  )
    .option("--mutate", "put faults into the pseudocode, and show those that no vector catches")
    .option("--minimise", "keep only the vectors needed for the same coverage and mutants");

  withCoverageOptions(
    withEngineOption(
      withLockStepOptions(
        command(
          "verify [files...]",
          "replay vectors, or with no file the specs' own examples",
          async () => (await import("../commands/verify.js")).verifyCommand,
        ),
      ),
    ),
  )
    .option("--jobs <n>", "use this many threads", positiveNumber)
    .option("--shard <i/n>", "check only part I of N, counting from 1", shard)
    .option("--trace <log>", "follow a core's log of retired instructions through the one program")
    .option("--results <file>", "judge the final states that another implementation wrote")
    .option(
      "--exclude-ruling <name>",
      "pass over what rests on a ruling, or on all (repeatable)",
      repeated,
    );
}

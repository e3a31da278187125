import { InvalidArgumentError, Option, type Command } from "commander";

export function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError("Expected a whole number.");
  return Number(text);
}

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}

/** Adds the options that every command takes. */
export function withCommonOptions(command: Command): Command {
  return command
    .option(
      "--spec <path>",
      "a YAML file, a page or a folder to lay over the specs (repeatable)",
      repeated,
    )
    .option("--revision <name>", "the revision of the bundled specs to use")
    .option("--profile <file>", "what a core lacks: using it raises illegal-instruction")
    .option("--no-bundled", "start from no specs")
    .option("--json", "print one JSON document");
}

export function withBoardOption(command: Command): Command {
  return command.option(
    "--board <name|file>",
    "a bare machine, on which traps become interrupts: microwatt, powernv, or a YAML file",
  );
}

export function withStartOptions(command: Command): Command {
  return command
    .option("--set <key=value>", "give one value (repeatable)", repeated)
    .option("--state <file>", "start from the state in a JSON or YAML file");
}

export function withStateOptions(command: Command): Command {
  return withStartOptions(command).addOption(
    choice("--trace-format <format>", "the form of the trace", ["text", "jsonl"]),
  );
}

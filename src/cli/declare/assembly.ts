import type { Command } from "commander";
import { choice, repeated, withBoardOption } from "../options.js";
import type { Declare } from "./declare.js";

export function withIncludeOption(command: Command): Command {
  const description = "a folder below which .include may also read (repeatable)";
  return command.option("-I, --include <folder>", description, repeated);
}

export function declareAssembly(command: Declare): void {
  withIncludeOption(
    withBoardOption(
      command(
        "asm [file]",
        "assemble to words or a raw binary",
        async () => (await import("../commands/asm.js")).asmCommand,
      ),
    ),
  )
    .option("-e, --execute <asm>", "assemble this text")
    .addOption(choice("--format <format>", "the form of the output", ["hex", "binary"]))
    .option("-o, --output <file>", "write to this file")
    .option("--address <address>", "where the program starts")
    .option("--big-endian", "put the most significant byte first");

  withBoardOption(
    command(
      "disasm [file]",
      "disassemble words or a raw binary",
      async () => (await import("../commands/disasm.js")).disasmCommand,
    ),
  )
    .option("-e, --execute <words>", "disassemble these hexadecimal words or bytes")
    .addOption(
      choice("--format <format>", "the form of the input, if its bytes do not show it", [
        "hex",
        "binary",
      ]),
    )
    .option("--big-endian", "read the most significant byte first");
}

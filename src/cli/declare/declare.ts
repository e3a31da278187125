import type { Command } from "commander";
import type { Terminal } from "../terminal.js";

/** A command's work. It gets its one argument and its options, and gives the exit status. */
export type Handler<Argument, Options> = (
  argument: Argument,
  options: Options,
  terminal: Terminal,
) => number | Promise<number>;

/**
 * Adds a command with the common options. `usage` names one argument, which may be a list.
 * `load` imports the code behind it, and is called only when the command is run.
 */
export type Declare = <Argument, Options>(
  usage: string,
  description: string,
  load: () => Promise<Handler<Argument, Options>>,
) => Command;

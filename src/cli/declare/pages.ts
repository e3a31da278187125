import { InvalidArgumentError, Option } from "commander";
import { wholeNumber } from "../options.js";
import type { Declare } from "./declare.js";

function port(text: string): number {
  const number = wholeNumber(text);
  if (number > 65_535) throw new InvalidArgumentError("Expected a port, up to 65535.");
  return number;
}

export function declarePages(command: Declare): void {
  command(
    "play [page]",
    "edit, run and step through a page or YAML spec in a browser",
    async () => (await import("../commands/play.js")).playCommand,
  )
    .addOption(
      new Option("--port <n>", "serve on this port of 127.0.0.1; 0 takes any free one")
        .argParser(port)
        .conflicts("output"),
    )
    .option("-o, --output <folder>", "write the playground as a static site, and do not serve it");
}

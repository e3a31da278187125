import { assembleOne } from "../../asm/assemble.js";
import { evaluateBlock } from "../../eval/evaluate-block.js";
import { blockIn } from "../../eval/find-block.js";
import { evaluationJson } from "../../eval/json.js";
import { readSource } from "../../node/files.js";
import { parseSetting } from "../../run/settings.js";
import { formatValue } from "../../run/trace.js";
import { inline, printJson, requireOne, specFor } from "../common.js";
import { report } from "../report.js";
import {
  formatState,
  formatTrap,
  machineFor,
  noteUnset,
  tracerFor,
  type RunningOptions,
} from "../running.js";
import type { Terminal } from "../terminal.js";

export interface EvalCommandOptions extends RunningOptions {
  readonly as?: string;
  readonly skipHoles?: boolean;
}

export function evalCommand(
  target: string | undefined,
  options: EvalCommandOptions,
  terminal: Terminal,
): number {
  requireOne("eval", target, options.execute);
  const [, path = target, digits] = /^(.+):(\d+)$/.exec(target ?? "") ?? [];
  const line = digits === undefined ? undefined : Number(digits);
  const source =
    path === undefined ? inline("-e", options.execute ?? "").span.source : readSource(path);
  const { spec, code, link } = blockIn(specFor(options, terminal), source, line);
  const machine = machineFor(spec, options.state);
  const tracer = tracerFor(spec, options, terminal);
  const result = evaluateBlock(machine, code, {
    settings: (options.set ?? []).map((text) => parseSetting(text)),
    as:
      options.as === undefined
        ? undefined
        : assembleOne(spec, inline("--as", options.as), machine.pc),
    link,
    onWarning: (warning) => report(terminal, [warning]),
    line,
    skipHoles: options.skipHoles,
    observer: options.trace || options.traceFormat ? tracer.observer(true) : undefined,
  });
  const { final, ignore, locals, returned, trap, unreached, zeroLengths } = result;

  if (options.json) printJson(terminal, evaluationJson(result));
  else if (options.traceFormat !== "jsonl") {
    const section = (title: string, lines: string): string =>
      lines ? `${title}:\n${lines.replace(/^(?=.)/gm, "  ")}` : "";
    terminal.out(section("changed", formatState(final, ignore) || "nothing\n"));
    terminal.out(
      section(
        "locals",
        [...locals].map(([name, value]) => `${name} = ${formatValue(value)}\n`).join(""),
      ),
    );
    if (returned) terminal.out(`returned: ${formatValue(returned)}\n`);
  }
  if (unreached.length > 0 && Object.keys(final).length === 0) {
    terminal.err(`note: not given, and not reached in this run: ${unreached.join(", ")}\n`);
  }
  noteUnset(terminal, zeroLengths);
  if (trap) terminal.err(formatTrap(trap));
  return trap ? 1 : 0;
}

import type { Observer, Write } from "../interp/frame.js";
import { printed } from "../interp/known/values.js";
import { hasWidth, isNumeric, type Value } from "../interp/value.js";
import type { Spec } from "../spec/model.js";
import { hex } from "../text/numbers.js";
import { placeOf, positionOf, textOf } from "../text/source.js";
import { Recorder } from "./retired.js";
import type { Executed, Taken } from "./run.js";
import { eachSetting, settingsOf } from "./state.js";

export type TraceFormat = "text" | "jsonl";

/** Writes a line for each instruction, or statement, or both. */
export class Tracer {
  readonly #recorder: Recorder;
  readonly #format: TraceFormat;
  readonly #print: (line: string) => void;

  constructor(spec: Spec, format: TraceFormat, print: (line: string) => void) {
    this.#recorder = new Recorder(spec);
    this.#format = format;
    this.#print = print;
  }

  observer(showsStatements: boolean): Observer {
    const { observer } = this.#recorder;
    // The text does not show what was loaded.
    const recording = this.#format === "text" ? { ...observer, load: undefined } : observer;
    if (!showsStatements) return recording;
    return {
      ...recording,
      statement: (span, writes, outcome) => {
        const [code = ""] = textOf(span).split(/\r?\n/);
        if (this.#format === "text") {
          const result =
            outcome === undefined ? writes.map(formatWrite).join(" ") : String(outcome);
          return this.#print(`  ${placeOf(span)}  ${code}${result && `  => ${result}`}`);
        }
        const written = Object.fromEntries(
          writes.map(({ target, value }) => [target, printed(value)]),
        );
        return this.#print(
          JSON.stringify({
            file: span.source.name,
            ...positionOf(span),
            statement: code,
            writes: written,
            outcome,
          }),
        );
      },
    };
  }

  instruction(step: Executed | Taken): void {
    const retired = this.#recorder.finish(step);
    if (this.#format === "jsonl") return this.#print(JSON.stringify(retired));
    const { code, asm, writes, ignore, trap, interrupt, notes } = retired;
    const marks = ignore && settingsOf(ignore);
    let effects = "";
    eachSetting(writes, (key, value) => {
      effects += ` ${key}=${value}${marks?.[key] ? ` (undefined: ${marks[key]})` : ""}`;
    });
    if (trap) effects += ` trap=${trap}`;
    if (interrupt) effects += ` interrupt=${interrupt}`;
    if (notes) effects += notes.map((tag) => ` #${tag}`).join("");
    const words = code.join(" ") || "--------";
    const start = `${retired.pc.slice(2).padStart(8, "0")}  ${words}  `;
    this.#print(effects ? `${start}${asm.padEnd(28)} ${effects}` : `${start}${asm}`.trimEnd());
  }
}

function formatWrite({ target, value }: Write): string {
  return `${target}=${formatValue(value)}`;
}

/** Short vectors in binary, so that their width shows, and plain numbers in decimal. */
export function formatValue(value: Value): string {
  if (value.kind === "list") return `[${value.items.map(formatValue).join(", ")}]`;
  if (value.kind === "table")
    return `{${[...value.members].map(([key, member]) => `${key}: ${formatValue(member)}`).join(", ")}}`;
  if (!isNumeric(value)) return JSON.stringify(printed(value));
  const digits = !hasWidth(value)
    ? String(value.value)
    : value.width <= 8 && value.width > 0
      ? `0b${value.value.toString(2).padStart(value.width, "0")}`
      : hex(value.value);
  return value.marks === 0n ? digits : `${digits} (undefined: ${hex(value.marks)})`;
}

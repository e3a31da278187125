import { run } from "../run/run.js";
import { changesOf } from "../run/state.js";
import { hexWords, wordBytes } from "../spec/codec.js";
import { fetchWord } from "../step/step.js";
import type { Spec } from "../spec/model.js";
import { attempt } from "../text/diagnostic.js";
import { isRecord } from "../text/record.js";
import { readVector, type VectorData } from "../vectors/vector.js";
import { prepare, verifyAll, type Failure } from "../vectors/verify.js";
import { code, markup, type Content, type Html } from "./html.js";

/** Runs examples for the reference, and remembers those whose result is not what they state. */
export class Examples {
  readonly failures: string[] = [];
  readonly #spec: Spec;

  constructor(spec: Spec) {
    this.#spec = spec;
  }

  show(example: VectorData): Html {
    const [failure] = verifyAll(this.#spec, [example]).failures;
    if (failure) this.failures.push(failure.name);
    const computed = attempt([], () => this.#computed(example));
    return markup`<div class="example">${computed}${failure && complaint(failure)}</div>`;
  }

  #computed(example: VectorData): Html {
    const vector = readVector(example);
    const { machine, program } = prepare(this.#spec, vector);
    const start = machine.copy();
    const words = Array.from({ length: program.bytes.length / wordBytes(this.#spec) }, (_, at) =>
      fetchWord(start, program.start + BigInt(wordBytes(this.#spec) * at)),
    );
    const { steps, elements } = vector;
    const outcome = attempt([], () =>
      run(machine, { program, steps, elements, mayLeave: steps !== undefined }),
    );
    const { final, ignore = {} } = changesOf(start, machine);
    // That the program ran to its end goes without saying.
    const { pc: _, ...rest } = final;
    const after = outcome
      ? [
          ...settings(machine.pc === program.end || outcome.trap ? rest : final),
          ...settings(ignore, "is undefined in"),
          ...(outcome.trap ? [`trap: ${outcome.trap.trap}`] : []),
        ]
      : [`error${vector.error ? `: ${vector.error}` : ""}`];
    const hex = hexWords(this.#spec, words);
    return markup`
      ${column("Program", vector.asm ?? hex)}
      ${column("Before", settings(vector.initial))}
      ${column("After", after.length > 0 ? after : ["no change"])}
      ${vector.asm && !words.includes(0) && markup`<small class="words">${hex.join(" ")}</small>`}`;
  }
}

function column(title: string, lines: readonly string[]): Html {
  return markup`<div><small>${title}</small>${code(lines.join("\n") || "the default state")}</div>`;
}

function settings(state: unknown, verb = "="): string[] {
  return Object.entries(isRecord(state) ? state : {}).flatMap(([key, value]) =>
    isRecord(value)
      ? Object.entries(value).map(
          ([address, bytes]) => `${key}[${address}] ${verb} ${String(bytes)}`,
        )
      : [`${key} ${verb} ${String(value)}`],
  );
}

function complaint({ mismatches, diagnostics }: Failure): Content {
  const reasons = [
    ...mismatches.map(({ key, expected, actual }) => `${key} should be ${expected}, not ${actual}`),
    ...diagnostics.map(({ message }) => message),
  ];
  return markup`<p class="fault">This example fails: ${reasons.join("; ")}.</p>`;
}

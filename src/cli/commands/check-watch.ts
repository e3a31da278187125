import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { CheckResult } from "../../api/check.js";
import { filesUnder, isFolder } from "../../node/files.js";
import { hasCodeIn } from "../../spec/bodies.js";
import { isPage } from "../../spec/file-kinds.js";
import type { Body } from "../../spec/model.js";
import { attempt, type Diagnostic } from "../../text/diagnostic.js";
import { count } from "../../text/numbers.js";
import { printable } from "../../text/printable.js";
import { placeOf } from "../../text/source.js";
import { examplesOf, verifyAll } from "../../vectors/verify.js";
import { workedExamples } from "../../vectors/worked.js";
import { report } from "../report.js";
import type { Terminal } from "../terminal.js";

/** How often `--watch` looks at the files, in milliseconds. */
const WATCH_INTERVAL = 200;

/** Polls, because editors replace files in ways that the system's watchers miss. */
export async function watchFiles(
  watched: readonly string[],
  checkOnce: () => CheckResult,
  terminal: Terminal,
): Promise<never> {
  const stampOf = (path: string): string => {
    const { mtimeMs, ctimeMs, size } = statSync(path, { throwIfNoEntry: false }) ?? {};
    return `${path} ${mtimeMs} ${ctimeMs} ${size}`;
  };
  const stamp = (): string =>
    watched
      .flatMap(
        (path) =>
          attempt([], () => (isFolder(path) ? filesUnder(path) : [path]).map(stampOf)) ?? [],
      )
      .join("\n");
  const round = (): void => runExamples(checkOnce(), terminal);
  let seen = stamp();
  round();
  for (;;) {
    terminal.err("watching for changes\n");
    while (stamp() === seen) await sleep(WATCH_INTERVAL);
    seen = stamp();
    if (terminal.isInteractive) terminal.err("\u001bc");
    const faults: Diagnostic[] = [];
    attempt(faults, round);
    report(terminal, faults);
  }
}

/** The pages' worked examples, and those of each instruction that the sources define; of all, if they define a function. */
function runExamples({ spec, sources }: CheckResult, terminal: Terminal): void {
  const isChanged = ({ body }: { body: Body }): boolean => hasCodeIn(sources, body);
  const isAll = [...spec.functions.values()].some(isChanged);
  const instructions = new Map(
    [...spec.instructions].filter(
      ([, instruction]) =>
        isAll ||
        isChanged(instruction) ||
        instruction.examples.some(({ span }) => sources.includes(span.source)),
    ),
  );
  const worked = sources
    .filter(({ name }) => isPage(name))
    .flatMap((page) => workedExamples(spec, page));
  const { total, passed, failures } = verifyAll(spec, [
    ...examplesOf({ ...spec, instructions }),
    ...worked,
  ]);
  for (const { name, span, mismatches, diagnostics } of failures) {
    const wrong = mismatches.map(
      ({ key, expected, actual }) => `${key} is ${actual}, not ${expected}`,
    );
    const why = [...wrong, ...diagnostics.map(({ message }) => message)].join("; ");
    terminal.out(`${printable(`FAIL ${name}${span ? ` (${placeOf(span)})` : ""}: ${why}`)}\n`);
  }
  if (total > 0) terminal.out(`${passed} of ${count(total, "example")} passed\n`);
}

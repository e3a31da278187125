// One line of a core's log, which has the form of a line of `run --trace-format jsonl`.
import type { MemoryWrite } from "../machine/overlay.js";
import { numberFrom, type Locator } from "../run/state.js";
import type { Spec } from "../spec/model.js";
import { fail } from "../text/diagnostic.js";
import { isRecord } from "../text/record.js";
import { suggest } from "../text/suggest.js";
import { changesFrom, type Changes } from "./changes.js";

export interface LogLine {
  readonly pc: bigint;
  readonly code: string | undefined;
  /** Absent if the core logs none at all. */
  readonly writes: Changes | undefined;
  readonly reads: readonly MemoryWrite[] | undefined;
  readonly trap: string | undefined;
  readonly interrupt: string | undefined;
  readonly elements: number | undefined;
}

/** The last three are only for a reader. */
const KEYS = [
  "pc",
  "code",
  "writes",
  "reads",
  "trap",
  "interrupt",
  "elements",
  "asm",
  "ignore",
  "notes",
];

export function readLogLine(spec: Spec, data: unknown, locate: Locator): LogLine {
  if (!isRecord(data) || data["pc"] === undefined)
    fail("invalid-state", "a retired instruction is an object that has a pc", locate());
  for (const key of Object.keys(data)) {
    if (KEYS.includes(key)) continue;
    const hint = suggest(key, KEYS) ?? `its keys are ${KEYS.join(", ")}`;
    fail("invalid-state", `a retired instruction has no key ${key}`, locate(key), hint);
  }
  const optional = <Value>(key: string, read: (given: unknown) => Value): Value | undefined =>
    data[key] === undefined || data[key] === null ? undefined : read(data[key]);
  const name = (key: string): string | undefined =>
    optional(key, (given) =>
      typeof given === "string" ? given : fail("invalid-state", `${key} is a name`, locate(key)),
    );
  const word = (given: unknown): string =>
    typeof given === "string" && /^(0x)?[\da-f]{1,8}$/i.test(given)
      ? given.toLowerCase().replace("0x", "").padStart(8, "0")
      : fail("invalid-state", 'code is a list of words, such as ["38600001"]', locate("code"));
  return {
    pc: numberFrom(data["pc"], "pc", spec.widths.xlen, () => locate("pc")),
    code: optional("code", (given) => [given].flat().map(word).join(" ")),
    writes: optional("writes", (given) =>
      changesFrom(spec, given, (...path) => locate("writes", ...path)),
    ),
    reads: optional("reads", (mem) => loadsFrom(spec, mem, (...path) => locate("reads", ...path))),
    trap: name("trap"),
    interrupt: name("interrupt"),
    elements: optional("elements", (given) => countFrom(given, "elements", locate)),
  };
}

/** Bytes by their addresses. */
export function loadsFrom(spec: Spec, mem: unknown, locate: Locator): readonly MemoryWrite[] {
  return changesFrom(spec, { mem }, (_mem, ...path) => locate(...path)).stores;
}

export function countFrom(given: unknown, key: string, locate: Locator): number {
  const isText = typeof given === "string" && /^\d{1,15}$/.test(given);
  if (isText || (Number.isSafeInteger(given) && Number(given) >= 0)) return Number(given);
  return fail("usage", `${key} takes a count, such as 1`, locate(key));
}

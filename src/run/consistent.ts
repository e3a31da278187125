// Refuses a state that says two things of one place.
import { MAX_XLEN } from "../spec/model.js";
import { fail } from "../text/diagnostic.js";
import { hex, parseNumber } from "../text/numbers.js";
import { isRecord } from "../text/record.js";
import type { Locator } from "./state.js";

/** Which of two values for one place won would depend on the order of an object's keys. */
export function requireConsistent(state: unknown, locate: Locator): void {
  if (!isRecord(state)) return;
  // The keys of an object differ, so two can be the same only if one has a capital.
  const names = Object.keys(state);
  const seen = names.some((name) => name !== name.toLowerCase()) ? new Set<string>() : undefined;
  for (const name of names) {
    const key = seen ? name.toLowerCase() : name;
    if (seen?.has(key)) fail("invalid-state", `${key} is given twice`, locate(name));
    seen?.add(key);
    const value = key === "mem" ? state[name] : undefined;
    if (isRecord(value)) requireRunsAgree(value, (...path) => locate(name, ...path));
  }
}

interface Run {
  readonly key: string;
  readonly start: bigint;
  readonly digits: string;
}

const endOf = ({ start, digits }: Run): bigint => start + BigInt(digits.length >> 1);

function requireRunsAgree(memory: Readonly<Record<string, unknown>>, locate: Locator): void {
  const entries = Object.entries(memory);
  if (entries.length < 2) return;
  const runs = entries
    .flatMap(([key, bytes]) => runsOf(key, bytes))
    .toSorted((one, other) => Number(one.start - other.start));
  // The earlier runs agree, so the one that reaches furthest speaks for them all.
  let furthest: Run | undefined;
  for (const run of runs) {
    if (furthest && run.start < endOf(furthest)) {
      const earlier = furthest.digits.slice(2 * Number(run.start - furthest.start));
      for (let at = 0; at < Math.min(earlier.length, run.digits.length); at++)
        if (earlier[at] !== run.digits[at])
          fail(
            "invalid-state",
            `the runs at ${furthest.key} and ${run.key} give different bytes for ${hex(run.start + BigInt(at >> 1))}`,
            locate(run.key),
          );
    }
    if (!furthest || endOf(run) > endOf(furthest)) furthest = run;
  }
}

/** A run past the last address goes on from 0. One that is malformed is refused when it is applied. */
function runsOf(key: string, bytes: unknown): Run[] {
  const address = parseNumber(key)?.value;
  if (address === undefined || typeof bytes !== "string") return [];
  const digits = bytes.replace(/[\s_]/g, "").toLowerCase();
  const run = { key, start: BigInt.asUintN(MAX_XLEN, address), digits };
  const past = Number(endOf(run) - (1n << BigInt(MAX_XLEN)));
  return past > 0 ? [run, { key, start: 0n, digits: digits.slice(-2 * past) }] : [run];
}

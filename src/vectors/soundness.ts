// Refuses a vector that would pass without saying anything, or that says two things at once.
import { requireConsistent } from "../run/consistent.js";
import { fail } from "../text/diagnostic.js";
import { isRecord } from "../text/record.js";
import { suggest } from "../text/suggest.js";
import type { Vector } from "./vector.js";

/** `data` is the vector as it was written. */
export function requireSound(vector: Vector, data: unknown): void {
  const { asm, code, steps, trap, error, locate } = vector;
  if (steps === 0 && !(asm && code))
    fail(
      "invalid-vector",
      "this vector checks nothing, for it runs no instruction",
      locate("steps"),
      "give both asm and code to check an encoding",
    );
  const expectsOther = trap !== undefined || error !== undefined || steps === 0;
  if (!expectsOther && isRecord(data) && !isRecord(data.final)) {
    const slip = Object.keys(data).find((key) => suggest(key.toLowerCase(), ["final"]));
    fail(
      "invalid-vector",
      "this vector has no final",
      slip === undefined ? locate() : locate(slip),
      'write "final": {} if nothing must change',
    );
  }
  for (const key of ["initial", "final", "ignore"] as const)
    requireConsistent(vector[key], (...path) => locate(key, ...path));
  for (const other of vector.alternatives ?? [])
    for (const key of ["final", "ignore"] as const)
      requireConsistent(other[key], (...path) => other.locate(key, ...path));
}

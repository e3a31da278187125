// The job of `diff`.
import type { DiffOptions as Hooks } from "../diff/comparison.js";
import { diff as compare } from "../diff/diff.js";
import type { Result } from "../diff/result.js";
import type { Side } from "../diff/side.js";
import type { Solver } from "../solver/solver.js";
import type { Pair } from "../text/pair.js";
import { wholeFile } from "../text/source.js";

export interface DiffOptions {
  readonly only?: readonly string[];
  readonly assume?: string;
  readonly thorough?: boolean;
  readonly seed?: number;
  /** In seconds. 0 does without the solver. */
  readonly timeout?: number;
}

/** It closes the solver. */
export async function diff(
  sides: Pair<Side>,
  { assume, thorough, timeout = Infinity, only, seed }: DiffOptions,
  solver: Solver | undefined,
  hooks: Pick<Hooks, "onResult" | "onProgress" | "isBeneathCompared"> = {},
): Promise<Result[]> {
  const assumption =
    assume === undefined ? undefined : wholeFile({ name: "--assume", text: assume });
  const limits = { solver: timeout > 0 ? solver : undefined, milliseconds: 1000 * timeout };
  try {
    return await compare(sides, {
      only,
      seed,
      assumption,
      isThorough: thorough,
      ...limits,
      ...hooks,
    });
  } finally {
    await solver?.close();
  }
}

import type { Spec, SpecFunction } from "./model.js";

type Hook = "bystanders" | "sample" | "legal" | "testable" | "reachable" | "alternative";

/** The hooks that a run calls. Only a declaration makes a function one of these. */
export const RUN_HOOKS = [
  "undecoded",
  "interrupt",
  "pending",
  "elapse",
  "quiet",
  "watchful",
  "access",
  "settle",
] as const;
export type RunHook = (typeof RUN_HOOKS)[number];

/**
 * The function that a spec declares for a hook. Format 1 also lets a function stand for one by
 * its name alone, as `legal_XER` does.
 */
export function hookOf(spec: Spec, hook: Hook, subject?: string): SpecFunction | undefined {
  const key = subject === undefined ? hook : `${hook} ${subject}`;
  return spec.functions.get(spec.hooks.get(key) ?? key.replace(/[ -]/g, "_"));
}

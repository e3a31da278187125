import { printed, type Printed } from "../interp/known/values.js";
import type { State } from "../run/state.js";
import type { BlockResult } from "./evaluate-block.js";

/** A block's result as `--json` and the library give it. */
export interface EvaluateResult {
  readonly final: State;
  readonly ignore?: State;
  readonly locals: Readonly<Record<string, Printed>>;
  readonly returned?: Printed;
  readonly trap?: string;
}

export function evaluationJson({
  final,
  ignore,
  locals,
  returned,
  trap,
}: BlockResult): EvaluateResult {
  return {
    final,
    ...(ignore && { ignore }),
    locals: Object.fromEntries([...locals].map(([name, value]) => [name, printed(value)])),
    ...(returned && { returned: printed(returned) }),
    ...(trap && { trap: trap.trap }),
  };
}

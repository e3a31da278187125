import { evaluate, hold } from "./evaluate.js";
import { execute } from "./execute.js";
import type { Context, Interpreter } from "./frame.js";
import { locate } from "./locate.js";
import type { Paths } from "./paths.js";
import type { State } from "./state.js";

const INTERPRETER: Interpreter = { evaluate, hold, locate, execute };

/** What is to be run, and on which inputs. */
export type Subject<N> = Pick<Context<N>, "spec" | "fields" | "scalarFields" | "control"> &
  Partial<Pick<Context<N>, "instruction" | "xlen" | "observer">>;

/** A context whose operands have not yet been read. */
export function contextOn<N>(paths: Paths<N>, state: State<N>, subject: Subject<N>): Context<N> {
  const {
    spec,
    xlen = spec.widths.xlen,
    instruction,
    fields,
    scalarFields,
    control,
    observer,
  } = subject;
  return {
    interpreter: INTERPRETER,
    paths,
    spec,
    xlen,
    instruction,
    fields,
    scalarFields,
    budget: { work: 0, depth: 0 },
    control,
    operands: paths.cells(),
    state,
    observer,
    doubt: 0,
  };
}

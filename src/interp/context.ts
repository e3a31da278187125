import type { Block, Expression } from "../syntax/ast.js";
import { memoise } from "../text/memoise.js";
import { prepareHeld, prepareValue } from "./evaluate.js";
import { prepareBlock } from "./execute.js";
import type { Context, FramePaths, Mode, Preparers, Preparer, Style } from "./frame.js";
import { preparePlace } from "./locate.js";
import type { State } from "./state.js";

/** It prepares each node once. */
function preparerFor<N>(style: Style<N>): Preparer<N> {
  const valuesIn = (mode: Mode) =>
    memoise((expression: Expression) => prepareValue(expression, mode, preparer));
  const values = {
    value: valuesIn("value"),
    exact: valuesIn("exact"),
    register: valuesIn("register"),
  };
  const preparer: Preparer<N> = {
    ...style,
    evaluate: (expression, mode = "value") => values[mode](expression),
    hold: memoise((expression: Expression) => prepareHeld(expression, preparer)),
    locate: memoise((expression: Expression) => preparePlace(expression, preparer)),
    execute: memoise((block: Block) => prepareBlock(block, preparer)),
  };
  return preparer;
}

const preparersByMath = new WeakMap<object, unknown>();

function preparersFor<N>({ math, isSingle = false }: FramePaths<N>): Preparers<N> {
  const known = preparersByMath.get(math) as Preparers<N> | undefined;
  if (known) return known;
  const preparers = {
    plain: preparerFor({ math, isSingle, isWatched: false }),
    watched: preparerFor({ math, isSingle, isWatched: true }),
  };
  preparersByMath.set(math, preparers);
  return preparers;
}

/** What is to be run, and on which inputs. */
export type Subject<N> = Pick<Context<N>, "spec" | "fields" | "scalarFields" | "control"> &
  Partial<Pick<Context<N>, "instruction" | "xlen" | "observer">>;

/** A context whose operands have not yet been read. */
export function contextOn<N>(
  paths: FramePaths<N>,
  state: State<N>,
  subject: Subject<N>,
): Context<N> {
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
    preparers: preparersFor(paths),
    paths,
    spec,
    xlen,
    instruction,
    fields,
    scalarFields,
    budget: { work: 0, depth: 0, contacts: 0 },
    control,
    operands: paths.cells(),
    state,
    observer,
    doubt: 0,
  };
}

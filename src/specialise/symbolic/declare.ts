import { declare as declareKnown } from "../../interp/declare.js";
import { Frame as KnownFrame } from "../../interp/frame.js";
import type { Declaration } from "../../syntax/ast.js";
import { constant, ZERO } from "../ir/make.js";
import { select } from "../ir/terms.js";
import { referenceContext, type Frame } from "./frame.js";
import { lift } from "./lift.js";
import { LocalPlace, statePlace } from "./names.js";

/** Rule c-declarations. What a type means depends on no input, so the interpreter is asked. */
export function declare(declaration: Declaration, frame: Frame): void {
  const { spec, paths } = frame.context;
  for (const declarator of declaration.declarators) {
    const [{ name, span }, { isArray, value }] = [declarator.name, declarator];
    if (isArray && statePlace(frame.context, name, frame.at(span))) continue;
    const known = new KnownFrame(referenceContext(spec), frame.scope, true);
    const standIn = value && ({ kind: "number", value: 0n, width: undefined, span } as const);
    declareKnown({ ...declaration, declarators: [{ ...declarator, value: standIn }] }, known);
    const [width, initial] = [known.widths?.get(name), known.locals.get(name)];
    if (width !== undefined) {
      const variable = frame.widths?.get(name) ?? { content: ZERO, owner: frame, merge: select };
      (frame.widths ??= new Map()).set(name, variable);
      paths.journal.set(variable, constant(width));
    }
    if (initial)
      new LocalPlace(frame, name, frame.at(span)).write(
        value ? frame.evaluate(value) : lift(initial),
      );
  }
}

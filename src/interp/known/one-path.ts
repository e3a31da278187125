import { attempt, DiagnosticError } from "../../text/diagnostic.js";
import type { FramePaths } from "../frame.js";
import { returnedBy, type Rescue } from "../paths.js";
import { list, type Value } from "../value.js";
import { DOUBT } from "./doubt.js";
import { Locals } from "./locals.js";
import { KNOWN } from "./values.js";

function rescued(thrown: unknown, rescue: Rescue<bigint> | undefined): Value {
  const value = rescue?.(thrown);
  if (!value) throw thrown;
  return value;
}

/** A run on known numbers. This is the reference: it defines what the notation means. */
export const ONE_PATH: FramePaths<bigint> = {
  math: KNOWN,
  isSingle: true,

  decide: (condition) => condition !== 0n,
  known: (number) => number,
  rangeOf: KNOWN.rangeOf,
  example: (number) => number,
  learn() {},
  narrowed: (number) => number,

  require(condition, fault) {
    if (condition === 0n) throw new DiagnosticError([fault()]);
  },
  giveUp(fault) {
    throw new DiagnosticError([fault]);
  },
  doubt: (marks) => (marks === 0n ? undefined : DOUBT),

  resolve: (held) => held,
  present: (held) => held,
  merge: (condition, ifTrue, ifFalse) => (condition === 0n ? ifFalse : ifTrue),
  change: (held, change) => change(held),
  list: (length, itemAt) =>
    list(Array.from({ length: Number(length) }, (_, at) => itemAt(BigInt(at)))),
  variables: () => new Locals(),
  cells: () => new Locals(),

  gather(action, rescue) {
    if (!rescue) return action();
    try {
      return action();
    } catch (thrown) {
      return rescued(thrown, rescue);
    }
  },
  test: (action) => action(),
  attempt: (isTried, action) => (isTried === 0n ? action() : attempt([], action)),
  perform: (action) => action(),
  each: (action) => action(),
  branch: (condition, action) => action(condition !== 0n),
  loop({ start, body }) {
    const { test, step } = start();
    for (let pass = 0n; ; pass++) {
      const { holds, begin } = test(pass);
      if (holds === 0n) return undefined;
      begin?.();
      const jump = body();
      if (jump?.kind === "leave") return undefined;
      if (jump?.kind === "return") return jump;
      step?.();
    }
  },
  body(action, rescue) {
    try {
      return returnedBy(action());
    } catch (thrown) {
      return rescued(thrown, rescue);
    }
  },
};

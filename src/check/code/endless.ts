import { BUILTINS } from "../../interp/builtins/index.js";
import { isState } from "../../spec/registers.js";
import type { Statement } from "../../syntax/ast.js";
import { allExpressions } from "../../syntax/walk.js";
import { warning, type Finding } from "../finding.js";
import type { Unit } from "../unit.js";
import { footprintOf } from "./footprint.js";

const EXITS: ReadonlySet<Statement["kind"]> = new Set(["leave", "return", "stop", "perform"]);

/** Loops that test only locals, change none of them, and have no other way out. */
export function checkEndless({ statements, spec, fields }: Unit): Finding[] {
  const whole = footprintOf(statements);
  const isLocal = (name: string): boolean =>
    whole.writes.some((write) => write.name.name === name) &&
    !isState(spec, name) &&
    !fields?.has(name);
  return whole.statements.flatMap((loop) => {
    if (loop.kind !== "while" || !loop.condition) return [];
    const pass = footprintOf([...loop.body, ...loop.step]);
    const parts = allExpressions(loop.condition);
    const tested = parts.flatMap((part) =>
      part.kind === "name" && part.name !== "XLEN" ? [part.name] : [],
    );
    const mayEnd =
      pass.hasGaps ||
      pass.statements.some(({ kind }) => EXITS.has(kind)) ||
      pass.calls.some(({ callee }) => !BUILTINS.has(callee.name)) ||
      pass.writes.some(({ name }) => tested.includes(name.name)) ||
      parts.some(({ kind }) => kind === "call");
    if (mayEnd || tested.length === 0 || !tested.every(isLocal)) return [];
    const names = [...new Set(tested)].join(" or ");
    return [
      warning(
        "endless-loop",
        `nothing in this loop changes ${names}, so once begun it never ends`,
        loop.condition.span,
      ),
    ];
  });
}

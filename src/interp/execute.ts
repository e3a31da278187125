import type { Block, Statement, Switch } from "../syntax/ast.js";
import { DiagnosticError, fail } from "../text/diagnostic.js";
import { executeAssignment, inView } from "./assign.js";
import { Stop } from "./body.js";
import { compare } from "./compare.js";
import { declare } from "./declare.js";
import { condition, evaluate, hold } from "./evaluate.js";
import type { Frame } from "./frame.js";
import { executeLoop } from "./loop.js";
import type { Doubt, Ending } from "./paths.js";

export function execute<N>(block: Block, frame: Frame<N>): Ending<N> {
  let next = 0;
  for (const statement of block) {
    next++;
    const jump = executeStatement(statement, frame);
    if (!jump) continue;
    jump.doubt?.skip(block.slice(next), frame);
    return jump;
  }
  return undefined;
}

function executeStatement<N>(statement: Statement, frame: Frame<N>): Ending<N> {
  const { span } = statement;
  const { paths, observer } = frame.context;
  switch (statement.kind) {
    case "assign":
      executeAssignment(statement, frame);
      return undefined;
    case "if":
      return executeIf(statement, frame);
    case "switch":
      return paths.each(() => executeSwitch(statement, frame));
    case "while":
    case "counted":
    case "each":
      return executeLoop(statement, frame);
    case "declare":
      paths.perform(() => declare(statement, frame));
      return undefined;
    case "perform":
      observer?.statement?.(span, [], undefined, frame);
      hold(statement.call, frame);
      return undefined;
    case "return": {
      const value = statement.value && inView(hold(statement.value, frame), frame);
      observer?.statement?.(span, value ? [{ target: "return", value }] : [], undefined, frame);
      return { kind: "return", span, value };
    }
    case "leave":
    case "continue":
      observer?.statement?.(span, [], undefined, frame);
      return { kind: statement.kind, span };
    case "stop":
      observer?.statement?.(span, [], undefined, frame);
      if (frame.isFunction) throw new Stop();
      return { kind: "return", span };
    case "hole":
      return fail("hole", "the text leaves something out here", span);
    case "invalid":
      throw new DiagnosticError([statement.diagnostic]);
    case "function":
    case "union":
    case "nothing":
      return undefined;
  }
}

function executeIf<N>(
  { condition: test, ifTrue, ifFalse, span }: Extract<Statement, { kind: "if" }>,
  frame: Frame<N>,
): Ending<N> {
  const { paths } = frame;
  const { value, marks } = condition(test, frame);
  const doubt = paths.doubt(marks, span);
  paths.record?.({ kind: "branch", span, condition: value });
  return paths.branch(value, (holds) => {
    frame.context.observer?.statement?.(span, [], holds, frame);
    const taken = holds ? ifTrue : ifFalse;
    return doubt ? doubt.branch(taken, [holds ? ifFalse : ifTrue], frame) : execute(taken, frame);
  });
}

function executeSwitch<N>({ subject, cases, span }: Switch, frame: Frame<N>): Ending<N> {
  const { paths } = frame;
  const value = evaluate(subject, frame);
  let doubt: Doubt<N> | undefined;
  const matches = (arm: Switch["cases"][number]): boolean | undefined =>
    arm.values?.some((label) => {
      const same = compare(paths, "=", value, evaluate(label, frame), label.span);
      doubt ??= paths.doubt(same.marks, span);
      paths.record?.({ kind: "branch", span: arm.span, condition: same.value });
      return paths.decide(same.value);
    });
  const taken = cases.find(matches) ?? cases.find(({ values }) => !values);
  frame.context.observer?.statement?.(taken?.span ?? span, [], undefined, frame);
  if (!doubt) return taken && execute(taken.body, frame);
  const others = cases.filter((other) => other !== taken).map(({ body }) => body);
  return doubt.branch(taken?.body ?? [], others, frame);
}

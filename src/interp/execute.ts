import type { Block, If, Statement, Switch } from "../syntax/ast.js";
import { DiagnosticError, fail } from "../text/diagnostic.js";
import { inView, prepareAssignment } from "./assign.js";
import { Stop } from "./body.js";
import { compare } from "./compare.js";
import { prepareCondition } from "./condition.js";
import { declare } from "./declare.js";
import type { Frame, Code, Preparer, Doubt } from "./frame.js";
import { prepareLoop } from "./loop.js";
import type { Ending, Jump } from "./paths.js";
import type { Held } from "./value.js";

/** Its statements are prepared when it first runs, for many blocks never do. */
export function prepareBlock<N>(block: Block, prepare: Preparer<N>): Code<N, Ending<N>> {
  let statements: Code<N, Ending<N>>[] | undefined;
  return (frame) => {
    statements ??= block.map((statement) => prepareStatement(statement, prepare));
    for (let at = 0; at < statements.length; at++) {
      const jump = statements[at]?.(frame);
      if (!jump) continue;
      jump.skip?.(block.slice(at + 1));
      return jump;
    }
    return undefined;
  };
}

function prepareStatement<N>(statement: Statement, prepare: Preparer<N>): Code<N, Ending<N>> {
  const { span } = statement;
  const tell = (frame: Frame<N>): void =>
    frame.context.observer?.statement?.(span, [], undefined, frame);
  const jump = (kind: Jump<N>["kind"], value?: Held<N>): Jump<N> => ({ kind, span, value });
  switch (statement.kind) {
    case "assign":
      return prepareAssignment(statement, prepare);
    case "if":
      return prepareIf(statement, prepare);
    case "switch":
      return (frame) => frame.paths.each(() => executeSwitch(statement, frame));
    case "while":
    case "counted":
    case "each":
      return prepareLoop(statement, prepare);
    case "declare":
      return (frame) => {
        frame.paths.perform(() => declare(statement, frame));
        return undefined;
      };
    case "perform": {
      const call = prepare.hold(statement.call);
      return (frame) => {
        tell(frame);
        call(frame);
        return undefined;
      };
    }
    case "return": {
      const result = statement.value && prepare.hold(statement.value);
      return (frame) => {
        const value = result && inView(result(frame), frame);
        frame.context.observer?.statement?.(
          span,
          value ? [{ target: "return", value }] : [],
          undefined,
          frame,
        );
        return jump("return", value);
      };
    }
    case "leave":
    case "continue":
      return (frame) => {
        tell(frame);
        return jump(statement.kind);
      };
    case "stop":
      return (frame) => {
        tell(frame);
        if (frame.isFunction) throw new Stop();
        return jump("return");
      };
    case "hole":
      return () => fail("hole", "the text leaves something out here", span);
    case "invalid":
      return () => {
        throw new DiagnosticError([statement.diagnostic]);
      };
    case "function":
    case "union":
    case "nothing":
      return () => undefined;
  }
}

function prepareIf<N>(
  { condition, ifTrue, ifFalse, span }: If,
  prepare: Preparer<N>,
): Code<N, Ending<N>> {
  const test = prepareCondition(condition, prepare);
  const [onTrue, onFalse] = [
    prepare.execute(ifTrue),
    ifFalse.length > 0 ? prepare.execute(ifFalse) : undefined,
  ];
  return (frame) => {
    const { paths } = frame;
    const { value, marks } = test(frame);
    const doubt = paths.doubt(marks, span, value);
    paths.record?.({ kind: "branch", span, condition: value });
    return paths.branch(value, (holds) => {
      frame.context.observer?.statement?.(span, [], holds, frame);
      if (doubt) return doubt.branch(holds ? ifTrue : ifFalse, [holds ? ifFalse : ifTrue], frame);
      return holds ? onTrue(frame) : onFalse?.(frame);
    });
  };
}

function executeSwitch<N>({ subject, cases, span }: Switch, frame: Frame<N>): Ending<N> {
  const { paths } = frame;
  const value = frame.evaluate(subject);
  let doubt: Doubt<N> | undefined;
  const matches = (arm: Switch["cases"][number]): boolean | undefined =>
    arm.values?.some((label) => {
      const same = compare(paths, "=", value, frame.evaluate(label), label.span);
      doubt ??= paths.doubt(same.marks, span, same.value);
      paths.record?.({ kind: "branch", span: arm.span, condition: same.value });
      return paths.decide(same.value);
    });
  const taken = cases.find(matches) ?? cases.find(({ values }) => !values);
  frame.context.observer?.statement?.(taken?.span ?? span, [], undefined, frame);
  if (!doubt) return taken && frame.execute(taken.body);
  const others = cases.filter((other) => other !== taken).map(({ body }) => body);
  return doubt.branch(taken?.body ?? [], others, frame);
}

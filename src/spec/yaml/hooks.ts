import { fail } from "../../text/diagnostic.js";
import { parseNumber } from "../../text/numbers.js";
import { suggest } from "../../text/suggest.js";
import { RUN_HOOKS } from "../hooks.js";
import type { Draft } from "../model.js";
import { entriesOf, numberIn } from "./declarations.js";
import type { Path, YamlDocument } from "./document.js";
import type { SpecData } from "./schema.js";

/** Adds a file's hooks. The functions that they name must be defined by now. */
export function addHooks(draft: Draft, document: YamlDocument, { hooks }: SpecData): void {
  const { bystanders, sample, legal, testable, reachable, before } = hooks ?? {};
  const { alternative, choices, aims } = hooks ?? {};
  const defined = (name: string, ...path: Path): string => {
    if (!draft.functions.has(name) && !draft.broken.has(name)) {
      const hint = suggest(name, draft.functions.keys());
      fail("invalid-spec", `${name} is not a function`, document.span("hooks", ...path), hint);
    }
    return name;
  };
  const add = (key: string, name: string, ...path: Path): void =>
    void draft.hooks.set(key, defined(name, ...path));
  for (const [name, values] of entriesOf(choices))
    draft.choices.set(defined(name, "choices", name), values.map(numberIn));
  // An aim adds its lists and settings to those of the aim beneath it.
  for (const [subject, { run, vary, settings }] of entriesOf(aims)) {
    const beneath = draft.aims.get(subject);
    const wanted = entriesOf(settings).map(([kind, values]) => {
      const read = entriesOf(values).map(
        ([key, text]) => [key, parseNumber(text)?.value ?? text] as const,
      );
      return [kind, new Map(read)] as const;
    });
    draft.aims.set(subject, {
      run: defined(run, "aims", subject, "run"),
      vary: new Map([...(beneath?.vary ?? []), ...entriesOf(vary)]),
      settings: new Map([...(beneath?.settings ?? []), ...wanted]),
    });
  }
  if (bystanders !== undefined) add("bystanders", bystanders, "bystanders");
  for (const hook of RUN_HOOKS) if (hooks?.[hook] !== undefined) add(hook, hooks[hook], hook);
  const byRegister = { sample, legal, before };
  for (const [kind, entries] of Object.entries({
    ...byRegister,
    testable,
    reachable,
    alternative,
  })) {
    for (const [subject, name] of entriesOf(entries)) {
      if (kind in byRegister && !draft.registers.has(subject)) {
        const span = document.keySpan("hooks", kind, subject);
        const hint = suggest(subject, draft.registers.keys());
        fail("invalid-spec", `${subject} is not a register`, span, hint);
      }
      add(`${kind} ${subject}`, name, kind, subject);
    }
  }
}

import { fail } from "../../text/diagnostic.js";
import { suggest } from "../../text/suggest.js";
import { RUN_HOOKS } from "../hooks.js";
import type { Draft } from "../model.js";
import { entriesOf } from "./declarations.js";
import type { Path, YamlDocument } from "./document.js";
import type { SpecData } from "./schema.js";

/** Adds a file's hooks. The functions that they name must be defined by now. */
export function addHooks(draft: Draft, document: YamlDocument, { hooks }: SpecData): void {
  const { bystanders, sample, legal, testable, reachable, before } = hooks ?? {};
  const add = (key: string, name: string, ...path: Path): void => {
    if (!draft.functions.has(name) && !draft.broken.has(name)) {
      const hint = suggest(name, draft.functions.keys());
      fail("invalid-spec", `${name} is not a function`, document.span("hooks", ...path), hint);
    }
    draft.hooks.set(key, name);
  };
  if (bystanders !== undefined) add("bystanders", bystanders, "bystanders");
  for (const hook of RUN_HOOKS) if (hooks?.[hook] !== undefined) add(hook, hooks[hook], hook);
  for (const [kind, entries] of Object.entries({ sample, legal, testable, reachable, before })) {
    for (const [subject, name] of entriesOf(entries)) {
      if (kind !== "testable" && kind !== "reachable" && !draft.registers.has(subject)) {
        const span = document.keySpan("hooks", kind, subject);
        const hint = suggest(subject, draft.registers.keys());
        fail("invalid-spec", `${subject} is not a register`, span, hint);
      }
      add(`${kind} ${subject}`, name, kind, subject);
    }
  }
}

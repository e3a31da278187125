import { attempt, type Diagnostic } from "../../text/diagnostic.js";
import type { Source } from "../../text/source.js";
import { markBroken } from "../instructions.js";
import type { Draft } from "../model.js";
import { addAliases } from "./aliases.js";
import { addBoard } from "./board.js";
import { addDeclarations, addWidths, entriesOf } from "./declarations.js";
import { addFunction } from "./definitions.js";
import { YamlDocument } from "./document.js";
import { addHooks } from "./hooks.js";
import { addInstruction } from "./instruction.js";
import { addPrefixes } from "./prefix.js";
import { applyRemovals } from "./removals.js";
import type { SpecData } from "./schema.js";
import { validate } from "./validate.js";

/**
 * Adds YAML files that form one layer, so each may use what any of them declares. A faulty
 * definition is reported in `messages` and stops only itself; any other fault is thrown.
 */
export function addYaml(draft: Draft, sources: readonly Source[], messages: Diagnostic[]): void {
  const files = sources.map((source) => {
    const document = new YamlDocument(source);
    return { document, ...validate(document) };
  });
  for (const { document, data } of files) applyRemovals(draft, document, data);
  for (const { document, data } of files) addWidths(draft, document, data);
  for (const { document, data } of files) addDeclarations(draft, document, data);
  addPrefixes(draft, files);

  const report = (key: string, faults: readonly Diagnostic[]): void => {
    markBroken(draft, /^[\w.]*/.exec(key)?.[0] ?? key, faults);
    messages.push(...faults);
  };
  const addEach = <Entry>(
    pick: (data: SpecData) => Record<string, Entry> | undefined,
    add: (draft: Draft, document: YamlDocument, key: string, entry: Entry) => void,
  ): void => {
    for (const { document, data } of files) {
      for (const [key, entry] of entriesOf(pick(data))) {
        const faults: Diagnostic[] = [];
        attempt(faults, () => add(draft, document, key, entry));
        if (faults.length > 0) report(key, faults);
      }
    }
  };
  // An entry with no code gives links to a function that any of these files may define.
  const functionsIn = (data: SpecData, hasCode: boolean): SpecData["functions"] =>
    Object.fromEntries(
      entriesOf(data.functions).filter(
        ([, entry]) => hasCode === (typeof entry === "string" || entry.pseudocode !== undefined),
      ),
    );
  addEach((data) => functionsIn(data, true), addFunction);
  addEach((data) => functionsIn(data, false), addFunction);
  addEach((data) => data.instructions, addInstruction);
  addEach((data) => data.aliases, addAliases);
  for (const { broken } of files) for (const [key, faults] of broken) report(key, faults);
  for (const { document, data } of files) addHooks(draft, document, data);
  for (const { document, data } of files) addBoard(draft, document, data);
}

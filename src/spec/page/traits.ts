import { attempt, fail, type Diagnostic } from "../../text/diagnostic.js";
import { spanOfLine, type SnippetLine } from "../../text/source.js";
import { suggest } from "../../text/suggest.js";
import { markBroken } from "../instructions.js";
import type { Draft } from "../model.js";
import { definitionsOf } from "./definitions.js";
import { baseName } from "./instruction.js";
import type { Page } from "./markdown.js";
import { splitContainers } from "./prose.js";

/** Reads lines such as `SVP64: signed, RM-1P-2S1D` before an instruction's block. */
export function addTraits(draft: Draft, page: Page, messages: Diagnostic[]): void {
  const titles = [...draft.prefixes.values()].map(({ title }) => title.toLowerCase());
  const wordsIn = ({ text }: SnippetLine): string[] => {
    const [, title = "", list = ""] =
      /^(\w+)(?: profile)?:\s*([\w-]+(?:\s*,\s*[\w-]+)*)\.?$/.exec(
        splitContainers(text)[1].replace(/[*`]/g, "").trim(),
      ) ?? [];
    return titles.includes(title.toLowerCase()) ? list.split(/\s*,\s*/) : [];
  };
  for (const { block, pattern } of definitionsOf(page)) {
    const name = baseName({ pattern });
    const faults: Diagnostic[] = [];
    for (const line of block.lead) {
      for (const trait of wordsIn(line)) {
        attempt(faults, () => {
          const hint =
            suggest(trait, draft.traits.keys()) ??
            `the traits are ${[...draft.traits.keys()].join(", ")}`;
          const names =
            draft.traits.get(trait) ??
            fail("invalid-spec", `${trait} is not a trait`, spanOfLine(page.source, line), hint);
          draft.traits.set(trait, [...names, name]);
        });
      }
    }
    if (faults.length > 0) markBroken(draft, name, faults);
    messages.push(...faults);
  }
}

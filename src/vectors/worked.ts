import { Machine } from "../machine/machine.js";
import { applySetting, type Setting } from "../run/settings.js";
import { changesOf, readKey, type State } from "../run/state.js";
import type { Spec } from "../spec/model.js";
import { readPage, type PageBlock } from "../spec/page/markdown.js";
import { stateKeys } from "../spec/registers.js";
import { fail } from "../text/diagnostic.js";
import { hex } from "../text/numbers.js";
import {
  placeOf,
  snippetOf,
  spanOfLine,
  type Snippet,
  type SnippetLine,
  type Source,
} from "../text/source.js";
import type { VectorData } from "./vector.js";

/** `expects` and `expected` count only before a setting, for they also start plain remarks. */
const EXPECT = /#\s*expect(?:(?:s|ed)(?=:?\s*[\w.[\]]+\s*=))?\b:?/i;
const SETTING = /([A-Za-z_][\w.[\]]*)\s*=\s*([^\s,;#=]+)/dg;

/**
 * A page's worked examples: the blocks that have a line such as `# expect cr9=3`. Lines such as
 * `r10 = 2` give the state, the others are assembly, and only what is expected is compared.
 */
export function workedExamples(spec: Spec, source: Source): VectorData[] {
  return readPage(source)
    .blocks.filter(({ snippet }) => snippet.lines.some(({ text }) => EXPECT.test(text)))
    .map((block) => {
      const { span } = block.snippet;
      return {
        name: placeOf(span),
        span,
        ...partsOf(block),
        // Read when it is verified, so that a fault in one example does not stop the others.
        get data() {
          return dataOf(spec, block);
        },
      };
    });
}

export function isSettingLine({ text }: SnippetLine): boolean {
  const code = text.replace(/#.*/, "");
  return code.trim() !== "" && code.replace(SETTING, "").replace(/[\s,;]/g, "") === "";
}

function partsOf({ snippet }: PageBlock): { assembly: Snippet; isPartial: true } {
  return {
    assembly: { ...snippet, lines: snippet.lines.filter((line) => !isSettingLine(line)) },
    isPartial: true,
  };
}

export function settingsIn(source: Source, { text, start }: SnippetLine): Setting[] {
  return [...text.matchAll(SETTING)].map(({ 1: key = "", indices }) => {
    const part = (group: number): Snippet => {
      const [from = 0, to = 0] = indices?.[group] ?? [];
      return snippetOf(source, [{ text: text.slice(from, to), start: start + from }]);
    };
    return { key, name: part(1), value: part(2) };
  });
}

function dataOf(spec: Spec, block: PageBlock): unknown {
  const {
    lines,
    span: { source },
  } = block.snippet;
  const given = lines
    .filter(isSettingLine)
    .flatMap((line) => settingsIn(source, { ...line, text: line.text.replace(/#.*/, "") }));
  const expected = lines.flatMap((line) => {
    const found = EXPECT.exec(line.text);
    if (!found) return [];
    const from = found.index + found[0].length;
    const rest = { text: line.text.slice(from), start: line.start + from };
    if (!isSettingLine(rest))
      fail(
        "invalid-vector",
        "an expectation is written # expect KEY=VALUE",
        spanOfLine(source, line),
      );
    return settingsIn(source, { ...rest, text: rest.text.replace(/#.*/, "") });
  });
  const initial = new Machine(spec);
  for (const setting of given) applySetting(initial, setting);
  const trap = expected.find(({ key }) => key === "trap")?.value.lines[0]?.text;
  const asm = partsOf(block)
    .assembly.lines.map(({ text }) => text.replace(/#.*/, "").trim())
    .filter(Boolean);
  return {
    asm,
    initial: changesOf(new Machine(spec), initial).final,
    ...expectations(
      spec,
      expected.filter(({ key }) => key !== "trap"),
    ),
    trap,
  };
}

/** The bits that the settings name are those that end the same over all zeros and over all ones. */
function expectations(spec: Spec, settings: readonly Setting[]): { final: State; ignore: State } {
  const [zeros, ones] = [new Machine(spec), new Machine(spec)];
  for (const { slot } of stateKeys(spec).values()) {
    zeros.write(slot, { value: 0n, marks: 0n }, -1n);
    ones.write(slot, { value: -1n, marks: 0n }, -1n);
  }
  const [final, ignore]: [State, State] = [{}, {}];
  for (const setting of settings) {
    applySetting(zeros, setting);
    applySetting(ones, setting);
    const [, address] = /^mem[.[]([^\]]+)/.exec(setting.key) ?? [];
    if (address !== undefined)
      final.mem = { ...final.mem, [address]: setting.value.lines[0]?.text ?? "" };
  }
  for (const key of stateKeys(spec).values()) {
    const [low, high] = [readKey(zeros, key), readKey(ones, key)];
    const unnamed = low.value ^ high.value;
    if (unnamed === (1n << BigInt(low.width)) - 1n) continue;
    final[key.key] = hex(low.value);
    ignore[key.key] = hex(unnamed);
  }
  return { final, ignore };
}

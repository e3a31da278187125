// Colours for pages, YAML, assembly and states. It goes by lines, so half-typed text keeps them.
import { RangeSetBuilder, type Extension } from "@codemirror/state";
import { Decoration, ViewPlugin, type DecorationSet, type EditorView } from "@codemirror/view";
import type { ViewUpdate } from "@codemirror/view";
import { KEYWORDS, TOKEN } from "../src/doc/highlight.js";

export type Language = "page" | "yaml" | "assembly" | "state";

type Token = readonly [from: number, to: number, kind: string];

/** The kind of a whole line, and the tokens in it. */
interface Coloured {
  readonly line?: string;
  readonly tokens: readonly Token[];
}

const FENCE = /^ {0,3}(```|~~~)/;
const PROSE = /(?<literal>`[^`]+`)|(?<strong>\*\*[^*]+\*\*)|(?<comment>\||<!--.*)/g;
const YAML_KEY = /^(\s*(?:- )?)((?!if |for |while |else|case )[^\s#:"'{[][^#:<]*|"[^"]*"):(?=\s|$)/;
const ASSEMBLY =
  /(?<comment>#.*)|(?<text>"[^"]*")|(?<call>^\s*[\w.]+:)|(?<keyword>(?<=(?:^|[:;])\s*)[\w.+-]+)|(?<arrow>\/[\w=~<]+)|(?<number>\b\d\w*)/g;
const STATE = /(?<comment>#.*)|(?<call>[A-Za-z_][\w.[\]]*(?=\s*=))|(?<number>(?<==\s*)-?\w+)/g;
/** A longer line is not coloured past here. */
const LONGEST = 2000;

function tokensOf(pattern: RegExp, text: string, offset = 0): Token[] {
  return [...text.matchAll(pattern)].flatMap(({ 0: token, index, groups = {} }): Token[] => {
    let kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    if (kind === "word") {
      const isKeyword = KEYWORDS.has(token) && text[index - 1] !== ".";
      kind = isKeyword ? "keyword" : text[index + token.length] === "(" ? "call" : undefined;
    }
    return kind ? [[offset + index, offset + index + token.length, kind]] : [];
  });
}

function colourPage(text: string, isFenced: boolean): Coloured {
  if (FENCE.test(text)) return { line: "code", tokens: [[0, text.length, "comment"]] };
  if (isFenced || /^( {4}|\t)/.test(text)) return { line: "code", tokens: tokensOf(TOKEN, text) };
  if (text.startsWith("#")) return { line: "heading", tokens: [] };
  return { line: text.startsWith("|") ? "table" : "prose", tokens: tokensOf(PROSE, text) };
}

function colourYaml(text: string): Coloured {
  const [all = "", lead = "", key] = YAML_KEY.exec(text) ?? [];
  const head: Token[] = key ? [[lead.length, lead.length + key.length, "key"]] : [];
  const rest = text.slice(all.length);
  const isProse = key === "title" || key === "after";
  return { tokens: [...head, ...(isProse ? [] : tokensOf(TOKEN, rest, all.length))] };
}

function colour(language: Language, text: string, isFenced: boolean): Coloured {
  if (language === "page") return colourPage(text, isFenced);
  if (language === "yaml") return colourYaml(text);
  return { tokens: tokensOf(language === "state" ? STATE : ASSEMBLY, text) };
}

function decorate({ state: { doc }, viewport }: EditorView, language: Language): DecorationSet {
  const builder = new RangeSetBuilder<Decoration>();
  let [start, isFenced] = [0, false];
  for (const text of doc.iterLines(1, doc.lineAt(viewport.to).number + 1)) {
    if (start + text.length >= viewport.from) {
      const { line, tokens } = colour(language, text.slice(0, LONGEST), isFenced);
      if (line) builder.add(start, start, Decoration.line({ class: `line-${line}` }));
      for (const [from, to, kind] of tokens)
        builder.add(start + from, start + to, Decoration.mark({ class: `token-${kind}` }));
    }
    if (FENCE.test(text)) isFenced = !isFenced;
    start += text.length + 1;
  }
  return builder.finish();
}

export function colours(language: Language): Extension {
  return ViewPlugin.define(
    (view) => ({
      decorations: decorate(view, language),
      update(update: ViewUpdate) {
        if (update.docChanged || update.viewportChanged)
          this.decorations = decorate(update.view, language);
      },
    }),
    { decorations: ({ decorations }) => decorations },
  );
}

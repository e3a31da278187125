// One text in CodeMirror, with its problems underlined and the current line marked.
import { indentWithTab, isolateHistory } from "@codemirror/commands";
import { indentUnit } from "@codemirror/language";
import { setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { EditorState, StateEffect, StateField, type Extension } from "@codemirror/state";
import {
  Decoration,
  EditorView,
  hoverTooltip,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { DecorationSet, Tooltip, ViewUpdate } from "@codemirror/view";
import { minimalSetup } from "codemirror";
import type { Problem, Range } from "../src/play/view.js";
import { colours, type Language } from "./colours.js";
import { make } from "./dom.js";

export interface EditorOptions {
  readonly label: string;
  readonly language: Language;
  readonly hint?: string;
  /** `isDrastic` says that more than a line has gone at a stroke. */
  readonly onChange: (isDrastic: boolean) => void;
  readonly onLineNumber?: (line: number) => void;
  readonly hover?: (offset: number) => Promise<(Range & { text: string }) | undefined>;
}

const setCurrent = StateEffect.define<DecorationSet>();
const current = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (marks, { effects, changes }) =>
    effects.find((effect) => effect.is(setCurrent))?.value ?? marks.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

function extensionsFor({
  label,
  language,
  hint,
  onChange,
  onLineNumber,
  hover,
}: EditorOptions): Extension {
  const tooltipAt = async (_view: EditorView, offset: number): Promise<Tooltip | null> => {
    const found = await hover?.(offset);
    if (!found) return null;
    const dom = make("div", { class: "hover" }, found.text);
    return { pos: found.from, end: found.to, above: true, create: () => ({ dom }) };
  };
  return [
    minimalSetup,
    keymap.of([indentWithTab]),
    indentUnit.of("    "),
    EditorState.tabSize.of(8),
    lineNumbers({
      domEventHandlers: {
        click(view, { from }) {
          onLineNumber?.(view.state.doc.lineAt(from).number);
          return false;
        },
      },
    }),
    colours(language),
    current,
    hoverTooltip(tooltipAt, { hideOnChange: true }),
    language === "page" ? EditorView.lineWrapping : [],
    hint ? placeholder(hint) : [],
    EditorView.contentAttributes.of({ "aria-label": label }),
    EditorView.updateListener.of((update) => update.docChanged && onChange(isDrastic(update))),
  ];
}

function isDrastic({ changes, startState: { doc } }: ViewUpdate): boolean {
  let hasLostMuch = false;
  changes.iterChangedRanges((from, to) => {
    hasLostMuch ||= to - from > 1 && (to - from === doc.length || to > doc.lineAt(from).to);
  });
  return hasLostMuch;
}

export class Editor {
  readonly view: EditorView;
  readonly #extensions: Extension;

  constructor(text: string, options: EditorOptions) {
    this.#extensions = extensionsFor(options);
    this.view = new EditorView({ doc: text, extensions: this.#extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts again on a text. That is no edit, and there is nothing to undo. */
  reset(text: string): void {
    const { scrollTop } = this.view.scrollDOM;
    this.view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
    this.view.scrollDOM.scrollTop = scrollTop;
  }

  /** As one step that can be undone. */
  replace(text: string): void {
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      annotations: isolateHistory.of("full"),
    });
  }

  setProblems(problems: readonly Problem[]): void {
    const { doc } = this.view.state;
    const diagnostics = problems.flatMap(
      ({ severity, code, message, hints, place, fix }): Diagnostic[] => {
        if (!place) return [];
        // A fix holds only for the text that was checked.
        const apply = (view: EditorView): void => {
          if (view.state.doc.eq(doc)) view.dispatch({ changes: changesOf(fix) });
        };
        return [
          {
            ...this.#within(place),
            severity: severity === "note" ? "info" : severity,
            source: code,
            message: [message, ...hints].join("\n"),
            actions: fix && [{ name: fix.title, apply }],
          },
        ];
      },
    );
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  mark(range: Range | undefined): void {
    const { from, to } = this.#within(range ?? { from: 0, to: 0 });
    const marks = [
      Decoration.line({ class: "line-current" }).range(this.view.state.doc.lineAt(from).from),
      ...(to > from ? [Decoration.mark({ class: "token-current" }).range(from, to)] : []),
    ];
    this.view.dispatch({ effects: setCurrent.of(Decoration.set(range ? marks : [], true)) });
  }

  /** Scrolls the editor alone, so that on a narrow screen the button just pressed stays in view. */
  reveal(range: Range): void {
    const { view } = this;
    view.requestMeasure({
      read: () => view.lineBlockAt(this.#within(range).from),
      write({ top, bottom }) {
        const { scrollTop, clientHeight } = view.scrollDOM;
        if (top < scrollTop || bottom > scrollTop + clientHeight - 20)
          view.scrollDOM.scrollTop = top - clientHeight / 3;
      },
    });
  }

  goTo(range: Range): void {
    const { from } = this.#within(range);
    this.view.dispatch({
      selection: { anchor: from },
      effects: EditorView.scrollIntoView(from, { y: "center" }),
    });
    this.view.focus();
  }

  #within({ from, to }: Range): Range {
    const { length } = this.view.state.doc;
    return { from: Math.min(from, length), to: Math.min(Math.max(from, to), length) };
  }
}

function changesOf(fix: Problem["fix"]): (Range & { insert: string })[] {
  return (fix?.edits ?? []).map(({ from, to, text }) => ({ from, to, insert: text }));
}

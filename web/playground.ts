// Joins the editors, the engine and the panels.
import type { Analysis, Moment, Move, Place } from "../src/play/view.js";
import { PROGRAM, siteAt, STATE, type Scenario, type Site, type Work } from "../src/play/work.js";
import { Controls } from "./controls.js";
import { fill, notify, panel } from "./dom.js";
import { Editor } from "./editor.js";
import { Files } from "./files.js";
import { Inspector } from "./inspector.js";
import { Live } from "./live.js";
import { drawProblems } from "./problems.js";
import type { Snapshot } from "./versions.js";

export interface Hooks {
  /** `isDrastic` says that much text has gone at a stroke. */
  readonly onEdit: (isDrastic: boolean) => void;
  /** The panels have caught up with the edits. */
  readonly onShown: () => void;
}

export class Playground {
  readonly live: Live;
  readonly files: Files;
  /** At the revision of the work. */
  site: Site;
  readonly #given: Site;
  readonly #program: Editor;
  readonly #state: Editor;
  readonly #controls = new Controls((move) => void this.#move(move));
  readonly #inspector = new Inspector({
    move: (move) => void this.#move(move),
    goTo: (place) => this.goTo(place),
  });
  #total = 0;
  #moves = 0;

  constructor(site: Site, { onEdit, onShown }: Hooks) {
    [this.site, this.#given] = [site, site];
    // What one action changes, such as the program and the state, is one edit.
    const changes: boolean[] = [];
    const onChange = (isDrastic: boolean): void => {
      this.live.changed();
      if (changes.push(isDrastic) === 1)
        queueMicrotask(() => onEdit(changes.splice(0).includes(true)));
    };
    this.live = new Live({
      site: () => this.site,
      work: () => this.work,
      onAnalysis: (analysis) => {
        this.#show(analysis);
        onShown();
      },
      onBusy: () => this.#showBusy(),
      onFailure: notify,
    });
    this.files = new Files(site.page, {
      onChange,
      hover: async (file, offset) =>
        this.live.isCurrent ? this.live.engine.ask("hover", { file, offset }) : undefined,
    });
    this.#program = new Editor("", {
      label: "Program",
      language: "assembly",
      hint: "Assembly, an instruction on each line",
      onChange,
      onLineNumber: (line) => void this.#move({ kind: "line", line }),
    });
    this.#state = new Editor("", {
      label: "State",
      language: "state",
      hint: "All zero. Try\nr4 = 0x1234 or\nmem[0x2000] = beef",
      onChange,
    });
    fill(panel("program"), this.#program.view.dom);
    fill(panel("state"), this.#state.view.dom);
  }

  get work(): Work {
    const [program, state] = [this.#program.text, this.#state.text];
    return { files: this.files.files, program, state, revision: this.site.revision };
  }

  get snapshot(): Snapshot {
    return { work: this.work, reverted: this.files.reverted };
  }

  /** This is no edit, and cannot be undone. */
  load(snapshot: Snapshot): void {
    const { revision } = snapshot.work;
    if (revision !== this.site.revision) {
      this.site = siteAt(this.#given, revision) ?? this.site;
      this.live.restart();
    }
    this.files.load(this.site, snapshot);
    this.startScenario(snapshot.work);
  }

  /** Nor is this. */
  startScenario({ program, state }: Scenario): void {
    this.#program.reset(program);
    this.#state.reset(state);
    this.live.changed(Infinity);
  }

  /** `at` is the instruction to show. */
  loadScenario({ program, state }: Scenario, at = Infinity): void {
    this.#program.replace(program);
    this.#state.replace(state);
    this.live.changed(at);
  }

  goTo(place: Place): void {
    (this.#ownEditor(place.file) ?? this.files.open(place.file))?.goTo(place);
  }

  #ownEditor(name: string): Editor | undefined {
    return name === PROGRAM ? this.#program : name === STATE ? this.#state : undefined;
  }

  #showBusy(): void {
    panel("outputs").ariaBusy = String(!this.live.isCurrent || this.#moves > 0);
  }

  #show(analysis: Analysis): void {
    const { problems, ending, moment } = analysis;
    this.files.setProblems(problems);
    for (const name of [PROGRAM, STATE])
      this.#ownEditor(name)?.setProblems(problems.filter(({ place }) => place?.file === name));
    fill(
      panel("problems"),
      drawProblems(analysis, (place) => this.goTo(place)),
    );
    this.#total = moment ? ending.count : 0;
    this.#inspector.draw(moment, ending);
    this.#markPlaces(moment);
  }

  #markPlaces(moment: Moment | undefined): void {
    this.#controls.draw(moment, this.#total);
    this.#program.mark(moment?.instruction.place);
    this.files.mark(moment?.statement?.place);
  }

  /** Only a move changes the tab or scrolls an editor: typing never does. */
  async #move(move: Move): Promise<void> {
    if (this.#total === 0) return;
    this.#moves++;
    this.#showBusy();
    const moment = await this.live.engine.ask("move", move);
    this.#moves--;
    this.#showBusy();
    // Of several moves in a row, only the last is drawn.
    if (!moment || this.#moves > 0) return;
    const { statement, instruction } = moment;
    const shown =
      statement?.place ??
      (this.files.isInUse(instruction.body.file) ? instruction.body : undefined);
    if (shown) this.files.open(shown.file)?.reveal(shown);
    if (instruction.place) this.#program.reveal(instruction.place);
    this.#inspector.draw(moment, undefined, true);
    this.#markPlaces(moment);
  }
}

// The menu of programs to try.
import type { Example, Scenario } from "../src/play/work.js";
import { byId, fillMenu } from "./dom.js";
import type { Playground } from "./playground.js";
import { TOUR } from "./tour.js";

const LONGEST_TITLE = 70;

export class Examples {
  /** There is no program of the user's to lose, and the first example is to take its place. */
  isWanted = false;
  readonly #playground: Playground;
  #listed: readonly Example[] = [];

  constructor(playground: Playground) {
    this.#playground = playground;
  }

  has({ program, state }: Scenario): boolean {
    return this.#listed.some((each) => each.program === program && each.state === state);
  }

  async list(): Promise<void> {
    const playground = this.#playground;
    const own = await playground.live.engine.ask("examples", undefined);
    if (!own) return;
    const { programs, isTour, revision } = playground.site;
    const all = [
      ...(isTour && revision === undefined ? [TOUR] : []),
      ...own,
      ...programs.map(({ name, text }) => ({ title: name, program: text, state: "" })),
    ];
    const titles = all.map(({ title }) =>
      title.length > LONGEST_TITLE ? `${title.slice(0, LONGEST_TITLE)}…` : title,
    );
    fillMenu(byId("examples", HTMLSelectElement), "Examples…", titles, (at) => {
      const example = all[at];
      if (example) playground.loadScenario(example);
    });
    this.#listed = all;
    if (this.isWanted && all[0]) playground.startScenario(all[0]);
    this.isWanted = false;
  }
}

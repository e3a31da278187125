// The panel for the two long jobs: comparing, and making vectors. Neither holds up the editors.
import type { Scenario, Site, Work } from "../src/play/work.js";
import type { Answer, Given, Name } from "./calls.js";
import { compareOnServer } from "./compare.js";
import { drawCompared } from "./compared.js";
import { make, panel, show, type Child } from "./dom.js";
import { Engine } from "./engine.js";
import { drawVectorsForm } from "./vectors.js";

const COMPARED = "Compared with the original";

export interface Subject {
  site(): Site;
  work(): Work;
  load(scenario: Scenario): void;
}

export class Review {
  readonly #subject: Subject;
  /** It is kept between jobs, and stopped to cancel one. */
  #engine: Engine | undefined;
  #site: Site | undefined;
  #isBusy = false;
  #request = new AbortController();
  #report: (message: string) => void = () => undefined;
  /** The texts that the comparison on show is of. */
  #compared: string | undefined;

  constructor(subject: Subject) {
    this.#subject = subject;
  }

  async compare(): Promise<void> {
    const work = this.#subject.work();
    if (work.files.every(({ text, original }) => text === original)) {
      this.#open(COMPARED).textContent = "Nothing has been edited yet.";
      this.#reveal();
      return;
    }
    const cancel = make("button", { onClick: () => this.#offerAgain("Cancelled.") }, "Cancel");
    const status = this.#open(COMPARED, cancel);
    status.textContent = "Comparing…";
    this.#reveal();
    this.#compared = this.#texts;
    const [{ home }, { signal }] = [this.#subject.site(), this.#request];
    let compared = home === undefined ? undefined : await compareOnServer(home, work, signal);
    if (!signal.aborted) compared ??= await this.#ask("compare", work.files, status);
    if (signal.aborted) return;
    cancel.remove();
    if (typeof compared === "string") showFailure(status, compared);
    if (typeof compared !== "object") return;
    status.textContent = compared.summary;
    panel("review").append(drawCompared(compared, (scenario) => this.#subject.load(scenario)));
    this.#reveal();
  }

  offerVectors(): void {
    const status = this.#open("Conformance vectors");
    const form = drawVectorsForm(status, (request) =>
      this.#ask("vectors", { ...request, files: this.#subject.work().files }, status),
    );
    panel("review").append(form);
    this.#reveal();
  }

  /** A verdict must not stay on show beside text that it is not about. */
  onEdit(): void {
    if (this.#compared !== undefined && this.#compared !== this.#texts)
      this.#offerAgain("The text has changed since.");
  }

  get #texts(): string {
    const { revision, files } = this.#subject.work();
    return JSON.stringify([revision, files]);
  }

  #offerAgain(reason: string): void {
    const again = make("button", { onClick: () => void this.compare() }, "Compare again");
    this.#open(COMPARED, again).textContent = reason;
  }

  /** At the top, since on a narrow screen the ruler may cover the bottom. */
  #reveal(): void {
    panel("review").scrollIntoView({ block: "start" });
  }

  /** Starts the panel afresh, and gives the place for its status. */
  #open(title: string, extra?: Child): HTMLElement {
    this.#close();
    const status = make("span", { class: "aside" });
    status.role = "status";
    const close = make(
      "button",
      { class: "close", label: "Close", onClick: () => this.#close() },
      "✕",
    );
    show(panel("review"), make("h2", {}, title, status, extra, close));
    return status;
  }

  #close(): void {
    this.#cancel();
    this.#request.abort();
    this.#request = new AbortController();
    this.#compared = undefined;
    show(panel("review"), undefined);
  }

  #cancel(): void {
    if (!this.#isBusy && this.#site === this.#subject.site()) return;
    this.#engine?.stop();
    [this.#engine, this.#isBusy] = [undefined, false];
  }

  async #ask<Called extends Name>(
    name: Called,
    given: Given<Called>,
    status: HTMLElement,
  ): Promise<Answer<Called> | undefined> {
    this.#cancel();
    this.#site = this.#subject.site();
    const engine = (this.#engine ??= new Engine(this.#site, (message) => this.#report(message)));
    this.#report = (message) => showFailure(status, message);
    this.#isBusy = true;
    const answer = await engine.ask(name, given);
    if (engine === this.#engine) this.#isBusy = false;
    return answer;
  }
}

function showFailure(status: HTMLElement, message: string): void {
  status.replaceChildren(make("span", { class: "failure" }, message));
}

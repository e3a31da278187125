// The panel for the two long jobs: comparing, and making vectors. Each job has a worker to itself.
import type { Scenario, Site, WorkFile } from "../src/play/work.js";
import type { Answer, Given, Name } from "./calls.js";
import { drawCompared } from "./compared.js";
import { make, panel, show, type Child } from "./dom.js";
import { Engine } from "./engine.js";
import { drawVectorsForm } from "./vectors.js";

export interface Subject {
  files(): readonly WorkFile[];
  load(scenario: Scenario): void;
}

export class Review {
  readonly #site: Site;
  readonly #subject: Subject;
  /** It is kept between jobs, and stopped to cancel one. */
  #engine: Engine | undefined;
  #isBusy = false;
  #report: (message: string) => void = () => undefined;
  /** The texts that the comparison on show is of. */
  #compared: string | undefined;

  constructor(site: Site, subject: Subject) {
    this.#site = site;
    this.#subject = subject;
  }

  async compare(): Promise<void> {
    const files = this.#subject.files();
    const status = this.#open("Compared with the original");
    if (files.every(({ text, original }) => text === original)) {
      status.textContent = "Nothing has been edited yet.";
      return;
    }
    status.textContent = "Comparing…";
    this.#compared = JSON.stringify(files);
    const compared = await this.#ask("compare", files, status);
    if (!compared) return;
    status.textContent = compared.summary;
    panel("review").append(drawCompared(compared, (scenario) => this.#subject.load(scenario)));
  }

  offerVectors(): void {
    const status = this.#open("Conformance vectors");
    const form = drawVectorsForm(status, (request) =>
      this.#ask("vectors", { ...request, files: this.#subject.files() }, status),
    );
    panel("review").append(form);
  }

  /** A verdict must not stay on show beside text that it is not about. */
  onEdit(): void {
    if (this.#compared === undefined || this.#compared === JSON.stringify(this.#subject.files()))
      return;
    const again = make("button", { onClick: () => void this.compare() }, "Compare again");
    this.#open("Compared with the original", again).textContent = "The text has changed since.";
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
    if (!extra) panel("review").scrollIntoView({ block: "nearest" });
    return status;
  }

  #close(): void {
    this.#cancel();
    this.#compared = undefined;
    show(panel("review"), undefined);
  }

  #cancel(): void {
    if (!this.#isBusy) return;
    this.#engine?.stop();
    [this.#engine, this.#isBusy] = [undefined, false];
  }

  async #ask<Called extends Name>(
    name: Called,
    given: Given<Called>,
    status: HTMLElement,
  ): Promise<Answer<Called> | undefined> {
    this.#cancel();
    const engine = (this.#engine ??= new Engine(this.#site, (message) => this.#report(message)));
    this.#report = (message) => status.replaceChildren(make("span", { class: "failure" }, message));
    this.#isBusy = true;
    const answer = await engine.ask(name, given);
    if (engine === this.#engine) this.#isBusy = false;
    return answer;
  }
}

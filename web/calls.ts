// What the page may ask of a worker.
import type { Compared } from "../src/play/compare.js";
import type { Generated, VectorsRequest } from "../src/play/generate.js";
import type { Analysis, Moment, Move, Range } from "../src/play/view.js";
import type { Example, Site, Work, WorkFile } from "../src/play/work.js";

export interface Calls {
  start: (given: Site) => true;
  update: (given: { work: Work; at: number | undefined }) => Analysis;
  move: (given: Move) => Moment | undefined;
  hover: (given: { file: string; offset: number }) => (Range & { text: string }) | undefined;
  examples: (given: undefined) => Example[];
  compare: (given: readonly WorkFile[]) => Compared;
  vectors: (given: VectorsRequest) => Generated;
}

export type Name = keyof Calls;
export type Given<Called extends Name> = Parameters<Calls[Called]>[0];
export type Answer<Called extends Name> = ReturnType<Calls[Called]>;

export type Request<Called extends Name = Name> = {
  [Each in Called]: { readonly name: Each; readonly given: Given<Each> };
}[Called];

/** It comes through the port that went with the request. */
export type Reply<Result> = { readonly answer: Result } | { readonly failure: string };

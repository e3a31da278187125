import type { Snippet, Source } from "../text/source.js";
import type { Body, Link, Spec } from "./model.js";

/** Those of the instructions, and then those of the functions. */
export function bodiesIn({ instructions, functions }: Spec): Body[] {
  return [...instructions.values(), ...functions.values()].map(({ body }) => body);
}

export function linksIn(spec: Spec): Link[] {
  return bodiesIn(spec).flatMap(({ links }) => links);
}

/** The pages' blocks, and then the code that they replace. */
export function snippetsOf(body: Body | undefined): Snippet[] {
  return body ? [...body.takeovers.map(({ block }) => block), body.code] : [];
}

/** Whether some block takes over in every case, so that the body's own code never runs. */
export function isReplaced({ takeovers }: Body): boolean {
  return takeovers.some(({ link }) => !link.when);
}

export function hasCodeIn(sources: readonly Source[], body: Body): boolean {
  return snippetsOf(body).some(({ span }) => sources.includes(span.source));
}

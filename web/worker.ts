import "./jitless.js";
import { compareWithOriginals } from "../src/play/compare.js";
import { generateVectors } from "../src/play/generate.js";
import { Session } from "../src/play/session.js";
import { DiagnosticError } from "../src/text/diagnostic.js";
import type { Answer, Given, Name, Reply, Request } from "./calls.js";

let started: Session | undefined;

function session(): Session {
  if (!started) throw new Error("the specs could not be read");
  return started;
}

const HANDLERS: { [Each in Name]: (given: Given<Each>) => Answer<Each> | Promise<Answer<Each>> } = {
  start(site) {
    started = new Session(site);
    return true;
  },
  update: ({ work, at }) => session().update(work, at),
  move: (move) => session().move(move),
  hover: ({ file, offset }) => session().hover(file, offset),
  examples: () => session().examples(),
  compare: (files) => compareWithOriginals(session(), files),
  vectors: (request) => generateVectors(session(), request),
};

async function replyTo<Called extends Name>({
  name,
  given,
}: Request<Called>): Promise<Reply<Answer<Called>>> {
  try {
    return { answer: await HANDLERS[name](given) };
  } catch (thrown) {
    const message = thrown instanceof Error ? thrown.message : String(thrown);
    if (thrown instanceof DiagnosticError) return { failure: message };
    const isLimit = thrown instanceof RangeError;
    return {
      failure: `${isLimit ? "the input is too large or nests too deeply" : "msb0 itself failed"}: ${message}`,
    };
  }
}

addEventListener("message", ({ data, ports: [port] }: MessageEvent<Request>) => {
  void replyTo(data).then((reply) => port?.postMessage(reply));
});

// A server for a few named files and jobs, which only this machine's own browser can reach.
import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { extname } from "node:path";
import { text } from "node:stream/consumers";
import { fail } from "../text/diagnostic.js";
import { codeOf } from "./files.js";

const LOOPBACK = "127.0.0.1";
/** Any port, since a tunnel may change it. Another name is some other site's, pointed here. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const MOST_POSTED = 64 * 2 ** 20;

const TYPES: Readonly<Record<string, string>> = {
  "": "text/html",
  ".html": "text/html",
  ".js": "text/javascript",
  ".json": "application/json",
  ".css": "text/css",
};

/** Gives a file's contents by its name, which is empty for the front page. */
export type Files = (name: string) => string | undefined;

/** Answers what is posted with JSON. `signal` says that whoever asked has gone. */
export type Job = (posted: string, signal: AbortSignal) => Promise<string>;

interface Answer {
  readonly status: number;
  readonly body: string;
  readonly type?: string;
}

/** Listens on the first of the ports that is free, and gives the address. */
export async function serve(
  ports: readonly number[],
  files: Files,
  jobs: ReadonlyMap<string, Job>,
): Promise<string> {
  // The bundle would run a static import at the start of every command.
  const { createServer } = await import("node:http");
  const server = createServer((request, response) => {
    const gone = new AbortController();
    response.once("close", () => gone.abort());
    const send = ({ status, body, type = "text/plain" }: Answer): void => {
      response.writeHead(status, {
        "content-type": `${type}; charset=utf-8`,
        "cache-control": "no-store",
        "x-content-type-options": "nosniff",
        "cross-origin-resource-policy": "same-origin",
      });
      response.end(body);
    };
    answer(request, files, jobs, gone.signal).then(send, (thrown: unknown) =>
      send({ status: 500, body: `${thrown instanceof Error ? thrown.message : String(thrown)}\n` }),
    );
  });
  let cause: string | undefined;
  for (const port of ports) {
    try {
      await once(server.listen(port, LOOPBACK), "listening");
      const address = server.address();
      return `http://${LOOPBACK}:${typeof address === "object" ? address?.port : port}/`;
    } catch (thrown) {
      cause = codeOf(thrown);
    }
  }
  const why = cause === "EADDRINUSE" ? "it is in use" : (cause ?? "unknown cause");
  return fail(
    "usage",
    `cannot serve on port ${ports[0]}: ${why}`,
    undefined,
    "--port 0 takes a free one",
  );
}

async function answer(
  request: IncomingMessage,
  files: Files,
  jobs: ReadonlyMap<string, Job>,
  signal: AbortSignal,
): Promise<Answer> {
  const { method, headers, url = "/" } = request;
  if (!OWN_HOST.test(headers.host ?? "")) return { status: 403, body: `Ask for ${LOOPBACK}.\n` };
  const name = url.slice(1).replace(/\?.*/, "");
  const job = method === "POST" && jobs.get(name);
  if (job) {
    // A browser lets any site post to this machine, but says which site it was.
    if (headers.origin !== `http://${headers.host}`)
      return { status: 403, body: "Only the playground's own page may ask for this.\n" };
    if (!(Number(headers["content-length"]) <= MOST_POSTED))
      return { status: 413, body: "The files are too large.\n" };
    return { status: 200, body: await job(await text(request), signal), type: TYPES[".json"] };
  }
  if (method !== "GET" && method !== "HEAD")
    return { status: 405, body: "Nothing is stored here.\n" };
  const body = files(name);
  if (body === undefined) return { status: 404, body: "There is no such file.\n" };
  return { status: 200, body, type: TYPES[extname(name)] };
}

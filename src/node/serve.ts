// A server for a few named files, which only this machine's own browser can reach.
import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { extname } from "node:path";
import { fail } from "../text/diagnostic.js";
import { codeOf } from "./files.js";

const LOOPBACK = "127.0.0.1";
/** Any port, since a tunnel may change it. Another name is some other site's, pointed here. */
const OWN_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

const TYPES: Readonly<Record<string, string>> = {
  "": "text/html",
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
};

/** Gives a file's contents by its name, which is empty for the front page. */
export type Files = (name: string) => string | undefined;

/** Listens on the first of the ports that is free, and gives the address. */
export async function serve(ports: readonly number[], files: Files): Promise<string> {
  // The bundle would run a static import at the start of every command.
  const { createServer } = await import("node:http");
  const server = createServer((request, response) => {
    const { status, body, type = "text/plain" } = answer(request, files);
    response.writeHead(status, {
      "content-type": `${type}; charset=utf-8`,
      "cache-control": "no-store",
      "x-content-type-options": "nosniff",
      "cross-origin-resource-policy": "same-origin",
    });
    response.end(body);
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

function answer(
  { method, headers, url = "/" }: IncomingMessage,
  files: Files,
): { status: number; body: string; type?: string } {
  if (!OWN_HOST.test(headers.host ?? "")) return { status: 403, body: `Ask for ${LOOPBACK}.\n` };
  if (method !== "GET" && method !== "HEAD")
    return { status: 405, body: "Nothing is stored here.\n" };
  const name = url.slice(1).replace(/\?.*/, "");
  try {
    const body = files(name);
    if (body === undefined) return { status: 404, body: "There is no such file.\n" };
    return { status: 200, body, type: TYPES[extname(name)] };
  } catch (thrown) {
    return { status: 500, body: `${thrown instanceof Error ? thrown.message : String(thrown)}\n` };
  }
}

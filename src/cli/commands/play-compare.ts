// The playground's Compare, with the solver. It runs in a thread, so that it can be ended at any time.
import { once } from "node:events";
import { join } from "node:path";
import { parentPort, Worker, workerData } from "node:worker_threads";
import { ROOT } from "../../node/package.js";
import { compareWithOriginals } from "../../play/compare.js";
import { Session } from "../../play/session.js";
import { siteAt, workFrom, type Site, type WorkFile } from "../../play/work.js";
import { Z3Solver } from "../../solver/z3.js";
import { fail } from "../../text/diagnostic.js";

interface Job {
  readonly site: Site;
  readonly files: readonly WorkFile[];
}

/** From the work, as JSON, to what the page shows of it. */
export async function compareInThread(
  given: Site,
  json: string,
  signal: AbortSignal,
): Promise<string> {
  const { files, revision } = workFrom(json);
  const site = siteAt(given, revision) ?? fail("usage", `there is no revision ${revision}`);
  const worker = new Worker(join(ROOT, "bin/msb0.js"), {
    workerData: { site, files } satisfies Job,
    env: { ...process.env, MSB0_THREAD: "compare" },
  });
  try {
    return JSON.stringify((await once(worker, "message", { signal }))[0]);
  } finally {
    void worker.terminate();
  }
}

export async function serveComparison(): Promise<void> {
  const { site, files } = workerData as Job;
  parentPort?.postMessage(await compareWithOriginals(new Session(site), files, new Z3Solver()));
}

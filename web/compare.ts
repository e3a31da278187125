// Asks `msb0 play` to compare, since it has the solver.
import type { Compared } from "../src/play/compare.js";
import type { Work } from "../src/play/work.js";

/** A string says why it failed. Undefined if the server does not answer, or `signal` cancels. */
export async function compareOnServer(
  home: string,
  work: Work,
  signal: AbortSignal,
): Promise<Compared | string | undefined> {
  try {
    const response = await fetch(`${home}/compare`, {
      method: "POST",
      body: JSON.stringify(work),
      signal,
    });
    // Another playground, with other specs, has taken the port.
    if (response.status === 405) return undefined;
    return response.ok ? ((await response.json()) as Compared) : await response.text();
  } catch {
    return undefined;
  }
}

/** Deeper data is no vector. */
const MOST_DEPTH = 8;

/**
 * Reads an object that is written in the fewest characters, with its numbers as text. It is then
 * known to repeat no key and to round no number, for either would make it longer. Undefined for any other.
 */
export function parseCompactJson(text: string): object | undefined {
  if (!text.startsWith('{"') || text.includes('": ') || text.includes("\u00a0")) return undefined;
  try {
    const data = JSON.parse(text) as Record<string, unknown>;
    return lengthOf(data, 0) === text.length ? data : undefined;
  } catch {
    return undefined;
  }
}

/** The least length of its text, or NaN. It turns numbers into text as it goes. */
function lengthOf(data: Record<string, unknown>, depth: number): number {
  let length = 1;
  for (const key of Array.isArray(data) ? data.keys() : Object.keys(data)) {
    const value = data[key];
    length += typeof key === "number" ? 1 : key.length + 4;
    if (typeof value === "string") length += value.length + 2;
    else if (typeof value === "object" && value && depth < MOST_DEPTH)
      length += lengthOf(value as Record<string, unknown>, depth + 1);
    // 1e2 is as short as 100.
    else if (
      typeof value === "number" &&
      Number.isSafeInteger(value) &&
      (value % 100 !== 0 || value === 0)
    )
      length += (data[key] = String(value)).length;
    else return NaN;
  }
  return Math.max(length, 2);
}

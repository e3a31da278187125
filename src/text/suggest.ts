/** A hint that names the candidate nearest to a misspelt word, if one is near enough. */
export function suggest(word: string, candidates: Iterable<string>): string | undefined {
  const all = [...candidates];
  // Nearly anything is one slip from a very short word, so there only a missing last letter counts.
  const best = nearest(word, all) ?? all.find((each) => word !== "" && each.slice(0, -1) === word);
  return best === undefined ? undefined : `did you mean ${best}?`;
}

export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let least = Math.min(2, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    if (candidate === word || Math.abs(candidate.length - word.length) >= least) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best;
}

/** Insertions, deletions, changes and swaps of neighbours, each counting one. */
function editDistance(from: string, to: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: to.length + 1 }, (_, index) => index);
  const at = (row: number[], index: number): number => row[index] ?? Infinity;
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      const changed = at(previous, j - 1) + (from[i - 1] === to[j - 1] ? 0 : 1);
      const swapped = from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1];
      const edited = Math.min(changed, at(previous, j) + 1, at(row, j - 1) + 1);
      row.push(swapped ? Math.min(edited, at(older, j - 2) + 1) : edited);
    }
    [older, previous] = [previous, row];
  }
  return at(previous, to.length);
}

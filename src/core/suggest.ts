// "Did you mean": finds the known words that a mistyped one is nearest to.

/** Longer words are compared by their starts, which bounds the cost on untrusted input. */
const COMPARED_LENGTH = 64;
const MAX_SUGGESTIONS = 3;

/**
 * How many characters must be inserted, deleted, replaced or swapped with a neighbour. Case does not count.
 * It gives up beyond `limit`, and then returns `limit + 1`.
 */
export function editDistance(first: string, second: string, limit = COMPARED_LENGTH): number {
  const a = first.slice(0, COMPARED_LENGTH).toLowerCase();
  const b = second.slice(0, COMPARED_LENGTH).toLowerCase();
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  let older: number[] = [];
  let previous: number[] = [];
  for (let j = same; j <= b.length; j++) previous.push(j - same);
  for (let i = same; i < a.length; i++) {
    const row = [i - same + 1];
    let least = row[0];
    for (let j = same, k = 1; j < b.length; j++, k++) {
      let distance = Math.min(previous[k] + 1, row[k - 1] + 1, previous[k - 1] + (a[i] === b[j] ? 0 : 1));
      if (i > same && j > same && a[i] === b[j - 1] && a[i - 1] === b[j])
        distance = Math.min(distance, older[k - 2] + 1);
      row.push(distance);
      least = Math.min(least, distance);
    }
    if (least > limit) return limit + 1;
    older = previous;
    previous = row;
  }
  return Math.min(previous[previous.length - 1], limit + 1);
}

/** The known words that `word` may be a typo of: the nearest, and those that tie with it. None if it is far from all. */
export function nearMisses(word: string, known: Iterable<string>): string[] {
  let nearest: string[] = [];
  let least = Infinity;
  if (word.length > COMPARED_LENGTH) return nearest;
  for (const candidate of known) {
    // One edit for a word of two to five characters, and one more for each three after that, up to three.
    const length = Math.max(word.length, candidate.length);
    const tolerance = length === 2 ? 1 : Math.min(3, Math.floor(length / 3));
    if (candidate === word || Math.abs(candidate.length - word.length) > tolerance) continue;
    const distance = editDistance(word, candidate, Math.min(tolerance, least));
    if (distance > Math.min(tolerance, least)) continue;
    if (distance < least) [nearest, least] = [[], distance];
    nearest.push(candidate);
  }
  return [...new Set(nearest)];
}

/** `a`, `a or b`, `a, b or c`. */
export const listWithOr = (words: readonly string[]): string =>
  words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} or ${words[words.length - 1]}`;

/** The end of a message, such as `; did you mean "standalone"?`, or nothing if there are no suggestions. */
export const askIfMeant = (suggestions: readonly string[]): string =>
  suggestions.length > 0 ? `; did you mean ${listWithOr(suggestions.slice(0, MAX_SUGGESTIONS))}?` : '';

/** The same for the known words that `word` may be a typo of. */
export const didYouMean = (word: string, known: Iterable<string>): string => askIfMeant(nearMisses(word, known));

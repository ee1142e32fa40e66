// "Did you mean": finds the known words that a mistyped one is nearest to.

/** Longer words are compared by their starts, which bounds the cost on untrusted input. */
const COMPARED_LENGTH = 64;
const MAX_SUGGESTIONS = 3;

/** How many characters must be inserted, deleted, replaced or swapped with a neighbour. Case does not count. */
export function editDistance(first: string, second: string): number {
  const [a, b] = [first, second].map((word) => word.slice(0, COMPARED_LENGTH).toLowerCase());
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (isSwap) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}

/** The known words that `word` may be a typo of: the nearest, and those that tie with it. None if it is far from all. */
export function nearMisses(word: string, known: Iterable<string>): string[] {
  let nearest: string[] = [];
  let least = Infinity;
  if (word.length > COMPARED_LENGTH) return nearest;
  for (const candidate of new Set(known)) {
    // One edit for a word of two to five characters, and one more for each three after that, up to three.
    const length = Math.max(word.length, candidate.length);
    const tolerance = length === 2 ? 1 : Math.min(3, Math.floor(length / 3));
    if (candidate === word || Math.abs(candidate.length - word.length) > tolerance) continue;
    const distance = editDistance(word, candidate);
    if (distance > Math.min(tolerance, least)) continue;
    if (distance < least) [nearest, least] = [[], distance];
    nearest.push(candidate);
  }
  return nearest;
}

/** `a`, `a or b`, `a, b or c`. */
export const listWithOr = (words: readonly string[]): string =>
  words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} or ${words[words.length - 1]}`;

/** The end of a message, such as `; did you mean "standalone"?`, or nothing if there are no suggestions. */
export const askIfMeant = (suggestions: readonly string[]): string =>
  suggestions.length > 0 ? `; did you mean ${listWithOr(suggestions.slice(0, MAX_SUGGESTIONS))}?` : '';

/** The same for the known words that `word` may be a typo of. */
export const didYouMean = (word: string, known: Iterable<string>): string => askIfMeant(nearMisses(word, known));

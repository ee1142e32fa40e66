/** A word as it must be typed in a POSIX shell, for a hint. */
export const shellWord = (word: string): string =>
  /^[\w.,/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

export const shellWords = (words: readonly string[]): string => words.map(shellWord).join(' ');

// A pattern with its flags, ready to search.
import { isStackOverflow } from '../../../core/values.js';
import { spend } from '../../values/budget.js';
import { skipCodePoints } from '../../values/strings.js';
import { raise } from '../../values/value.js';
import { fromOniguruma } from './oniguruma.js';
import { regexFailure, type Translation, translate } from './translate.js';

export class Pattern {
  readonly isGlobal: boolean;
  /** The name of each group, or null. */
  readonly names: (string | null)[];
  private readonly translation: Translation;
  private readonly plain: RegExp;
  /** Whether the first match is the one to take. */
  private readonly takesFirst: boolean;
  private readonly variants = new Map<string, RegExp>();

  constructor(
    source: string,
    private readonly flags: string,
  ) {
    if (/[^gixnsplm]/.test(flags)) raise(`${flags} is not a valid modifier string`);
    this.isGlobal = flags.includes('g');
    this.takesFirst = !/[nl]/.test(flags);
    this.translation = translate(source, {
      extended: flags.includes('x'),
      dotAll: /[pm]/.test(flags),
      ignoreCase: flags.includes('i'),
    });
    this.names = this.translation.names;
    this.plain = this.variant(false);
  }

  private variant(withOffsets: boolean): RegExp {
    const key = withOffsets ? 'd' : '';
    const known = this.variants.get(key);
    if (known) return known;
    const { javascript, oniguruma } = this.translation;
    const ignoresCase = this.flags.includes('i');
    try {
      const made =
        javascript === undefined
          ? fromOniguruma(oniguruma, ignoresCase, withOffsets)
          : new RegExp(javascript, `gu${key}${ignoresCase ? 'i' : ''}`);
      this.variants.set(key, made);
      return made;
    } catch (error) {
      if (!(error instanceof Error) || isStackOverflow(error)) throw error;
      return regexFailure(error.message.replace(/^Invalid regular expression: .*: /s, ''));
    }
  }

  test(text: string): boolean {
    this.plain.lastIndex = 0;
    return this.takesFirst ? this.plain.test(text) : this.find(text, 0, false) !== null;
  }

  find(text: string, from: number, withOffsets: boolean): RegExpExecArray | null {
    const regexp = withOffsets ? this.variant(true) : this.plain;
    regexp.lastIndex = from;
    const first = regexp.exec(text);
    if (this.takesFirst) return first;
    let best: RegExpExecArray | null = null;
    for (let match = first; match; match = regexp.exec(text)) {
      spend(1);
      if (match[0].length > (best ? best[0].length : this.flags.includes('n') ? 0 : -1)) best = match;
      if (best && !this.flags.includes('l')) break;
      regexp.lastIndex = skipCodePoints(text, match.index, 1);
    }
    return best;
  }
}

const MAX_CACHED = 256;
const cache = new Map<string, Map<string, Pattern>>();
let cached = 0;

export function compilePattern(source: string, flags: string): Pattern {
  const known = cache.get(flags)?.get(source);
  if (known) return known;
  if (++cached % MAX_CACHED === 0) cache.clear();
  const pattern = new Pattern(source, flags);
  cache.set(flags, (cache.get(flags) ?? new Map()).set(source, pattern));
  return pattern;
}

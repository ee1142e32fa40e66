// A pattern with its flags, ready to search.
import { isStackOverflow } from '../../../core/values.js';
import { spend } from '../../values/budget.js';
import { countCodePoints, lengthOfText, skipCodePoints } from '../../values/strings.js';
import { raise } from '../../values/value.js';
import { fromOniguruma } from './oniguruma.js';
import { regexFailure, type Translation, translate } from './translate.js';

/** About what compiling a pattern costs. */
const STEPS_TO_COMPILE = 100;

export class Pattern {
  readonly isGlobal: boolean;
  /** The name of each group, or null. */
  readonly names: (string | null)[];
  private readonly skipsEmpty: boolean;
  private readonly findsLongest: boolean;
  private readonly ignoresCase: boolean;
  private readonly translation: Translation;
  private readonly plain: RegExp;
  /** Finding where the groups are is slower, so only `match` does. */
  private withOffsets: RegExp | undefined;

  constructor(source: string, flags: string) {
    if (/[^gixnsplm]/.test(flags)) raise(`${flags} is not a valid modifier string`);
    [this.isGlobal, this.skipsEmpty, this.findsLongest, this.ignoresCase] = [...'gnli'].map((flag) =>
      flags.includes(flag),
    );
    this.translation = translate(source, {
      extended: flags.includes('x'),
      dotAll: /[pm]/.test(flags),
      ignoreCase: this.ignoresCase,
    });
    this.names = this.translation.names;
    this.plain = this.compile(false);
  }

  /** With `minEnd`, a match must end after at least that many code points of the text. */
  private compile(withOffsets: boolean, minEnd = 0): RegExp {
    const { javascript, oniguruma } = this.translation;
    let source = javascript ?? oniguruma;
    if (minEnd > 0) source = `(?:${source})(?<=${javascript === undefined ? '\\A\\O' : '^[^]'}{${minEnd},})`;
    // JavaScript tries every other way to match an optional group before it lets that be empty.
    // The library takes `\K` only outside a group.
    else if (this.skipsEmpty && !source.includes('\\K')) source = `(?:${source})?`;
    spend(STEPS_TO_COMPILE);
    try {
      if (javascript === undefined) return fromOniguruma(source, this.ignoresCase, withOffsets);
      return new RegExp(source, `gu${withOffsets ? 'd' : ''}${this.ignoresCase ? 'i' : ''}`);
    } catch (error) {
      if (!(error instanceof Error) || isStackOverflow(error)) throw error;
      const property = /Invalid property name/.test(error.message) && /\\[pP](\{.*?\})/.exec(oniguruma)?.[1];
      return regexFailure(
        property
          ? `invalid character property name ${property}`
          : error.message.replace(/^Invalid regular expression: .*: /s, ''),
      );
    }
  }

  test(text: string): boolean {
    this.plain.lastIndex = 0;
    return this.skipsEmpty ? this.first(this.plain, text, 0) !== null : this.plain.test(text);
  }

  find(text: string, from: number, withOffsets: boolean): RegExpExecArray | null {
    if (withOffsets) this.withOffsets ??= this.compile(true);
    const regexp = (withOffsets && this.withOffsets) || this.plain;
    let best = this.first(regexp, text, from);
    for (let match = this.findsLongest ? best : null; best && match; ) {
      const stricter = this.compile(withOffsets, countCodePoints(text, 0, match.index) + lengthOfText(best[0]) + 1);
      const longer = this.first(stricter, text, match.index);
      if (longer?.index === match.index) best = longer;
      else match = longer && this.first(regexp, text, skipCodePoints(text, match.index, 1));
    }
    return best;
  }

  private first(regexp: RegExp, text: string, from: number): RegExpExecArray | null {
    regexp.lastIndex = from;
    let match = regexp.exec(text);
    for (; this.skipsEmpty && match?.[0] === ''; match = regexp.exec(text))
      regexp.lastIndex = skipCodePoints(text, match.index, 1);
    return match;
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

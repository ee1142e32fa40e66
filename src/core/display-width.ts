// How many columns of a terminal a text takes. Only the command uses this, so the library has none of its tables.
import { eastAsianWidth } from 'get-east-asian-width';

const PLAIN = /^[ -~]*$/;
/** A flag, a keycap or an emoji with its modifiers and joiners (UTS 51, section 1.4.9), or else one character. */
const GLYPH =
  /(\p{RI}{2}|\p{Emoji}(?=\ufe0f|\p{EMod}|\u200d\p{ExtPict})(?:\ufe0f|\u20e3|\p{EMod}|\u200d\p{ExtPict}){1,32})|./gsu;
/** Marks, format characters other than the soft hyphen, and the vowels and finals of decomposed Hangul. */
const ZERO_WIDTH = /(?!\xad)[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff\ud7b0-\ud7ff]/u;

/** The longest start of `text` that fits `limit` columns, as its length and its width. */
function measure(text: string, limit: number): [length: number, width: number] {
  let width = 0;
  GLYPH.lastIndex = 0;
  for (let found = GLYPH.exec(text); found; found = GLYPH.exec(text)) {
    const [glyph, emoji] = found;
    const point = glyph.codePointAt(0) as number;
    const columns = emoji ? 2 : point < 0x300 ? 1 : ZERO_WIDTH.test(glyph) ? 0 : eastAsianWidth(point);
    if (width + columns > limit) return [found.index, width];
    width += columns;
  }
  return [text.length, width];
}

/** `text` must have no control characters. */
export const displayWidth = (text: string): number => (PLAIN.test(text) ? text.length : measure(text, Infinity)[1]);

/** `text`, or its start and `…` if it is wider than `width`. */
export function truncate(text: string, width: number): string {
  if (measure(text, width)[0] === text.length) return text;
  return width < 1 ? '' : `${text.slice(0, measure(text, width - 1)[0])}…`;
}

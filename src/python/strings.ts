// Python's string and bytes literals: prefixes, quotes and escapes.
import { Char, codeAt, isLineBreak } from '../core/chars.js';
import { detach } from '../core/strings.js';
import { UNTERMINATED_STRING } from '../decode/faults.js';
import { type Cursor, syntax, unsupported } from './cursor.js';
import { rewrite, TextBuilder } from './text-builder.js';

const OPENING = /(?:[rR][bBfFtT]?|[bBfFtT][rR]?|[uU])?(?:'''|"""|'|")/y;
const ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{0,2}|u[\da-fA-F]{0,4}|U[\da-fA-F]{0,8}|\r\n|[\s\S])|\r\n?/g;
const HEX_DIGITS: Record<string, number> = { x: 2, u: 4, U: 8 };
const SIMPLE: Record<string, string> = {
  '\\': '\\',
  "'": "'",
  '"': '"',
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  '\n': '',
  '\r': '',
};

/** The index of the closing quotes. */
function findEnd(cursor: Cursor, quotes: string, start: number): number {
  const { text } = cursor;
  const quote = quotes.charCodeAt(0);
  for (let i = cursor.pos; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code === Char.Backslash) i += text.startsWith('\r\n', i + 1) ? 2 : 1;
    else if (code === quote && text.startsWith(quotes, i)) return i;
    else if (quotes.length === 1 && isLineBreak(code)) {
      cursor.fail(syntax(UNTERMINATED_STRING[0]), start, 'Only a string in triple quotes can span lines.');
    }
  }
  return cursor.fail(UNTERMINATED_STRING, start);
}

/** Decodes an escape or a raw line ending. An escape that Python does not know is kept as it is. */
function unescaped(cursor: Cursor, sequence: string, index: number, isBytes: boolean): string {
  const letter = sequence[1];
  if (sequence[0] === '\r') return '\n';
  if (letter >= '0' && letter <= '7') return String.fromCharCode(Number.parseInt(sequence.slice(1), 8));
  if (isBytes && letter !== 'x') return SIMPLE[letter] ?? sequence;
  if (letter === 'N') cursor.fail(unsupported('\\N{...} escapes are not supported'), index);
  const digits = HEX_DIGITS[letter];
  if (!digits) return SIMPLE[letter] ?? sequence;
  const point = Number.parseInt(sequence.slice(2), 16);
  if (sequence.length < digits + 2 || point > 0x10ffff) {
    cursor.fail(syntax(`Invalid \\${letter}${'X'.repeat(digits)} escape`), index);
  }
  return String.fromCodePoint(point);
}

function readBody(cursor: Cursor, opening: string, isBytes: boolean): string {
  const start = cursor.pos - opening.length;
  if (/^.?[ft]/i.test(opening)) cursor.fail(syntax('An f-string or t-string is not a literal'), start);
  const quotes = opening.replace(/^\w+/, '');
  const offset = cursor.pos;
  const body = cursor.text.slice(offset, findEnd(cursor, quotes, start));
  cursor.pos += body.length + quotes.length;
  const nonAscii = isBytes ? body.search(/[^\0-\x7f]/) : -1;
  if (nonAscii >= 0) cursor.fail(syntax('Bytes can only contain ASCII characters'), offset + nonAscii);
  if (/r/i.test(opening)) return rewrite(body, /\r\n?/g, () => '\n');
  return rewrite(body, ESCAPE, (sequence, index) => unescaped(cursor, sequence, offset + index, isBytes));
}

/** Reads the string or bytes here, with any that are adjacent. Returns undefined if there is none. */
export function readString(cursor: Cursor, inBrackets: boolean): string | Uint8Array | undefined {
  let opening = cursor.take(OPENING);
  if (opening === undefined) return undefined;
  const isBytes = /b/i.test(opening);
  const bodies = new TextBuilder();
  while (opening !== undefined) {
    if (/b/i.test(opening) !== isBytes)
      cursor.fail(syntax('Cannot mix bytes and strings'), cursor.pos - opening.length);
    bodies.add(readBody(cursor, opening, isBytes));
    cursor.peek(inBrackets);
    opening = cursor.take(OPENING);
  }
  const text = bodies.text();
  if (!isBytes) return detach(text);
  return new Uint8Array(text.length).map((_, i) => codeAt(text, i));
}

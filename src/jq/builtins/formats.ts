// The `@` formats.
import { LONE_SURROGATES, utf8Decoder, utf8Encoder } from '../../core/strings.js';
import { membersOf } from '../values/access.js';
import { spendOnText } from '../values/budget.js';
import { refuse, toJson, toText } from '../values/to-json.js';
import { isContainer, raise, type Value } from '../values/value.js';

const ESCAPES: Record<string, string> = {
  '\0': '\\0',
  '\t': '\\t',
  '\n': '\\n',
  '\r': '\\r',
  '\\': '\\\\',
  '<': '&lt;',
  '>': '&gt;',
  '&': '&amp;',
  "'": '&apos;',
  '"': '&quot;',
};

const escaped = (text: string, special: RegExp): string => text.replace(special, (char) => ESCAPES[char]);

function row(input: Value, name: string, separator: string, quote: (text: string) => string): string {
  if (!Array.isArray(input)) return refuse(input, `cannot be ${name}-formatted, only array`);
  return membersOf(input)
    .map((cell) => {
      if (isContainer(cell)) refuse(cell, 'is not valid in a csv row');
      return typeof cell === 'string' ? quote(cell) : cell === null || Number.isNaN(cell) ? '' : toJson(cell);
    })
    .join(separator);
}

function shellWord(word: Value): string {
  if (isContainer(word)) refuse(word, 'can not be escaped for shell');
  return typeof word === 'string' ? `'${escaped(word, /\0/g).replaceAll("'", "'\\''")}'` : toJson(word);
}

const percentEncoded = (text: string): string =>
  encodeURIComponent(text.replace(LONE_SURROGATES, '\ufffd')).replace(
    /[!'()*]/g,
    (char) => `%${char.charCodeAt(0).toString(16).toUpperCase()}`,
  );

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return refuse(text, 'is not a valid uri encoding');
  }
}

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

function toBase64(text: string): string {
  const bytes = utf8Encoder.encode(text);
  const digits = new Uint8Array(Math.ceil(bytes.length / 3) * 4).fill('='.charCodeAt(0));
  for (let bit = 0; bit < bytes.length * 8; bit += 6) {
    const at = Math.floor(bit / 8);
    const pair = (bytes[at] << 8) | (bytes[at + 1] ?? 0);
    digits[bit / 6] = ALPHABET.charCodeAt((pair >> (10 - (bit % 8))) & 63);
  }
  return utf8Decoder.decode(digits);
}

/** Padding is optional, and ends the data. */
function fromBase64(text: string): string {
  const [digits] = text.split('=', 1);
  if (/[^A-Za-z\d+/]/.test(digits)) refuse(text, 'is not valid base64 data');
  if (digits.length % 4 === 1) refuse(text, 'trailing base64 byte found');
  const bytes = new Uint8Array(Math.floor((digits.length * 3) / 4));
  for (let i = 0; i < bytes.length; i++) {
    const at = Math.floor((i * 4) / 3);
    const pair = (ALPHABET.indexOf(digits[at]) << 6) | ALPHABET.indexOf(digits[at + 1]);
    bytes[i] = pair >> (4 - 2 * (i % 3));
  }
  return utf8Decoder.decode(bytes);
}

const FORMATS = new Map<Value, (input: Value) => string>([
  ['text', toText],
  ['json', (input) => toJson(input)],
  ['html', (input) => escaped(toText(input), /[\0<>&'"]/g)],
  ['uri', (input) => percentEncoded(toText(input))],
  ['urid', (input) => percentDecoded(toText(input))],
  ['csv', (input) => row(input, 'csv', ',', (text) => `"${escaped(text, /\0/g).replaceAll('"', '""')}"`)],
  ['tsv', (input) => row(input, 'tsv', '\t', (text) => escaped(text, /[\0\t\n\r\\]/g))],
  ['sh', (input) => (Array.isArray(input) ? membersOf(input) : [input]).map(shellWord).join(' ')],
  ['base64', (input) => toBase64(toText(input))],
  ['base64d', (input) => fromBase64(toText(input))],
]);

export function applyFormat(input: Value, name: Value): string {
  const format = FORMATS.get(name);
  if (!format)
    return typeof name === 'string' ? raise(`${name} is not a valid format`) : refuse(name, 'is not a valid format');
  const text = format(input);
  spendOnText(text.length);
  return text;
}

// Colours JSON text as jq does.
import { Char } from '../../core/chars.js';

/** The parameters of an escape sequence for null, false, true, numbers, strings, arrays, objects and keys. */
export type Palette = readonly string[];

export const DEFAULT_PALETTE: Palette = ['0;90', '0;39', '0;39', '0;39', '0;32', '1;39', '1;39', '1;34'];

const enum Paint {
  Null,
  False,
  True,
  Number,
  String,
  Array,
  Object,
  Key,
}

/** The default palette with the colours of a list such as `1;31:0;33` first, or undefined if that is no such list. */
export function parsePalette(list: string): Palette | undefined {
  const given = list === '' ? [] : list.replace(/:$/, '').split(':');
  return /^[\d;:]*$/.test(list) ? DEFAULT_PALETTE.map((colour, i) => given[i] ?? colour) : undefined;
}

const KEYWORDS: Record<string, Paint> = { null: Paint.Null, false: Paint.False, true: Paint.True };
const TOKEN = /\[\]|\{\}|[[\]{},:"]|[\w+.-]+/g;

/** A regular expression would run out of stack on a long string with many escapes. */
function stringEnd(json: string, start: number): number {
  let at = start + 1;
  while (json.charCodeAt(at) !== Char.Quote) at += json.charCodeAt(at) === Char.Backslash ? 2 : 1;
  return at + 1;
}

export function coloured(json: string, palette: Palette): string {
  const open: Paint[] = [];
  let text = '';
  let end = 0;
  TOKEN.lastIndex = 0;
  for (let found = TOKEN.exec(json); found; found = TOKEN.exec(json)) {
    const { 0: token, index } = found;
    text += json.slice(end, index);
    end = TOKEN.lastIndex = token === '"' ? stringEnd(json, index) : index + token.length;
    let paint = KEYWORDS[token] ?? Paint.Number;
    if (token === '"') paint = json[end] === ':' ? Paint.Key : Paint.String;
    if (token[0] === '[' || token[0] === '{') open.push(token[0] === '[' ? Paint.Array : Paint.Object);
    if ('[]{},:'.includes(token[0])) paint = open[open.length - 1];
    if (token.endsWith(']') || token.endsWith('}')) open.pop();
    text += `\x1b[${palette[paint]}m${json.slice(index, end)}\x1b[0m`;
  }
  return text;
}

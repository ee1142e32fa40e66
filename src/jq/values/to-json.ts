// Values as JSON text in jq's style, and as they are quoted in its messages.
import { escapeCodeUnit, utf8Length } from '../../core/strings.js';
import { spend, spendOnText } from './budget.js';
import { fastToJson } from './fast-to-json.js';
import { spellNumber } from './numbers.js';
import { type Container, isContainer, type JqObject, raise, sizeOf, sortedKeys, typeOf, type Value } from './value.js';

export interface JsonStyle {
  /** One level of indentation. Without it, the text is compact. */
  readonly indent?: string;
  readonly sortKeys?: boolean;
  readonly ascii?: boolean;
}

const MAY_NEED_ESCAPE = /[^ !#-[\]-~\x80-\ud7ff\ue000-\uffff]/;
const BEYOND_ASCII = /[\x7f-\uffff]/g;

function quote(text: string, ascii: boolean): string {
  spendOnText(text.length);
  const quoted = MAY_NEED_ESCAPE.test(text) ? JSON.stringify(text).replaceAll('\x7f', '\\u007f') : `"${text}"`;
  return ascii ? quoted.replace(BEYOND_ASCII, escapeCodeUnit) : quoted;
}

function scalarToJson(value: Exclude<Value, Container>, ascii: boolean): string {
  if (typeof value === 'string') return quote(value, ascii);
  return value === null || typeof value === 'boolean' ? `${value}` : spellNumber(value);
}

/** A container that is being written. */
interface Level {
  readonly outer: Level | undefined;
  readonly container: Container;
  readonly keys: string[] | undefined;
  readonly newline: string;
  next: number;
}

const COMPACT: JsonStyle = {};

/** Writes a value of any depth. It may stop once the text is longer than `enough`. */
function write(root: Value, style: JsonStyle, enough: number): string {
  const { indent = '', sortKeys = false, ascii = false } = style;
  const colon = indent ? ': ' : ':';
  const margin = indent && '\n';
  let text = '';
  let level: Level | undefined;
  for (let value: Value = root; text.length <= enough; ) {
    if (!isContainer(value)) {
      text += scalarToJson(value, ascii);
    } else if (sizeOf(value) === 0) {
      text += Array.isArray(value) ? '[]' : '{}';
    } else {
      spend(sizeOf(value));
      const keys = Array.isArray(value) ? undefined : sortKeys ? sortedKeys(value) : [...value.keys()];
      level = { outer: level, container: value, keys, newline: (level?.newline ?? margin) + indent, next: 0 };
      text += keys ? '{' : '[';
    }
    while (level && level.next === sizeOf(level.container)) {
      text += (level.outer?.newline ?? margin) + (level.keys ? '}' : ']');
      level = level.outer;
    }
    if (!level) break;
    const index: number = level.next++;
    text += index > 0 ? `,${level.newline}` : level.newline;
    if (level.keys) text += quote(level.keys[index], ascii) + colon;
    value = level.keys
      ? ((level.container as JqObject).get(level.keys[index]) as Value)
      : (level.container as Value[])[index];
  }
  return text;
}

/** Writing this much repays loading the fast path. */
const WORTHWHILE_LENGTH = 1 << 15;
let written = 0;

export function toJson(value: Value, style: JsonStyle = COMPACT): string {
  const { indent = '', sortKeys = false, ascii = false } = style;
  if (!isContainer(value)) return scalarToJson(value, ascii);
  if (written <= WORTHWHILE_LENGTH) {
    const text = write(value, style, WORTHWHILE_LENGTH);
    written += text.length;
    if (text.length <= WORTHWHILE_LENGTH) return text;
  }
  return fastToJson(value, indent, sortKeys, ascii) ?? write(value, style, Infinity);
}

/** `tostring`. */
export const toText = (value: Value): string => (typeof value === 'string' ? value : toJson(value));

const EXCERPT_BYTES = 29;
const CLOSERS: Record<string, string> = { '"': '"', '[': ']', '{': '}' };

/** The start of a value's text, for a message. */
export function excerpt(value: Value): string {
  const start = typeof value === 'string' ? value.slice(0, EXCERPT_BYTES) : value;
  const text = write(start, COMPACT, EXCERPT_BYTES).slice(0, EXCERPT_BYTES + 1);
  if (utf8Length(text) <= EXCERPT_BYTES) return text;
  const ending = `...${CLOSERS[text[0]] ?? ''}`;
  let kept = '';
  let room = EXCERPT_BYTES - ending.length;
  for (const char of text) {
    room -= utf8Length(char);
    if (room >= 0) kept += char;
  }
  return kept + ending;
}

export const describe = (value: Value): string => `${typeOf(value)} (${excerpt(value)})`;

export const refuse = (value: Value, why: string): never => raise(`${describe(value)} ${why}`);

export const refuseBoth = (a: Value, b: Value, why: string): never => raise(`${describe(a)} and ${describe(b)} ${why}`);

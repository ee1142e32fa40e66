// `fromjson`. Our own reader builds the value. Only what it refuses is looked at here, to give jq's message for it.
import { JSONDecodeError } from '../../core/errors.js';
import { utf8Length, withoutByteOrderMark } from '../../core/strings.js';
import { parseText } from '../../decode/engine.js';
import type { DecodeSettings } from '../../decode/options.js';
import { type Limits, running, spendOnText } from '../values/budget.js';
import { parseNumber, spellNumber } from '../values/numbers.js';
import { valueSettings } from '../values/settings.js';
import { MAX_VALUE_DEPTH, raise, type Value } from '../values/value.js';

const TOKEN = /[ \t\r\n]+|[[\]{}:,"]|[^ \t\r\n[\]{}:,"]+/y;
const STRING_STOP = /["\\]/g;

function stringFault(body: string): string | undefined {
  for (const [, escaped, digits] of body.matchAll(/\\(u(.{0,4})|.)|[^ -\uffff]/gs)) {
    if (escaped === undefined) return 'Invalid string: control characters from U+0000 through U+001F must be escaped';
    if (digits === undefined && !'"\\/bfnrt'.includes(escaped)) return 'Invalid escape';
    if (digits !== undefined && digits.length < 4) return 'Invalid \\uXXXX escape';
    if (digits !== undefined && /[^\da-f]/i.test(digits)) return 'Invalid characters in \\uXXXX escape';
  }
  return undefined;
}

/** Follows a text as jq would. `open` holds `[`, `{`, and `:` for a key that waits for its value. */
class Diagnosis {
  private readonly open: { kind: string; isEmpty: boolean }[] = [];
  private waiting: 'string' | 'other' | undefined;
  private pos = 0;
  /** The text with jq's extra spellings of numbers put right. */
  json = '';

  constructor(private readonly text: string) {
    let values = 0;
    while (this.pos < text.length) {
      this.token();
      if (this.open.length > 0 || !this.waiting) continue;
      this.waiting = undefined;
      // jq reads a word together with the character after it, so a fault there comes first.
      if (++values > 1 && !/^[^\]}"][\]}:,]/.test(text.slice(this.pos - 1, this.pos + 1)))
        this.fail('Unexpected extra JSON values');
    }
    if (this.open.length > 0) this.failAt('Unfinished JSON term', Infinity);
    if (values === 0) this.fail('Expected JSON value');
  }

  private fail(message: string): never {
    return raise(`${message} (while parsing '${this.text.split('\0', 1)[0]}')`);
  }

  private failAt(message: string, end = this.pos): never {
    const lines = this.text.slice(0, end).split('\n');
    const place = `line ${lines.length}, column ${utf8Length(lines[lines.length - 1])}`;
    return this.fail(`${message}${end > this.text.length ? ' at EOF' : ''} at ${place}`);
  }

  private token(): void {
    const start = this.pos;
    TOKEN.lastIndex = start;
    const [token] = TOKEN.exec(this.text) as RegExpExecArray;
    this.pos += token.length;
    if (token === '"') this.string(start);
    else if ('[]{}:,'.includes(token[0])) this.punctuation(token);
    else if (!' \t\r\n'.includes(token[0])) this.word(token);
  }

  private value(kind: 'string' | 'other', json: string, end: number): void {
    if (this.waiting) this.failAt('Expected separator between values', end);
    this.waiting = kind;
    this.json += json;
  }

  private string(start: number): void {
    for (let stop: string | undefined; stop !== '"'; ) {
      STRING_STOP.lastIndex = this.pos;
      stop = STRING_STOP.exec(this.text)?.[0] ?? this.failAt('Unfinished string', Infinity);
      this.pos = STRING_STOP.lastIndex + (stop === '"' ? 0 : 1);
    }
    const fault = stringFault(this.text.slice(start + 1, this.pos - 1));
    if (fault) this.failAt(fault);
    this.value('string', this.text.slice(start, this.pos), this.pos);
  }

  /** A word ends only at the character after it. */
  private word(word: string): void {
    const end = this.pos + 1;
    if (word[0] === "'") this.failAt(`Invalid string literal; expected ", but got '`, end);
    if (/^(t|f|nu)/.test(word)) {
      if (!/^(true|false|null)$/.test(word)) this.failAt('Invalid literal', end);
      this.value('other', word, end);
      return;
    }
    const number = parseNumber(word) ?? this.failAt('Invalid numeric literal', end);
    const hasSpelling = typeof number !== 'number' || Number.isFinite(number);
    this.value('other', hasSpelling ? spellNumber(number) : `${number}`, end);
  }

  private punctuation(char: string): void {
    const fault = this.faultOf(char);
    if (fault) this.failAt(fault);
    const { open } = this;
    if (char === '[' || char === '{' || char === ':') open.push({ kind: char, isEmpty: true });
    else if (open[open.length - 1].kind === ':') open.pop();
    if (char === ',') open[open.length - 1].isEmpty = false;
    this.waiting = char === ']' || char === '}' ? open.pop() && 'other' : undefined;
    this.json += char;
  }

  private faultOf(char: string): string | false {
    const { waiting } = this;
    const { kind, isEmpty } = this.open.at(-1) ?? {};
    const notAPair = 'Objects must consist of key:value pairs';
    switch (char) {
      case ':':
        if (!waiting) return "Expected string key before ':'";
        return kind !== '{' ? "':' not as part of an object" : waiting !== 'string' && 'Object keys must be strings';
      case ',':
        return !waiting ? "Expected value before ','" : kind === '{' && notAPair;
      case ']':
        return kind !== '[' ? "Unmatched ']'" : !waiting && !isEmpty && 'Expected another array element';
      case '}':
        if (kind && waiting) return kind !== ':' && notAPair;
        return kind !== '{' ? "Unmatched '}'" : !isEmpty && 'Expected another key-value pair';
      default:
        if (this.open.length >= MAX_VALUE_DEPTH) return 'Exceeds depth limit for parsing';
        return waiting !== undefined && 'Expected separator between values';
    }
  }
}

const settingsByLimits = new WeakMap<Limits, DecodeSettings>();

function settingsFor(limits: Limits): DecodeSettings {
  const settings =
    settingsByLimits.get(limits) ?? valueSettings({ maxDepth: MAX_VALUE_DEPTH, maxIntDigits: limits.maxIntDigits });
  settingsByLimits.set(limits, settings);
  return settings;
}

/** Spares the reader most lines of plain text, for which its error would cost more than all else. */
const MAY_BE_JSON = /^\s*(?:[[{"]|\S+\s*$)/;

export function fromJson(text: string): Value {
  const settings = settingsFor(running.budget.limits);
  spendOnText(text.length);
  try {
    if (MAY_BE_JSON.test(text)) return parseText(text, settings) as Value;
  } catch (error) {
    if (!(error instanceof JSONDecodeError)) throw error;
  }
  // jq's `nan` is no spelling to keep.
  return parseText(new Diagnosis(withoutByteOrderMark(text)).json, { ...settings, parseConstant: Number }) as Value;
}

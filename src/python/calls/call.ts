import { Char } from '../../core/chars.js';
import { shorten } from '../../core/paths.js';
import { EXPECTING_COMMA, EXPECTING_VALUE } from '../../decode/faults.js';
import { type Cursor, syntax } from '../cursor.js';
import { readString } from '../strings.js';
import type { CallContext, Callee } from './callee.js';

const KEYWORD = /[\p{L}_][\p{L}\p{N}_]*(?=\s*=)/uy;
const WORD = /\w+/y;

/** A call whose arguments are being read. */
export class Call {
  private readonly positional: unknown[] = [];
  private readonly keywords = new Map<string, unknown>();
  /** The keyword of the argument that is being read. */
  private keyword: string | undefined = undefined;

  constructor(
    readonly name: string,
    readonly callee: Callee,
    private readonly cursor: Cursor,
    readonly pos: number,
  ) {}

  /** Reads the `keyword=` of the next argument, if it has one. Returns the argument's text if the callee takes it raw. */
  startArgument(): string | undefined {
    const { cursor, keywords } = this;
    const { pos } = cursor;
    this.keyword = cursor.take(KEYWORD);
    if (this.keyword === undefined) {
      if (keywords.size > 0) cursor.unexpected(syntax('Expecting a keyword argument'));
    } else {
      if (keywords.has(this.keyword)) cursor.fail(syntax(`The keyword ${shorten(this.keyword)} is repeated`), pos);
      cursor.take(/\s*=/y);
      cursor.peek(true);
    }
    return this.callee.rawArgument === (this.keyword ?? this.positional.length) ? readRaw(cursor) : undefined;
  }

  add(value: unknown): void {
    if (this.keyword === undefined) this.positional.push(value);
    else this.keywords.set(this.keyword, value);
  }

  finish(context: CallContext): unknown {
    try {
      return this.callee.run(this.positional, this.keywords, context);
    } catch (cause) {
      const reason = shorten(String(cause instanceof Error ? cause.message : cause));
      return this.cursor.fail([`Invalid ${this.name} (${reason})`, 'invalid-payload'], this.pos, undefined, cause);
    }
  }
}

/** Skips an argument by counting brackets, such as `<function f.<locals>.<lambda> at 0x7f32>`. */
function readRaw(cursor: Cursor): string {
  const { text, pos: start } = cursor;
  for (let depth = 0; ; ) {
    const code = cursor.peek(true);
    if (depth === 0 && (code === Char.Comma || code === Char.CloseParen)) break;
    if (readString(cursor, true) !== undefined || cursor.take(WORD)) continue;
    if (code === Char.End) cursor.unexpected(EXPECTING_COMMA);
    if ('<([{'.includes(text[cursor.pos])) depth++;
    else if ('>)]}'.includes(text[cursor.pos]) && --depth < 0) cursor.unexpected(EXPECTING_COMMA);
    cursor.pos++;
  }
  if (cursor.pos === start) cursor.unexpected(EXPECTING_VALUE);
  return text.slice(start, cursor.pos).trimEnd();
}

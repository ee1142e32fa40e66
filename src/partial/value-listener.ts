// Turns the scanner's tokens into changes of a value, and leaves out whatever a later character could alter.
import { Char, isHighSurrogate } from '../core/chars.js';
import { duplicateKey } from '../decode/faults.js';
import type { DecodeSettings } from '../decode/options.js';
import { Parser } from '../decode/parser.js';
import type { Listener } from '../stream/scan/listener.js';
import { decodeString } from '../stream/scan/nesting.js';
import type { Scanner } from '../stream/scan/scanner.js';
import { Token } from '../stream/scan/tokens.js';
import type { Key, SnapshotBuilder } from './snapshot-builder.js';

const UNICODE_ESCAPE_LENGTH = 6;

/** The length of a text without a first half of a surrogate pair at its end. */
const wholeLength = (text: string): number => text.length - (isHighSurrogate(text.charCodeAt(text.length - 1)) ? 1 : 0);

export class ValueListener implements Listener {
  /** The builder's work is put off until `flush`, since a listener may not run the caller's hooks. */
  private readonly changes: (() => void)[] = [];
  /** What is being read. */
  private reading: 'key' | 'string' | 'literal' | undefined;
  private key: Key = 0;
  /** The token so far. Looking into it would make the engine copy it, so half a pair at its end is kept apart. */
  private token = '';
  private highSurrogate = '';
  /** How much of the present string the builder has, or -1. */
  private shownLength = -1;
  /** The keys of the object at each depth, if repeats are refused. */
  private readonly keys: Set<string>[] = [];

  constructor(
    private readonly scanner: Scanner,
    private readonly builder: SnapshotBuilder,
    private readonly settings: DecodeSettings,
  ) {}

  get isInString(): boolean {
    return this.reading === 'string';
  }

  begin(_: number, byte: number): boolean {
    const { depth, innermost } = this.scanner.nesting;
    if (innermost?.closer === Char.CloseBracket) this.key = innermost.index;
    if (byte === Char.OpenBracket || byte === Char.OpenBrace) {
      const { key, settings } = this;
      const container = byte === Char.OpenBracket ? [] : settings.exact ? new Map() : {};
      if (settings.uniqueKeys) this.keys[depth + 1] = new Set();
      this.changes.push(() => this.builder.open(key, container));
    } else {
      this.reading = byte === Char.Quote ? 'string' : 'literal';
      this.shownLength = -1;
    }
    return true;
  }

  beginKey(): void {
    this.reading = 'key';
  }

  text(kind: Token, start: number, end: number, isComplete: boolean): void {
    const part = this.highSurrogate + decodeString(this.scanner.chunk.bytes, start, end);
    const length = isComplete ? part.length : wholeLength(part);
    const token = this.token + part.slice(0, length);
    this.highSurrogate = part.slice(length);
    this.token = isComplete ? '' : token;
    if (!isComplete) return;
    if (this.reading === 'key') this.endKey(token);
    else if (kind === Token.String) this.showString(token);
    else this.show(() => new Parser(token, this.settings).document());
  }

  end(): void {
    if (!this.reading) this.changes.push(() => this.builder.close());
    this.reading = undefined;
  }

  endChunk(at: number): void {
    if (!this.isInString) return;
    // The scanner holds back a whole `\uXXXX` until it sees the next character.
    const { bytes } = this.scanner.chunk;
    const rest =
      bytes.length - at === UNICODE_ESCAPE_LENGTH ? this.highSurrogate + decodeString(bytes, at, bytes.length) : '';
    this.showString(this.token + rest.slice(0, wholeLength(rest)));
  }

  /** Gives the builder what the scanner has found since the last call. */
  flush(): void {
    for (const change of this.changes.splice(0)) change();
  }

  private endKey(key: string): void {
    this.key = key;
    this.reading = undefined;
    const keys = this.keys[this.scanner.nesting.depth];
    if (keys?.has(key)) {
      const error = this.scanner.error(duplicateKey(key));
      error.path.push(key);
      throw error;
    }
    keys?.add(key);
  }

  private showString(text: string): void {
    if (text.length <= this.shownLength) return;
    this.shownLength = text.length;
    this.show(() => text);
  }

  private show(value: () => unknown): void {
    const { key } = this;
    this.changes.push(() => this.builder.set(key, value()));
  }
}

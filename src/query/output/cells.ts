// The cells of CSV and TSV (RFC 4180).

import { appendRange, type ByteBuffer } from '../../core/byte-buffer.js';
import { Char, isSpace } from '../../core/chars.js';
import { RawNumber } from '../../core/numbers.js';
import { escapeLoneSurrogates } from '../../core/strings.js';
import { decodeSettings } from '../../decode/options.js';
import { dumps } from '../../encode/dumps.js';
import { COMPACT, type Style } from '../../format/style.js';
import { bytesOf } from '../../stream/utf8.js';
import { type Match, NO_LIMITS } from '../match.js';

const raw = (digits: string): RawNumber => new RawNumber(digits);
const AS_SPELLED = decodeSettings({ ...NO_LIMITS, exact: true, parseInt: raw, parseFloat: raw });

/** A spreadsheet would run a cell that starts with one of these as a formula. */
const FORMULA_STARTS = new Set(bytesOf('=+-@\t\r'));
const APOSTROPHE = 0x27;

export class RowWriter {
  /** How many cells have been given an apostrophe since this was last reset. */
  guarded = 0;
  private readonly delimiter: number;
  private readonly needsQuotes: RegExp;
  private rowStart = -1;

  constructor(
    private readonly text: ByteBuffer,
    delimiter: string,
    private readonly style: Style,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
    this.needsQuotes = new RegExp(`["\r\n${delimiter}]`);
  }

  private startCell(): void {
    if (this.rowStart < 0) this.rowStart = this.text.length;
    else this.text.byte(this.delimiter);
  }

  private guards(firstCode: number): boolean {
    const isGuarded = !this.style.rawStrings && FORMULA_STARTS.has(firstCode);
    if (isGuarded) this.guarded++;
    return isGuarded;
  }

  empty(): void {
    this.startCell();
  }

  string(value: string): void {
    const text = escapeLoneSurrogates(value);
    this.cell(this.guards(text.charCodeAt(0)) ? `'${text}` : text);
  }

  private cell(text: string): void {
    this.startCell();
    this.text.append(bytesOf(this.needsQuotes.test(text) ? `"${text.replaceAll('"', '""')}"` : text));
  }

  /** A value without escapes is only copied. */
  capture(result: Match, capture: number): void {
    const first = result.has(capture) ? result.firstByte(capture) : Char.LowerN;
    if (first === Char.OpenBrace || first === Char.OpenBracket) this.container(result, capture);
    else if (first === Char.Quote) this.quoted(result, capture);
    else {
      this.startCell();
      if (first !== Char.LowerN) result.copy(capture, this.text);
    }
  }

  private quoted(result: Match, capture: number): void {
    const { text, delimiter } = this;
    const { bytes } = result;
    const start = result.start(capture) + 1;
    const end = result.end(capture) - 1;
    let isQuoted = false;
    for (let at = start; at < end; at++) {
      if (bytes[at] === delimiter) isQuoted = true;
      else if (bytes[at] === Char.Backslash) {
        this.string(result.value(capture, AS_SPELLED) as string);
        return;
      }
    }
    this.startCell();
    if (isQuoted) text.byte(Char.Quote);
    if (this.guards(bytes[start])) text.byte(APOSTROPHE);
    appendRange(text, bytes, start, end);
    if (isQuoted) text.byte(Char.Quote);
  }

  /** Writes it as compact JSON. */
  private container(result: Match, capture: number): void {
    const { text, delimiter } = this;
    const { sortKeys } = this.style.encode;
    const json = result.slice(capture);
    if (sortKeys || json.includes(Char.Backslash)) {
      const options = { ...COMPACT, ensureAscii: false, sortKeys, maxDepth: Infinity };
      this.cell(dumps(result.value(capture, AS_SPELLED), options));
      return;
    }
    this.startCell();
    text.reserve(2 * json.length + 2);
    const { bytes } = text;
    const isQuoted = json.includes(Char.Quote) || (delimiter === Char.Comma && json.includes(Char.Comma));
    let end = text.length;
    if (isQuoted) bytes[end++] = Char.Quote;
    for (let at = 0, isInString = false; at < json.length; at++) {
      const byte = json[at];
      if (byte === Char.Quote) {
        isInString = !isInString;
        bytes[end++] = byte;
      }
      if (isInString || !isSpace(byte)) bytes[end++] = byte;
    }
    if (isQuoted) bytes[end++] = Char.Quote;
    text.length = end;
  }

  endRow(): void {
    // A blank line would be read as no row.
    if (this.text.length === this.rowStart) this.text.ascii('""');
    this.text.ascii('\r\n');
    this.rowStart = -1;
  }
}

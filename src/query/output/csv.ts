// The rows of CSV and TSV (RFC 4180).
import { ByteBuffer } from '../../core/byte-buffer.js';
import { Char, isDigit } from '../../core/chars.js';
import { appendPrintable } from '../../format/printable.js';
import type { Style } from '../../format/style.js';
import { bytesOf, textOf } from '../../stream/utf8.js';
import type { Match } from '../match.js';
import { CellText } from './cells.js';
import type { Column } from './flattener.js';
import { headerOf } from './header.js';

const APOSTROPHE = 0x27;

function setOf(characters: string): Uint8Array {
  const set = new Uint8Array(0x100);
  for (const byte of bytesOf(characters)) set[byte] = 1;
  return set;
}

/** A spreadsheet would run a cell that starts with one of these as a formula. */
const FORMULA_STARTS = setOf('=+-@\t\r');
const NEGATIVE_NUMBER = /^-(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;

function isFormula(bytes: Uint8Array, start: number, end: number): boolean {
  if (start === end || !FORMULA_STARTS[bytes[start]]) return false;
  return !(isDigit(bytes[end - 1]) && NEGATIVE_NUMBER.test(textOf(bytes.subarray(start, end))));
}

/** A reader that guesses the dialect, as DuckDB does, may take any of these for the delimiter. */
const SPECIAL = setOf('"\r\n,\t;|');

/** Whether a cell with nothing `SPECIAL` in it would still be misread without quotes. */
function isAmbiguous(bytes: Uint8Array, start: number, end: number): boolean {
  // PostgreSQL reads an empty cell as NULL.
  if (start === end) return true;
  switch (bytes[start]) {
    // pandas drops a row of blanks. DuckDB takes the others for a quote and for a comment.
    case Char.Space:
    case APOSTROPHE:
    case Char.Hash:
      return true;
    // To PostgreSQL, `\.` ends the data.
    case Char.Backslash:
      return end - start === 2 && bytes[start + 1] === Char.Dot;
    // A byte-order mark, which readers drop from the start of a file.
    case 0xef:
      return bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf;
    default:
      return false;
  }
}

export class CsvWriter {
  /** How many cells have been given an apostrophe since this was last reset. */
  guarded = 0;
  private readonly delimiter: number;
  private readonly cell: CellText;
  private readonly guards: boolean;
  /** On a terminal, a cell with its control characters escaped. */
  private readonly shown: ByteBuffer | undefined;
  private rowStart = -1;

  constructor(
    private readonly text: ByteBuffer,
    delimiter: string,
    { encode, rawStrings, terminalWidth }: Style,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
    this.cell = new CellText(encode.sortKeys);
    this.guards = !rawStrings;
    this.shown = terminalWidth === undefined ? undefined : new ByteBuffer();
  }

  header(columns: readonly Column[]): void {
    const asRead = (name: string): string => {
      const bytes = bytesOf(name);
      return this.guards && isFormula(bytes, 0, bytes.length) ? `'${name}` : name;
    };
    for (const name of headerOf(columns, asRead)) {
      const bytes = bytesOf(name);
      this.startCell();
      this.write(bytes, 0, bytes.length);
    }
    this.endRow();
  }

  private startCell(): void {
    if (this.rowStart < 0) this.rowStart = this.text.length;
    else this.text.byte(this.delimiter);
  }

  /** A capture of -1 is an empty cell. */
  value(result: Match, capture: number): void {
    this.startCell();
    const first = capture >= 0 && result.has(capture) ? result.firstByte(capture) : Char.LowerN;
    if (first === Char.Quote || first === Char.OpenBrace || first === Char.OpenBracket) {
      const { bytes, start, end } = this.cell.read(result, capture);
      this.write(bytes, start, end);
    } else if (first !== Char.LowerN) result.copy(capture, this.text);
  }

  private write(bytes: Uint8Array, start: number, end: number): void {
    const { shown } = this;
    const isGuarded = this.guards && isFormula(bytes, start, end);
    if (isGuarded) this.guarded++;
    if (!shown) {
      this.put(bytes, start, end, isGuarded);
      return;
    }
    shown.length = 0;
    appendPrintable(shown, bytes.subarray(start, end));
    this.put(shown.bytes, 0, shown.length, isGuarded);
  }

  private put(bytes: Uint8Array, start: number, end: number, isGuarded: boolean): void {
    const { text } = this;
    text.reserve(2 * (end - start) + 3);
    const output = text.bytes;
    let length = text.length;
    if (!isGuarded && !isAmbiguous(bytes, start, end)) {
      let at = start;
      while (at < end && !SPECIAL[bytes[at]]) output[length++] = bytes[at++];
      if (at === end) {
        text.length = length;
        return;
      }
      length = text.length;
    }
    output[length++] = Char.Quote;
    if (isGuarded) output[length++] = APOSTROPHE;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (byte === Char.Quote) output[length++] = byte;
      output[length++] = byte;
    }
    output[length++] = Char.Quote;
    text.length = length;
  }

  endRow(): void {
    // A blank line would be read as no row.
    if (this.text.length === this.rowStart) this.text.ascii('""');
    this.text.ascii('\r\n');
    this.rowStart = -1;
  }
}

// Writes results in aligned columns, for a person to read. It measures a batch of results, and then writes them. If a
// later batch needs other columns or widths, it gets a header of its own.
import { ByteBuffer, CHUNK_BYTES } from '../../core/byte-buffer.js';
import { Char } from '../../core/chars.js';
import { displayWidth, truncate } from '../../core/display-width.js';
import { printable } from '../../core/errors.js';
import { appendPrintable } from '../../format/printable.js';
import type { Style } from '../../format/style.js';
import type { Steps } from '../../io/steps.js';
import { bytesOf, textOf, wholeCharacters } from '../../stream/utf8.js';
import type { Match } from '../match.js';
import type { Destination, Output } from '../stages.js';
import { CellText } from './cells.js';
import { ColumnFinder } from './columns.js';
import { Flattener } from './flattener.js';
import { headerOf } from './header.js';
import { Sample } from './sample.js';
import type { OutputSettings } from './settings.js';

const GAP = 2;
/** Where nothing is cut, a wider cell pushes only its own line to the right. */
const WIDEST = 120;
/** A column that would have to be cut to less is left out. */
const NARROWEST = 10;
/** A number up to this width is never cut. */
const WIDEST_NUMBER = 24;
/** A cell of more bytes is wider than any terminal, so the rest of it is not measured. */
const MEASURED_BYTES = 1 << 14;
const MORE_COLUMNS = '…';

/** What the cells of a column have needed so far. */
interface Extent {
  width: number;
  numberWidth: number;
  hasText: boolean;
}

/** With those of `NaN` and `Infinity`. */
const NUMBER_STARTS = new Set(bytesOf('-0123456789NI'));
const isNumber = (first: number): boolean => NUMBER_STARTS.has(first);

const startOf = (cell: Uint8Array): string =>
  cell.length > MEASURED_BYTES ? `${textOf(cell.subarray(0, wholeCharacters(cell, MEASURED_BYTES)))}…` : textOf(cell);

function widthOf(cell: Uint8Array): number {
  for (let at = 0; at < cell.length; at++) if (cell[at] > Char.Delete) return displayWidth(startOf(cell));
  return cell.length;
}

/** The widths of the columns that fit `room`, from the first on. The widest columns give way first. */
function fit(extents: readonly Extent[], room: number): number[] {
  const widthsFor = (cap: number, count: number): number[] =>
    extents.slice(0, count).map(({ width, numberWidth }) => Math.min(width, Math.max(cap, numberWidth)));
  const spare = (widths: number[]): number =>
    widths.reduce((left, width) => left - width - GAP, room + (widths.length < extents.length ? -1 : GAP));
  let count = Math.min(extents.length, room);
  while (count > 1 && spare(widthsFor(NARROWEST, count)) < 0) count--;
  let cap = NARROWEST;
  while (cap < room && spare(widthsFor(cap + 1, count)) >= 0) cap++;
  const widths = widthsFor(cap, count);
  // On a very narrow terminal, even one column may be too wide.
  widths[0] = Math.max(1, widths[0] + Math.min(0, spare(widths)));
  return widths;
}

export class TableOutput implements Output<Match> {
  private readonly text = new ByteBuffer();
  private readonly style: Style;
  /** The width that a line must fit. */
  private readonly room: number;
  private readonly columns: ColumnFinder;
  private readonly cell: CellText;
  private readonly escaped = new ByteBuffer();
  private sample = new Sample();
  /** The version of the columns, and what is known of them. */
  private version = -1;
  private flattener = new Flattener([]);
  private names: string[] = [];
  private extents = new Map<string, Extent>();
  /** The widths under the latest header. */
  private widths: number[] = [];
  /** The spaces that are due if more follows on this line. */
  private padding = 0;

  constructor(
    private readonly settings: OutputSettings,
    private readonly destination: Destination,
  ) {
    this.style = settings.style;
    this.room = this.style.terminalWidth ?? Infinity;
    this.columns = new ColumnFinder(settings.fields, this.style.encode.sortKeys);
    this.cell = new CellText(this.style.encode.sortKeys);
  }

  get isFull(): boolean {
    return this.sample.isFull;
  }

  add(result: Match): void {
    this.columns.learn(result);
    this.sample.add(result);
  }

  *flush(): Steps {
    if (this.isFull || (this.destination.isLive && !this.sample.isEmpty)) yield* this.writeBatch();
  }

  *finish(succeeded: boolean): Steps {
    const needsHeader = succeeded && this.settings.fields && this.version < 0;
    if (!this.columns.hasFailed && (!this.sample.isEmpty || needsHeader)) yield* this.writeBatch();
    this.flattener.close();
    this.columns.close();
  }

  private *writeBatch(): Steps {
    const { sample, text, room } = this;
    const { sink } = this.destination;
    this.sample = new Sample();
    const hasNewColumns = this.version !== this.columns.version;
    if (hasNewColumns) this.adoptColumns();
    const extents = [...this.extents.values()];
    for (const result of sample) this.measure(this.flattener.find(result), extents);
    const widths = room === Infinity ? extents.map(({ width }) => width) : fit(extents, room);
    if (hasNewColumns || `${widths}` !== `${this.widths}`) this.writeHeader(widths, extents);
    for (const result of sample) {
      this.writeRow(this.flattener.find(result));
      if (text.length >= CHUNK_BYTES) yield* sink.write(text.takeBytes());
    }
    if (text.length > 0) yield* sink.write(text.takeBytes());
  }

  private adoptColumns(): void {
    const columns = this.columns.list();
    this.version = this.columns.version;
    this.flattener.close();
    this.flattener = new Flattener(columns);
    this.names = headerOf(columns, printable).map(printable);
    const known = this.extents;
    this.extents = new Map();
    for (const name of this.names) {
      const extent = known.get(name) ?? { width: 1, numberWidth: 0, hasText: false };
      this.extents.set(name, extent);
      this.widen(extent, displayWidth(name));
    }
  }

  private widen(extent: Extent, width: number): void {
    if (width <= WIDEST || this.room < Infinity) extent.width = Math.max(extent.width, width);
  }

  /** The text of a cell, on one line. */
  private bytesIn(found: Match, capture: number): Uint8Array {
    appendPrintable(this.escaped, this.cell.read(found, capture).slice());
    return this.escaped.takeBytes();
  }

  private measure(found: Match, extents: readonly Extent[]): void {
    for (let i = 0; i < extents.length; i++) {
      const capture = this.flattener.cell(found, i);
      if (capture < 0) continue;
      const extent = extents[i];
      const width = widthOf(this.bytesIn(found, capture));
      this.widen(extent, width);
      if (!isNumber(found.firstByte(capture))) extent.hasText = true;
      else if (width <= WIDEST_NUMBER) extent.numberWidth = Math.max(extent.numberWidth, width);
    }
  }

  private writeHeader(widths: number[], extents: readonly Extent[]): void {
    const { text } = this;
    if (this.widths.length > 0) text.byte(Char.Newline);
    this.widths = widths;
    if (this.style.colour) text.ascii('\x1b[1m');
    for (const [i, width] of widths.entries())
      this.put(bytesOf(this.names[i]), width, extents[i].numberWidth > 0 && !extents[i].hasText);
    if (this.style.colour) text.ascii('\x1b[0m');
    this.endLine();
    for (const width of widths) this.put(bytesOf('-'.repeat(width)), width, false);
    this.endLine();
  }

  private writeRow(found: Match): void {
    const { widths } = this;
    for (let i = 0; i < widths.length; i++) {
      const capture = this.flattener.cell(found, i);
      if (capture < 0) this.padding += widths[i] + GAP;
      else this.put(this.bytesIn(found, capture), widths[i], isNumber(found.firstByte(capture)));
    }
    this.endLine();
  }

  private put(cell: Uint8Array, width: number, isRightAligned: boolean): void {
    const isCut = this.room < Infinity && (cell.length > MEASURED_BYTES || widthOf(cell) > width);
    const bytes = isCut ? bytesOf(truncate(startOf(cell), width)) : cell;
    const spaces = Math.max(0, width - widthOf(bytes));
    if (isRightAligned) this.padding += spaces;
    if (bytes.length > 0) {
      const { text, padding } = this;
      text.reserve(padding);
      text.bytes.fill(Char.Space, text.length, text.length + padding);
      text.length += padding;
      text.append(bytes);
      this.padding = 0;
    }
    this.padding += GAP + (isRightAligned ? 0 : spaces);
  }

  private endLine(): void {
    if (this.widths.length < this.names.length) this.put(bytesOf(MORE_COLUMNS), 1, false);
    this.text.byte(Char.Newline);
    this.padding = 0;
  }
}

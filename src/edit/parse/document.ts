import { isLineBreak, isSpace } from '../../core/chars.js';
import { RawNumber } from '../../core/numbers.js';
import { countWhile } from '../../core/tree/search.js';
import { readJsonc } from '../../decode/jsonc.js';
import type { DecodeSettings } from '../../decode/options.js';
import { HeapMeter, type Tick } from './heap-meter.js';
import { hasLineBreak, indentFrom, lastLineStart, lineBreakOf } from './lines.js';
import { type Node, Nodes } from './nodes.js';

/** A text that has been read for editing. */
export class Document extends Nodes {
  private lineStarts: number[] | undefined;

  constructor(
    readonly text: string,
    /** `text` with spaces in place of its comments and trailing commas, so that both have the same positions. */
    readonly json: string,
    settings: DecodeSettings,
    heap: HeapMeter,
    /** Whether the file had no value, so that the root is an empty object that has been added to `text`. */
    readonly wasBlank = false,
  ) {
    super(json, settings, heap);
  }

  /** The text of a value. */
  source(node: Node): string {
    return this.text.slice(this.start(node), this.end(node));
  }

  /** Whether a value is on one line, and holds no comment or trailing comma. */
  isPlainLine(node: Node): boolean {
    const source = this.source(node);
    return !hasLineBreak(source) && this.json.startsWith(source, this.start(node));
  }

  /** Whether Python reads it as a float. */
  isFloat(node: Node): boolean {
    const value = this.values[node];
    return (typeof value === 'number' || value instanceof RawNumber) && /[^-\d]/.test(this.source(node));
  }

  /** Where the comment that starts at `start` ends. */
  commentEnd(start: number): number {
    const { text } = this;
    if (text[start + 1] === '*') return text.indexOf('*/', start + 2) + 2;
    let end = start;
    while (end < text.length && !isLineBreak(text.charCodeAt(end))) end++;
    return end;
  }

  /** Where the last token before `pos` ends. */
  tokenEndBefore(pos: number): number {
    let end = pos;
    while (isSpace(this.json.charCodeAt(end - 1))) end--;
    return end;
  }

  /** What stands between a member's key and its value. */
  colon(member: Node): string {
    const start = this.start(member);
    return this.text.slice(this.tokenEndBefore(this.tokenEndBefore(start) - 1), start);
  }

  /** The indentation of the line that `pos` is on. A search backwards would be quadratic on one long line. */
  indentAt(pos: number): string {
    const { text } = this;
    this.lineStarts ??= findLineStarts(text);
    const start = this.lineStarts[countWhile(this.lineStarts, (lineStart) => lineStart <= pos) - 1];
    return indentFrom(text, start);
  }
}

/** Reads a text. One with no value, as editors create for settings, gets an empty object under its comments. */
export function readDocument(text: string, settings: DecodeSettings, tick?: Tick): Document {
  const heap = new HeapMeter(tick);
  // A text with comments is copied without them.
  heap.reserveText(text.length);
  return readJsonc(text, (json) => {
    if (/[^ \t\r\n]/.test(json)) return new Document(text, json, settings, heap);
    const lineBreak = lineBreakOf(text);
    const kept = json === text ? 0 : text.length;
    const root = `${kept > lastLineStart(text) ? lineBreak : ''}{}${lineBreak}`;
    return new Document(text.slice(0, kept) + root, json.slice(0, kept) + root, settings, heap, true);
  });
}

function findLineStarts(text: string): number[] {
  const starts = [0];
  for (let i = 0; i < text.length; i++) if (isLineBreak(text.charCodeAt(i))) starts.push(i + 1);
  return starts;
}

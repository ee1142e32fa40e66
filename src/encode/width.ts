// The option `width`: a filter over indented JSON, which joins the lines of each array or object that fits on one.
// It needs no parser. No string holds a raw newline, so a line opens a container if it ends in a bracket, and closes
// one if it starts with a bracket.
import { appendRange, ByteBuffer } from '../core/byte-buffer.js';
import { Char } from '../core/chars.js';
import { utf8Encoder } from '../core/strings.js';

/** An ANSI colour sequence runs from ESC to `m`. */
const COLOUR_START = 0x1b;
const COLOUR_END = 0x6d;

class Line {
  /** How many spaces and tabs it starts with. */
  margin = 0;
  /** Its first and last visible bytes, or 0. */
  first = 0;
  last = 0;
  /** The columns at which its visible text would start and end if all lines so far were one. */
  from = 0;
  to = 0;
  /** Whether it needs a space before it when it is joined to the previous line. */
  isSpaced = false;
  /** The index after it, without the newline, in the held bytes. */
  end = 0;
  next: Line | undefined = undefined;
  /** The line that closes the container which this one opens. */
  closer: Line | undefined = undefined;

  constructor(public start: number) {}
}

const opens = ({ last }: Line): boolean => last === Char.OpenBracket || last === Char.OpenBrace;
const closes = ({ first }: Line): boolean => first === Char.CloseBracket || first === Char.CloseBrace;

/**
 * Takes UTF-8 in chunks that are cut anywhere, and appends the result to `output`. It buffers lines only while they may
 * still be joined. Each code point takes one column, and a colour sequence takes none.
 */
export class WidthFilter {
  private readonly held = new ByteBuffer();
  /** The line that is being read, and the first that has not been written. */
  private line = new Line(0);
  private head = this.line;
  /** The opening lines that have no closer yet. */
  private readonly openers: Line[] = [];
  private column = 0;
  private isInColour = false;
  /** Whether the last line ended in the middle of a list, with no space after its comma. */
  private needsSpace = false;

  constructor(
    private readonly width: number,
    private readonly output: ByteBuffer,
  ) {}

  write(bytes: Uint8Array): void {
    for (let at = this.readLine(bytes, 0); at < bytes.length; at = this.readLine(bytes, at + 1)) this.endLine();
    const { line } = this;
    if (line.to - line.from <= this.width) return;
    // A line that is too long to be joined is not buffered, since it may be of any size.
    this.release();
    this.copy(line.start, this.held.length);
    this.held.length = line.start = 0;
  }

  /** Flushes the buffered lines. The filter can then take another text. */
  end(): void {
    this.endLine(true);
    // The last line had no newline.
    this.output.length--;
    this.openers.length = 0;
  }

  /** Adds to the present line, and returns the index of its newline, or the length. */
  private readLine(bytes: Uint8Array, start: number): number {
    const { held, line } = this;
    held.reserve(bytes.length - start);
    const target = held.bytes;
    let { length } = held;
    let at = start;
    for (; at < bytes.length && bytes[at] !== Char.Newline; at++) {
      const byte = bytes[at];
      target[length++] = byte;
      if (this.isInColour || byte === COLOUR_START) {
        this.isInColour = byte !== COLOUR_END;
      } else if (byte > Char.Space) {
        if (line.first === 0) this.startText(byte);
        if ((byte & 0xc0) !== 0x80) line.to = ++this.column;
        line.last = byte;
      } else if (line.first === 0) {
        line.margin++;
      } else {
        this.column++;
      }
    }
    held.length = length;
    return at;
  }

  private startText(byte: number): void {
    const { line } = this;
    line.first = byte;
    line.isSpaced = this.needsSpace && !closes(line);
    if (line.isSpaced) this.column++;
    line.from = this.column;
  }

  private endLine(isLast = false): void {
    const { held, line, openers } = this;
    line.end = held.length;
    if (opens(line)) openers.push(line);
    else if (closes(line) && openers.length > 0) (openers.pop() as Line).closer = line;
    this.needsSpace = !opens(line) && line.to === this.column;
    this.line = line.next = new Line(held.length);
    this.line.from = this.column;
    this.release(isLast ? undefined : line);
    if (this.head === this.line) held.length = this.line.start = 0;
  }

  /** Writes the complete lines whose layout is settled. Without `latest`, no container that is still open can fit. */
  private release(latest?: Line): void {
    while (this.head !== this.line) {
      const { head } = this;
      const last = opens(head) ? (head.closer ?? latest) : undefined;
      const fits = last !== undefined && head.margin + last.to - head.from <= this.width;
      if (fits && !head.closer) return;
      this.writeLines(head, fits ? last : head);
    }
  }

  private writeLines(first: Line, last: Line): void {
    this.copy(first.start, first.end);
    for (let line = first; line !== last; ) {
      line = line.next as Line;
      if (line.isSpaced) this.output.byte(Char.Space);
      this.copy(line.start + line.margin, line.end);
    }
    this.output.byte(Char.Newline);
    this.head = last.next as Line;
    // An opener stays on the stack, and must not keep all later lines alive.
    last.next = undefined;
  }

  private copy(start: number, end: number): void {
    appendRange(this.output, this.held.bytes, start, end);
  }
}

/** The same for a whole text. Its first line may start with a key, and its last may end in a comma. */
export function fitToWidth(text: string, width: number): string {
  const output = new ByteBuffer();
  const filter = new WidthFilter(width, output);
  filter.write(utf8Encoder.encode(text));
  filter.end();
  return output.takeText();
}

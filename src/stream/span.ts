import { tapeParse } from '#tape';
import { ByteBuffer } from '../core/byte-buffer.js';
import { isSpace } from '../core/chars.js';
import { JSONDecodeError, JSONValidationError, type ValidationIssue } from '../core/errors.js';
import type { Path } from '../core/paths.js';
import { type Place, placeWithin } from '../core/place.js';
import { parseText } from '../decode/engine.js';
import { type Fault, inputError, tooLarge } from '../decode/faults.js';
import { Content, MAX_STRING_LENGTH } from '../decode/input.js';
import { type Decoding, decodeContent } from '../decode/loads.js';
import { placeIssues, placesOfValues } from '../decode/locate.js';
import type { DecodeSettings } from '../decode/options.js';
import type { Chunk } from './chunk.js';
import { errorAt, moveError } from './diagnostics.js';
import { parseWindows, placesInWindows } from './long-value.js';
import { type PathLink, pathOf } from './path-link.js';
import { textOf } from './utf8.js';

/** `decodeContent`, for bytes that are too many for one string. Their errors have no text. */
function decodeHuge(content: Content, { override, revive, settings }: Decoding): unknown {
  const text = content.text();
  if (override) throw inputError(tooLarge('The text for the decode method of cls'));
  const bytes = content.data as Uint8Array;
  const [value] = tapeParse(bytes, settings, true) ?? [parseWindows(bytes, settings)];
  return revive ? revive(value, () => text) : value;
}

/** The value of text that is known to be valid, however long it is. */
export function decodeChecked(bytes: Uint8Array, settings: DecodeSettings): unknown {
  const [value] = tapeParse(bytes, settings, true) ?? [
    bytes.length > MAX_STRING_LENGTH ? parseWindows(bytes, settings) : parseText(textOf(bytes), settings),
  ];
  return value;
}

/** The text of one value or line. It is copied only if it is needed after its chunk is released. */
export class Span {
  end: number;
  /** The bytes from earlier chunks, and in the end all of them. */
  copy: ByteBuffer | undefined = undefined;
  private place: Place | undefined = undefined;

  constructor(
    public chunk: Chunk,
    public start: number,
    readonly link?: PathLink,
  ) {
    this.end = start;
  }

  get size(): number {
    return (this.copy?.length ?? 0) + this.end - this.start;
  }

  get origin(): Place {
    this.place ??= this.chunk.placeAt(this.start);
    return this.place;
  }

  get path(): Path {
    return pathOf(this.link);
  }

  /** Extends the span to `end` in `chunk`. A chunk other than the last one continues the text from its start. */
  extend(chunk: Chunk, end: number): void {
    if (chunk !== this.chunk) this.start = 0;
    this.chunk = chunk;
    this.end = end;
  }

  /** Copies the span's bytes out of the current chunk, before that chunk is released. */
  keep(): void {
    this.place = this.origin;
    this.copy ??= new ByteBuffer();
    this.copy.append(this.chunk.bytes.subarray(this.start, this.end));
    this.start = this.end;
  }

  bytes(): Uint8Array {
    if (!this.copy) return this.chunk.bytes.subarray(this.start, this.end);
    this.keep();
    return this.copy.bytes.subarray(0, this.copy.length);
  }

  /** The text, or none where it is too long for a string. */
  text(): string {
    return this.size > MAX_STRING_LENGTH ? '' : textOf(this.bytes());
  }

  /** Leaves out the last byte, if it is `byte`. */
  dropLast(byte: number): void {
    if (this.end > this.start) this.end -= this.chunk.bytes[this.end - 1] === byte ? 1 : 0;
    else if (this.copy?.bytes[this.copy.length - 1] === byte) this.copy.length--;
  }

  isBlank(): boolean {
    const startsWithText = this.end > this.start && !isSpace(this.chunk.bytes[this.start]);
    return !startsWithText && this.bytes().every(isSpace);
  }

  /** An error for the value as a whole. */
  error(fault: Fault): JSONDecodeError {
    return errorAt(fault, { place: this.origin, text: '', index: 0 }, this.path);
  }

  /** Builds the value. An error's place is in the whole input; a line's error keeps the line as its `doc`. */
  decode(decoding: Decoding, isLine = false): unknown {
    const content = new Content(this.bytes(), () => this.text(), true);
    try {
      return this.size <= MAX_STRING_LENGTH ? decodeContent(content, decoding) : decodeHuge(content, decoding);
    } catch (error) {
      if (error instanceof JSONValidationError && decoding.override)
        throw new JSONValidationError(this.move(error.issues));
      // An error about another text comes from a hook, and passes through.
      if (!(error instanceof JSONDecodeError && error.doc === content.knownText)) throw error;
      throw moveError(error, this.origin, this.path, isLine);
    }
  }

  /** Adds the whole input's line, column and path to the issues that a schema found in the value. */
  locate(issues: ValidationIssue[]): ValidationIssue[] {
    const bytes = this.bytes();
    const find = (paths: Path[]): Place[] =>
      bytes.length > MAX_STRING_LENGTH ? placesInWindows(bytes, paths) : placesOfValues(textOf(bytes), paths);
    return this.move(placeIssues(issues, find));
  }

  private move(issues: readonly ValidationIssue[]): ValidationIssue[] {
    return issues.map(({ message, path, lineno: line = 1, colno: column = 1 }) => {
      const { lineno, colno } = placeWithin(this.origin, { lineno: line, colno: column, char: 0, pos: 0 });
      return { message, path: [...this.path, ...path], lineno, colno };
    });
  }
}

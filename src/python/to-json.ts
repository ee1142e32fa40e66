import { ByteBuffer } from '../core/byte-buffer.js';
import { Char } from '../core/chars.js';
import { JSONDecodeError, type ValidationIssue } from '../core/errors.js';
import type { Path } from '../core/paths.js';
import { placeAfter, START } from '../core/place.js';
import { withoutByteOrderMark } from '../core/strings.js';
import { type Fault, inputError, tooLarge, tooManyBytes } from '../decode/faults.js';
import { MAX_STRING_LENGTH, readInput } from '../decode/input.js';
import { placesIn } from '../decode/locate.js';
import type { DecodeSettings } from '../decode/options.js';
import { dumps } from '../encode/dumps.js';
import { SLICE_BYTES } from '../format/formatting.js';
import { LiteralParser, OWN_CALL, type Positions } from './parser.js';
import { moveError } from '../stream/diagnostics.js';
import { bytesOf, isFault, NO_BYTES, type Piece, slices, textOf } from '../stream/utf8.js';

/** Where the value at a path of the JSON starts or, if it is missing, the nearest value around it. */
function positionOf(root: Positions, path: Path): number {
  let positions = root;
  for (const key of path) {
    const child = positions.children?.get(`${key}`);
    if (!child) break;
    positions = child;
  }
  return positions.pos;
}

/** The command cannot be given calls of the user's own. */
const withoutOptionHint = (error: JSONDecodeError): JSONDecodeError =>
  error.hint?.startsWith(OWN_CALL)
    ? Object.assign(error, {
        hint: 'The command knows only the built-in calls. A program can add this one to literalEval.',
      })
    : error;

/** Turns Python literals into JSON, which the rest of the command can read. It holds one document at a time. */
export class PythonInput {
  private readonly settings: DecodeSettings;
  /** The bytes that are not converted yet, and where they start. */
  private readonly pending = new ByteBuffer();
  private origin = START;
  /** Those of the latest `push`, and the line of the first. */
  private documents: string[] = [];
  private firstLine = 1;

  constructor(
    settings: DecodeSettings,
    private readonly isLines: boolean,
    /** Keys are sorted here, while numbers are still numbers. */
    private readonly sortKeys: boolean | undefined,
  ) {
    this.settings = { ...settings, exact: true };
  }

  /** Takes the next piece, or undefined at the end. The JSON has each document on the line on which its literal starts. */
  *push(piece: Piece | undefined): Generator<Uint8Array> {
    if (piece && isFault(piece)) throw this.errorAtEnd(piece);
    const bytes = piece ?? NO_BYTES;
    const end = this.isLines ? bytes.lastIndexOf(Char.Newline) + 1 : 0;
    if (end > 0 || !piece) {
      this.pending.append(bytes.subarray(0, end));
      yield* this.convert(textOf(this.pending.takeBytes()));
      // This ends the last document, so that its issues are found before the next call.
      if (!piece) yield Uint8Array.of(Char.Newline);
    }
    this.pending.append(bytes.subarray(end));
    const { maxBytes } = this.settings;
    if (this.pending.length > maxBytes) throw this.moved(inputError(tooManyBytes(maxBytes)));
    if (this.pending.length > MAX_STRING_LENGTH) throw this.moved(inputError(tooLarge('The text')));
  }

  /** The lines before a bad one come out before its error does. */
  private *convert(text: string): Generator<Uint8Array> {
    this.documents = this.isLines ? text.split('\n') : [text];
    this.firstLine = this.origin.lineno;
    const json: string[] = [];
    let start = 0;
    try {
      for (const document of this.documents) {
        json.push(this.isLines && document.trim() === '' ? '' : this.jsonOf(document));
        start += document.length + 1;
      }
    } catch (error) {
      yield* slices(bytesOf([...json, ''].join('\n')), SLICE_BYTES);
      this.origin = placeAfter(this.origin, text, 0, start);
      if (error instanceof JSONDecodeError) throw this.moved(withoutOptionHint(error));
      if (this.isLines) (error as Error).message += ` on line ${this.origin.lineno}`;
      throw error;
    }
    if (this.isLines) this.origin = placeAfter(this.origin, text, 0, text.length);
    yield* slices(bytesOf(json.join('\n')), SLICE_BYTES);
  }

  private jsonOf(document: string): string {
    const { settings, sortKeys } = this;
    const value = new LiteralParser(readInput(document, settings), settings, true).document();
    return dumps(value, { sortKeys, maxDepth: settings.maxDepth });
  }

  private moved(error: JSONDecodeError): JSONDecodeError {
    return moveError(error, this.origin, []);
  }

  private errorAtEnd([msg, code]: Fault): JSONDecodeError {
    const text = textOf(this.pending.takeBytes());
    return this.moved(new JSONDecodeError(msg, text, text.length, { code }));
  }

  /** Moves issues that were found in the latest JSON to their places in the Python text. */
  relocate(issues: ValidationIssue[]): ValidationIssue[] {
    const byLine = new Map<number, ValidationIssue[]>();
    for (const issue of issues) {
      const line = issue.lineno as number;
      if (!byLine.get(line)?.push(issue)) byLine.set(line, [issue]);
    }
    return [...byLine].flatMap(([line, found]) => {
      const text = this.documents[line - this.firstLine];
      const positions = new LiteralParser(withoutByteOrderMark(text), this.settings, true).positions();
      const places = placesIn(
        [text],
        found.map((issue) => positionOf(positions, issue.path)),
      );
      return found.map((issue, i) => ({ ...issue, lineno: line + places[i].lineno - 1, colno: places[i].colno }));
    });
  }
}

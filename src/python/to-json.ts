// Turns Python literals into JSON text, for the command. It holds one document at a time.
import { ByteBuffer } from '../core/byte-buffer.js';
import { Char } from '../core/chars.js';
import { JSONDecodeError, JSONEncodeError, type ValidationIssue } from '../core/errors.js';
import type { Path } from '../core/paths.js';
import { type Place, placeAfter, START } from '../core/place.js';
import { withoutByteOrderMark } from '../core/strings.js';
import { type Fault, inputError, tooLarge, tooManyBytes } from '../decode/faults.js';
import { MAX_STRING_LENGTH, readInput } from '../decode/input.js';
import { dumps } from '../encode/dumps.js';
import { SLICE_BYTES } from '../format/formatting.js';
import type { Pieces } from '../io/pieces.js';
import type { InputRules, InvalidLines } from '../query/input/rules.js';
import { moveError } from '../stream/diagnostics.js';
import { bytesOf, isFault, NO_BYTES, type Piece, slices, textOf } from '../stream/utf8.js';
import type { LiteralSettings } from './numbers.js';
import { LiteralParser, OWN_CALL, type Positions } from './parser.js';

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

export interface ConversionSettings extends LiteralSettings {
  /** Keys are sorted here, while numbers are still numbers. */
  readonly sortKeys?: boolean;
}

/** A document in which issues have been placed, and the last of those places. */
interface Located {
  readonly line: number;
  readonly text: string;
  readonly positions: Positions;
  last: Place;
}

export class PythonToJson {
  private readonly settings: ConversionSettings;
  /** Whether each line is a document. It is undefined until the first line has shown that. */
  private isLines: boolean | undefined;
  /** The bytes that are not converted yet, and where they start. */
  private readonly pending = new ByteBuffer();
  private origin = START;
  /** Why the line in `pending` is invalid, whatever else it has. */
  private lineError: JSONDecodeError | undefined;
  /** Those of the latest conversion, and the line of the first. */
  private documents: string[] = [];
  private firstLine = 1;
  private located: Located | undefined;

  /** With `invalid`, each line is a document, and one that cannot be converted is counted there and left blank. */
  constructor(
    settings: ConversionSettings,
    framing: InputRules['framing'],
    private readonly invalid?: InvalidLines,
  ) {
    this.settings = { ...settings, exact: true };
    this.isLines = framing === 'lines' || invalid ? true : framing === 'any' ? undefined : false;
  }

  /** A `Transform`. The JSON has each document on the line on which its literal starts. */
  *push(piece: Piece | undefined): Pieces {
    if (piece && isFault(piece)) return this.refuse(this.errorAtEnd(piece));
    const bytes = piece ?? NO_BYTES;
    this.isLines ??= this.startsWithWholeLine(bytes, !piece);
    const end = this.isLines ? bytes.lastIndexOf(Char.Newline) + 1 : 0;
    if (end > 0 || !piece) {
      this.pending.append(bytes.subarray(0, end));
      yield* this.convert(textOf(this.pending.takeBytes()));
    }
    if (!piece) return yield* [Uint8Array.of(Char.Newline), undefined];
    if (!this.lineError) this.pending.append(bytes.subarray(end));
    const { maxBytes } = this.settings;
    if (this.pending.length > maxBytes) this.refuse(this.moved(inputError(tooManyBytes(maxBytes))));
    if (this.pending.length > MAX_STRING_LENGTH) this.refuse(this.moved(inputError(tooLarge('The text'))));
  }

  private refuse(error: JSONDecodeError): void {
    if (!this.invalid) throw error;
    this.lineError ??= error;
  }

  /** Whether the first line that is not blank is a literal, or undefined if that line has not ended. */
  private startsWithWholeLine(bytes: Uint8Array, isLast: boolean): boolean | undefined {
    if (!bytes.includes(Char.Newline) && !isLast) return undefined;
    const { pending } = this;
    const text = (textOf(pending.bytes.subarray(0, pending.length)) + textOf(bytes)).trimStart();
    const end = text.indexOf('\n');
    if (end < 0) return isLast ? text === '' : undefined;
    try {
      return Boolean(this.jsonOf(text.slice(0, end)));
    } catch {
      return false;
    }
  }

  /** The lines before an invalid one come out before its error does. */
  private *convert(text: string): Pieces {
    this.documents = this.isLines ? text.split('\n') : [text];
    this.firstLine = this.origin.lineno;
    const json: string[] = [];
    let [counted, start] = [0, 0];
    for (const document of this.documents) {
      try {
        if (this.lineError) throw this.lineError;
        json.push(this.isLines && document.trim() === '' ? '' : this.jsonOf(document));
      } catch (thrown) {
        this.origin = placeAfter(this.origin, text, counted, start);
        counted = start;
        const error = this.lineError ?? this.placed(thrown);
        this.lineError = undefined;
        json.push('');
        if (!this.invalid || !(error instanceof JSONDecodeError)) {
          yield* slices(bytesOf(json.join('\n')), SLICE_BYTES);
          throw error;
        }
        this.invalid.add(() => this.origin, error);
      }
      start += document.length + 1;
    }
    if (this.isLines) this.origin = placeAfter(this.origin, text, counted, text.length);
    yield* slices(bytesOf(json.join('\n')), SLICE_BYTES);
  }

  private jsonOf(document: string): string {
    const { settings } = this;
    const value = new LiteralParser(readInput(document, settings), settings, true).document();
    return dumps(value, { sortKeys: settings.sortKeys, maxDepth: settings.maxDepth });
  }

  /** Moves the error of a document to `origin`. */
  private placed(error: unknown): unknown {
    if (error instanceof JSONDecodeError) return this.moved(withoutOptionHint(error));
    if (this.invalid && error instanceof JSONEncodeError) return this.moved(inputError([error.message, 'unsupported']));
    if (this.isLines) (error as Error).message += ` on line ${this.origin.lineno}`;
    return error;
  }

  private moved(error: JSONDecodeError): JSONDecodeError {
    return moveError(error, this.origin, []);
  }

  private errorAtEnd([msg, code]: Fault): JSONDecodeError {
    const text = textOf(this.pending.takeBytes());
    return this.moved(new JSONDecodeError(msg, text, text.length, { code }));
  }

  /** Moves an issue that was found in the latest JSON to its place in the Python text. */
  relocate(issue: ValidationIssue): ValidationIssue {
    const line = issue.lineno as number;
    if (this.located?.line !== line) {
      const text = withoutByteOrderMark(this.documents[line - this.firstLine]);
      this.located = { line, text, positions: new LiteralParser(text, this.settings, true).positions(), last: START };
    }
    const { text, positions, last } = this.located;
    const pos = positionOf(positions, issue.path);
    // Issues mostly come in order, so counting on from the last takes one pass for all.
    const place = pos < last.pos ? placeAfter(START, text, 0, pos) : placeAfter(last, text, last.pos, pos);
    this.located.last = place;
    return { ...issue, lineno: line + place.lineno - 1, colno: place.colno };
  }
}

// Validates the input against a schema, ahead of whatever else reads it.
import { Char } from '../../core/chars.js';
import { JSONDecodeError, JSONValidationError, stoppedAfter, type ValidationIssue } from '../../core/errors.js';
import { START } from '../../core/place.js';
import { outputOf, type SchemaResult, type StandardSchema } from '../../core/standard-schema.js';
import type { Pieces } from '../../io/pieces.js';
import { Chunk } from '../../stream/chunk.js';
import { moveError } from '../../stream/diagnostics.js';
import { Span } from '../../stream/span.js';
import { isFault, type Piece } from '../../stream/utf8.js';
import { type Match, WHOLE } from '../match.js';
import { type Selection, selectionOf } from '../selection.js';
import type { InputRules, InvalidLines, MatchReader } from './rules.js';
import { jsonReader } from './sources.js';

function spanOf(match: Match, origin = START): Span {
  const chunk = new Chunk(match.slice(WHOLE), origin);
  const span = new Span(chunk, 0, match.link);
  span.extend(chunk, chunk.bytes.length);
  return span;
}

export class SchemaCheck {
  private readonly reader: MatchReader;
  private firstIssueLine = Infinity;
  /** The line that `gate` has passed on last. */
  private line = 1;

  /** It validates each value at `path`. The schema must be synchronous. */
  constructor(
    private readonly schema: StandardSchema,
    private readonly rules: InputRules,
    { path, required }: Pick<Selection, 'path' | 'required'>,
    invalid: InvalidLines,
    private readonly report: (issue: ValidationIssue) => void,
  ) {
    // A document that is rewritten without its repeated keys would have other lines and columns.
    const selection = { ...selectionOf(path), required, needsPaths: true };
    this.reader = jsonReader({ ...rules, repeatedKeys: 'each' }, selection, invalid);
  }

  /** Checks the syntax and the values in a piece. @throws JSONDecodeError, or at the end JSONValidationError, whose issues are already reported. */
  check(piece: Piece | undefined): void {
    for (const matches of this.reader.read(piece)) {
      for (let match = matches.next(); match; match = matches.next()) this.validate(match);
    }
    if (piece) return;
    this.reader.close();
    if (this.firstIssueLine < Infinity) throw new JSONValidationError([]);
  }

  /** A `Transform` that checks every piece, and passes on only the lines before the first issue. */
  *gate(piece: Piece | undefined): Pieces {
    const isBytes = piece !== undefined && !isFault(piece);
    try {
      this.check(piece);
    } catch (error) {
      if (isBytes) yield this.goodPart(piece);
      throw error;
    }
    if (isBytes) yield this.goodPart(piece);
    else if (this.firstIssueLine === Infinity) yield piece;
  }

  private goodPart(bytes: Uint8Array): Uint8Array {
    let end = 0;
    for (; this.line < this.firstIssueLine; this.line++) {
      end = bytes.indexOf(Char.Newline, end) + 1;
      if (end === 0) return bytes;
    }
    return bytes.subarray(0, end);
  }

  private validate(match: Match): void {
    try {
      const value = spanOf(match).decode({ settings: this.rules.settings });
      const result = this.schema['~standard'].validate(value) as SchemaResult<unknown>;
      outputOf(result, (issues) => spanOf(match, match.place()).locate(issues));
    } catch (error) {
      if (error instanceof JSONDecodeError) throw moveError(error, match.place(), []);
      if (!(error instanceof JSONValidationError)) throw error;
      const { issues, hasMore } = error;
      for (const issue of issues) {
        this.firstIssueLine = Math.min(this.firstIssueLine, issue.lineno as number);
        this.report(issue);
      }
      if (hasMore) this.report({ ...issues[issues.length - 1], message: stoppedAfter(issues.length) });
    }
  }
}

import { formatPath, type Path } from './paths.js';
import { type Place, placeAfter, START } from './place.js';
import { escapeCodeUnit } from './strings.js';

/** Why a text was refused. Later releases may add codes, but do not rename these. */
export type DecodeErrorCode =
  | 'syntax'
  | 'truncated'
  | 'extra-data'
  | 'encoding'
  | 'non-finite'
  | 'duplicate-key'
  | 'missing-key'
  | 'max-depth'
  | 'max-int-digits'
  | 'max-bytes'
  | 'too-large'
  | 'unsupported'
  | 'invalid-payload'
  | 'invalid-reference';

/** Why a value was refused. Later releases may add codes, but do not rename these. */
export type EncodeErrorCode =
  'not-serializable' | 'invalid-key' | 'circular' | 'non-finite' | 'max-depth' | 'too-large';

/** Control characters could manipulate a terminal or forge a log line, and direction marks could disguise the text. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const UNSAFE = /[\0-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/gu;

/** @internal Every message goes through this, since any may quote the input. */
export const printable = (text: string): string => `${text}`.replace(UNSAFE, escapeCodeUnit);

/** @internal A short piece of the input, and the index of an error in it. */
export interface Excerpt {
  readonly text: string;
  readonly index: number;
}

/** @internal */
export interface DecodeErrorDetails {
  code?: DecodeErrorCode;
  path?: Path;
  hint?: string;
  /** For input of which `doc` is only a part. */
  place?: Place;
  /** For an error whose `doc` is empty. */
  excerpt?: Excerpt;
  cause?: unknown;
}

/** The key of an error's place and excerpt. It is a symbol, so that code that copies or logs an error leaves them out. */
const LOCATION = /* @__PURE__ */ Symbol('location');

type Located = JSONDecodeError & { readonly [LOCATION]?: Pick<DecodeErrorDetails, 'place' | 'excerpt'> };

/** An error as plain data: its own fields, without the document, the stack or the cause. */
type ErrorData<Failure extends Error> = Omit<Failure, 'doc' | 'stack' | 'cause' | 'toJSON'>;

const dataOf = <Failure extends Error>(error: Failure): ErrorData<Failure> => ({
  ...error,
  name: error.name,
  message: error.message,
});

/** The input is not JSON, or is past a limit. `message`, `msg`, `lineno` and `colno` are CPython's. */
export class JSONDecodeError extends SyntaxError {
  /** The message without the place. */
  declare readonly msg: string;
  /** The text being read; empty for a stream, which is not kept. Not enumerable, so not logged. */
  declare readonly doc: string;
  /** The UTF-16 index in `doc`, or in the whole stream where `doc` is empty. */
  declare readonly pos: number;
  /** The line, from 1. */
  declare readonly lineno: number;
  /** The column, from 1, in code points. */
  declare readonly colno: number;
  /** A stable name for the cause. Input that is cut off has `'truncated'`. */
  declare readonly code: DecodeErrorCode;
  /** The keys and indexes of the value that was being read. */
  declare readonly path: Path;
  /** For a common mistake, its likely cause and the fix. */
  declare readonly hint: string | undefined;

  /** As in Python: the cause, the text, and the index in it. */
  constructor(msg: string, doc: string, pos: number);
  /** @internal */
  constructor(msg: string, doc: string, pos: number, details: DecodeErrorDetails);
  constructor(msg: string, doc: string, pos: number, details: DecodeErrorDetails = {}) {
    const { code = 'syntax', path = [], hint, cause, excerpt, place = placeAfter(START, doc, 0, pos) } = details;
    const { lineno, colno, char } = place;
    super(`${printable(msg)}: line ${lineno} column ${colno} (char ${char})`, cause === undefined ? {} : { cause });
    Object.assign(this, { msg: printable(msg), pos, lineno, colno, code, path }, hint && { hint });
    Object.defineProperty(this, 'doc', { value: doc, configurable: true });
    Object.defineProperty(this, LOCATION, { value: { place, excerpt } });
  }

  /** What can be sent to a client. `dumps` and `JSON.stringify` call it. */
  toJSON(): ErrorData<JSONDecodeError> {
    return dataOf(this);
  }
}
// Not in a static block, which React Native's bundler refuses.
JSONDecodeError.prototype.name = 'JSONDecodeError';

/** @internal An error's place in the whole input. One that a `Coder` has restored has only its public fields. */
export const placeOf = (error: Located): Place =>
  error[LOCATION]?.place ?? { lineno: error.lineno, colno: error.colno, char: error.pos, pos: error.pos };

/** @internal The text around an error, for one from a stream too. */
export const excerptOf = (error: Located): Excerpt => error[LOCATION]?.excerpt ?? { text: error.doc, index: error.pos };

/** @internal An index in another text, or a place in a stream, and what else changes with the move. */
export type Destination = ({ doc: string; pos: number } | { doc?: undefined; place: Place }) &
  Pick<DecodeErrorDetails, 'place' | 'excerpt' | 'path' | 'hint'>;

/** @internal A copy of an error at another place. It keeps its message, code and cause, and by default its path and hint. */
export function relocate(error: JSONDecodeError, to: Destination): JSONDecodeError {
  const { msg, code, path, hint, cause } = error;
  const details = { code, path, hint, cause, ...to };
  if (to.doc !== undefined) return new JSONDecodeError(msg, to.doc, to.pos, details);
  return new JSONDecodeError(msg, '', to.place.pos, { excerpt: excerptOf(error), ...details });
}

/** The key of an encoding error's message without its path. */
const REASON = /* @__PURE__ */ Symbol('reason');

/** A value cannot be written as JSON. `message` starts with CPython's and ends with the place. */
export class JSONEncodeError extends TypeError {
  /** A stable name for the cause. */
  readonly code: EncodeErrorCode;
  /** The keys and indexes of the value. */
  readonly path: Path;

  constructor(msg: string, code: EncodeErrorCode = 'not-serializable', path: Path = []) {
    super(printable(`${msg} at ${formatPath(path)}`));
    this.code = code;
    this.path = path;
    Object.defineProperty(this, REASON, { value: msg });
  }

  /** What can be sent to a client. `dumps` and `JSON.stringify` call it. */
  toJSON(): ErrorData<JSONEncodeError> {
    return dataOf(this);
  }
}
JSONEncodeError.prototype.name = 'JSONEncodeError';

/** @internal A copy of an encoding error at another path. */
export const withPath = (error: JSONEncodeError & { readonly [REASON]?: string }, path: Path): JSONEncodeError =>
  new JSONEncodeError(error[REASON] ?? error.message, error.code, path);

/** One way in which a value does not fit its schema. */
export interface ValidationIssue {
  /** The schema's own message. */
  readonly message: string;
  /** The keys and indexes of the offending value. */
  readonly path: Path;
  /** The line on which that value starts (for a missing member, its object). Absent when encoding. */
  readonly lineno?: number;
  /** Its column, in code points. Absent when encoding. */
  readonly colno?: number;
}

const SHOWN_ISSUES = 10;

/** @internal */
export const stoppedAfter = (count: number): string => `there are more issues than these ${count}`;

function describeIssue({ message, path, lineno, colno }: ValidationIssue): string {
  return `${formatPath(path)}: ${message}${lineno ? ` (line ${lineno} column ${colno})` : ''}`;
}

/** A value does not fit the `schema` option. */
export class JSONValidationError extends Error {
  /** Every issue that the schema found; `jsonSchema` stops at 100. `message` shows the first ten. */
  readonly issues: readonly ValidationIssue[];

  /** The cause and the fix, if the issues come from `exact`. `message` ends with it. */
  declare readonly hint: string | undefined;

  /** @internal Whether the schema stopped before it had found them all. */
  declare readonly hasMore: boolean;

  constructor(issues: readonly ValidationIssue[]);
  /** @internal */
  constructor(issues: readonly ValidationIssue[], hasMore: boolean | undefined, hint?: string);
  constructor(issues: readonly ValidationIssue[], hasMore = false, hint?: string) {
    const lines = issues.slice(0, SHOWN_ISSUES).map(describeIssue);
    if (issues.length > SHOWN_ISSUES) lines.push(`and ${issues.length - SHOWN_ISSUES} more`);
    if (hasMore) lines.push(stoppedAfter(issues.length));
    if (hint) lines.push(hint);
    super(lines.map(printable).join('\n'));
    this.issues = issues;
    if (hint) this.hint = hint;
    Object.defineProperty(this, 'hasMore', { value: hasMore });
  }

  /** What can be sent to a client. `dumps` and `JSON.stringify` call it. */
  toJSON(): ErrorData<JSONValidationError> {
    return dataOf(this);
  }
}
JSONValidationError.prototype.name = 'JSONValidationError';
